import { anova, emmeans, factor, linearHypothesis, Matrix, modelFromJSON, multinom, polr, step } from 'eigenstat';
import { describe, expect, test } from 'vitest';
import { range } from '../../support/arithmetic.js';
import { expectClose, expectRefusal, rejectionOf } from '../../support/assertions.js';
import { FITTERS, simulated } from './support.js';

const data = simulated();
const labelled = (labels) => data.y.map((y) => labels[y]);
const RATINGS = ['low', 'medium', 'high'];

describe.each(Object.entries(FITTERS))('%s', (_, fit) => {
  const plain = fit('y ~ x', data);
  const withResponse = (y, options?) => fit('y ~ x', { x: data.x, y }, options);

  test.each([
    ['numbers', labelled([-1, 2.5, 10]), ['-1', '2.5', '10']],
    ['numbers as text', labelled(['01', '2', '10']), ['01', '2', '10']],
    ['a factor', factor(labelled(RATINGS), { levels: RATINGS }), RATINGS],
    [
      'a level named __proto__',
      factor(labelled(['z', '__proto__', 'a']), { levels: ['z', '__proto__', 'a'] }),
      ['z', '__proto__', 'a'],
    ],
  ])('takes %s', (_, y, classes) => {
    expect(withResponse(y)).toMatchObject({ classes, coefficients: plain.coefficients, warnings: [] });
  });

  test("leaves the caller's response alone", () => {
    const y = Float64Array.from(labelled([5, 6, 7]));
    withResponse(y);
    expect([...y]).toEqual(labelled([5, 6, 7]));
  });

  test('leaves out a class with no rows or no weight, and says so', () => {
    const unused = withResponse(factor(labelled(RATINGS), { levels: ['none', 'low', 'some', 'medium', 'high'] }));
    expect(unused).toMatchObject({ classes: RATINGS, coefficients: plain.coefficients });
    expect(unused.warnings).toEqual(["classes with no rows or no weight are left out of y: 'none', 'some'"]);
    const weightless = fit(
      'y ~ x',
      { x: [...data.x, 1], y: [...data.y, 0.5] },
      { weights: [...data.x.map(() => 1), 0] },
    );
    expect(weightless.warnings).toEqual(["a class with no rows or no weight is left out of y: '0.5'"]);
    expectClose(weightless.coefficients, plain.coefficients, 1e-10);
  });

  test('warns of classes that may be meant as one, or as two', () => {
    expect(withResponse(labelled([0.3, 0.1 + 0.2, 1])).warnings[0]).toContain('differ only by rounding');
    expect(withResponse(labelled(['1.1', '1.10', '2'])).warnings[0]).toContain('are one number');
    expect(withResponse(labelled(['no', 'No', 'yes'])).warnings[0]).toContain('differ only in case');
  });

  test('predicts the rows that it excluded as missing', () => {
    const model = fit('y ~ x', { x: [0, ...data.x], y: [null, ...data.y] }, { missing: 'exclude' });
    expectClose(model.predict(), [new Array(3).fill(Number.NaN), ...plain.predict().toArray()]);
  });

  test('refuses what has no classes to fit', () => {
    expectRefusal(() => withResponse(labelled(['a', 'a', 'a'])), 'ERR_DATA', 'two classes or more', "'a'");
    expectRefusal(() => withResponse(data.y, { weights: data.y.map(() => 0) }), 'ERR_DATA', 'weight');
    expectRefusal(() => withResponse(data.y.map((y) => new Date(y * 864e5))), 'ERR_DATA', 'dates');
    expectRefusal(() => fit('y ~ 1', { y: range(1001) }), 'ERR_TOO_LARGE', '1000 classes', 'lm');
    expectRefusal(
      () => fit('y ~ factor(x)', { x: range(6000), y: range(6000).map((i) => i % 2) }),
      'ERR_TOO_LARGE',
      '5000',
    );
  });

  test('refuses a saved model whose parts disagree', () => {
    expectRefusal(() => modelFromJSON({ ...plain.toJSON(), classes: ['a', 'b'] }), 'ERR_FILE_FORMAT', 'names');
    expectRefusal(() => modelFromJSON({ ...plain.toJSON(), classes: ['a'] }), 'ERR_FILE_FORMAT', 'classes');
    expectRefusal(() => modelFromJSON(plain.toJSON()).predict(), 'ERR_VALUE', 'saved');
  });

  test('saves compactly, and with weights that are no counts', () => {
    const model = withResponse(data.y, { weights: data.x.map(() => 0.001) });
    const opened = modelFromJSON(JSON.stringify(model.toJSON({ compact: true })));
    expect(opened).toMatchObject({ nobs: model.nobs, dfResidual: model.dfResidual, classes: model.classes });
    expect(opened.predict(data).toArray()).toEqual(model.predict().toArray());
  });

  test('selects terms from a wider scope, and compares models by any covariance', () => {
    const coded = { ...data, y: labelled([3, 5, 9]) };
    const [none, some] = ['y ~ 1', 'y ~ x'].map((formula) => fit(formula, coded));
    expect(step(none, coded, { scope: '~ x + z + g', k: 10 }).names).toEqual(some.names);
    expectClose(some.anova().rows[1].deviance, none.deviance - some.deviance, 1e-10);
    expect(some.anova().rows[1].residualDf).toBe(some.dfResidual);
    const robust = ['y ~ 1', 'y ~ x'].map((formula) => fit(formula, coded, { vcov: 'HC1' }));
    expectClose(anova(...robust).rows[1].pValue, robust[1].anova({ type: 2 }).rows[0].pValue, 1e-8);
  });

  test('tests a hypothesis in names such as 2:x and 1|2', () => {
    const [a, b] = [1, plain.rank - 1];
    const covariance = plain.vcov();
    const variance = covariance.get(a, a) + covariance.get(b, b) - 2 * covariance.get(a, b);
    const { statistic } = linearHypothesis(plain, `${plain.names[a]} = ${plain.names[b]}`);
    expectClose(statistic, (plain.coefficients[a] - plain.coefficients[b]) ** 2 / variance, 1e-10);
    expectRefusal(() => emmeans(fit('y ~ g', data), 'g'), 'ERR_VALUE', plain.kind);
  });

  test('takes clustered errors as its own', () => {
    const clustered = { ...data, id: range(400).map((i) => i % 40) };
    const model = fit('y ~ x', clustered, { vcov: { cluster: 'id' } });
    expectClose(model.vcov(), plain.vcov({ type: { clusterBy: clustered.id } }), 1e-12);
    expect(String(modelFromJSON(model.toJSON()).summary())).toMatch(/Standard errors: .*id/);
  });

  test('has an async twin, which reports progress and can be cancelled', async () => {
    const large = simulated(50_000);
    const progress: number[] = [];
    const model = await fit.async('y ~ x + g', large, { onProgress: (done) => progress.push(done) });
    expect(model.toJSON()).toEqual(fit('y ~ x + g', large).toJSON());
    expect(progress.length).toBeGreaterThan(3);
    const control = new AbortController();
    const onProgress = (done) => done > 0.3 && control.abort();
    expect((await rejectionOf(fit.async('y ~ x + g', large, { signal: control.signal, onProgress }))).name).toBe(
      'AbortError',
    );
  });
});

