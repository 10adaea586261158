import * as entry from 'eigenstat/stats';
import { expect, test } from 'vitest';
import { referenceCases } from '../support/reference.js';

/** For looking functions up by name. */
const stats = { ...entry };

const { rng } = stats;

test.each(referenceCases('distributions/streams'))("the stream from seed %s is R's", (seed, draws) => {
  const generator = rng(Number(seed));
  for (const [name, args, last] of draws) {
    const near = last.map((value) => expect.closeTo(value, 14));
    expect([...generator[name](...args).slice(-3)], `${name}(${args[0]})`).toEqual(near);
  }
});

const DRAWS = 40000;
const SHARES = [0.002, 0.02, 0.1, 0.3, 0.5, 0.7, 0.9, 0.98, 0.998];

test.each([
  ['exp', [{ rate: 3 }]],
  ...[0.02, 0.5, 1, 1.01, 7, 1e20].map((shape) => ['gamma', [shape, { scale: 3 }]]),
  ...[0.3, 4].map((df) => ['chisq', [df]]),
  ...[0.05, 1, 30, Number.POSITIVE_INFINITY].map((df) => ['t', [df]]),
  ['beta', [2, 3]],
  ['beta', [0.02, 0.5]],
  ['beta', [0.5, 1e12]],
  ...[0.01, 3, 9.99, 10, 47.5, 1e6, 1e15, 1e25].map((mean) => ['pois', [mean]]),
  ['binom', [1, 0.3]],
  ['binom', [19, 0.5]],
  ['binom', [20, 0.5]],
  ['binom', [1000, 0.98]],
  ['binom', [1e12, 3e-12]],
  ['binom', [1e15, 0.3]],
])('r%s(%j) has its distribution', (family, parameters) => {
  const values = rng(7)[`r${family}`](DRAWS, ...parameters);
  for (const x of stats[`q${family}`](SHARES, ...parameters)) {
    const p = stats[`p${family}`](x, ...parameters);
    const below = values.reduce((total, value) => total + Number(value <= x), 0);
    expect(Math.abs(below - DRAWS * p)).toBeLessThanOrEqual(4.5 * Math.sqrt(DRAWS * p * (1 - p)) + 1);
  }
});

test('tiny shapes put a beta value at an end, in the right proportion', () => {
  for (const tiny of [1e-10, 1e-320]) {
    const values = rng(1).rbeta(10000, tiny, 3 * tiny);
    expect(new Set(values)).toEqual(new Set([0, 1]));
    expect(values.reduce((sum, value) => sum + value) / 10000).toBeCloseTo(0.25, 1);
  }
});

test('a distribution with one value gives it, and a missing parameter gives missing values', () => {
  const { rbeta, rbinom, rchisq, rexp, rgamma, rpois } = rng(1);
  const draws = [rgamma(1, 0), rchisq(1, 0), rpois(1, 0), rbinom(1, 0, 0.5), rbinom(1, 9, 0), rbinom(1, 9, 1)];
  draws.push(rbeta(1, 2, 0), rexp(1, { rate: Number.POSITIVE_INFINITY }), rpois(1, Number.NaN));
  expect(draws.map(([value]) => value)).toEqual([0, 0, 0, 0, 0, 9, 1, 0, Number.NaN]);
});

test('generators are independent, and a stream does not depend on how it is cut', () => {
  const [whole, cut] = [rng(3), rng(3)];
  const first = cut.rgamma(300, 2);
  expect([...whole.rgamma(700, 2)]).toEqual([...first, ...cut.rgamma(400, 2)]);
});

test.each([
  [() => rng(1.5), 'rng: expected seed to be an integer'],
  [() => rng(1).runif(-1), 'runif: expected n to be an integer'],
  [() => rng(1).sample(3, { size: 4 }), 'at most n, which is 3, unless replace is true'],
  [() => rng(1).sample(0, { size: 1, replace: true }), 'expected size to be 0, since n is 0'],
  [() => rng(1).rexp(1, { rate: 0 }), 'expected rate to be above 0'],
  [() => rng(1).rpois(1, Number.POSITIVE_INFINITY), 'expected lambda to be finite'],
])('%s is refused', (call, message) => {
  expect(call).toThrow(expect.objectContaining({ code: 'ERR_VALUE', message: expect.stringContaining(message) }));
});
