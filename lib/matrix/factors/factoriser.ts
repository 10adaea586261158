import type { Check } from '../../checks/check.js';
import { type Call, heavy, type Plan } from '../../native/heavy.js';
import type { Triangle } from '../../native/kernels.js';
import type { Shape } from '../views.js';

/** How a factorisation determines the rank. */
export interface RankOptions {
  /**
   * A pivot or singular value counts as 0 if it is at most this fraction of the largest. `solve` uses the same rule.
   * The default is machine epsilon × max(rows, cols).
   */
  threshold?: number | undefined;
}

/** How a symmetric matrix is read. */
export interface SymmetricOptions {
  /**
   * The triangle to read; the other triangle is ignored. Without this option, the matrix must be symmetric apart from
   * rounding error, or the call throws `ERR_NOT_SYMMETRIC`.
   */
  triangle?: 'lower' | 'upper' | undefined;
}

export function checkThreshold(check: Check, value: unknown, { rows, cols }: Shape): number {
  return check.tolerance('threshold', value) ?? Number.EPSILON * Math.max(rows, cols);
}

export function checkTriangle(check: Check, value: unknown): Triangle | undefined {
  return check.choice('triangle', value, ['lower', 'upper']);
}

/** Computes a class's factors, for its constructor and for its static `async`. */
export interface Factoriser<Factors> {
  factorsOf(a: unknown, options: unknown): Factors;
  /**
   * Factors `a` off the event loop. Returns a placeholder to pass to the constructor, for which `factorsOf` gives the
   * finished factors.
   */
  factorAsync(a: unknown, options: unknown): Promise<never[]>;
}

export function factoriser<Option extends string, Factors>(
  name: string,
  options: readonly Option[],
  prepare: (call: Call<Option>, a: unknown) => Plan<Factors>,
): Factoriser<Factors> {
  const factor = heavy({ name, operands: ['a'], options }, prepare);
  const ready = new WeakMap<object, Factors>();
  return {
    factorsOf: (a, given) => ready.get(a as object) ?? factor(a, given),
    async factorAsync(a, given) {
      const standIn: never[] = [];
      ready.set(standIn, await factor.async(a, given));
      return standIn;
    },
  };
}
