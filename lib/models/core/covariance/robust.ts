// A covariance other than the classical one, as estimates hold it.
import type { EntryArrays, MeatArrays } from '../../../native/covariance-kernels.js';
import type { Root } from '../estimates.js';
import type { SandwichType } from './choice.js';

/**
 * The entries of the groups that span several absorbed columns. Their outer products are not formed, so that they take
 * no more memory than the rows do.
 */
export interface Pairs {
  readonly entries: EntryArrays;
  readonly weight: number;
}

/** The middle of a sandwich, as native/core/models/meat.h describes it. */
export interface Meat {
  readonly arrays: MeatArrays;
  readonly pairs: readonly Pairs[];
}

/** The covariance scale² R M Rᵀ, where R is the root and M is the meat, or without one the identity. */
export interface Factored {
  readonly root: Root;
  readonly meat: Meat | undefined;
  readonly scale: number;
}

/** One way of clustering. */
export interface ClusterCount {
  readonly name: string;
  /** The number of clusters that have a row of positive weight. */
  readonly count: number;
}

export interface RobustCovariance {
  readonly type: SandwichType;
  readonly clusters: readonly ClusterCount[];
  readonly lag: number;
  /** The degrees of freedom of its t and F tests; infinite for z and χ². */
  readonly df: number;
  /** The joint χ² statistic of the coefficients that the kind tests together; NaN where there is none. */
  readonly wald: number;
  /** Copied from `SmallSample.nested`. */
  readonly nested?: number | undefined;
  /** What `se` would be under the classical covariance. */
  readonly classicalSe: Float64Array;
  /** Those of the estimates' warnings that are about this covariance. */
  readonly warnings: readonly string[];
  /** Undefined where the model was saved compactly. */
  readonly factored: Factored | undefined;
}

/** Clustering in several ways subtracts, and so can give a negative variance. */
export function isSemidefinite({ clusters }: Pick<RobustCovariance, 'clusters'>): boolean {
  return clusters.length < 2;
}

/** Such as 'clustered by firm (50 clusters)'. */
export function describeRobust({ type, clusters, lag }: RobustCovariance): string {
  if (type === 'neweyWest') return `Newey-West (lag ${lag})`;
  if (type !== 'cluster') return `heteroskedasticity-consistent (${type})`;
  const ways = clusters.map(
    ({ name, count }) => `${name === 'clusterBy' ? 'a given column' : name} (${count} clusters)`,
  );
  return `clustered by ${ways.join(' and ')}`;
}
