// docs/limits.md states these.

/** The most values in an exact signed-rank, Kendall or one-sample Kolmogorov–Smirnov test. */
export const MAX_EXACT_VALUES = 1000;
/** The product of the two sizes, in an exact rank-sum test. */
export const MAX_RANK_SUM_PAIRS = 62_500;
/** The same, in an exact Kolmogorov–Smirnov test. */
export const MAX_SMIRNOV_PAIRS = 100_000_000;
/** As in R. Royston's approximation was fitted up to here. */
export const MAX_SHAPIRO_VALUES = 5000;
/** The largest count in one cell of Fisher's test, as in R. */
export const MAX_FISHER_COUNT = 2 ** 31 - 1;
export const MAX_TABLE_CELLS = 10_000_000;
