from contextlib import suppress

import numpy as np

with suppress(ImportError):  # NumPy's calls run without SciPy.
    from scipy.linalg import eig, eigh, lapack, svd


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


def jacobi_svd(a, b):
    def answer(result):
        scaled, u, v, work, _, info = result
        assert info == 0, "expected dgejsv to converge"
        return {"values": scaled * (work[0] / work[1]), "image": u @ (v.T @ b)}

    # JOBA = 'C' keeps the relative accuracy of small singular values, which is what Jacobi's method is chosen for.
    return {"run": lambda: lapack.dgejsv(a, joba=0, jobp=0), "answer": answer}


def general_eigen_call(run, b):
    def answer(result):
        values, vectors = result
        image = vectors @ (values.real * (vectors.conj().T @ b))
        return {"real": np.sort(values.real), "imaginary": np.sort(values.imag), "image": image.real}

    return {"run": run, "answer": answer}


def numpy_eig(a, b):
    return general_eigen_call(lambda: np.linalg.eig(a), b)


def scipy_eig(a, b):
    return general_eigen_call(lambda: eig(a, check_finite=False), b)
