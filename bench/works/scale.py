import numpy as np


def answer(scaled):
    return {"scaled": scaled}


def scale(x):
    return {"run": lambda: (x - x.mean(axis=0)) / x.std(axis=0, ddof=1), "answer": answer}


def in_place(x):
    return scale_in_place(x, lambda centred: centred.std(axis=0, ddof=1))


def in_place_einsum(x):
    # std makes a temporary as large as x; einsum makes none.
    return scale_in_place(x, lambda centred: np.sqrt(np.einsum("ij,ij->j", centred, centred) / (len(x) - 1)))


def scale_in_place(original, spread):
    x = np.empty_like(original)

    def run():
        np.subtract(x, x.mean(axis=0), out=x)
        return np.divide(x, spread(x), out=x)

    return {"reset": lambda: np.copyto(x, original), "run": run, "answer": answer}
