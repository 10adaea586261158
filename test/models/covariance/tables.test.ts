import { glm, lm, prcomp } from 'eigenstat';
import { describe, expect, test } from 'vitest';
import { expectClose, expectEachClose, expectRefusal } from '../../support/assertions.js';
import { panel, pick } from './panel.js';

const data = panel();
const fresh = pick(data, [0, 1, 2]);
const json = (value) => JSON.parse(JSON.stringify(value));

test("tidy has the summary's rows and Wald's intervals, and exponentiates only what is on the coefficients' scale", () => {
  const model = glm('hit ~ x + I(2 * x) + arm', data, { family: 'binomial' });
  const rows = model.tidy({ level: 0.9 });
  expect(rows).toMatchObject(model.summary().coefficients);
  const { lower, upper } = model.confint(0.9, { method: 'wald', terms: rows.map(({ term }) => term) });
  expect([rows.map((row) => row.lower), rows.map((row) => row.upper)]).toEqual([[...lower], [...upper]]);
  const [{ estimate, lower: from, upper: to, ...rest }] = rows;
  const ratios = { ...rest, estimate: Math.exp(estimate), lower: Math.exp(from), upper: Math.exp(to) };
  expect(model.tidy({ level: 0.9, exponentiate: true })[0]).toEqual(ratios);
});

describe('residualsOf', () => {
  test('follows the definitions for a weighted Poisson model, and pads the rows that were excluded', () => {
    const gappy = { ...data, x: data.x.with(3, Number.NaN) };
    const model = glm('day ~ x', gappy, { family: 'poisson', weights: 'w', missing: 'exclude' });
    const ofRows = (f) => model.fittedValues.map((mu, i) => f(data.day[i] - mu, mu, data.w[i]));
    expectClose(
      model.residualsOf('response'),
      ofRows((e) => e),
    );
    expectClose(
      model.residualsOf('working'),
      ofRows((e, mu) => e / mu),
    );
    expectClose(
      model.residualsOf('pearson'),
      ofRows((e, mu, w) => e * Math.sqrt(w / mu)),
    );
    expect(model.residualsOf('deviance')).toEqual(model.residuals);
  });

  test("weighs a linear model's as R does, and gives copies", () => {
    const model = lm('y ~ x', data, { weights: 'w' });
    model.residualsOf('working').fill(0);
    for (const type of ['working', 'response']) expectClose(model.residualsOf(type), model.residuals);
    const weighted = model.residuals.map((e, i) => e * Math.sqrt(data.w[i]));
    for (const type of ['deviance', 'pearson']) expectClose(model.residualsOf(type), weighted);
    expectRefusal(() => model.residualsOf(), 'ERR_TYPE', 'pearson');
  });
});

describe("a glm's predictInterval", () => {
  test("is lm's for the Gaussian family", () => {
    const [general, linear] = [glm, lm].map((fit) => fit('y ~ x + arm', data).predictInterval(fresh));
    for (const field of ['fit', 'se', 'lower', 'upper']) expectClose(general[field], linear[field], 1e-12);
  });

  test('carries its ends through a falling link, in their order', () => {
    const model = glm('w ~ x', data, { family: 'Gamma' });
    const [link, mean] = ['link', 'response'].map((type) => model.predictInterval(fresh, { type }));
    expectEachClose(
      mean.lower,
      link.upper.map((eta) => 1 / eta),
    );
    expectEachClose(
      mean.upper,
      link.lower.map((eta) => 1 / eta),
    );
    expectEachClose(
      mean.se,
      link.se.map((se, i) => se / link.fit[i] ** 2),
    );
  });

  test("has no upper end past the link's pole, and no number for a missing predictor", () => {
    const model = glm('y ~ x', { x: [1, 2, 3, 4], y: [1, 6, 2, 5] }, { family: 'Gamma' });
    const { lower, upper } = model.predictInterval({ x: [4, null] }, { type: 'response' });
    expect([lower[0] > 0, lower[1], ...upper]).toEqual([true, Number.NaN, Number.POSITIVE_INFINITY, Number.NaN]);
    expectRefusal(() => model.predictInterval(fresh, { interval: 'prediction' }), 'ERR_VALUE', 'linear model');
  });
});

test('aic takes the penalty for each parameter', () => {
  const model = lm('y ~ x', data);
  expectClose([model.aic({ k: Math.log(240) }), model.aic({ k: 0 })], [model.bic(), -2 * model.logLik()]);
  expectRefusal(() => model.aic({ k: -1 }), 'ERR_VALUE', 'k');
});

describe('JSON has names, plain numbers and the warnings', () => {
  const model = lm('y ~ x', data, { vcov: { cluster: 'arm' } });
  const { warnings } = model;

  test('of a summary and a table', () => {
    expect(json(model.summary())).toEqual({
      ...model.summary(),
      covariance: 'clustered by arm (3 clusters)',
      warnings,
    });
    expect(json(model.tidy())).toEqual(model.tidy());
    const table = json(lm('y ~ x + I(2 * x)', data).anova());
    expect(table).toMatchObject({
      rows: [{ term: 'x' }, { pValue: null }],
      warnings: [expect.stringMatching('aliased')],
    });
  });

  test('of intervals, whose fields stay as they were', () => {
    const bounds = model.confint();
    expect(Object.keys(bounds)).toEqual(['names', 'lower', 'upper']);
    expect(json(bounds)).toEqual({ names: model.names, lower: [...bounds.lower], upper: [...bounds.upper], warnings });
    const predicted = model.predictInterval(fresh);
    expect(json(predicted)).toMatchObject({ fit: [...predicted.fit], se: [...predicted.se], warnings });
  });

  test("of principal components' summary", () => {
    const summary = prcomp({ x: data.x, y: data.y }).summary();
    expect(json(summary)).toMatchObject({ names: ['PC1', 'PC2'], proportion: [...summary.proportion], warnings: [] });
  });
});
