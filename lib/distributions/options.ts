/** The option of every density. */
export interface DensityOptions {
  /** Gives the natural log, which keeps its precision where the density underflows. */
  log?: boolean | undefined;
}

/** The options of every distribution function and quantile function. */
export interface TailOptions {
  /**
   * `false` means P(X > x) in place of P(X ≤ x). A small upper tail then keeps its precision, which 1 − p would lose.
   */
  lowerTail?: boolean | undefined;
  /** Probabilities are natural logs, which keep their precision far below the smallest double. */
  logP?: boolean | undefined;
}

/** The parameters of a normal distribution. */
export interface NormalOptions {
  /** The mean; 0 by default. */
  mean?: number | undefined;
  /** The standard deviation; 1 by default. */
  sd?: number | undefined;
}

/** The parameters of a log-normal distribution. */
export interface LogNormalOptions {
  /** The mean of the log; 0 by default. */
  meanlog?: number | undefined;
  /** The standard deviation of the log; 1 by default. */
  sdlog?: number | undefined;
}

/** A distribution's rate. */
export interface RateOptions {
  /** The rate, which is the reciprocal of the scale; 1 by default. */
  rate?: number | undefined;
}

/** A distribution's scale. */
export interface ScaleParameterOptions {
  /** The scale, which multiplies the variable; 1 by default. */
  scale?: number | undefined;
}

/** A gamma distribution takes its rate or its scale. */
export type GammaOptions = RateOptions & ScaleParameterOptions;

/** The parameters of a logistic distribution. */
export interface LogisticOptions extends ScaleParameterOptions {
  /** The median; 0 by default. */
  location?: number | undefined;
}

/** The limits of a uniform distribution. */
export interface UniformOptions {
  /** The lower limit; 0 by default. */
  min?: number | undefined;
  /** The upper limit; 1 by default. */
  max?: number | undefined;
}

/** The option of a noncentral distribution. */
export interface NoncentralOptions {
  /** The noncentrality parameter; 0 by default. */
  ncp?: number | undefined;
}
