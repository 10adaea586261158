export {
  dbeta,
  dbinom,
  dchisq,
  dexp,
  df,
  dgamma,
  dhyper,
  dlnorm,
  dlogis,
  dnbinom,
  dnorm,
  dpois,
  dt,
  dunif,
  dweibull,
  pbeta,
  pbinom,
  pchisq,
  pexp,
  pf,
  pgamma,
  phyper,
  plnorm,
  plogis,
  pnbinom,
  pnorm,
  ppois,
  pt,
  ptukey,
  punif,
  pweibull,
  qbeta,
  qbinom,
  qchisq,
  qexp,
  qf,
  qgamma,
  qhyper,
  qlnorm,
  qlogis,
  qnbinom,
  qnorm,
  qpois,
  qt,
  qtukey,
  qunif,
  qweibull,
} from '../distributions/index.js';
export type {
  DensityOptions,
  GammaOptions,
  LogisticOptions,
  LogNormalOptions,
  NoncentralOptions,
  NormalOptions,
  RateOptions,
  ScaleParameterOptions,
  TailOptions,
  UniformOptions,
} from '../distributions/options.js';
export type { Vectorised } from '../distributions/vectorised.js';
export { type BinomTestOptions, binomTest } from './binom-test.js';
export { type ChisqTestOptions, chisqTest } from './chisq-test.js';
export type { ColumnSummary, CountSummary, DateSummary, NumberSummary, Quartiles } from './column-summary.js';
export { type CorTestOptions, corTest } from './cor-test.js';
export type { Counts } from './counts.js';
export { describe } from './describe.js';
export { fisherTest } from './fisher-test.js';
export { kruskalTest } from './kruskal-test.js';
export { type KsTest, type KsTestOptions, ksTest } from './ks-test.js';
export { type PAdjustOptions, pAdjust } from './p-adjust.js';
export { type PowerDesign, type PowerPropDesign, type PowerTDesign, powerPropTest, powerTTest } from './power.js';
export { type PropTestOptions, propTest } from './prop-test.js';
export { type QuantileOptions, quantile } from './quantile.js';
export { rank } from './rank.js';
export { type Rng, rng, type SampleOptions } from './rng.js';
export { shapiroTest } from './shapiro-test.js';
export { type Sample, type TTestOptions, tTest } from './t-test.js';
export type { TestOptions, TestResult } from './test-result.js';
export type { TwoSampleTest } from './two-samples.js';
export type { Numeric, Values } from './values.js';
export type { FormulaRowOptions } from './variables.js';
export { type WilcoxTestOptions, wilcoxTest } from './wilcox-test.js';
export { type CrossTable, xtabs } from './xtabs.js';
