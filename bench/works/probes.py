import os
from concurrent.futures import ThreadPoolExecutor

import numpy as np


def product(x):
    out = np.empty_like(x)
    return {"run": lambda: np.matmul(x, x, out=out), "answer": lambda _: {}}


def copy(x):
    # copyto uses one thread, but releases the interpreter's lock, so each thread can take a part.
    threads = int(os.environ["OMP_NUM_THREADS"])
    cells = x.ravel(order="K")
    sources, targets = np.array_split(cells, threads), np.array_split(cells.copy(), threads)
    pool = ThreadPoolExecutor(threads)
    return {"run": lambda: list(pool.map(np.copyto, targets, sources)), "answer": lambda _: {}}
