# Records tails that R cannot give, or gives badly, from mpmath: python3 test/reference/distributions/exact.py
# As a module, `exact(name, args)` gives any call of a d or p function to about 25 digits.
import json
from pathlib import Path

from mpmath import erfc, exp, expm1, log, log1p, loggamma, mp, mpf, pi, sqrt

mp.dps = 60
TINY = mpf(10) ** -1000


def complement(log_p):
    return log(-expm1(log_p)) if log_p > -1 else log1p(-exp(log_p))


def both(log_p, is_lower):
    """The logs of the lower and the upper tail."""
    return (log_p, complement(log_p)) if is_lower else (complement(log_p), log_p)


def fraction(first, term):
    value = c = first
    d, m = 0, 0
    while True:
        m += 1
        a, b = term(m)
        d = 1 / (b + a * d or TINY)
        c = b + a / c or TINY
        value *= c * d
        if abs(c * d - 1) < mpf(10) ** (15 - mp.dps):
            return value


def log_beta(a, b):
    return loggamma(a) + loggamma(b) - loggamma(a + b)


def gamma_tails(a, x):
    """DLMF 8.9.1 and 8.9.2."""
    kernel = a * log(x) - x - loggamma(a)
    if x > a + 1:
        return both(kernel - log(fraction(x + 1 - a, lambda m: (m * (a - m), x + 2 * m + 1 - a))), False)
    return both(kernel - log(fraction(a, lambda m: (-(a + m // 2) * x if m % 2 else m // 2 * x, a + m))), True)


def beta_tails(a, b, x, y):
    """DLMF 8.17.22."""
    if x > (a + 1) / (a + b + 2):
        return beta_tails(b, a, y, x)[::-1]

    def term(n):
        m = n // 2
        return (-(a + m) * (a + b + m) if n % 2 else m * (b - m)) * x / ((a + n - 1) * (a + n)), 1

    return both(a * log(x) + b * log(y) - log_beta(a, b) - log(a * fraction(mpf(1), term)), True)


def normal(z):
    return erfc(-z / sqrt(2)) / 2


def log_choose(n, k):
    return loggamma(n + 1) - loggamma(k + 1) - loggamma(n - k + 1)


def log_hyper(x, m, n, k):
    return log_choose(m, x) + log_choose(n, k - x) - log_choose(m + n, k)


def hyper_tails(x, m, n, k):
    if x > k * m / (m + n):
        return hyper_tails(k - x - 1, n, m, k)[::-1]
    term = total = mpf(1)
    j = x
    while term > total * 1e-40:
        term *= j * (n - k + j) / ((m - j + 1) * (k - j + 1))
        total += term
        j -= 1
    return both(log_hyper(x, m, n, k) + log(total), True)


def mixture(mean, term, step=1):
    """The sum of term(j) with Poisson weights, until it has passed its peak and died away."""
    total, j = 0, mpf(0)
    while True:
        last = exp(j * log(mean) - mean - loggamma(j + 1)) * term(j)
        total += last
        j += step
        if j > 2 and abs(last) < abs(total) * mpf(10) ** -mp.dps:
            return total


def noncentral_t_tails(t, df, ncp):
    """Lenth's series, with enough digits for its terms to cancel."""
    if t < 0:
        return noncentral_t_tails(-t, df, -ncp)[::-1]
    with mp.workdps(60 + (int(ncp**2 / 4 + min(t * t, df * log1p(t * t / df)) / 4) if ncp < 0 else 0)):
        x, y = t * t / (t * t + df), df / (t * t + df)
        sign = lambda j: -1 if ncp < 0 and j % 1 else 1
        side = lambda k: mixture(ncp**2 / 2, lambda j: sign(j) * exp(beta_tails(j + 0.5, df / 2, x, y)[k]), 0.5) / 2
        upper = side(1)
        return both(log(upper), False) if upper < 0.5 else both(log(normal(-ncp) + side(0)), True)


def noncentral_chisq_tails(x, df, ncp):
    is_lower = x < df + ncp
    return both(log(mixture(ncp / 2, lambda j: exp(gamma_tails(df / 2 + j, x / 2)[not is_lower]))), is_lower)


def t_tails(t, df):
    return both(beta_tails(df / 2, mpf(0.5), df / (df + t * t), t * t / (df + t * t))[0] - log(2), t < 0)


TAILS = {
    "norm": lambda x, mean=0, sd=1: both(log(normal(-abs(x - mean) / sd)), x < mean),
    "lnorm": lambda x, meanlog=0, sdlog=1: TAILS["norm"](log(x), meanlog, sdlog),
    "t": lambda x, df, ncp=0: noncentral_t_tails(x, df, ncp) if ncp else t_tails(x, df),
    "chisq": lambda x, df, ncp=0: noncentral_chisq_tails(x, df, ncp) if ncp else gamma_tails(df / 2, x / 2),
    "f": lambda x, m, n: beta_tails(m / 2, n / 2, m * x / (m * x + n), n / (m * x + n)),
    "beta": lambda x, a, b: beta_tails(a, b, x, 1 - x),
    "gamma": lambda x, a, scale=1: gamma_tails(a, x / scale),
    "exp": lambda x, rate=1: both(-rate * x, False),
    "weibull": lambda x, shape, scale=1: both(-((x / scale) ** shape), False),
    "logis": lambda x, location=0, scale=1: (-log1p(exp((location - x) / scale)), -log1p(exp((x - location) / scale))),
    "unif": lambda x, min=0, max=1: (log((x - min) / (max - min)), log((max - x) / (max - min))),
    "binom": lambda x, n, p: beta_tails(n - x, x + 1, 1 - p, p),
    "pois": lambda x, mean: gamma_tails(x + 1, mean)[::-1],
    "nbinom": lambda x, n, p: beta_tails(n, x + 1, p, 1 - p),
    "hyper": hyper_tails,
}

LOG_DENSITIES = {
    "norm": lambda x, mean=0, sd=1: -(((x - mean) / sd) ** 2) / 2 - log(sd * sqrt(2 * pi)),
    "lnorm": lambda x, meanlog=0, sdlog=1: LOG_DENSITIES["norm"](log(x), meanlog, sdlog) - log(x),
    "t": lambda x, df: -(df + 1) / 2 * log1p(x * x / df) - log(df) / 2 - log_beta(df / 2, 0.5),
    "chisq": lambda x, df: LOG_DENSITIES["gamma"](x, df / 2, 2),
    "f": lambda x, m, n: m / 2 * log(m * x / n) - (m + n) / 2 * log1p(m * x / n) - log(x) - log_beta(m / 2, n / 2),
    "beta": lambda x, a, b: (a - 1) * log(x) + (b - 1) * log1p(-x) - log_beta(a, b),
    "gamma": lambda x, a, scale=1: a * log(x / scale) - x / scale - loggamma(a) - log(x),
    "exp": lambda x, rate=1: log(rate) - rate * x,
    "weibull": lambda x, shape, scale=1: log(shape / x) + shape * log(x / scale) - (x / scale) ** shape,
    "logis": lambda x, location=0, scale=1: sum(TAILS["logis"](x, location, scale)) - log(scale),
    "unif": lambda x, min=0, max=1: -log(max - min),
    "binom": lambda x, n, p: log_choose(n, x) + x * log(p) + (n - x) * log1p(-p),
    "pois": lambda x, mean: x * log(mean) - mean - loggamma(x + 1),
    "nbinom": lambda x, n, p: log_choose(x + n - 1, x) + n * log(p) + x * log1p(-p),
    "hyper": log_hyper,
}


def exact(name, args):
    options = dict(args[-1]) if isinstance(args[-1], dict) else {}
    numbers = [mpf(x) for x in args if not isinstance(x, dict)]
    is_log = options.pop("log", False) | options.pop("logP", False)
    is_upper = not options.pop("lowerTail", True)
    options = {key: mpf(value) for key, value in options.items()}
    value = LOG_DENSITIES[name[1:]](*numbers, **options) if name[0] == "d" else TAILS[name[1:]](*numbers, **options)[is_upper]
    return value if is_log else exp(value)


LOWER, UPPER = {"logP": True}, {"logP": True, "lowerTail": False}
CALLS = [
    ("pt", [-30, 10, {"ncp": 1, **LOWER}]),
    ("pt", [-3, 0.2, {"ncp": 8, **LOWER}]),
    ("pt", [1, 25, {"ncp": 40, **LOWER}]),
    ("pt", [50, 3, {"ncp": 45}]),
    ("pt", [1e6, 30, {"ncp": 2, **UPPER}]),
    ("pt", [12, 1e7, {"ncp": 2, **UPPER}]),
    ("pchisq", [2000, 3, {"ncp": 100, **UPPER}]),
    ("pchisq", [1e-200, 3, {"ncp": 500, **LOWER}]),
    ("pchisq", [1e-3, 1e-9, {"ncp": 1e-8, **UPPER}]),
    ("pgamma", [0.5, 1e-20, UPPER]),
    ("pgamma", [1.0001e12, 1e12, UPPER]),
    ("pgamma", [1e-300, 1e5, LOWER]),
    ("pbeta", [0.3, 1e-18, 5, UPPER]),
    ("pbeta", [0.1, 1e5, 20, LOWER]),
    ("pbeta", [0.2501, 1e10, 3e10, UPPER]),
    ("pbeta", [0.5, 30, 3000, UPPER]),
    ("pf", [1e4, 3, 1e9, UPPER]),
    ("pt", [-1e250, 0.5, LOWER]),
    ("pbinom", [20, 1e6, 0.01, LOWER]),
    ("phyper", [10, 1e7, 1e7, 1e5, LOWER]),
]

if __name__ == "__main__":
    lines = [json.dumps([name, args, float(exact(name, args))], separators=(",", ":")) for name, args in CALLS]
    Path(__file__).with_name("exact.json").write_text('{"calls":[\n' + ",\n".join(lines) + "\n]}\n")
