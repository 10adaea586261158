import { readFileSync } from 'node:fs';
import { lmer } from 'eigenstat';
import { describe, expect, test } from 'vitest';
import { expectClose, expectEachClose, expectWithin } from '../../support/assertions.js';
import { reference } from '../../support/reference.js';

interface Case {
  formula: string;
  reml: boolean;
  weights?: number[];
  data: Record<string, number[] | string[]>;
  deviance: number;
  sigma: number;
  coefficients: number[];
  se?: number[];
  df?: number[];
  fitted: number[];
  modes: number[];
  variances: number[];
}

const path = process.env.LMER_CASES;
const cases: Case[] = path
  ? JSON.parse(readFileSync(path, 'utf8'), (_, value) => value ?? Number.NaN)
  : reference('models/lmer-random');
const fits = cases.map((expected, index) => {
  const { formula, data, reml, weights } = expected;
  const model = lmer(formula, data, { reml, weights });
  return { name: `${index}: ${formula}`, expected, model, excess: -2 * model.logLik() - expected.deviance };
});
const alike = fits.filter(({ excess }) => Math.abs(excess) < 1e-7);
const present = (values: ArrayLike<number>) => Array.from(values).filter((value) => !Number.isNaN(value));

test.each(fits)('the deviance is no higher than the best of two optimisers of lme4, in $name', ({ excess }) => {
  expect(excess).toBeLessThan(1e-6);
});

test('lme4 finds the same minimum in most cases', () => {
  expect(alike.length).toBeGreaterThan(0.75 * fits.length);
});

describe.each(alike)('$name', ({ expected, model }) => {
  test("has lme4's estimates", () => {
    expect(model.converged).toBe(true);
    expectEachClose([model.s], [expected.sigma], 1e-4);
    expectWithin(model.fittedValues.subarray(0, 5), expected.fitted, 1e-3 * expected.sigma);
    expect(Array.from(model.coefficients, Number.isNaN)).toEqual(expected.coefficients.map(Number.isNaN));
    if (expected.se === undefined) return;
    expectClose(present(model.coefficients), present(expected.coefficients), 1e-4);
    expectEachClose(present(model.se), expected.se, 1e-3);
  });

  test("has lme4's random effects, and their variances", () => {
    const [{ values, sd }] = Object.values(model.ranef());
    const first = (cells: Float64Array) => cells.subarray(0, expected.modes.length);
    const size = Math.max(...expected.modes.map(Math.abs), expected.sigma);
    expectWithin(first(values.data), expected.modes, 1e-3 * size);
    expectWithin(first(sd.data), expected.variances.map(Math.sqrt), 1e-3 * size);
  });

  // lmerTest's differences are too coarse for a random slope far from 0, and its answer then depends on the origin.
  const isFarSlope = /x.* \|/.test(expected.formula) && Math.min(...((expected.data.x as number[]) ?? [0])) > 1;
  if (expected.df === undefined || isFarSlope) return;
  test("has lmerTest's degrees of freedom", () => {
    const df = model.summary().coefficients.map((row) => row.df ?? Number.NaN);
    expectEachClose(present(df), expected.df ?? [], 2e-3);
  });
});
