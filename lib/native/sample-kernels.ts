import type { Strided } from './strided.js';

/** Σ t (t − 1) and Σ t (t − 1) (t − 2), over the lengths of the runs of equal values. */
export interface Ties {
  readonly pairs: number;
  readonly triples: number;
}

/** The kernels of native/binding/samples.cpp. */
export interface SampleKernels {
  sortValues(values: Float64Array, out: Float64Array): number;
  rankValues(values: Float64Array, out: Float64Array): Ties;
  sumRanks(values: Float64Array, groups: Int32Array, sizes: Float64Array, sums: Float64Array): Ties;
  countConcordance(
    x: Float64Array,
    y: Float64Array,
  ): { score: number; xPairs: number; xTriples: number; yPairs: number; yTriples: number };
  signedRankTail(q: number, n: number): number;
  rankSumTail(q: number, m: number, n: number): number;
  kendallTail(q: number, n: number): number;
  compareDistributions(
    x: Float64Array,
    y: Float64Array,
    departure: 'two.sided' | 'less' | 'greater',
    exact: boolean,
  ): { distance: number; hasTies: boolean; exactTail: number };
  adjustPValues(p: Float64Array, method: 'holm' | 'hochberg' | 'bonferroni' | 'BH' | 'BY', out: Float64Array): void;
  crossTabulate(
    rows: Int32Array,
    columns: Int32Array | undefined,
    weights: Float64Array | undefined,
    out: Strided,
  ): void;
  valuesOfGroup(values: Float64Array, groups: Int32Array, group: number, out: Float64Array): number;
  completePairs(x: Float64Array, y: Float64Array, out: Strided): number;
}
