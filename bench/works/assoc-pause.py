import numpy as np

BED_HEADER_BYTES = 3
COUNT_OF_CODE = np.array([2, np.nan, 1, 0])


def fit(counts, covariates, height):
    called = ~np.isnan(counts)
    x = np.column_stack([counts, np.ones(len(counts)), covariates])[called]
    y = height[called] - height.mean()
    inverse = np.linalg.inv(x.T @ x)
    coefficients = inverse @ (x.T @ y)
    variance = np.sum((y - x @ coefficients) ** 2) / (len(y) - x.shape[1])
    return len(y), coefficients[0], np.sqrt(variance * inverse[0, 0])


def scan():
    table = np.loadtxt("pheno.tsv", usecols=range(3, 14))
    packed = np.fromfile("cohort.bed", np.uint8, offset=BED_HEADER_BYTES)
    variants = COUNT_OF_CODE[(packed[:, None] >> np.arange(0, 8, 2)) & 3].reshape(-1, len(table))
    return {
        "run": lambda: np.array([fit(counts, table[:, 1:], table[:, 0]) for counts in variants]),
        "answer": lambda fits: dict(zip(["n", "beta", "se"], fits.T)),
    }
