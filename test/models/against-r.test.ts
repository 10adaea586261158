import { anova, glm, lm, modelFromJSON } from 'eigenstat';
import { describe, expect, test } from 'vitest';
import { FAMILY_NAMES, LINK_NAMES } from '../../lib/models/reweighting/families.js';
import { expectClose, expectEachClose } from '../support/assertions.js';
import { referenceCases } from '../support/reference.js';

const first = (values) => Array.from(values).slice(0, 6);
const firstRows = (data) => Object.fromEntries(Object.entries(data).map(([name, cells]) => [name, cells.slice(0, 4)]));
const estimable = (model, values) => Array.from(values).filter((_, j) => !Number.isNaN(model.coefficients[j]));
const diagonal = (matrix) => matrix.toArray().map((row, i) => row[i]);

function expectColumns(rows, { term, ...columns }, tolerance) {
  if (term) expect(rows.map((row) => row.term)).toEqual(term);
  for (const [name, values] of Object.entries(columns)) {
    const close = name === 'pValue' ? expectEachClose : expectClose;
    close(
      rows.map((row) => row[name]),
      values,
      name === 'pValue' ? 100 * tolerance : tolerance,
    );
  }
}

function expectFields(actual, expected, tolerance) {
  for (const [name, values] of Object.entries(expected)) expectClose(actual[name], values, tolerance);
}

/** From the residuals to the end, without our warnings. */
const belowCall = (summary) =>
  /^[^\n]*Residuals:.*?(?=\n+Warning message|$)/s.exec(String(summary).replace(/^.*?\n\n/s, ''))?.[0];

describe.each([
  ['lm', lm, 1e-9],
  ['glm', glm, 1e-7],
])('%s', (kind, fit, tolerance) => {
  describe.each(referenceCases(`models/${kind}`))('%s', (_, { formula, smaller, data, options, expected }) => {
    const label = `${formula} with ${JSON.stringify(options)}`;
    const fitted = () => fit(formula, data, options);

    test(`estimates of ${label}`, () => {
      const model = fitted();
      const { names, rank, nobs, dfResidual, coefficients, deviance } = expected;
      expect({ ...model, rows: model.fittedValues.length }).toMatchObject({
        names,
        rank,
        nobs,
        dfResidual,
        rows: expected.rows,
      });
      expectFields(model, { coefficients, deviance }, tolerance);
      expectClose(first(model.fittedValues), expected.fittedValues, tolerance);
      expectClose(first(model.residuals), expected.residuals, tolerance);
      expectClose(model.vcov().data, expected.covariance, tolerance);
      expectColumns(model.summary().coefficients, expected.table, tolerance);
      // With a weight of 0, R's Gaussian likelihood takes its log.
      if (expected.information[0] !== Number.NEGATIVE_INFINITY) {
        expectClose([model.logLik(), model.aic(), model.bic()], expected.information, tolerance);
        if (expected.text) expect(belowCall(model.summary())).toBe(expected.text);
      }
      if (kind === 'glm') {
        const { nullDeviance, dfNull, dispersion, iterations } = expected;
        expectFields(model, { nullDeviance, dfNull, dispersion, iterations }, tolerance);
      } else if (expected.rSquared) {
        expectClose([model.summary().rSquared, model.summary().adjRSquared], expected.rSquared, tolerance);
      }
    });

    test.runIf(expected.confint)(`intervals of ${label}`, () =>
      expectFields(fitted().confint(0.9), expected.confint, 10 * tolerance),
    );

    test.runIf(expected.hatValues)(`diagnostics of ${label}`, () => {
      const model = fitted();
      for (const name of ['hatValues', 'cooksDistance', 'rstandard', 'rstudent'])
        expectClose(first(model[name]()), expected[name], tolerance);
      for (const [type, variances] of Object.entries(expected.robust))
        expectClose(estimable(model, diagonal(model.vcov({ type }))), variances, tolerance);
    });

    test.runIf(expected.anova)(`terms of ${label}`, () =>
      expectColumns(fitted().anova().rows, expected.anova, tolerance),
    );

    test.runIf(expected.comparison)(`${smaller} beside ${label}`, () => {
      expectColumns(anova(fit(smaller, data, options), fitted()).rows, expected.comparison, tolerance);
    });

    test(`predictions of ${label}, also after saving`, () => {
      const rows = firstRows(data);
      for (const model of [fitted(), modelFromJSON(JSON.parse(JSON.stringify(fitted())))]) {
        if (kind === 'glm') {
          for (const type of ['link', 'response'])
            expectClose(model.predict(rows, { type }), expected[type], tolerance);
          continue;
        }
        expectClose(model.predict(rows), expected.confidence.fit, tolerance);
        for (const interval of ['confidence', 'prediction'])
          expectFields(model.predictInterval(rows, { interval, level: 0.8 }), expected[interval], tolerance);
      }
    });
  });
});

describe('the recorded cases', () => {
  const optional = ['confint', 'hatValues', 'anova', 'comparison'];
  const complete = (kind) =>
    referenceCases(`models/${kind}`).filter(([, { expected }]) => optional.every((name) => name in expected));
  const shares = ['logit', 'probit', 'cloglog', 'cauchit', 'log'];
  const counts = ['log', 'identity', 'sqrt'];
  /** The links that R offers for each family. */
  const links = {
    gaussian: ['identity', 'log', 'inverse'],
    binomial: shares,
    poisson: counts,
    Gamma: ['inverse', 'identity', 'log'],
    'inverse.gaussian': ['1/mu^2', 'inverse', 'identity', 'log'],
    quasibinomial: shares,
    quasipoisson: counts,
  };

  test('have every result of lm', () => expect(complete('lm').length).toBeGreaterThan(0));

  test.each(FAMILY_NAMES)('have every result of the family %s, with each of its links', (family) => {
    const recorded = complete('glm').flatMap(([, { options }]) => (options.family === family ? [options.link] : []));
    expect(new Set(recorded)).toEqual(new Set(links[family]));
  });

  test('have every link', () => expect(new Set(Object.values(links).flat())).toEqual(new Set(LINK_NAMES)));
});

test('likelihoods keep their digits where the distribution is all but normal', () => {
  const normal = (distance, variance) => -Math.log(2 * Math.PI * variance) - distance ** 2 / variance;
  const [mean, distance] = [1e13, 2e6];
  const data = { y: [mean - distance, mean + distance], size: [2 * mean, 2 * mean] };
  expectClose(glm('y ~ 1', data, { family: 'poisson' }).logLik(), normal(distance, mean), 1e-9);
  expectClose(glm('cbind(y, size - y) ~ 1', data, { family: 'binomial' }).logLik(), normal(distance, mean / 2), 1e-9);
  const step = 2 ** -20;
  expectClose(glm('y ~ 1', { y: [1 - step, 1 + step] }, { family: 'Gamma' }).logLik(), normal(step, step ** 2), 1e-9);
});
