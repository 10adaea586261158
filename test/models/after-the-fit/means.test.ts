import { emmeans, glm, lm, lmStream, Matrix, modelFromJSON, tukeyHSD } from 'eigenstat';
import { describe, expect, test } from 'vitest';
import { range } from '../../support/arithmetic.js';
import { expectClose, expectRefusal } from '../../support/assertions.js';
import { field, mean, sample, withEmptyCell } from './samples.js';

const data = sample();
const LEVELS = ['a', 'b', 'c'];
const estimates = (...args: Parameters<typeof emmeans>) => field(emmeans(...args), 'estimate');
const reopened = (model) => modelFromJSON(JSON.stringify(model));
const predictions = (model, held) => model.predict(LEVELS.map((g) => ({ g, ...held })));

describe('emmeans', () => {
  test('holds a column at its mean over the rows that were used, whatever is written to the data later', () => {
    const own = { ...data, x: Float64Array.from(data.x), y: data.y.map((value, i) => (i < 9 ? null : value)) };
    const model = lm('y ~ g + log(x) + poly(z, 2)', own, { subset: 'id != 7' });
    own.x.fill(1);
    const kept = (values) => mean(values.filter((_, i) => i >= 9 && data.id[i] !== 7));
    expectClose(estimates(model, 'g'), predictions(model, { x: kept(data.x), z: kept(data.z) }));
  });

  test('takes numeric text, dates and matrices at their means', () => {
    const day = data.id.map((id) => new Date(Date.UTC(2024, 0, 1 + id * id)));
    const pair = data.x.map((x, i) => [x * x, data.z[i]]);
    const model = lm('y ~ g + log(price) + as.numeric(day) + pair', { ...data, price: data.x.map(String), day, pair });
    const held = { price: mean(data.x), day: new Date(mean(day.map(Number))) };
    const expected = model.predict({
      g: LEVELS,
      price: LEVELS.map(() => held.price),
      day: LEVELS.map(() => held.day),
      pair: Matrix.from(LEVELS.map(() => [0, 1].map((j) => mean(pair.map((row) => row[j]))))),
    });
    expectClose(estimates(model, 'g'), expected, 1e-9);
    expectClose(estimates(reopened(model), 'g'), expected, 1e-9);
  });

  test.each([
    "relevel(g, 'c')",
    "factor(g, labels = c('p', 'q', 'r'))",
    "I(g == 'b') + I(g == 'c')",
    'C(factor(g), sum)',
  ])('does not depend on writing g as %s', (term) =>
    expectClose(estimates(reopened(lm(`y ~ ${term} + h`, data)), 'g'), estimates(lm('y ~ g + h', data), 'g')),
  );

  test('names a number in factor() either way, and labels dates', () => {
    const model = lm('y ~ factor(id) + factor(day)', {
      ...data,
      day: data.hit.map((k) => new Date(Date.UTC(2024, 0, 1 + k))),
    });
    expect(emmeans(model, 'factor(id)').rows).toEqual(emmeans(model, 'id').rows);
    expect(emmeans(model, 'id').pairs().rows[0].contrast).toBe('id0 - id1');
    expect(field(emmeans(model, 'day'), 'levels')).toEqual([{ day: '2024-01-01' }, { day: '2024-01-02' }]);
  });

  test('averages forty factors without their grid of 3⁴⁰ cells', () => {
    const rows = range(400);
    const columns = range(40).map((j) => [
      `f${j}`,
      rows.map((i) => LEVELS[Math.floor(1000 * Math.abs(Math.sin(i * (j + 1.1)))) % 3]),
    ]);
    const table = { y: rows.map(Math.cos), ...Object.fromEntries(columns) };
    const summed = lm('y ~ .', table, { contrasts: Object.fromEntries(columns.map(([name]) => [name, 'sum'])) });
    expectClose(estimates(lm('y ~ .', table), []), [summed.coefficients[0]], 1e-10);
  });

  test.each([
    ['y ~ g * h', {}],
    ['y ~ g * h', { contrasts: { g: 'helmert' } }],
    ['y ~ g * h', { method: 'svd' }],
    ['y ~ interaction(g, h, drop = TRUE)', {}],
  ])('gives NaN for what an empty cell leaves unknown: %s %j', (formula, options) => {
    const holed = withEmptyCell();
    const cell = (g, h) => mean(holed.y.filter((_, i) => holed.g[i] === g && holed.h[i] === h));
    const [a, b] = ['a', 'b'].map((g) => (cell(g, 'u') + cell(g, 'v')) / 2);
    const means = emmeans(reopened(lm(formula, holed, options)), 'g');
    expectClose(field(means, 'estimate'), [a, b, Number.NaN], 1e-10);
    expectClose(field(means.pairs(), 'estimate'), [a - b, Number.NaN, Number.NaN], 1e-10);
  });

  test('can compare means that are not estimable themselves, and is not misled by units', () => {
    const holed = withEmptyCell();
    const means = emmeans(lm('y ~ g * h + factor(hit)', holed), 'hit');
    expect(field(means, 'estimate')).toEqual([Number.NaN, Number.NaN]);
    expect(means.pairs().rows[0].stdError).toBeGreaterThan(0);
    const twice = lm('y ~ g + I(1e9 * x) + I(1e-9 * x + 1e-9)', data);
    expectClose(estimates(twice, 'g'), estimates(lm('y ~ g + x', data), 'g'), 1e-10);
  });

  test('finds the empty cell of a factor that is absorbed', () => {
    const rows = range(4000);
    const wide = {
      y: rows.map((i) => Math.sin(i * i)),
      g: rows.map((i) => `g${100 + (i % 80)}`),
      h: rows.map((i) => i % 80 > 0 && i % 3 === 0),
    };
    const means = emmeans(lm('y ~ g * h', wide), 'g');
    const cell = (g, h) => mean(wide.y.filter((_, i) => i % 80 === g && wide.h[i] === h));
    expectClose(
      field(means, 'estimate'),
      range(80).map((g) => (g === 0 ? Number.NaN : (cell(g, true) + cell(g, false)) / 2)),
      1e-9,
    );
    expectClose(
      field(means, 'stdError').slice(1),
      field(emmeans(lm('y ~ g * h', wide, { subset: "g != 'g100'" }), 'g'), 'stdError'),
      0.01,
    );
  });

  test('says where it averages over an interaction', () => {
    expect(emmeans(lm('y ~ g * h', data), 'g').warnings).toEqual([
      expect.stringMatching(/depends on h.*averaged over an interaction/),
    ]);
    expect(emmeans(lm('y ~ g * x', data), 'g').pairs().warnings).toEqual([
      expect.stringMatching(/only at the mean of x/),
    ]);
    expect(emmeans(lm('y ~ g * h + x', data), 'g', { by: 'h' }).warnings).toEqual([]);
    expect(emmeans(lm('y ~ g * x', data), 'g', { at: { x: 2 } }).warnings).toEqual([]);
  });

  test('weights the distinct values that cut() is given, as R does, and keeps many out of a saved model', () => {
    const many = sample(150);
    const model = lm('y ~ g + cut(x, 3)', many);
    const means = emmeans(model, 'g');
    expectClose(
      field(means, 'estimate'),
      LEVELS.map((g) => mean(model.predict(many.x.map((x) => ({ g, x }))))),
    );
    expect(means.warnings).toEqual([expect.stringContaining('distinct values')]);
    expectRefusal(() => emmeans(reopened(model), 'g'), 'ERR_VALUE', /at to give values for 'x'/);
  });

  test('replaces an offset on request', () => {
    for (const [formula, offset] of [['id ~ g + offset(log(z))'], ['id ~ g', data.z.map(Math.log)]]) {
      const model = glm(formula, data, { family: 'poisson', offset });
      const total = (values, g) => mean(values.filter((_, i) => data.g[i] === g));
      expectClose(
        estimates(model, 'g', { offset: 0, type: 'response' }),
        LEVELS.map((g) => total(data.id, g) / total(data.z, g)),
        1e-7,
      );
    }
  });

  test.each([
    ['log(y, 2)', (x) => 2 ** x],
    ['log10(1 + y)', (x) => 10 ** x - 1],
    ['2 * sqrt(y - 1)', (x) => (x / 2) ** 2 + 1],
    ['asin(sqrt(y / 10))', (x) => Math.sin(x) ** 2],
  ])('undoes %s', (response, inverse) => {
    const model = lm(`${response} ~ g`, data);
    const [link, ours] = [emmeans(model, 'g').rows[0], emmeans(model, 'g', { type: 'response' }).rows[0]];
    const slope = (inverse(link.estimate + 1e-6) - inverse(link.estimate - 1e-6)) / 2e-6;
    expectClose(
      [ours.estimate, ours.lower, ours.stdError],
      [inverse(link.estimate), inverse(link.lower), slope * link.stdError],
      1e-8,
    );
  });

  test('says where it cannot undo the response', () => {
    expect(emmeans(lm('I(y^2) ~ g', data), 'g', { type: 'response' }).warnings).toEqual([
      expect.stringContaining('I(y^2)'),
    ]);
  });

  test('needs the option at for the numbers of a streamed model', async () => {
    const model = await lmStream('y ~ g + log(x)', () => [data]);
    expectRefusal(() => emmeans(model, 'g'), 'ERR_VALUE', /values for 'x'/);
    expectClose(estimates(model, 'g', { at: { x: 2 } }), predictions(model, { x: 2 }));
  });

  test('follows clusters, and is plain in JSON', () => {
    const model = lm('y ~ h + x', data, { vcov: { cluster: 'id' } });
    const [pair] = emmeans(model, 'h').pairs().rows;
    const { stdError, pValue } = model.tidy()[1];
    expectClose([pair.df, pair.stdError, pair.pValue], [7, stdError, pValue]);
    const means = emmeans(model, 'h');
    expect(JSON.parse(JSON.stringify(means))).toEqual({ rows: means.rows, warnings: model.warnings });
  });

  test('keeps a column named __proto__ as a name', () => {
    const table = Object.fromEntries([
      ['y', data.y],
      ['__proto__', data.h],
    ]);
    expect(JSON.stringify(emmeans(lm('y ~ `__proto__`', table), '__proto__').rows[0].levels)).toBe('{"__proto__":"u"}');
  });

  test.each([
    ['G', {}, /did you mean 'g'/],
    ['g:h', {}, /as an array/],
    [['g', 'g'], {}, /once/],
    ['g', { by: 'g' }, /in both/],
    ['g', { at: { h: 'w' } }, /among the levels/],
    ['g', { at: { x: Number.NaN } }, /finite/],
    ['g', { at: { x: [] } }, /at least one/],
    ['g', { level: 95 }, /between 0 and 1/],
  ])('refuses %j with %j', (factors, options, message) => {
    expectRefusal(() => emmeans(lm('y ~ g + h + x', data), factors, options), 'ERR_VALUE', 'emmeans', message);
  });

  test('refuses a compact model, a damaged grid and a lone mean to compare', () => {
    const model = lm('y ~ g + x', data);
    expectRefusal(
      () => emmeans(modelFromJSON(model.toJSON({ compact: true })), 'g', { at: { x: 1 } }),
      'ERR_VALUE',
      'compact',
    );
    expectRefusal(
      () => modelFromJSON({ ...model.toJSON(), grid: { inputs: [{ name: 'x', numbers: [] }] } }),
      'ERR_FILE_FORMAT',
      /grid/,
    );
    expectRefusal(() => emmeans(model, 'x').pairs(), 'ERR_VALUE', /at least 2 means/);
  });
});

