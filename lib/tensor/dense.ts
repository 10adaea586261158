import { Check, MAX_SIZE } from '../checks/check.js';
import { allocate, columnMajor, requireAttached } from '../matrix/storage.js';
import type { Strided } from '../native/kernels.js';

export const MAX_RANK = 6;

/**
 * One number for each of several axes.
 * @inline
 */
export type Axes = readonly number[];

/** Column-major elements without gaps. */
export interface Dense {
  readonly data: Float64Array;
  readonly dimensions: Axes;
}

export function sizeOf(dimensions: Axes): number {
  return dimensions.reduce((size, length) => size * length, 1);
}

export function describeDimensions(dimensions: Axes): string {
  return `[${dimensions.join(', ')}]`;
}

/** For the kernels of matrices. */
export function asColumn({ data }: Dense): Strided {
  return columnMajor(data, data.length, 1);
}

export function requireData(check: Check, what: string, { data, dimensions }: Dense): void {
  if (data.length === 0) requireAttached(check, what, { data, rows: sizeOf(dimensions), cols: 1 });
}

/** The check of a method of `a`, which must still have its data. */
export function checkMethod(name: string, a: Dense): Check {
  const check = new Check(`Tensor.${name}`, 'the tensor');
  requireData(check, check.subject, a);
  return check;
}

export function requireWithinLimits(check: Check, dimensions: Axes): void {
  if (dimensions.length > MAX_RANK) {
    throw check.error(
      'ERR_SHAPE',
      `expected a tensor of rank at most ${MAX_RANK}; ${describeDimensions(dimensions)} has rank ${dimensions.length}`,
    );
  }
  if (Math.max(sizeOf(dimensions), ...dimensions) > MAX_SIZE) {
    throw check.error(
      'ERR_TOO_LARGE',
      `expected a tensor of at most ${MAX_SIZE} elements, in all and along each axis; got ${describeDimensions(dimensions)}`,
    );
  }
}

/** Zeros, for a kernel to fill. */
export function newDense(check: Check, dimensions: Axes): Dense {
  requireWithinLimits(check, dimensions);
  const size = sizeOf(dimensions);
  try {
    return { data: allocate(check, size, 1), dimensions };
  } catch {
    const gigabytes = Number(((size * Float64Array.BYTES_PER_ELEMENT) / 1e9).toPrecision(3));
    throw check.error(
      'ERR_TOO_LARGE',
      `expected a tensor that fits in the free memory; ${describeDimensions(dimensions)} needs ${gigabytes} GB`,
    );
  }
}
