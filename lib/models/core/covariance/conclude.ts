// The last step of a sandwich covariance, for rows in memory or streamed: from the meat to the new estimates.
import type { Check } from '../../../checks/check.js';
import { kernel, type Steps } from '../../../native/steps.js';
import type { Estimates } from '../estimates.js';
import type { ModelKind, SmallSample } from '../kind.js';
import type { SandwichChoice, SandwichType } from './choice.js';
import { errorsOf, expand, repaired, requireRoot } from './factored.js';
import { MeatSum } from './meat.js';
import { type ClusterCount, type Factored, isSemidefinite, type RobustCovariance } from './robust.js';

/** With fewer, clustered errors tend to be too small. Cameron and Miller (2015) put the line between 20 and 50. */
const MIN_SAFE_CLUSTERS = 30;
/**
 * The joint test factorises the whole covariance. With more absorbed levels than this, it would far outlast the fit.
 */
const MAX_ABSORBED_IN_TEST = 2000;

/** The estimates under the classical covariance. */
export function classicalEstimates<Own extends Estimates>(estimates: Own): Own {
  const { robust } = estimates;
  if (robust === undefined) return estimates;
  const warnings = estimates.warnings.filter((warning) => !robust.warnings.includes(warning));
  return { ...estimates, se: robust.classicalSe, warnings, robust: undefined };
}

export function newMeat(check: Check, kind: ModelKind, estimates: Estimates, type: SandwichType): MeatSum {
  const sigma = kind.sigma(estimates);
  const scale = sigma > 0 && Number.isFinite(sigma) ? 2 ** Math.floor(Math.log2(sigma)) : 1;
  return new MeatSum(check, requireRoot(check, estimates), scale, type);
}

/**
 * The small-sample corrections of R's sandwich package. The degrees of freedom are those of lmtest::coeftest, except
 * that a linear model with G clusters gets G − 1.
 */
export function usualSmallSample(
  kind: ModelKind,
  estimates: Estimates,
  type: SandwichType,
  fewest: number,
): SmallSample {
  const { nobs, dfResidual } = estimates;
  const isLinear = kind.hasExactIntervals;
  const isClustered = type === 'cluster';
  const counted = type === 'HC1' ? nobs : isClustered && isLinear ? nobs - 1 : undefined;
  const linearDf = isClustered ? fewest - 1 : dfResidual;
  return {
    factor: counted === undefined ? 1 : counted / dfResidual,
    df: isLinear ? linearDf : Number.POSITIVE_INFINITY,
    isPerWay: true,
  };
}

/** The weight in the meat of the intersection of `ways` clustering variables, which has `count` clusters. */
export function clusterWeight(ways: number, count: number, { isPerWay }: SmallSample): number {
  return (ways % 2 === 1 ? 1 : -1) * (isPerWay ? count / (count - 1) : 1);
}

/** The smallest number of clusters among the clustering variables; infinite if there are none. */
export function minClusters(check: Check, clusters: readonly ClusterCount[]): number {
  const single = clusters.find(({ count }) => count < 2);
  if (single === undefined) return Math.min(...clusters.map(({ count }) => count));
  throw check.error('ERR_DATA', `expected ${single.name} to give two clusters or more; got ${single.count}`);
}

export function requireShortLag(check: Check, lag: number, rows: number): void {
  if (lag >= rows) throw check.error('ERR_VALUE', `expected neweyWest to be below the ${rows} rows; got ${lag}`);
}

export interface Sandwich {
  readonly choice: SandwichChoice;
  readonly meat: MeatSum;
  readonly clusters: readonly ClusterCount[];
  readonly smallSample: SmallSample;
  /** The coefficients that the summary tests together. */
  readonly tested: readonly number[] | undefined;
  /** Warnings about where the result differs from that of R's sandwich package. */
  readonly departures: readonly string[];
}

function fewClusterWarnings(clusters: readonly ClusterCount[]): string[] {
  return clusters
    .filter(({ count }) => count < MIN_SAFE_CLUSTERS)
    .map(
      ({ name, count }) =>
        `${name} has only ${count} clusters: with fewer than about ${MIN_SAFE_CLUSTERS}, clustered standard errors tend to be too small`,
    );
}

function* jointTest(
  check: Check,
  { coefficients }: Estimates,
  factored: Factored,
  { tested = [], clusters }: Sandwich,
  warnings: string[],
): Steps<number> {
  const chosen = Int32Array.from(tested.filter((j) => !Number.isNaN(coefficients[j])));
  if (chosen.length === 0) return Number.NaN;
  let reason: string;
  if (clusters.length === 1 && chosen.length >= clusters[0].count) {
    reason = 'it needs more clusters than coefficients';
  } else if (factored.root.diagonal.length > MAX_ABSORBED_IN_TEST) {
    reason = `it would need the whole covariance of more than ${MAX_ABSORBED_IN_TEST} coefficients`;
  } else {
    const wald = yield* kernel('waldStatistic', [coefficients, yield* expand(check, factored), chosen]);
    if (!Number.isNaN(wald)) return wald;
    reason = 'their covariance is not positive definite';
  }
  warnings.push(`no joint test of all the coefficients, since ${reason}`);
  return Number.NaN;
}

/** @param estimates Under the classical covariance. */
export function* conclude<Own extends Estimates>(check: Check, estimates: Own, sandwich: Sandwich): Steps<Own> {
  const { choice, meat, clusters, smallSample } = sandwich;
  const { coefficients, dfResidual } = estimates;
  const warnings = fewClusterWarnings(clusters).concat(sandwich.departures, smallSample.warnings ?? []);
  // The residuals of an exact fit say nothing of the errors.
  const scale = dfResidual > 0 ? meat.scale * Math.sqrt(smallSample.factor) : Number.NaN;
  let factored: Factored = { root: meat.root, meat: { arrays: meat.arrays, pairs: meat.pairs }, scale };
  let se = yield* errorsOf(check, factored, isSemidefinite(sandwich));
  const repair =
    smallSample.repairs && estimates.rank > 0 && !isSemidefinite(sandwich)
      ? yield* repaired(check, factored)
      : undefined;
  if (repair !== undefined) {
    ({ factored, se } = repair);
    warnings.push('the clustered covariance was not positive definite, so its negative eigenvalues were dropped');
  }
  const lacking = estimates.names.filter((_, j) => Number.isNaN(se[j]) && !Number.isNaN(coefficients[j]));
  if (meat.hasExactRows) {
    warnings.push(`${choice.type} is undefined, since a row has a leverage of 1, as a level's only row has; try HC1`);
  } else if (lacking.length > 0 && dfResidual > 0 && !isSemidefinite(sandwich)) {
    const more = lacking.length > 1 ? ` and ${lacking.length - 1} more` : '';
    warnings.push(
      `clustering in several ways gave a negative variance, and so no standard error, for ${lacking[0]}${more}`,
    );
  }
  const wald = lacking.length > 0 ? Number.NaN : yield* jointTest(check, estimates, factored, sandwich, warnings);
  for (let j = 0; j < se.length; j++) if (Number.isNaN(coefficients[j])) se[j] = Number.NaN;
  const { type, lag } = choice;
  const { df, nested } = smallSample;
  const robust: RobustCovariance = {
    type,
    clusters,
    lag,
    df,
    wald,
    nested,
    classicalSe: estimates.se,
    warnings,
    factored,
  };
  return { ...estimates, se, robust, warnings: [...estimates.warnings, ...warnings] };
}