describe('multinom', () => {
  const plain = multinom('y ~ x', data);
  const counts = (columns) => Matrix.from(data.y.map((y) => columns.map((k) => Number(y === k))));

  test('takes counts, and leaves out an empty column', () => {
    const model = multinom('Y ~ x', { x: data.x, Y: counts([0, 7, 1, 2]) });
    expect(model.classes).toEqual(['1', '3', '4']);
    expect(model.warnings[0]).toContain("'2'");
    expectClose(model.coefficients, plain.coefficients, 1e-10);
    expectRefusal(() => multinom('cbind(a, b) ~ 1', { a: [1, 2], b: [3, -1] }), 'ERR_DATA', 'negative', '-1', 'row 1');
  });

  test('gives log odds against the first class', () => {
    const [, , intercept, slope] = plain.coefficients;
    const [first, , last] = plain.predict({ x: [2] }, { type: 'link' }).toArray()[0];
    expectClose([first, last], [0, intercept + 2 * slope]);
  });

  test('says what it does with an offset of another width', () => {
    expect(multinom('y ~ x + offset(z)', data).warnings[0]).toContain("every class against '0'");
    expectRefusal(() => multinom('y ~ offset(cbind(x, z))', data), 'ERR_SHAPE', '3 classes', 'got 2');
    expectRefusal(() => multinom('y ~ 0', data), 'ERR_FORMULA', 'intercept');
  });
});

describe('polr', () => {
  const warningsOf = (y, formula = 'y ~ x') => polr(formula, { x: data.x, y }).warnings;

  test('says which order it took where that is a guess', () => {
    for (const y of [labelled(RATINGS), factor(labelled(RATINGS))])
      expect(warningsOf(y)[0]).toContain("'high' < 'low' < 'medium'");
    expect(warningsOf(labelled(RATINGS), "ordered(y, levels = c('low', 'medium', 'high')) ~ x")).toEqual([]);
    expect(warningsOf(factor(labelled(['a', 'b', 'c']), { ordered: true }))).toEqual([]);
    expect(warningsOf(data.y, 'factor(y) ~ x')).toEqual([]);
    expect(warningsOf(labelled(['1', '2', '10']), 'factor(y) ~ x')[0]).toContain("'1' < '10' < '2'");
  });

  test('keeps an intercept whatever the formula says', () => {
    const model = polr('y ~ g - 1', data);
    expect(model.warnings).toEqual([expect.stringContaining('intercept'), expect.stringContaining('gc')]);
    expectClose(model.predict(data), polr('y ~ g', data).predict(), 1e-10);
  });

  test('gives cumulative logits', () => {
    const model = polr('y ~ x', data);
    const [slope, low, high] = model.coefficients;
    expect(model.predict({ x: [2] }, { type: 'link' }).toArray()).toEqual([
      [low - 2 * slope, high - 2 * slope, Infinity],
    ]);
  });

  test('suggests a coefficient for the name of a term', () =>
    expectRefusal(() => polr('y ~ x + g', data).confint(0.95, { terms: ['g'] }), 'ERR_VALUE', "'gb'"));

  test('refuses counts, and other links', () => {
    expectRefusal(() => polr('cbind(x, z) ~ 1', data), 'ERR_DATA', 'weights');
    expectRefusal(() => polr('y ~ x', data, { link: 'log' }), 'ERR_VALUE', 'cloglog');
  });
});
