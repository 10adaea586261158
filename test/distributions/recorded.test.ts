import * as entry from 'eigenstat/stats';
import { expect, test } from 'vitest';
import { reference, referenceCases } from '../support/reference.js';

/** For looking functions up by name. */
const stats = { ...entry };

/** The calls whose results are not `close` to the recorded ones. */
const misses = (calls, close) =>
  calls
    .map(([name, args, wanted]) => ({ name, args, wanted, got: stats[name](...args) }))
    .filter(({ wanted, got, name }) => got !== wanted && !close(Math.abs(got - wanted), Math.abs(wanted), name));

/** R's own absolute errors. */
const ROUGH = { unif: 1e-13, 'noncentral t': 1e-10, 'noncentral chisq': 1e-11, tukey: 2e-4 };

test.each(referenceCases('distributions/random'))("%s is R's at random parameters", (family, calls) => {
  expect(calls.length).toBeGreaterThan(20);
  const close = (error, size, name) =>
    family in ROUGH ? error <= ROUGH[family] * Math.max(size, 1) : error <= (name[0] === 'q' ? 2e-11 : 2e-12) * size;
  expect(misses(calls, close)).toEqual([]);
});

test("far tails and extreme parameters are mpmath's", () => {
  expect(misses(reference('distributions/exact').calls, (error, size) => error <= 1e-13 * size)).toEqual([]);
});

/** Where docs/distributions.md says that we differ. */
function differsFromR(name, [, first, second, third], x) {
  const isBelowZero = x < 0 && (name === 'pbeta' || name === 'phyper');
  return isBelowZero || (name === 'qbeta' && first === 0 && second === 0 && third !== undefined);
}

test.each(referenceCases('distributions/ends'))("%s is R's at its ends and with degenerate parameters", (_, calls) => {
  for (const [name, args, wanted] of calls) {
    const got = stats[name](...args);
    for (const [i, x] of args[0].entries()) {
      const label = `${name}(${x}, ${args.slice(1).map((arg) => JSON.stringify(arg))})`;
      if (Number.isNaN(x)) expect(got[i], label).toBeNaN();
      else if (Number.isNaN(wanted[i]) || differsFromR(name, args, x)) continue;
      else if (wanted[i] === 0 || !Number.isFinite(wanted[i])) expect(got[i] + 0, label).toBe(wanted[i] + 0);
      else expect(got[i] / wanted[i], label).toBeCloseTo(1, 13);
    }
  }
});
