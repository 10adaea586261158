import { anova, drop1, glm, glmNb, glmStream, modelFromJSON, step, update } from 'eigenstat';
import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { range } from '../support/arithmetic.js';
import { expectClose, expectEachClose, expectRefusal } from '../support/assertions.js';
import { forAll } from '../support/properties.js';
import { referenceCases } from '../support/reference.js';

function expectFit(model, expected, tolerance) {
  for (const name of ['coefficients', 'se']) expectClose(model[name], expected[name], tolerance);
  expectEachClose(
    [model.deviance, model.nullDeviance, model.dispersion, model.logLik(), model.aic(), model.bic()],
    [expected.deviance, expected.nullDeviance, expected.dispersion, expected.logLik, expected.aic, expected.bic],
    tolerance,
  );
}

function expectSaved(model, data) {
  const seen = (one) => [
    String(one),
    String(one.summary()),
    one.theta,
    one.thetaSe,
    one.predict(data, { type: 'response' }),
  ];
  expect(seen(modelFromJSON(JSON.stringify(model)))).toEqual(seen(model));
}

const residualDeviances = (model) => model.anova().rows.map((row) => row.residualDeviance);

describe.each(referenceCases('models/families'))('%s', (_, { formula, data, options, expected }) => {
  test(`glm with ${JSON.stringify(options)} is R's, in memory, streamed and saved`, async () => {
    const model = glm(formula, data, options);
    expectFit(model, expected, 1e-9);
    expect(model.iterations).toBe(expected.iterations);
    expectClose(model.residuals.slice(0, 6), expected.residuals, 1e-9);
    expectClose(residualDeviances(model), expected.residualDeviances, 1e-7);
    expectSaved(model, data);
    const slice = (from, to) =>
      Object.fromEntries(Object.entries(data).map(([name, cells]) => [name, cells.slice(from, to)]));
    expectFit(await glmStream(formula, () => [slice(0, 11), slice(11)], options), expected, 1e-9);
  });
});

describe.each(referenceCases('models/negative-binomial'))('%s', (_, { formula, data, options, expected }) => {
  test(`glmNb of ${formula} with ${JSON.stringify(options)} is MASS's`, () => {
    const model = glmNb(formula, data, options);
    expectFit(model, expected, 2e-5);
    expectEachClose([model.theta, model.thetaSe], [expected.theta, expected.thetaSe], 1e-5);
    expect(String(model.summary())).toContain(expected.ending);
    expect(String(model.summary())).toContain('z value');
    expectClose(residualDeviances(model), expected.residualDeviances, 1e-5);
    const { lower, upper } = model.confint();
    if (expected.lower) expectClose([...lower, ...upper], [...expected.lower, ...expected.upper], 3e-4);
    expectSaved(model, data);
  });

  test('theta is held by drop1, and estimated again by update and step', () => {
    const model = glmNb(formula, data, options);
    const { comparison, dropped, chosen } = expected;
    if (comparison) {
      const { df, statistic } = anova(update(model, '. ~ . - x - x:g - I(2 * x)', data), model).rows[1];
      expectEachClose([df, statistic], [comparison.df, comparison.statistic], 1e-6);
    }
    if (dropped) {
      for (const name of ['aic', 'statistic'])
        expectClose(
          drop1(model).rows.map((row) => row[name]),
          dropped[name],
          1e-5,
        );
    }
    if (chosen)
      expect(step(model, data)).toMatchObject({ names: chosen.names, theta: expect.closeTo(chosen.theta, 3) });
  });
});

const visits = { y: [0, 7, 1, 0, 12, 2, 30, 3, 0, 9], x: range(10) };

test('no other theta has a higher likelihood', () =>
  forAll({ y: fc.array(fc.oneof(fc.nat(3), fc.nat(5000)), { minLength: 8, maxLength: 40 }) }, ({ y }) => {
    const data = { y: [...y, 0, 900], x: range(y.length + 2).map((i) => i % 3) };
    const model = glmNb('y ~ x', data);
    expect(model.converged).toBe(true);
    const start = model.coefficients;
    for (const theta of [0.99 * model.theta, 1.01 * model.theta])
      expect(glm('y ~ x', data, { family: 'negative.binomial', theta, start }).logLik()).toBeLessThan(model.logLik());
  }));

test('a theta that runs to infinity is warned of, and leaves the Poisson fit', () => {
  const data = { y: [3, 4, 3, 5, 4, 5, 6, 5], x: range(8) };
  const [model, poisson] = [glmNb('y ~ x', data), glm('y ~ x', data, { family: 'poisson' })];
  expect(model).toMatchObject({ theta: Number.POSITIVE_INFINITY, thetaSe: Number.NaN, converged: true });
  expect(model.warnings).toEqual([expect.stringContaining('theta runs to infinity')]);
  expectEachClose(
    [...model.coefficients, ...model.se, model.logLik()],
    [...poisson.coefficients, ...poisson.se, poisson.logLik()],
    1e-6,
  );
  expect(String(model.summary())).toContain('Theta:  Inf');
  expectSaved(model, data);
});

test('a huge theta gives the Poisson deviance and likelihood, with no loss of digits', () => {
  const numbers = (model) => [model.deviance, model.logLik()];
  for (const link of ['log', 'sqrt']) {
    const options = { link, epsilon: 1e-14 };
    const model = glm('y ~ x', visits, { ...options, family: 'negative.binomial', theta: 1e15 });
    expectEachClose(numbers(model), numbers(glm('y ~ x', visits, { ...options, family: 'poisson' })), 1e-11);
  }
});

