from contextlib import suppress

import numpy as np

with suppress(ImportError):  # NumPy's calls run without SciPy.
    from scipy.linalg.lapack import dgesv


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
