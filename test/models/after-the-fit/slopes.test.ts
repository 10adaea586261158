import { avgSlopes, buildInfo, glm, glmStream, lm, modelFromJSON, setThreads } from 'eigenstat';
import { expect, test } from 'vitest';
import { expectClose, expectEachClose, expectError, expectRefusal, rejectionOf } from '../../support/assertions.js';
import { field, mean, sample, withEmptyCell } from './samples.js';

const data = sample();
const meanResponse = (model, rows) => mean(model.predict(rows, { type: 'response' }));

/** By central differences of predictions. */
function slopeOf(model, name: string, step = 1e-6) {
  const at = (shift) => meanResponse(model, { ...data, [name]: data[name].map((value) => value + shift) });
  return (at(step) - at(-step)) / (2 * step);
}

const FUNCTIONS = 'abs sqrt exp expm1 log log2 log10 log1p sin cos tan asin acos atan sinh cosh tanh asinh atanh'.split(
  ' ',
);

test.each([
  ...FUNCTIONS.map((name) => `${name}(x / 4)`),
  ...[
    'acosh(x + 1)',
    'I(-x^z)',
    'I(z^x)',
    'I(z / x - x * z)',
    'I((x + 0.01) %% z)',
    'I(7 %% x)',
    'atan2(x, z)',
    'atan2(z, x)',
  ],
  ...[
    'pmin(x, z + 1)',
    'pmax(x, z + 1)',
    'log(z, x + 1)',
    'log(x, 3)',
    'ifelse(z > 1, x^2, sqrt(x))',
    'I(pmax(x - 2, 0)^0.5)',
  ],
  ...[
    'poly(log(x), 4)',
    'poly(x, z, degree = 2)',
    'ns(x, 4)',
    'bs(x, 5):g',
    'scale(x)',
    'x * log(x) * g',
    'z + offset(x^2)',
  ],
])('differentiates %s', (term) => {
  const model = lm(`y ~ ${term}`, data);
  expectEachClose(field(avgSlopes(model, data, { variables: ['x'] }), 'estimate'), [slopeOf(model, 'x')], 1e-6);
});

test.each([
  ...['logit', 'probit', 'cloglog', 'cauchit'].map((link) => ['hit', 'binomial', link]),
  ...['log', 'inverse', 'sqrt', 'identity'].map((link) => ['y', 'Gamma', link]),
  ['y', 'inverse.gaussian', '1/mu^2'],
])('has the errors of the delta method for %s, %s, %s', (response, family, link) => {
  const model = glm(`${response} ~ log(x) * h + ns(z, 2)`, data, { family, link });
  const saved = model.toJSON();
  const at = (j, shift) =>
    field(
      avgSlopes(
        modelFromJSON({ ...saved, coefficients: saved.coefficients.with(j, saved.coefficients[j] + shift) }),
        data,
      ),
      'estimate',
    );
  const gradients = Array.from(model.se, (se, j) =>
    at(j, 1e-5 * se).map((high, i) => (high - at(j, -1e-5 * se)[i]) / (2e-5 * se)),
  );
  const v = model.vcov().toArray();
  const variance = (i) =>
    v.reduce(
      (total, row, j) => total + row.reduce((sum, cell, k) => sum + gradients[j][i] * cell * gradients[k][i], 0),
      0,
    );
  const ours = avgSlopes(model, data);
  expectEachClose(
    field(ours, 'stdError'),
    [0, 1, 2].map((i) => Math.sqrt(variance(i))),
    1e-7,
  );
  const [u, w] = ['u', 'v'].map((h) => meanResponse(model, { ...data, h: data.h.map(() => h) }));
  expectEachClose(field(ours, 'estimate'), [w - u, slopeOf(model, 'x'), slopeOf(model, 'z')], 1e-6);
});

test('is exact where a column spans many magnitudes', () => {
  const x = data.x.map((value) => 10 ** (6 * value - 12));
  const model = lm('y ~ log(x)', { ...data, x });
  expectEachClose(field(avgSlopes(model, { x }), 'estimate'), [
    model.coefficients[1] * mean(x.map((value) => 1 / value)),
  ]);
});

test('takes numeric text as numbers, and dates by the day', () => {
  const rows = data.y.map((y, i) => ({
    y,
    price: String(data.x[i]),
    day: new Date(Date.UTC(2024, 0, 1 + data.id[i])),
  }));
  const plain = avgSlopes(lm('y ~ poly(id, 2) + log(x)', data), data);
  expectEachClose(
    field(avgSlopes(lm('y ~ poly(day, 2) + log(price)', rows), rows), 'estimate'),
    field(plain, 'estimate'),
    1e-7,
  );
});