test('warns of fractions, and of a theta that has not settled', () => {
  expect(glmNb('y / 2 ~ x', visits).warnings).toEqual([expect.stringContaining('non-integer counts')]);
  const hurried = glmNb('y ~ x', visits, { maxIterations: 1, epsilon: 1e-14 });
  expect([hurried.converged, hurried.warnings.at(-1)]).toEqual([
    false,
    expect.stringContaining('theta did not converge'),
  ]);
});

test('a comparison by F says that its numbers are likelihoods', () => {
  const table = anova(glmNb('y ~ 1', visits), glmNb('y ~ x', visits), { test: 'F' });
  expect(String(table)).toMatch(/Resid. Df -2 log L Df LR stat. /);
});

test("a profile reaches as far as MASS's on few rows", () => {
  const data = {
    x: [0.2, 0.34, 1.14, 1.4, 0.37, 1.81, 0.36, 0.8, 0.39, 1.2, 2.78, 0.98],
    g: [...'abababababab'],
    y: [1, 0, 0, 9, 24, 0, 0, 0, 40, 5, 4, 0],
  };
  const { lower, upper } = glmNb('y ~ x + g', data).confint();
  expectEachClose([...lower, ...upper], [0.54532, -1.87515, -5.34277, 5.36478, 3.67259, 1.32761], 1e-3);
});

test("a profile whose refits zigzag has MASS's bound", () => {
  const data = {
    x: [1.59, 0.56, -1.28, -0.57, -1.22, -0.47, -0.62, 0.04],
    g: [...'abababab'],
    y: [0, 38, 11, 23, 0, 1, 5, 3],
  };
  expectClose(glmNb('y ~ x + g', data).confint().lower[0], -1.10124, 2e-3);
});

test('a profile at a small theta, where whole steps diverge, ends where the deviance has risen enough', () => {
  const data = {
    x: [-0.15, -1.44, -0.24, 2.03, -1.02, -1.31, -0.62, 1.02, -0.83, 1.44, -1.27, -0.31],
    g: [...'abababababab'],
    y: [4, 0, 4, 12, 0, 1, 2, 0, 23, 1, 58, 15],
  };
  const estimated = glmNb('y ~ x + g', data);
  const family = { family: 'negative.binomial', theta: estimated.theta };
  for (const model of [estimated, glm('y ~ x + g', data, family)]) {
    const [intercept] = model.confint().lower;
    const deviance = (slope, shift) =>
      data.y.reduce((sum, y, i) => {
        const mu = Math.exp(intercept + slope * data.x[i] + shift * Number(data.g[i] === 'b'));
        const { theta } = family;
        return sum + 2 * ((y && y * Math.log(y / mu)) - (y + theta) * Math.log((y + theta) / (mu + theta)));
      }, 0);
    const grid = range(161).map((k) => k / 20 - 4);
    const least = Math.min(...grid.flatMap((slope) => grid.map((shift) => deviance(slope, shift))));
    expectClose(Math.sqrt((least - model.deviance) / model.dispersion), 1.96, 0.01);
  }
});

test('the async form has the same bits', async () => {
  expect(JSON.stringify(await glmNb.async('y ~ x', visits))).toBe(JSON.stringify(glmNb('y ~ x', visits)));
});

test.each([
  [() => glm('y ~ x', visits, { family: 'negative.binomial' }), 'ERR_VALUE', 'glmNb'],
  [() => glm('y ~ x', visits, { family: 'negative.binomial', theta: 0 }), 'ERR_VALUE', 'theta'],
  [() => glm('y ~ x', visits, { family: 'negative.binomial', theta: '2' }), 'ERR_TYPE', 'theta'],
  [() => glm('y ~ x', visits, { family: 'poisson', theta: 2 }), 'ERR_VALUE', 'negative.binomial'],
  [() => glm('y ~ x', visits, { variance: 'mu' }), 'ERR_VALUE', 'quasi'],
  [() => glm('y ~ x', visits, { family: 'quasi', variance: 'mu^4' }), 'ERR_VALUE', 'variance'],
  [() => glm('y ~ x', visits, { family: 'quasi', variance: 'mu^3' }), 'ERR_DATA', 'positive'],
  [() => glm('y ~ x', visits, { family: 'quasi', variance: 'mu(1-mu)' }), 'ERR_DATA', 'between'],
  [() => glmNb('y - 1 ~ x', visits), 'ERR_DATA', 'negative'],
  [() => glmNb('0 * y ~ x', visits), 'ERR_DATA', 'zeros'],
  [() => glmNb('y ~ x', visits, { link: 'logit' }), 'ERR_VALUE', 'link'],
  [() => glmNb('y ~ x', visits, { theta: 2 }), 'ERR_VALUE', 'theta'],
  [() => anova(glm('y ~ 1', visits, { family: 'poisson' }), glmNb('y ~ x', visits)), 'ERR_VALUE', 'glmNb'],
  [
    () => anova(...[1, 2].map((theta) => glm('y ~ x', visits, { family: 'negative.binomial', theta }))),
    'ERR_VALUE',
    'kind',
  ],
  [() => modelFromJSON({ ...glmNb('y ~ x', visits).toJSON(), theta: -1 }), 'ERR_FILE_FORMAT', 'theta'],
])('refuses %s', (call, code, mention) => expectRefusal(call, code, mention));
