/** The result of one test. It prints as R's does. */
export interface Test {
  /** F where there is `dfResidual`, and otherwise chi-squared. */
  statistic: number;
  /** The degrees of freedom; for F, those of its numerator. */
  df: number;
  /** Those of F's denominator. */
  dfResidual?: number;
  /** The upper tail. */
  pValue: number;
  /** Reasons to doubt the test, the model's own among them. */
  warnings: string[];
}
