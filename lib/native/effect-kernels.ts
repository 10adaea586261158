import type { Strided } from './strided.js';

/** One factor after another: each row's level, and each factor's number of levels. */
export type FactorArrays = readonly [codes: Int32Array, levels: Int32Array];

export type PerfectFit = 'none' | 'zero' | 'zeroOrOne';

type Optional = Float64Array | undefined;

/** The kernels of native/binding/effects.cpp. */
export interface EffectKernels {
  arrangeEffects(
    ...args: [
      ...FactorArrays,
      y: Optional,
      weights: Optional,
      perfect: PerfectFit,
      keepsSingletons: boolean,
      order: Int32Array,
      ...FactorArrays,
      keptLevels: Int32Array,
      starts: Int32Array,
    ]
  ): {
    rows: number;
    hasNewOrder: boolean;
    hasNewCodes: boolean;
    weightless: number;
    singletons: number;
    perfect: number;
  };
  gatherCodes(from: Int32Array, order: Int32Array | undefined, to: Int32Array): void;
  absorbEffects(
    ...args: [
      ...FactorArrays,
      starts: Int32Array,
      weights: Optional,
      tolerance: number,
      maxIterations: number,
      stage: number,
      columns: Strided,
      values: Strided,
      lengths: Strided,
    ]
  ): { converged: boolean; iterations: number; stage: number };
  addEffects(...args: [...FactorArrays, values: Float64Array, sums: Float64Array]): void;
}
