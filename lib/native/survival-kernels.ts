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
}
