import type { GlmRows } from './model-kernels.js';
import type { Strided } from './strided.js';

/** Whole variants, as a .bed file holds them. */
export type PackedBlock = [bytes: Uint8Array, samples: number];
export type NullModel = [samples: Int32Array | undefined, x: Strided, basis: Strided, hasIntercept: boolean];
export type ScanOutputs = [
  n: Int32Array,
  beta: Float64Array,
  se: Float64Array,
  statistic: Float64Array,
  pValue: Float64Array,
  negLog10P: Float64Array,
];

export interface GeneticsKernels {
  unpackCalls(...args: [...PackedBlock, chosen: Int32Array | undefined, counts: Strided]): void;
  packCalls(counts: Strided, firstVariant: number, bytes: Uint8Array): void;
  countAlleles(...args: [...PackedBlock, frequency: Float64Array, missingRate: Float64Array]): void;
  addRelationship(...args: [...PackedBlock, sum: Strided]): void;
  finishRelationship(sum: Strided, variants: number): void;
  addRelationshipTimes(...args: [...PackedBlock, x: Strided, sum: Strided]): void;
  projectOutCovariates(x: Strided, y: Float64Array, basis: Strided, order: Int32Array): number;
  scanLinear(...args: [...PackedBlock, ...NullModel, residualLength: number, y: Float64Array, ...ScanOutputs]): void;
  scanLogistic(...args: [...PackedBlock, ...NullModel, ...GlmRows, ...ScanOutputs]): number;
  splitFields(
    text: Uint8Array,
    widths: Int32Array,
    cells: Uint8Array,
    starts: Int32Array,
  ): { rows: number; lineEnds: number };
  readPlainIntegers(cells: Uint8Array, integers: Float64Array): boolean;
  formatLines(formats: Int32Array, texts: Uint8Array, numbers: Strided, lines: Uint8Array): number;
}
