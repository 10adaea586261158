import type { Strided } from './strided.js';

/** The kernels of native/binding/stats.cpp. */
export interface StatsKernels {
  scale(
    x: Strided,
    estimateCentres: boolean,
    centres: Float64Array,
    estimateScales: boolean,
    scales: Float64Array,
    missing: 'skip' | 'propagate',
    degenerate: 'nan' | 'zero' | 'throw',
    visibility: 'private' | 'visible',
    out: Strided,
  ): void;
  independentColumns(
    x: Strided,
    tol: number,
    pivoting: 'norm' | 'order',
    required: Int32Array,
    strategy: 'project' | 'reorder',
    kept: Int32Array,
  ): number;
}
