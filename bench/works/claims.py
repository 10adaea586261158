import numpy as np
import pandas as pd
from glum import GeneralizedLinearRegressor

# As LAMBDA in claims.ts.
PENALTY = 1e-4


def poisson_lasso(codes, y):
    data = pd.DataFrame({f"f{j + 1}": pd.Categorical(codes[:, j].astype(int)) for j in range(codes.shape[1])})

    def run():
        model = GeneralizedLinearRegressor(family="poisson", alpha=PENALTY, l1_ratio=1, drop_first=True)
        return model.fit(data, y)

    return {"run": run, "answer": lambda model: {"coefficients": np.append(model.intercept_, model.coef_)}}
