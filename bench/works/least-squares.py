import numpy as np
from scipy.linalg import cho_factor, cho_solve, lstsq


def gelsy(x, y):
    return {
        "run": lambda: lstsq(x, y, lapack_driver="gelsy", check_finite=False),
        "answer": lambda fit: {"coefficients": fit[0]},
    }


def normal_equations(x, y):
    rows, cols = x.shape

    def run():
        factors = cho_factor(x.T @ x, check_finite=False)
        coefficients = cho_solve(factors, x.T @ y, check_finite=False)
        residuals = y - x @ coefficients
        unscaled = cho_solve(factors, np.eye(cols), check_finite=False).diagonal()
        se = np.sqrt(unscaled * (residuals @ residuals) / (rows - cols))
        return {"coefficients": coefficients, "se": se, "residuals": residuals}

    return {"run": run, "answer": lambda fit: fit}
