from contextlib import suppress

import numpy as np

with suppress(ImportError):  # NumPy's calls run without SciPy.
    from scipy.linalg import inv
    from scipy.linalg.lapack import dgesv, zgesv


def repeated(solve, a, b, count):
    def run():
        for _ in range(count):
            result = solve(a, b)
        return result

    return run


def numpy_small(a, b, batch):
    return {"run": repeated(np.linalg.solve, a, b, int(batch[0])), "answer": lambda x: {"solution": x}}


def lapack_small(a, b, batch):
    return {"run": repeated(dgesv, a, b, int(batch[0])), "answer": lambda result: {"solution": result[2]}}


def numpy_large(a, b):
    return numpy_small(a, b, [1])


def lapack_large(a, b):
    return lapack_small(a, b, [1])


def numpy_inverse(a):
    return {"run": lambda: np.linalg.inv(a), "answer": lambda inverse: {"inverse": inverse}}


def scipy_inverse(a):
    return {"run": lambda: inv(a, check_finite=False), "answer": lambda inverse: {"inverse": inverse}}


def complex_call(solve, re, im, b):
    a, b = re + 1j * im, b[:, 0] + 1j * b[:, 1]
    return {"run": lambda: solve(a, b), "answer": lambda x: {"re": x.real, "im": x.imag}}


def numpy_complex(re, im, b):
    return complex_call(np.linalg.solve, re, im, b)


def lapack_complex(re, im, b):
    return complex_call(lambda a, b: zgesv(a, b)[2], re, im, b)
