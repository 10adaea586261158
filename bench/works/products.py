def answer(result):
    return {"product": result}


def product(a, b):
    return {"run": lambda: a @ b, "answer": answer}


def cross_product(x):
    # NumPy sees that the operands are one array, and calls dsyrk.
    return {"run": lambda: x.T @ x, "answer": answer}
