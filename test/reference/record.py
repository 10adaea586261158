"""Records LAPACK's factorisations, through SciPy, as JSON beside this script: python3 test/reference/record.py"""

import json
from pathlib import Path

import numpy as np
from scipy import linalg


def integers(rows, cols, seed):
    return np.random.RandomState(seed).randint(-9, 10, (rows, cols)).astype(float)


def record(name, cases):
    def line(title, case):
        plain = {key: np.asarray(value).tolist() for key, value in case.items()}
        return f"{json.dumps(title)}:{json.dumps(plain, separators=(',', ':'))}"

    body = ",\n".join(line(title, case) for title, case in cases.items())
    Path(__file__).with_name(f"{name}.json").write_text(f"{{\n{body}\n}}\n")


def householder(a):
    (packed, tau), r = linalg.qr(a, mode="raw")
    pivoted_q, pivoted_r, permutation = linalg.qr(a, mode="economic", pivoting=True)
    return {
        "a": a,
        "packed": packed,
        "tau": tau,
        "Q": linalg.qr(a, mode="economic")[0],
        "R": r,
        "pivotedQ": pivoted_q,
        "pivotedR": pivoted_r,
        "permutation": permutation,
    }


def lu(a):
    return {"a": a, "packed": linalg.lu_factor(a)[0], "permutation": linalg.lu(a)[0].argmax(axis=0)}


record(
    "householder",
    {
        "a tall matrix": householder(integers(7, 4, 1)),
        "a square matrix": householder(integers(5, 5, 2)),
        "a wide matrix": householder(integers(3, 6, 3)),
        "an upper triangle": householder(np.triu(integers(3, 3, 4))),
    },
)
record("lu", {"a 3 × 3": lu(integers(3, 3, 5)), "a 7 × 7": lu(integers(7, 7, 6))})
