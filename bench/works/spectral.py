from contextlib import suppress

import numpy as np

with suppress(ImportError):  # NumPy's calls run without SciPy.
    from scipy.linalg import eigh, svd


def svd_call(run, b):
    def answer(result):
        u, values, vt = result
        return {"values": values, "image": u @ (vt @ b)}

    return {"run": run, "answer": answer}


def eigen_call(run, b):
    def answer(result):
        values, vectors = result
        return {"values": np.sort(values), "image": vectors @ (abs(values) * (vectors.T @ b))}

    return {"run": run, "answer": answer}


def numpy_svd(a, b):
    return svd_call(lambda: np.linalg.svd(a, full_matrices=False), b)


def scipy_svd(a, b):
    return svd_call(lambda: svd(a, full_matrices=False, check_finite=False), b)


def numpy_eigh(a, b):
    return eigen_call(lambda: np.linalg.eigh(a), b)


def scipy_eigh(a, b):
    return eigen_call(lambda: eigh(a, driver="evd", check_finite=False), b)
