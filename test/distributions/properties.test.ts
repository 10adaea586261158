import { setThreads } from 'eigenstat';
import * as entry from 'eigenstat/stats';
import fc from 'fast-check';
import { expect, test } from 'vitest';

/** For looking functions up by name. */
const stats = { ...entry };

const { dbinom, pbeta, pbinom, pchisq, pf, pgamma, pnorm, pt, ptukey, qbinom, qnorm, qt, qtukey, rng } = stats;

const holds = (...parts) => fc.assert(fc.property(...parts), { seed: 1, numRuns: 200 });
const powerOfTen = (from, to) => fc.integer({ min: 100 * from, max: 100 * to }).map((k) => 10 ** (k / 100));
const shape = powerOfTen(-8, 12);
const chance = fc.oneof(
  powerOfTen(-8, -0.25),
  powerOfTen(-8, -0.25).map((q) => 1 - q),
);
const logTail = fc.oneof(powerOfTen(-1, 1), powerOfTen(-200, 8)).map((size) => -size);

const CONTINUOUS = { norm: [], t: [shape], chisq: [shape], gamma: [shape], f: [shape, shape], beta: [shape, shape] };

test.each(Object.entries(CONTINUOUS))('q%s inverts either tail, however far out', (family, shapes) => {
  holds(logTail, fc.boolean(), fc.tuple(...shapes), (logP, lowerTail, parameters) => {
    const options = { lowerTail, logP: true };
    const x = stats[`q${family}`](logP, ...parameters, options);
    const finite = Math.max(-Number.MAX_VALUE, Math.min(x, Number.MAX_VALUE));
    const margin = 1e-11 * Math.abs(finite) + 1e-320;
    const around = stats[`p${family}`]([finite - margin, finite + margin], ...parameters, options);
    expect(Math.min(...around)).toBeLessThanOrEqual(logP * (1 - 1e-13));
    expect(Math.max(...around)).toBeGreaterThanOrEqual(logP * (1 + 1e-13));
  });
});

const count = powerOfTen(0, 7).map(Math.ceil);
const DISCRETE = {
  binom: fc.tuple(count, chance),
  pois: fc.tuple(powerOfTen(-8, 9)),
  nbinom: fc.tuple(powerOfTen(-3, 3), chance),
  hyper: fc.tuple(count, count, chance).map(([m, n, share]) => [m, n, Math.round(share * (m + n))]),
};

test.each(Object.entries(DISCRETE))('q%s is exact at the steps', (family, parameterLists) => {
  holds(chance, fc.boolean(), fc.boolean(), parameterLists, (share, lowerTail, logP, parameters) => {
    const [p, q] = [stats[`p${family}`], stats[`q${family}`]];
    const options = { lowerTail, logP };
    const k = q(share, ...parameters);
    const [before, step, after] = p([k - 1, k, k + 1], ...parameters, options);
    fc.pre(before !== step && step !== after);
    expect(q(step, ...parameters, options)).toBe(k);
    const past = step + (after - step) / 2;
    if (Number.isFinite(past) && past !== step) expect(q(past, ...parameters, options)).toBe(k + 1);
  });
});

test('a step that is known exactly gives its own count', () => {
  for (const k of [0, 1, 2, 7, 50, 500, 123456]) expect(qbinom(0.5, 2 * k + 1, 0.5)).toBe(k);
  expect([...qbinom([1 / 16, 5 / 16, 11 / 16, 15 / 16], 4, 0.5)]).toEqual([0, 1, 2, 3]);
  expect(qbinom(5 / 16 + 1e-13, 4, 0.5)).toBe(2);
});

test('binomial masses add up to the distribution function', () => {
  const counts = Array.from({ length: 2901 }, (_, k) => k);
  const sum = dbinom(counts, 10000, 0.3).reduce((total, mass) => total + mass);
  expect(sum / pbinom(2900, 10000, 0.3)).toBeCloseTo(1, 13);
});

test('the studentised range of two means is √2 |t|, in both far tails', () => {
  for (const df of [2, 3.5, 200, 1e9, Number.POSITIVE_INFINITY]) {
    for (const q of [1e-100, 1e-3, 1, 4, 30, 1e20]) {
      const options = { lowerTail: q < 1, logP: true };
      const logP = pf((q * q) / 2, 1, df, options);
      expect(ptukey(q, 2, df, options) / logP).toBeCloseTo(1, 12);
      expect(qtukey(logP, 2, df, options) / q).toBeCloseTo(1, 10);
    }
  }
});

