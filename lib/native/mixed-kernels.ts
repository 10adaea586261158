import type { Strided } from './strided.js';

/** As in native/core/mixed/random_effects.h. */
export type RandomArrays = readonly [codes: Int32Array, shapes: Int32Array, columns: Strided];
