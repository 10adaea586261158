import fc from 'fast-check';
import { test } from 'vitest';
import { forAll } from '../support/properties.js';

/** On and beside the edges of the larger blocks. The random sizes, up to 130, cover the smaller ones again. */
export const EDGES = [8, 9, 24, 25, 26, 32, 33, 48, 49, 72, 73, 192, 193, 256, 257];

export const sizes = (...values: number[]) => values.map((n) => ({ n }));
export const shapes = (...pairs: [number, number][]) => pairs.map(([rows, cols]) => ({ rows, cols }));

/** One right-hand side takes a path of its own, and 48 or more are shared among threads. */
export const sides = fc.constantFrom(2, 7, 25, 53);

/** The share of the greatest possible rank that a deficient matrix has. */
export const share = fc.constantFrom(0.05, 0.5, 0.95);
export const rankOf = (fraction: number, ...lengths: number[]) =>
  Math.max(1, Math.floor(fraction * Math.min(...lengths)));

/** Far above rounding error and far below any true pivot, so that both sides must find one rank. */
export const THRESHOLD = 1e-10;

/** Tests `check` on random cases, and then once for each of `pinned`, whose other fields are drawn at random. */
export function property<Case>(
  name: string,
  model: { [Key in keyof Case]: fc.Arbitrary<Case[Key]> },
  pinned: NoInfer<Partial<Case>>[],
  check: (sample: Case) => void,
  numRuns = 12,
) {
  test(name, () => {
    forAll(model, check, numRuns);
    const seed = Number(process.env.TEST_SEED ?? 1);
    const drawn = fc.sample(fc.record(model), { seed, numRuns: pinned.length, unbiased: true });
    pinned.forEach((fields, k) => {
      // As a constant, which is reported but not shrunk: these cases are large.
      fc.assert(fc.property(fc.constant({ ...drawn[k], ...fields } as Case), check), { numRuns: 1 });
    });
  });
}