// By a fine grid in NumPy. R gives 0, 0.50395 and 0.
test.each([
  [1.9298, 87, 4, true, -7.848490115122956],
  [4.6806, 67, 25090, true, -0.6854198099171533],
  [20, 5, 100, false, -54.9610371927671],
])('ptukey(%d, %d, %d) is right where R is rough', (q, means, df, lowerTail, logP) => {
  expect(ptukey(q, means, df, { lowerTail, logP: true }) / logP).toBeCloseTo(1, 12);
});

test('the noncentral distributions meet their limits', () => {
  expect(pt(-40, 7, { ncp: 1e-300 }) / pt(-40, 7)).toBeCloseTo(1, 12);
  expect(pt(1, Number.POSITIVE_INFINITY, { ncp: 3 })).toBe(pnorm(-2));
  expect(pt(0, 4, { ncp: 3 })).toBe(pnorm(-3));
  expect(pchisq(0, 0, { ncp: 3 })).toBeCloseTo(Math.exp(-1.5), 15);
  // With one degree of freedom, it is (Z + √ncp)².
  for (const root of [12, 1e3, 1e6]) {
    expect(pchisq((root - 9) ** 2, 1, { ncp: root ** 2 }) / (pnorm(-9) - pnorm(9 - 2 * root))).toBeCloseTo(1, 9);
  }
});

test('a long vector gives the bits of single calls, on any number of threads', () => {
  const shares = rng(1).runif(20000);
  const calls = [(p) => qt(p, 3), (p) => qbinom(p, 5e6, 0.3), (p) => pbeta(p, 30, 40), (p) => ptukey(p, 3, 8)];
  for (const call of calls) {
    const [serial, threaded] = [1, 2].map((threads) => {
      setThreads(threads);
      return call(shares);
    });
    expect(Buffer.from(threaded.buffer).equals(Buffer.from(serial.buffer))).toBe(true);
    for (const i of [0, 2047, 2048, 19999]) expect(call(shares[i])).toBe(serial[i]);
  }
});

test('a missing value or parameter gives a missing result', () => {
  expect([...pnorm([0, null, undefined, Number.NaN])]).toEqual([0.5, Number.NaN, Number.NaN, Number.NaN]);
  expect([pnorm(null), pt(1, Number.NaN), qt(0, null), pgamma(1, 2, { rate: Number.NaN })]).toEqual(
    Array(4).fill(Number.NaN),
  );
});

test('any array of numbers is a vector, and a function may be a callback', () => {
  expect(pnorm(Int32Array.of(0))).toEqual(Float64Array.of(0.5));
  expect(pnorm([])).toEqual(new Float64Array(0));
  expect([0.5, 1].map(qnorm)).toEqual([0, Number.POSITIVE_INFINITY]);
});

test.each([
  [() => pt(1, 0), 'ERR_VALUE', 'pt: expected df to be above 0; got 0'],
  [() => pt(1), 'ERR_TYPE', 'pt: expected df to be a number; got undefined'],
  [() => pt('1', 2), 'ERR_TYPE', 'expected x to be a number or an array of numbers'],
  [() => pnorm(1, { sd: -1 }), 'ERR_VALUE', 'expected sd to be at least 0; got -1'],
  [() => pnorm(1, 0, 2), 'ERR_TYPE', 'pnorm: expected its parameters by name, as { mean, sd }; got 0'],
  [() => pnorm(1, 5), 'ERR_TYPE', 'as { mean, sd }; got 5'],
  [() => pnorm(1, { 'lower.tail': false }), 'ERR_VALUE', "did you mean 'lowerTail'?"],
  [() => qt(0.5, 3, { ncp: 1 }), 'ERR_VALUE', "unknown option 'ncp'"],
  [() => qnorm(95), 'ERR_VALUE', 'qnorm: expected p to be from 0 to 1; got 95'],
  [() => qnorm([0, 0.5], { logP: true }), 'ERR_VALUE', 'expected p[1] to be the log of a probability'],
  [() => pbinom(1, 2.5, 0.5), 'ERR_VALUE', 'expected size to be a whole number'],
  [() => pgamma(1, 2, { rate: 2, scale: 2 }), 'ERR_VALUE', 'expected either rate or scale'],
  [() => stats.phyper(1, 2, 3, 6), 'ERR_VALUE', 'expected k to be at most m + n, which is 5'],
  [() => stats.punif(1, { min: 2 }), 'ERR_VALUE', 'expected max to be at least min'],
  [() => ptukey(1, 1, 10), 'ERR_VALUE', 'expected nmeans to be finite and at least 2'],
])('%s is refused', (call, code, message) => {
  expect(call).toThrow(expect.objectContaining({ code, message: expect.stringContaining(message) }));
});