describe('tukeyHSD', () => {
  test('warns only where the order of the terms matters', () => {
    expect(tukeyHSD(lm('y ~ g + h', sample(50)), 'g').warnings).toEqual([expect.stringContaining('unbalanced')]);
    expect(tukeyHSD(lm('y ~ g', data), 'g').warnings).toEqual([]);
    const balanced = { ...data, h: data.id.map((id) => id % 2 === 0) };
    expect(tukeyHSD(lm('y ~ g + h', balanced), 'g').warnings).toEqual([]);
    expect(tukeyHSD(lm('y ~ g * h', balanced), 'h:g').rows[0].contrast).toBe('b:FALSE-a:FALSE');
  });

  test('compares marginal means where R has no sound answer', () => {
    for (const model of [
      lm('y ~ g + h', data, { weights: 'z' }),
      lm('y ~ g + h', data, { vcov: 'HC3' }),
      reopened(lm('y ~ g + x', data)),
    ]) {
      const [ours, pairs] = [tukeyHSD(model, 'g'), emmeans(model, 'g').pairs()];
      expectClose(
        field(ours, 'lower'),
        field(pairs, 'upper').map((upper) => -upper),
      );
      expect(ours.warnings).toEqual([expect.stringContaining('marginal means')]);
    }
  });

  test('refuses a number, an unknown term and a glm', () => {
    expectRefusal(() => tukeyHSD(lm('y ~ id', data), 'id'), 'ERR_VALUE', /fit factor\(id\)/);
    expectRefusal(() => tukeyHSD(lm('y ~ g', data), 'h'), 'ERR_VALUE', /one of the model's \(g\)/);
    expectRefusal(() => tukeyHSD(glm('y ~ g', data), 'g'), 'ERR_VALUE', /kind 'glm'.*emmeans/);
  });
});

describe('what emmeans reports', () => {
  test.each([
    ['gaussian', 57],
    ['Gamma', 57],
    ['quasipoisson', Number.POSITIVE_INFINITY],
    ['inverse.gaussian', Number.POSITIVE_INFINITY],
  ] as const)("the %s family has R's degrees of freedom, under any covariance", (family, df) => {
    for (const vcov of ['classical', 'HC1'] as const) {
      const model = glm('y ~ g', data, { family, vcov });
      for (const means of [emmeans(model, 'g'), emmeans(reopened(model), 'g')])
        expect([...field(means, 'df'), ...field(means.pairs(), 'df')]).toEqual(new Array(6).fill(df));
    }
  });

  test('a warning counts the means that are not estimable', () => {
    expect(String(emmeans(lm('y ~ g * h', withEmptyCell()), 'g'))).toContain('do not determine 1 of the 3 means');
  });

  test('a compact model is refused for its lack of a covariance, and not asked for values', () => {
    const compact = modelFromJSON(lm('y ~ g + x', data).toJSON({ compact: true }));
    expectRefusal(() => emmeans(compact, 'g'), 'ERR_VALUE', 'compact');
  });

  test.each([
    [380, '4.12'],
    [400, '4.123'],
  ])('a mean of %d standard errors prints as %s, as in R', (ratio, text) => {
    const y = [-1, 1].map((sign) => 4.1234 * (1 + sign / ratio));
    expect(String(emmeans(lm('y ~ 1', { y }), []))).toContain(` ${text} `);
  });
});

test('tukeyHSD finds a factor by the name of its column', () => {
  const model = lm('y ~ factor(id) * h', data);
  expect(tukeyHSD(model, 'id').rows).toEqual(tukeyHSD(model, 'factor(id)').rows);
  expect(tukeyHSD(model, 'h:id').rows).toEqual(tukeyHSD(model, 'factor(id):h').rows);
});
