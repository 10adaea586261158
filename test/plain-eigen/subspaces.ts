import { identity, largest, mapCells, pickColumns, type Rows, range, transpose } from '../support/arithmetic.js';
import { expectWithin } from '../support/assertions.js';
import * as plain from './plain.js';

/** Values nearer than this share of the largest are one cluster. A subspace is known to rounding error over its gap. */
const GAP = 1e-4;

/** Numbers the clusters of sorted values. */
function clustersOf(values: number[]) {
  const gap = GAP * largest(values);
  let cluster = 0;
  return values.map((value, k) => (k > 0 && Math.abs(value - values[k - 1]) > gap ? ++cluster : cluster));
}

/**
 * The columns of `actual` are orthonormal, and those of each cluster have the same projector as `expected`'s: that is,
 * its projector leaves them as they are. The long side of a thin SVD holds only some of the null
 * space, so the cluster that reaches 0 is not unique.
 */
export function expectSameSubspaces(actual: Rows, expected: Rows, values: number[]) {
  expectWithin(plain.product(transpose(actual), actual), identity(values.length), 1e-12);
  const isPartial = expected.length > values.length;
  const clusters = clustersOf(isPartial ? [...values, 0] : values);
  const unique = range(values.length).filter((k) => !isPartial || clusters[k] !== clusters.at(-1));
  const overlaps = plain.product(transpose(expected), actual);
  const withinClusters = mapCells(overlaps, (value, i, j) => (clusters[i] === clusters[j] ? value : 0));
  expectWithin(pickColumns(actual, unique), pickColumns(plain.product(expected, withinClusters), unique), 1e-10);
}
