// MIXED_REPORTS names another file of test/reference/mixed/reports.R.
import { readFileSync } from 'node:fs';
import { anova, emmeans, glmer, lmer, modelFromJSON } from 'eigenstat';
import { describe, expect, test } from 'vitest';
import { expectClose, expectEachClose, expectWithin } from '../../support/assertions.js';

const file = process.env.MIXED_REPORTS ?? new URL('../../reference/mixed/reports.json', import.meta.url);
const cases = JSON.parse(readFileSync(file, 'utf8')).flatMap(({ data, cases }, k) =>
  cases.map((expected) => [`${expected.formula}, on data set ${k}`, data, expected]),
);

const withNaN = (rows) => rows.map((row) => row.map((cell) => cell ?? Number.NaN));
const columnsOf = (rows, names) => rows.map((row) => names.split(' ').map((name) => row[name]));

/** lmerTest differentiates numerically, and lme4 a glmer's deviance, so those numbers have fewer digits. */
function expectTable(actual, expected, tolerance) {
  expect(actual.length).toBe(expected.length);
  for (const [i, row] of withNaN(expected).entries())
    for (const [j, cell] of row.entries()) expectWithin([actual[i][j]], [cell], tolerance * (Math.abs(cell) + 0.1));
}

const NUMBER = /-?\d+(?:\.\d+)?(?:e[-+]\d+)?/g;

/** The layout must be R's. The digits are compared as numbers elsewhere, and the notes below are our own. */
function layoutOf(text) {
  const [body] = text.split(/\n+(?:Warning message|optimizer \(|fit warnings)/);
  return body
    .replace(/^refitting.*\n/, '')
    .replace(NUMBER, (number) => number.replace(/\d/g, '0'))
    .replace(/ +$/gm, '');
}

describe.each(cases)('%s', (_, data, expected) => {
  const options = { ...expected.options };
  const fit = (formula) => (options.family ? glmer : lmer)(formula, data, options);
  const model = fit(expected.formula);
  const reopened = () => modelFromJSON(JSON.stringify(model));
  const tolerance = options.family ? 2e-3 : 2e-4;

  test('has the names, tests and variances of lme4', () => {
    const { coefficients } = model.summary();
    expect(coefficients.map(({ term }) => term)).toEqual(expected.names);
    const names = `estimate stdError ${options.family ? '' : 'df '}statistic pValue`;
    expectTable(columnsOf(coefficients, names), expected.table, tolerance);
    const numbers = [model.logLik(), model.aic(), model.bic(), model.s, model.nobs, model.dfResidual, model.deviance];
    expectEachClose(numbers.slice(0, expected.numbers.length), expected.numbers, 1e-5);
    expect(model.isSingular).toBe(expected.isSingular);
    const components = model.varCorr();
    expect(columnsOf(components, 'group names')).toEqual(columnsOf(expected.components, 'group names'));
    for (const [t, { sd }] of components.entries()) expectWithin(sd, expected.components[t].sd, 1e-4);
  });

  test('has its effects, fitted values and residuals', () => {
    const [effects, totals] = [model.ranef(), model.coefByGroup()];
    expect(Object.keys(effects)).toEqual(Object.keys(expected.effects));
    for (const [group, wanted] of Object.entries(expected.effects)) {
      const { levels, names, values, sd } = effects[group];
      expect([levels, names, totals[group].names]).toEqual([wanted.levels, wanted.names, wanted.totalNames]);
      expectWithin(values.toArray().slice(0, 4), wanted.values, 1e-4);
      expectWithin(sd.toArray().slice(0, 4), wanted.sd, 1e-4);
      expectWithin(totals[group].values.toArray().slice(0, 2), wanted.totals, 1e-4);
    }
    expectClose(model.fittedValues.subarray(0, 8), expected.fitted, 1e-4);
    expectWithin(model.residuals.subarray(0, 8), expected.residuals, 1e-4);
    expectWithin(model.residualsOf('pearson').subarray(0, 8), expected.pearson, 1e-4);
    expectWithin(model.predict(undefined, { random: false }).subarray(0, 8), expected.population, 1e-4);
  });

  test.runIf(expected.anova)('tests its terms as lmerTest does', () => {
    for (const [k, table] of expected.anova.entries()) {
      const { rows } = model.anova({ type: k + 1 });
      expectTable(
        columnsOf(
          rows.filter(({ df }) => df > 0),
          'sumSq meanSq df dfResidual statistic pValue',
        ),
        table.filter((row) => row[2] > 0),
        tolerance,
      );
    }
  });

  test.runIf(expected.means)('has the marginal means of emmeans, also once it is saved', () => {
    for (const means of [emmeans(model, expected.means), emmeans(reopened(), expected.means)]) {
      const withInfinity = (rows) => rows.map((row) => row.with(2, row[2] ?? Number.POSITIVE_INFINITY));
      expectTable(
        columnsOf(means.rows, 'estimate stdError df lower upper'),
        withInfinity(expected.meanRows),
        tolerance,
      );
      expectTable(
        columnsOf(means.pairs().rows, 'estimate stdError df statistic pValue'),
        withInfinity(expected.pairRows),
        tolerance,
      );
    }
  });

  test.runIf(expected.smaller)('is compared with a smaller model by maximum likelihood', () => {
    const { rows } = anova(model, fit(expected.smaller));
    expectTable(
      columnsOf(rows, 'parameters aic bic logLik residualDeviance statistic df pValue'),
      expected.comparison,
      1e-5,
    );
    expect(rows.map((row) => row.model)).toEqual([2, 1]);
  });

  test.runIf(expected.intervals)('has the intervals of the profile', () => {
    const { lower, upper } = model.confint();
    for (const [j, bounds] of expected.intervals.entries())
      expectWithin([lower[j], upper[j]], bounds, 2e-3 * model.se[j]);
  });

  test('prints as R does, also once it is saved', () => {
    const printers = {
      model: () => model,
      summary: () => model.summary(),
      anova: () => model.anova({ type: expected.anova.length }),
      means: () => emmeans(model, expected.means),
      pairs: () => emmeans(model, expected.means).pairs(),
      comparison: () => anova(model, fit(expected.smaller)),
    };
    for (const [name, text] of Object.entries(expected.texts))
      expect.soft(layoutOf(String(printers[name]())), name).toBe(layoutOf(text));
    expect(String(reopened().summary())).toBe(String(model.summary()));
  });
});
