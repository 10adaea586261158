import type { DesignArrays } from './design-kernels.js';
import type { Strided } from './strided.js';

// native/core/models/meat.h describes these.
export type BreadArrays = readonly [root: Strided, diagonal: Float64Array];
export type MeatArrays = readonly [dense: Strided, mixed: Strided, own: Float64Array];
export type EntryArrays = readonly [starts: Int32Array, lag: number, columns: Int32Array, values: Float64Array];
export type ScoreRows = readonly [
  residuals: Float64Array | undefined,
  weights: Float64Array | undefined,
  scale: number,
  leveragePower: number,
];

type Errors = readonly [...BreadArrays, ...MeatArrays, scale: number, isSemidefinite: boolean, errors: Float64Array];
type Expansion = readonly [scale: number, l: Strided | undefined, covariance: Strided];

/** The kernels of native/binding/models.cpp for groups of rows and for covariances. */
export interface CovarianceKernels {
  codeGroups(keys: Float64Array, codes: Int32Array, firstRows: Int32Array): number;
  crossGroups(a: Int32Array, b: Int32Array, codes: Int32Array, firstRows: Int32Array): number;
  markGroups(codes: Int32Array, weights: Float64Array | undefined, marks: Int32Array): number;
  sumScores(
    ...args: [
      ...DesignArrays,
      ...BreadArrays,
      ...ScoreRows,
      groups: Int32Array | undefined,
      firstGroup: number,
      sums: Strided,
      columns: Int32Array,
      values: Float64Array,
    ]
  ): number;
  sumWindows(turned: Strided, sums: Strided): void;
  mergeEntries(
    groups: Int32Array,
    columns: Int32Array,
    values: Float64Array,
    width: number,
    starts: Int32Array,
  ): number;
  addToMeat(...args: [sums: Strided, ...EntryArrays, weight: number, ...MeatArrays]): boolean;
  expandCovariance(...args: [...BreadArrays, hasMeat: boolean, ...MeatArrays, ...Expansion]): void;
  addPairs(...args: [diagonal: Float64Array, ...EntryArrays, weight: number, ...Expansion]): void;
  coefficientErrors(...args: [...Errors]): void;
  rowErrors(...args: [...DesignArrays, ...Errors]): void;
  waldStatistic(values: Float64Array, covariance: Strided, chosen: Int32Array): number;
}
