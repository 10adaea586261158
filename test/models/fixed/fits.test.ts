import {
  anova,
  avgSlopes,
  buildInfo,
  feglm,
  feols,
  fepois,
  glm,
  linearHypothesis,
  lm,
  setThreads,
  update,
} from 'eigenstat';
import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { expectClose, expectEachClose, expectRefusal, expectWithin, rejectionOf } from '../../support/assertions.js';
import { forAll, seed } from '../../support/properties.js';
import { panel } from './panel.js';

const data = panel();

describe('absorbing is as fitting a column for each level', () => {
  const sample = { seed, rows: fc.integer({ min: 120, max: 300 }), weights: fc.constantFrom(undefined, 'w') };

  test('in least squares', () => {
    forAll(sample, ({ seed, rows, weights }) => {
      const given = panel(rows, seed);
      const options = { weights, offset: 'z', missing: 'exclude' } as const;
      const model = feols('y ~ x + grade | worker + firm^year', given, options);
      const plain = lm('y ~ x + grade + factor(worker) + firm:factor(year)', given, options);
      expectWithin(model.coefficients, plain.coefficients.subarray(1, 4), 1e-8);
      expectWithin(
        model.residuals.map((residual) => residual || 0),
        plain.residuals,
        1e-8,
      );
    });
  });

  test('in a Poisson model', () => {
    forAll(sample, ({ seed, rows, weights }) => {
      const given = panel(rows, seed);
      const model = fepois('count ~ x | worker + year', given, { weights });
      const plain = glm('count ~ x + factor(worker) + factor(year)', given, { weights, family: 'poisson' });
      expectEachClose([model.coef.x, model.deviance], [plain.coef.x, plain.deviance], 1e-7);
    });
  });

  test('in the tests of terms, and in sandwiches that have no correction', () => {
    const [model, plain] = [feols('y ~ x + grade | worker', data), lm('y ~ x + grade + factor(worker)', data)];
    const statistics = (fit) => [0, 1].map((k) => fit.anova({ type: 2 }).rows[k].statistic);
    expectEachClose(statistics(model), statistics(plain), 1e-9);
    for (const vcov of ['HC0', { neweyWest: 3 }] as const)
      expectEachClose([model.tidy({ vcov })[0].stdError], [plain.tidy({ vcov })[1].stdError], 1e-9);
  });
});

describe('rows that are removed', () => {
  // Without the only row of worker 4, year 3 has one row too, and then so has worker 3.
  const chain = {
    worker: [1, 1, 1, 2, 2, 2, 3, 3, 4, 1, 2],
    year: [1, 2, 2, 1, 2, 1, 1, 3, 3, 1, 1],
    x: [1, 2, 4, 3, 1, 7, 2, 5, 1, null, 3],
    w: [1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 0],
    y: [2, 3, 9, 4, 1, 8, 3, 3, 5, 1, 1],
  };

  test('are counted in the notes, and left out of the vectors of rows', () => {
    const model = feols('y ~ x | worker + year', chain, { weights: 'w' });
    expect(model.notes).toEqual([
      '1 observation removed because of missing values',
      '1 observation removed because of a weight of 0',
      '3 observations removed because of fixed-effect singletons',
    ]);
    expect(String(model)).toMatch(/^NOTES: 1 observation removed because of missing values\.\n {7}1 observation/);
    expect([model.nobs, model.effectSizes]).toEqual([6, { worker: 2, year: 2 }]);
    expectClose(
      model.fittedValues.map((fitted, i) => fitted + model.residuals[i]),
      chain.y.slice(0, 6),
    );
  });

  test("keep their places under missing: 'exclude'", () => {
    const model = feols('y ~ x | worker + year', chain, { weights: 'w', missing: 'exclude' });
    expect(Array.from(model.fittedValues, Number.isNaN)).toEqual(chain.y.map((_, i) => i >= 6));
  });

  test('include the levels whose effect would be infinite', () => {
    const quit = data.worker.map((worker, i) => (worker < 2 ? worker : Number(data.z[i] > 0)));
    const model = feglm('quit ~ x | worker', { ...data, quit }, { family: 'binomial' });
    expect(model.notes.at(-1)).toMatch(/only 0 or only 1 outcomes$/);
    expect(Object.keys(model.fixef().worker).slice(0, 1)).toEqual(['2']);
    expect(Object.keys(fepois('quit ~ x | worker', { ...data, quit }).fixef().worker).slice(0, 1)).toEqual(['1']);
  });

  test('may not be all of them', () => {
    expectRefusal(() => feols('y ~ x | z', data), 'ERR_DATA', 'feols', '240 observations', 'singletons');
  });
});