test('compares 0 with 1 by what was fitted, or by the data where a model was streamed', async () => {
  const options = { family: 'Gamma' } as const;
  const [model, streamed] = [
    glm('y ~ hit + factor(id > 3)', data, options),
    await glmStream('y ~ hit + factor(id > 3)', () => [data], options),
  ];
  const variables = ['hit'];
  const expected = avgSlopes(model, data, { variables });
  expect(field(expected, 'contrast')).toEqual(['1 - 0']);
  expectClose(
    field(avgSlopes(model, { ...data, hit: data.hit.map(() => 1) }, { variables }), 'estimate'),
    field(expected, 'estimate'),
  );
  expectClose(field(avgSlopes(streamed, data, { variables }), 'estimate'), field(expected, 'estimate'), 1e-8);
});

test("lists an offset's column by default only where it is in the formula, as R does", () => {
  const termsOf = (formula, offset?) =>
    field(avgSlopes(glm(formula, data, { family: 'poisson', offset }), data), 'term');
  expect([termsOf('id ~ x + offset(log(z))'), termsOf('id ~ x', 'log(z)')]).toEqual([['x', 'z'], ['x']]);
});

test('warns of steps and of rows that it leaves out', () => {
  const model = lm('y ~ x + I(x > 2)', data);
  const ours = avgSlopes(model, { x: [1, null, 3] });
  expectClose(field(ours, 'estimate'), [model.coef.x]);
  expect(ours.warnings).toEqual([expect.stringContaining('1 of the 3 rows'), expect.stringContaining('steps')]);
});

test('gives NaN for a change that would fill an empty cell', () => {
  const holed = withEmptyCell();
  const ours = avgSlopes(glm('y ~ g * h + x', holed, { family: 'Gamma' }), holed);
  expect(ours.rows.map(({ contrast, estimate }) => [contrast, Number.isNaN(estimate)])).toEqual([
    ['b - a', false],
    ['c - a', true],
    ['v - u', true],
    ['dY/dX', false],
  ]);
  expect(ours.warnings.at(-1)).toMatch(/not estimable.*g, h/);
});

test("keeps the clusters' t tests", () => {
  const model = lm('y ~ x', data, { vcov: { cluster: 'id' } });
  const [{ lower, pValue }] = avgSlopes(model, data).rows;
  expectEachClose([lower, pValue], [model.tidy()[1].lower, model.tidy()[1].pValue], 1e-10);
});

test('has the same bits on any threads and in the async form, which copies the data and can be cancelled', async () => {
  const large = sample(40_000);
  const own = { ...large, x: Float64Array.from(large.x), id: large.y.map((_, i) => `s${i % 17}`) };
  const model = glm('hit ~ ns(x, 3) * h + id', own, { family: 'binomial' });
  const expected = JSON.stringify(avgSlopes(model, own));
  const { threads } = buildInfo();
  setThreads(1);
  expect(JSON.stringify(avgSlopes(model, own))).toBe(expected);
  setThreads(threads);

  const controller = new AbortController();
  const cancelled = avgSlopes.async(model, own, { signal: controller.signal, onProgress: () => controller.abort() });
  expect(await rejectionOf(cancelled)).toHaveProperty('name', 'AbortError');
  const progress = [];
  const pending = avgSlopes.async(model, own, { onProgress: (done) => progress.push(done) });
  own.x.fill(0);
  own.h.fill('u');
  expect(JSON.stringify(await pending)).toBe(expected);
  expect([progress.length > 3, progress.at(-1)]).toEqual([true, 1]);
});

test('refuses unknown variables, unseen levels, infinite cells and an offset that was a vector', async () => {
  const model = lm('y ~ log(x) + g', data);
  expectRefusal(() => avgSlopes(model, data, { variables: ['z'] }), 'ERR_VALUE', /predictors of the model \(x, g\)/);
  expectRefusal(() => avgSlopes(model, { x: [1], g: ['d'] }), 'ERR_DATA', /'d'/);
  expectRefusal(() => avgSlopes(model, { x: [0], g: ['a'] }), 'ERR_NOT_FINITE', /log\(x\)/);
  expectRefusal(() => avgSlopes(model, []), 'ERR_DATA', /none among 0 rows/);
  expectError(
    await rejectionOf(avgSlopes.async(glm('id ~ x', data, { family: 'poisson', offset: data.z }), data)),
    'ERR_VALUE',
    'vector',
  );
});

test('warns where it averages over rows that the fit left out', () => {
  const gappy = { ...data, y: data.y.map((value, i) => (i < 5 ? null : value)) };
  const model = lm('y ~ x * z', gappy);
  expect(avgSlopes(model, gappy).warnings).toEqual([
    expect.stringContaining('over 60 rows, though the model was fitted to 55'),
  ]);
  expect(avgSlopes(model, { x: data.x.slice(5), z: data.z.slice(5) }).warnings).toEqual([]);
});
