import { readFileSync } from 'node:fs';
import { anova, drop1, modelFromJSON, multinom, polr, step, update } from 'eigenstat';
import { describe, expect, test } from 'vitest';
import * as print from '../../../lib/print/categorical.js';
import { range } from '../../support/arithmetic.js';
import { expectClose, expectEachClose, expectWithin } from '../../support/assertions.js';
import { referenceCases } from '../../support/reference.js';
import { FITTERS, HOUSING, housing } from './support.js';

describe.each(referenceCases('models/classes'))('%s', (_, { kind, formula, options, data, expected }) => {
  const model = FITTERS[kind](formula, data, options);
  const kept = range(model.names.length).filter((j) => !Number.isNaN(model.coefficients[j]));
  const keptOf = (values) => kept.map((j) => values[j]);
  const isSeparated = model.warnings.some((warning) => warning.startsWith('separation'));

  test("has R's likelihood and probabilities", () => {
    expect(model).toMatchObject({ classes: expected.classes, rank: expected.rank, converged: true });
    expect(model.deviance).toBeLessThan(expected.deviance + 1e-8);
    // R may stop far short of a supremum at infinity.
    if (isSeparated && model.deviance < expected.deviance - 1e-5) return;
    expectWithin([model.deviance, model.aic(), model.bic()], [expected.deviance, expected.aic, expected.bic], 1e-5);
    for (const shares of [model.predict(), modelFromJSON(JSON.stringify(model)).predict(data)])
      expectWithin(
        range(5).map((i) => shares.get(i, shares.cols - 1)),
        expected.lastShare,
        1e-5,
      );
  });

  test.skipIf(isSeparated)("has R's estimates and standard errors", () => {
    expectClose(keptOf(model.coefficients), expected.coefficients, 1e-5);
    if (expected.se === undefined) return;
    expectEachClose(keptOf(model.se), expected.se, 1e-5);
    if (expected.hc0 === undefined) return;
    const errors = (type) => keptOf(model.vcov({ type }).diagonal().toFloat64Array()).map(Math.sqrt);
    const clusters = new Set(data.id.filter((_, i) => data.w?.[i] !== 0)).size;
    expectEachClose(errors('HC0'), expected.hc0, 1e-4);
    expectEachClose(
      errors({ clusterBy: data.id }),
      expected.clustered.map((se) => se * Math.sqrt(clusters / (clusters - 1))),
      1e-4,
    );
  });

  // R's last digits are not converged, so its own numbers are printed.
  test.skipIf(!expected.printed || isSeparated)('prints as R does', () => {
    const report = { ...expected, call: 'call', omitted: 0, warnings: [], hasCounts: formula.startsWith('cbind') };
    const columns = keptOf(model.names).slice(0, kept.length / (model.classes.length - 1));
    const names = columns.map((name) => name.slice(name.indexOf(':') + 1));
    const texts =
      kind === 'polr'
        ? [print.formatOrdinalModel(report), print.formatOrdinalSummary(report)]
        : [print.formatMultinomialModel(report, names), print.formatMultinomialSummary(report, names)];
    expect(texts).toEqual(expected.printed.map((text) => `Call:\ncall\n\n${text}`));
  });
});

const FULL = 'Sat ~ Infl + Type + Cont';
const weights = { weights: 'Freq' };
const comparisonOf = ({ rows: [, row] }) => [row.residualDf, row.residualDeviance, row.df, row.statistic, row.pValue];
const boundsOf = ({ lower, upper }, count) => range(count).map((j) => [lower[j], upper[j]]);

describe('polr on the housing survey', () => {
  const model = polr(FULL, housing, weights);
  const expected = HOUSING.polr;

  test('counts each row by its weight', () => {
    expect(model).toMatchObject({ nobs: expected.nobs, dfResidual: expected.dfResidual, warnings: [] });
    expect(model.names.slice(-2)).toEqual(['Low|Medium', 'Medium|High']);
    expect(String(model.summary())).toContain('InflMedium     0.5664    0.10465   5.412');
  });

  test('profiles its likelihood', () => expectClose(boundsOf(model.confint(), 6), expected.confint, 1e-6));

  test('tests and selects terms', () => {
    const rows = drop1(model).rows.map(({ df, aic, statistic, pValue }) => [df, aic, statistic, pValue]);
    expectEachClose(rows.slice(1).flat(), expected.drop1.slice(1).flat(), 1e-7);
    const smaller = update(model, '. ~ . - Cont', housing);
    expectEachClose(comparisonOf(anova(smaller, model)), expected.comparison, 1e-7);
    const chosen = step(polr('Sat ~ Infl * Type * Cont', housing, weights), housing);
    expect(chosen.toJSON().schema.termLabels).toEqual(expected.kept);
  });
});

describe('multinom on the housing survey', () => {
  const model = multinom(FULL, housing, weights);
  const expected = HOUSING.multinom;

  test("gives Wald's intervals, and profiles on request", () => {
    expectClose(boundsOf(model.confint(), 7), expected.confint, 1e-6);
    expectWithin(boundsOf(model.confint(0.95, { method: 'profile' }), 7), expected.confint, 0.01);
  });

  test('tests terms', () => {
    const rows = drop1(model).rows.map(({ statistic, df, pValue }) => [statistic, df, pValue]);
    expectEachClose(rows.slice(1).flat(), expected.terms.flat(), 1e-5);
    expectEachClose(
      model.anova({ type: 2 }).rows.map(({ pValue }) => pValue),
      expected.terms.map((row) => row[2]),
      1e-5,
    );
    // nnet finds its p-value as 1 less the lower tail, which leaves four digits here.
    expectEachClose(comparisonOf(anova(multinom('Sat ~ Infl', housing, weights), model)), expected.comparison, 1e-4);
  });
});

// Never write these files again: they stand for what users have stored.
test.each(['multinom', 'polr'])("the stored %s opens, with R's coefficients", (kind) => {
  const model = modelFromJSON(readFileSync(new URL(`../stored/${kind}-version-2.json`, import.meta.url), 'utf8'));
  const fitted = FITTERS[kind](FULL, housing, weights);
  expectClose(model.coefficients, HOUSING[kind].coefficients, 1e-6);
  expectClose(model.predict(housing), fitted.predict(), 1e-10);
  expectClose(model.vcov(), fitted.vcov(), 1e-10);
  expect(String(model.summary())).toBe(String(fitted.summary()));
});

test.each([
  ['totalWeight', -1],
  ['se', [-1, 1]],
])('refuses a saved model with a negative %s', (field, value) => {
  const saved = JSON.parse(JSON.stringify(polr('Sat ~ 1', housing, weights)));
  expect(() => modelFromJSON({ ...saved, [field]: value })).toThrow(`json.${field}`);
});
