/** The result of one test. It prints as R's does. */
export interface Test {
  /** The test statistic: F if the result has `dfResidual`, and otherwise chi-squared. */
  statistic: number;
  /** The degrees of freedom; for F, those of its numerator. */
  df: number;
  /** The degrees of freedom of the F statistic's denominator. */
  dfResidual?: number;
  /** The p-value, which is the upper tail of the statistic's distribution. */
  pValue: number;
  /** Reasons to doubt the test, including the model's own warnings. */
  warnings: string[];
}
