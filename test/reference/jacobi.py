"""Records singular values by LAPACK's dgejsv and mpmath beside this script: python3 test/reference/jacobi.py

The matrices are not stored: test/decompositions/jacobi-svd.test.ts makes them by the same exact rule.
"""

import json
from pathlib import Path

import mpmath
import numpy as np
from scipy.linalg import lapack


def graded(rows, cols, rowBits, colBits):
    """Integers with a heavy diagonal, whose rows and columns are scaled, out of order, over so many powers of two."""
    i, j = np.indices((rows, cols))
    cells = (7 * i * i + 13 * j * j + 29 * i * j + i) % 101 - 50 + 600 * (i % cols == j)
    return np.ldexp(cells, -((37 * i % rows) * rowBits // rows) - (41 * j % cols) * colBits // cols)


def case(**rule):
    # Scaling on both sides costs dgejsv five digits, so the matrices that are small enough get exact values.
    if rule["rowBits"] and rule["colBits"] and rule["rows"] < 20:
        with mpmath.workprec(1500):
            exact = mpmath.svd_r(mpmath.matrix(graded(**rule).tolist()), compute_uv=False)
        return {**rule, "d": [float(value) for value in exact]}
    # These options ask for accuracy under scaling on both sides, and for no small value to be set to 0.
    values, _, _, work, _, info = lapack.dgejsv(graded(**rule), joba=2, jobr=0, jobp=0)
    assert info == 0
    return {**rule, "d": (values * (work[0] / work[1])).tolist()}


cases = {
    f"{rows} × {cols}, rows over {rowBits} bits and columns over {colBits}": case(
        rows=rows, cols=cols, rowBits=rowBits, colBits=colBits
    )
    for rows, cols in [(3, 3), (8, 8), (19, 13), (70, 70), (131, 107)]
    for rowBits, colBits in [(0, 900), (900, 0), (0, 40), (40, 0), (300, 300)]
}
lines = (f"{json.dumps(name, ensure_ascii=False)}:{json.dumps(c, separators=(',', ':'))}" for name, c in cases.items())
Path(__file__).with_name("jacobi.json").write_text("{\n" + ",\n".join(lines) + "\n}\n", encoding="utf8")
