// The public types of marginal means, contrasts and slopes.

import type { WithCovariance } from '../../core/model.js';
import type { TestTable } from '../table.js';

/** A difference with its test and interval. Each number is NaN where the data do not determine it. */
export interface Contrast {
  /** What is compared, such as 'A - B'. */
  contrast: string;
  /** The difference. */
  estimate: number;
  /** Its standard error. */
  stdError: number;
  /** The degrees of freedom; Infinity for a z test. */
  df: number;
  /** The estimate divided by its standard error. */
  statistic: number;
  /** The two-sided p-value. */
  pValue: number;
  /** The interval's lower end. */
  lower: number;
  /** Its upper end. */
  upper: number;
}

/** One row of `emmeans`. Each number is NaN where the mean is not estimable. */
export interface MarginalMean extends Pick<Contrast, 'stdError' | 'df' | 'lower' | 'upper'> {
  /** The level or value of each factor that was asked for. */
  levels: Record<string, string>;
  /** The mean. */
  estimate: number;
}

/** A value at which `emmeans` can hold a predictor. */
export type HeldValue = number | string | boolean | Date;

/** The options of `emmeans`. */
export interface MeansOptions extends WithCovariance {
  /** The confidence level of the intervals; 0.95 by default. */
  level?: number | undefined;
  /**
   * 'response' applies the inverse of the link, and also back-transforms a transformation of the response such as
   * log(y).
   */
  type?: 'link' | 'response' | undefined;
  /** Further factors to group by. `pairs` compares the means within each of their levels. */
  by?: string | readonly string[] | undefined;
  /** Values for predictors, in place of their means or of all their levels, such as `{ dose: [1, 2] }`. */
  at?: Readonly<Record<string, HeldValue | ArrayLike<HeldValue> | undefined>> | undefined;
  /** Replaces the model's offset. With 0, the means of a model of counts are rates for one unit of exposure. */
  offset?: number | undefined;
}

/** The options of `pairs`. */
export interface PairsOptions {
  /** How the p-values and intervals allow for the number of pairs; 'tukey' by default. */
  adjust?: 'tukey' | 'bonferroni' | 'none' | undefined;
}

/** What `emmeans` gives. The first factor varies fastest in its rows. */
export interface MarginalMeans extends TestTable<MarginalMean> {
  /** 'A - B' for each pair of means, on the link's scale. With the option `by`, a row has those factors' `levels`. */
  pairs(options?: PairsOptions): TestTable<Contrast & { levels?: Record<string, string> }>;
}

/** One row of `tukeyHSD`. */
export type TukeyRow = Pick<Contrast, 'contrast' | 'estimate' | 'lower' | 'upper' | 'pValue'>;

/** One row of `avgSlopes`. */
export interface Slope extends Omit<Contrast, 'df'> {
  /** The predictor. */
  term: string;
}

/** The options of `avgSlopes`. */
export interface SlopesOptions extends WithCovariance {
  /** The predictors that are wanted, in this order. By default it is all of them, sorted by name. */
  variables?: readonly string[] | undefined;
  /** The confidence level of the intervals; 0.95 by default. */
  level?: number | undefined;
}
