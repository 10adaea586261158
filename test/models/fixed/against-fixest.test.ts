import { feglm, feols, fepois, modelFromJSON } from 'eigenstat';
import { describe, expect, test } from 'vitest';
import { expectClose, expectEachClose, expectWithin } from '../../support/assertions.js';
import { referenceCases } from '../../support/reference.js';

const FITTERS = { feols, feglm, fepois };

/** Without the notes above and the warnings below, and the list of collinear names, which R wraps. */
function tableOf(lines) {
  const text = lines.join('\n').replace(/\(.*\n(.*\))(\n---)/, '$2');
  const table = text.slice(text.search(/^\w+ estimation/m)).split('\n\nWarning')[0];
  return table.replace(/collinearity .*/, 'collinearity').replace(/ +$/gm, '');
}

const NUMBER = /-?\d[\d,]*(?:\.\d+)?(?:e[-+]\d+)?/g;
const numbersIn = (text) => text.match(NUMBER).map((number) => Number(number.replaceAll(',', '')));

describe.each(referenceCases('models/fixed'))('%s', (_, { fitter, formula, options, data, expected }) => {
  const fit = (more = {}) => FITTERS[fitter](formula, data, { ...options, ...more });
  // fixest's errors of a glm are from the weights of its last step but one.
  const tolerance = fitter === 'feols' ? 1e-7 : 2e-5;
  const tight = fitter === 'feols' ? {} : { epsilon: 1e-12 };

  test(`${fitter}('${formula}') has fixest's numbers`, () => {
    const model = fit(tight);
    const { coefficients, instrumentTests } = model.summary();
    expect(coefficients.map(({ term }) => term)).toEqual(expected.terms);
    for (const [j, [estimate, stdError, pValue]] of expected.table.entries()) {
      expectWithin([coefficients[j].estimate], [estimate], tolerance * Math.max(stdError, Math.abs(estimate)));
      expectEachClose([coefficients[j].stdError], [stdError], tolerance);
      expectWithin([coefficients[j].pValue], [pValue], tolerance);
    }
    expect(model.nobs).toBe(expected.nobs);
    expect(Object.values(model.effectSizes)).toEqual(expected.sizes);
    expectClose([model.deviance], [expected.deviance], 1e-8);
    expectWithin(model.residuals.subarray(0, 4), expected.residuals, 10 * tolerance);
    if ('logLik' in expected) expectEachClose([model.logLik()], [expected.logLik], 1e-7);
    if (expected.shares) expectWithin([model.rSquared, model.adjRSquared], expected.shares, 1e-8);
    if ('within' in expected) expectWithin([model.withinRSquared], [expected.within], 1e-8);
    if (expected.tests) {
      const { firstStage, wuHausman, sargan } = instrumentTests;
      const statistics = [...firstStage, wuHausman, sargan].slice(0, expected.tests.length);
      expectClose(
        statistics.map(({ statistic }) => statistic),
        expected.tests,
        1e-7,
      );
      expect(Object.values(model.firstStageF)).toEqual(firstStage.map(({ statistic }) => statistic));
    }
  });

  test.runIf(expected.printed)('it prints as in fixest', () => {
    const [ours, theirs] = [String(fit(tight)).split('\n'), expected.printed].map(tableOf);
    if (fitter === 'feols') return expect(ours).toBe(theirs);
    const wordsOf = (text) => text.replace(NUMBER, '0').replace(/ +/g, ' ');
    expect(wordsOf(ours)).toBe(wordsOf(theirs));
    const wanted = numbersIn(theirs);
    for (const [i, number] of numbersIn(ours).entries())
      expectWithin([number], [wanted[i]], 1e-4 * Math.abs(wanted[i]) + 2e-6);
  });

  test('once saved, it prints the same and predicts its fitted values', () => {
    const model = fit();
    const opened = modelFromJSON(JSON.stringify(model));
    expect(String(opened)).toBe(String(model));
    const predicted = opened.predict(data, { unseen: 'missing' });
    expectWithin(
      expected.rows.map((row) => predicted[row]),
      model.fittedValues.subarray(0, 4),
      1e-7,
    );
  });
});
