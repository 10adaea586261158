import type { Strided } from './strided.js';

/** The scales on which the interval of a survival curve can be symmetric. */
export const BAND_SCALES = ['log', 'log-log', 'plain', 'logit', 'arcsin'] as const;
export type BandScale = (typeof BAND_SCALES)[number];

/** The kernels of native/binding/survival.cpp. */
export interface SurvivalKernels {
  sortByTime(
    start: Float64Array | undefined,
    stop: Float64Array,
    strata: Int32Array | undefined,
    order: Int32Array,
    ends: Int32Array,
    sortedStop: Float64Array,
    sortedStart: Float64Array | undefined,
    byStart: Int32Array | undefined,
  ): number;
  countCurvePoints(stop: Float64Array, ends: Int32Array, pointEnds: Int32Array): void;
  kaplanMeier(
    start: Float64Array | undefined,
    stop: Float64Array,
    event: Float64Array,
    weights: Float64Array | undefined,
    byStart: Int32Array | undefined,
    ends: Int32Array,
    isRobust: boolean,
    clusters: Int32Array | undefined,
    points: Strided,
  ): void;
  curveBands(scale: BandScale, z: number, points: Strided): void;
  summariseCurves(points: Strided, pointEnds: Int32Array, out: Strided): void;
  logRank(
    stop: Float64Array,
    event: Float64Array,
    groups: Int32Array,
    ends: Int32Array,
    rho: number,
    counts: Strided,
    variance: Strided,
  ): { statistic: number; df: number };
}
