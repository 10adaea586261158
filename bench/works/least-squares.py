from scipy.linalg import lstsq


def gelsy(x, y):
    return {
        "run": lambda: lstsq(x, y, lapack_driver="gelsy", check_finite=False),
        "answer": lambda fit: {"coefficients": fit[0]},
    }
