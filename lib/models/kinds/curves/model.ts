import type { VectorLike } from '../../../matrix/vectors.js';

/** A survival curve at some times. Counts are sums of weights where the rows have weights. */
export interface CurveValues {
  /** R's name for the group, such as 'plan=pro, region=north'; '' for '~ 1'. */
  readonly name: string;
  /** The times, in ascending order. */
  readonly time: Float64Array;
  /** The number at risk just before each time. */
  readonly atRisk: Float64Array;
  /** The number of events since the previous time. */
  readonly events: Float64Array;
  /** The number censored since the previous time. */
  readonly censored: Float64Array;
  /** The chance of no event up to and including each time. */
  readonly survival: Float64Array;
  /** The standard error of `survival` itself, as in R's summary. Greenwood's is NaN where the curve has reached 0. */
  readonly se: Float64Array;
  /** The lower bound of the confidence interval at each time. */
  readonly lower: Float64Array;
  /** The upper bound of the confidence interval at each time. */
  readonly upper: Float64Array;
}

/** The Kaplan–Meier curve of one group, with a point at each time of an event or of censoring. */
export interface SurvivalCurve extends CurveValues {
  /** The group's value of each variable, such as `{ plan: 'pro' }`. */
  readonly levels: Readonly<Record<string, string>>;
  /** How many rows the group has. */
  readonly nobs: number;
  /** The sum of `events`. */
  readonly totalEvents: number;
  /** The maximum of `atRisk`. */
  readonly maxAtRisk: number;
  /**
   * Where the curve begins: the earliest start of an interval, and otherwise 0, or the earliest time if that is
   * negative.
   */
  readonly start: number;
  /** The time at which the curve falls to a half; NaN where it never does. */
  readonly median: number;
  /** The lower confidence limit of the median: the time at which the curve's lower bound falls to a half. */
  readonly medianLower: number;
  /** The upper confidence limit of the median: the time at which the curve's upper bound falls to a half. */
  readonly medianUpper: number;
}

/** The options of the summary of survival curves. */
export interface CurvesSummaryOptions {
  /**
   * The times to report; by default, each curve's event times. They are sorted, and a time that repeats is given once.
   */
  times?: VectorLike | undefined;
  /** Whether to keep the times after a curve's end, where it is given its last value. R's default is false. */
  extend?: boolean | undefined;
}

/** Survival curves at some times. It prints as R's summary does. */
export interface CurvesSummary {
  /** One curve for each group. */
  readonly curves: CurveValues[];
  /** The confidence level of the intervals. */
  readonly level: number;
  /** The curves' warnings. */
  readonly warnings: readonly string[];
}

/** The options of the Kaplan–Meier plot. */
export interface CurvesPlotOptions {
  /** The plot's title; the formula by default. */
  title?: string | undefined;
  /** The title of the horizontal axis; 'Time' by default. */
  timeLabel?: string | undefined;
  /** Whether to draw the confidence bands. By default they are drawn for up to 6 curves. */
  bands?: boolean | undefined;
}

/** What `survfit` gives. It prints as R's does, with each group's median. */
export interface SurvivalCurves {
  /** Distinguishes survival curves from the other results of `modelFromJSON`. */
  readonly kind: 'survfit';
  /** One curve for each group, in R's order: the first variable varies slowest. */
  readonly curves: SurvivalCurve[];
  /** The confidence level of the intervals. */
  readonly level: number;
  /** How many rows were used. */
  readonly nobs: number;
  /** Guesses about the data, and reasons to doubt the curves. */
  readonly warnings: readonly string[];
  /** The curves at their events, or at chosen times. */
  summary(options?: CurvesSummaryOptions): CurvesSummary;
  /** The curves with their bands, marks of censoring and numbers at risk, as one standalone SVG. */
  plot(options?: CurvesPlotOptions): string;
  /** What `modelFromJSON` opens. It has every point of every curve, so `compact` changes nothing. */
  toJSON(options?: { compact?: boolean | undefined }): unknown;
}