describe('warnings', () => {
  test.each([feols, fepois])('name a regressor that the effects absorb', (fit) => {
    const model = fit('count ~ I(sin(worker) + year) + x | worker + year', data, {
      vcov: { cluster: ['worker', 'w'] },
    });
    expectClose(model.coefficients, [Number.NaN, fit('count ~ x | worker + year', data).coef.x], 1e-8);
    expect(model.warnings[0]).toMatch(/collinear with the fixed effects.*I\(sin\(worker\) \+ year\)$/);
    expect(model.summary().coefficients.map(({ term }) => term)).toEqual(['x']);
  });

  test('tell of separation, an iteration cut short, an exact fit and an idle instrument', () => {
    expect(fepois('I(count * (x < 1)) ~ (x >= 1) | year', data).warnings.join()).toMatch(/separation/);
    const cut = fepois('count ~ x | worker', data, { maxIterations: 1 });
    expect([cut.converged, cut.warnings]).toEqual([false, ['the algorithm did not converge in 1 iteration']]);
    expect(feols('I(x + worker) ~ x | worker', data).warnings.join()).toMatch(/perfect fit/);
    const idle = feols('y ~ x | year | price ~ z + I(2 * z)', data);
    expect(idle.warnings).toEqual(['the instrument I(2 * z) was removed because of collinearity']);
    expectClose([idle.firstStageF.price], [feols('y ~ x | year | price ~ z', data).firstStageF.price]);
  });
});

describe('a covariance that is chosen afterwards', () => {
  const formula = 'y ~ x | worker + firm | price ~ z';
  const subset = 'x > -1.5';
  const model = feols(formula, data, { subset });
  const errors = (fit, vcov?) => fit.tidy({ vcov }).map(({ stdError }) => stdError);

  test("is the fitter's, for an effect by name and for any column", () => {
    const fitted = (cluster) => errors(feols(formula, data, { subset, vcov: { cluster } }));
    expectEachClose(errors(model, { cluster: ['worker', 'firm'] }), fitted(['worker', 'firm']), 1e-12);
    expectEachClose(errors(model, { clusterBy: data.year }), fitted('year'), 1e-12);
  });

  test('is refused where the model lacks what it needs', () => {
    expectRefusal(() => model.summary({ vcov: { cluster: 'year' } }), 'ERR_VALUE', 'clusterBy');
    expectRefusal(() => model.summary({ vcov: 'HC3' }), 'ERR_VALUE', 'instruments');
  });
});

test.each([1e-170, 1e170])('a response of about %d loses no digits', (size) => {
  const fit = (y) => feols('y ~ x | worker + year | price ~ z', { ...data, y }, { vcov: 'HC1' });
  const [scaled, plain] = [fit(data.y.map((value) => value * size)), fit(data.y)];
  expectEachClose(
    [scaled.coef.x / size, scaled.se[0] / size, scaled.s / size, scaled.withinRSquared],
    [plain.coef.x, plain.se[0], plain.s, plain.withinRSquared],
    1e-9,
  );
});

test('slopes and hypotheses reach an instrumented coefficient', () => {
  const model = feols('y ~ x | worker | price ~ z', data, { vcov: { cluster: 'worker' } });
  const [price] = model.summary().coefficients;
  const slope = avgSlopes(model, data).rows.find(({ term }) => term === 'price');
  expectEachClose([slope.estimate, slope.stdError], [price.estimate, price.stdError], 1e-7);
  expectEachClose([linearHypothesis(model, 'fit_price = 0').pValue], [price.pValue], 1e-9);
});

test('a comparison of models is refused, with what to do instead', () => {
  const models = ['x', 'x + z'].map((terms) => feols(`y ~ ${terms} | worker`, data));
  expectRefusal(() => anova(...models), 'ERR_VALUE', 'feols', 'linearHypothesis');
});

test('update keeps powers, effects and instruments', () => {
  const model = feols('y ~ x + x^2 + grade | price ~ z', data);
  const updated = update(model, '. ~ . - grade + w^3 | firm', data);
  expect(String(updated)).toBe(String(feols('y ~ x + x^2 + w^3 | firm | price ~ z', data)));
  expect(update(updated, '. ~ . | . + year', data).effectSizes).toEqual({ firm: 6, year: 4 });
});

describe.each([
  ['feols', feols, 'y ~ x | worker + firm^year | price ~ z'],
  ['fepois', fepois, 'count ~ x + grade | worker + firm'],
])('%s on many rows', (_, fit, formula) => {
  const large = panel(30_001);
  const options = { weights: 'w', vcov: { cluster: ['worker', 'year'] } };
  const saved = (model) => JSON.stringify(model);

  test('has the same bits on any number of threads', () => {
    const { threads } = buildInfo();
    const [one, ...others] = [1, 2, 5].map((count) => {
      setThreads(count);
      return saved(fit(formula, large, options));
    });
    setThreads(threads);
    expect(others.map((other) => other === one)).toEqual([true, true]);
  });

  test('has an async twin, which copies its data, reports progress and can be cancelled', async () => {
    const progress: number[] = [];
    const worker = Int32Array.from(large.worker);
    const fitting = fit.async(formula, { ...large, worker }, { ...options, onProgress: (done) => progress.push(done) });
    worker.fill(0);
    const model = await fitting;
    expect(saved(model) === saved(fit(formula, large, options))).toBe(true);
    expect([progress.length > 3, progress.at(-1)]).toEqual([true, 1]);
    worker.set(large.worker);
    const predicting = model.predict.async({ ...large, worker }, { unseen: 'missing' });
    worker.fill(0);
    expectWithin(await predicting, model.predict(large, { unseen: 'missing' }), 0);

    const control = new AbortController();
    const cancelled = fit.async(formula, large, { signal: control.signal, onProgress: () => control.abort() });
    expect((await rejectionOf(cancelled)).name).toBe('AbortError');
  });
});
