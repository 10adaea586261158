"""LAPACK is called directly where SciPy's function would also unpack the factors, with its best workspace."""

from contextlib import suppress

import numpy as np

with suppress(ImportError):  # NumPy's calls run without SciPy.
    from scipy.linalg import cholesky, lapack, solve_triangular


def numpy_cholesky(a, b):
    return {"run": lambda: np.linalg.cholesky(a), "answer": lambda lower: {"upper": lower.T}}


def upper_cholesky(a, b):
    return {"run": lambda: cholesky(a, check_finite=False), "answer": lambda upper: {"upper": upper}}


def lower_cholesky(a, b):
    return {"run": lambda: cholesky(a, lower=True, check_finite=False), "answer": lambda lower: {"upper": lower.T}}


def bunch_kaufman(a, b):
    lwork = int(lapack.dsytrf_lwork(len(a), lower=True)[0])

    def answer(factors):
        packed, pivots, _ = factors
        assert (np.diff(pivots) == 1).all(), "expected no exchanges"
        unit_lower = {"lower": True, "unit_diagonal": True}
        half = solve_triangular(packed, b, **unit_lower) / packed.diagonal()
        return {"solution": solve_triangular(packed, half, trans="T", **unit_lower)}

    return {"run": lambda: lapack.dsytrf(a, lower=True, lwork=lwork), "answer": answer}


def qr_answer(packed, taus, order, b):
    rotated = lapack.dormqr("L", "T", packed, taus, b[:, None], len(b))[0]
    solution = solve_triangular(packed, rotated[:, 0])[np.argsort(order)]
    return {"solution": solution, "diagonal": abs(packed.diagonal())}


def with_best_workspace(routine, a):
    lwork = int(routine(a, lwork=-1)[-2][0])
    return lambda: routine(a, lwork=lwork)


def plain_qr(a, b):
    run = with_best_workspace(lapack.dgeqrf, a)
    return {"run": run, "answer": lambda qr: qr_answer(qr[0], qr[1], np.arange(len(b)), b)}


def pivoted_qr(a, b):
    run = with_best_workspace(lapack.dgeqp3, a)
    return {"run": run, "answer": lambda qr: qr_answer(qr[0], qr[2], qr[1], b)}
