import type { Compressed } from './sparse-kernels.js';
import type { Strided } from './strided.js';

export type Which = 'LM' | 'LA' | 'SA';

export interface LanczosProgress {
  size: number;
  width: number;
  coupled: number;
  error: number;
  asymmetry: number;
  lowest: number;
  highest: number;
}

export type Chebyshev = [degree: number, centre: number, radius: number];

/** The kernels of native/binding/truncated.cpp. */
export interface TruncatedKernels {
  startLanczos(basis: Strided, locked: number, width: number, mixed: number, seed: number): void;
  advanceLanczos(
    basis: Strided,
    locked: number,
    projected: Strided,
    size: number,
    width: number,
    coupled: number,
    product: Strided,
    which: Which,
    tolerance: number,
    negligible: number,
    values: Float64Array,
  ): LanczosProgress;
  orthonormaliseFrom(basis: Strided, known: number): void;
  recombine(basis: Strided, mix: Strided): void;
  fixSigns(vectors: Strided, partners: Strided | undefined): void;
  chebyshevStep(
    product: Strided,
    current: Strided,
    previous: Strided | undefined,
    centre: number,
    factor: number,
    next: Strided,
  ): void;

  measureDenseColumns(a: Strided, center: boolean, columns: Strided): void;
  measureSparseColumns(...args: [...Compressed, center: boolean, columns: Strided]): void;
  weighColumns(columns: Strided, rows: number, scale: boolean): number;
  standardiseSparse(...args: [...Compressed, columns: Strided, values: Float64Array]): void;
  centreBlock(block: Strided): void;
  weighRows(from: Strided, columns: Strided, to: Strided): void;

  tallTimes(a: Strided, columns: Strided | undefined, x: Strided, y: Strided): void;
  tallNormalTimes(a: Strided, columns: Strided | undefined, x: Strided, y: Strided): void;
  tallGram(a: Strided, columns: Strided | undefined, gram: Strided): void;
  inspectDense(a: Strided, symmetric: boolean): number;
  inspectSparse(...a: Compressed): { isMirrored: boolean; lowest: number; highest: number };
  symmetriseSparse(...a: Compressed): Compressed;
  sparseTransposedTimes(...args: [...Compressed, ...Chebyshev, x: Strided, y: Strided, scratch: Float64Array]): void;
}
