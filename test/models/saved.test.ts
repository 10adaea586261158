import { readFileSync } from 'node:fs';
import { inspect } from 'node:util';
import { glm, lm, modelFromJSON } from 'eigenstat';
import { describe, expect, test } from 'vitest';
import { range } from '../support/arithmetic.js';
import { expectClose, expectRefusal } from '../support/assertions.js';
import { reference } from '../support/reference.js';
import { some, towns } from './towns.js';

const study = (rows: number) => ({
  x: range(rows).map((i) => 2 + Math.sin(i)),
  group: range(rows).map((i) => 'abc'[i % 3]),
  count: range(rows).map((i) => (i * i) % 7),
});

describe.each([
  ['lm', (rows) => lm('count ~ poly(x, 2) * group + x', study(rows), { weights: 'x' })],
  ['glm', (rows) => glm('count ~ ns(x, df = 2) + group', study(rows), { family: 'quasipoisson', offset: 'log(x)' })],
])('a saved %s', (_, fit) => {
  const text = JSON.stringify(fit(40));

  test('prints, predicts and saves again exactly as the fitted one', () => {
    const [model, saved] = [fit(40), modelFromJSON(text)];
    const seen = (one) => [
      String(one),
      String(one.summary()),
      one.coef,
      one.warnings,
      one.predict(study(5), { type: 'response' }),
    ];
    expect(seen(saved)).toEqual(seen(model));
    expect(JSON.stringify(saved)).toBe(text);
  });

  test('does not grow with the rows', () => {
    expect(JSON.stringify(fit(4000)).length).toBeLessThan(1.1 * text.length);
  });

  test('opens after a byte-order mark', () => expect(JSON.stringify(modelFromJSON(`\ufeff${text}`))).toBe(text));

  test('needs data to predict', () => expectRefusal(() => modelFromJSON(text).predict(), 'ERR_VALUE', 'data'));

  test('is refused, by name, where any field is lost or spoilt', () => {
    for (const name of Object.keys(JSON.parse(text))) {
      for (const value of [undefined, null, {}, [[]]]) {
        // A streamed model lacks these too.
        if (['grid', 'nullSpace'].includes(name) && value === undefined) continue;
        expectRefusal(() => modelFromJSON({ ...JSON.parse(text), [name]: value }), 'ERR_FILE_FORMAT', name);
      }
    }
  });
});

test.each([
  ['\\"', 500_000],
  ['(a, ', 5000],
])('a call that repeats %j is printed in proportion', (part, times) => {
  const saved = { ...lm('y ~ x', { x: [1, 2, 3], y: [3, 5, 8] }).toJSON(), call: part.repeat(times) };
  expect(inspect(modelFromJSON(saved)).length).toBeLessThan(200 * saved.call.length);
});

test.each(['x + .', 'y ~ . +', 'y ~ (x', ''])('a model whose formula is %j is refused as it is opened', (formula) => {
  const saved = lm('y ~ x', { x: [1, 2, 3], y: [3, 5, 8] }).toJSON();
  const damaged = { ...saved, schema: { ...saved.schema, formula } };
  expectRefusal(() => modelFromJSON(damaged), 'ERR_FILE_FORMAT', 'schema.formula');
});

test('a model opens though the spaces added to its formula pass the limit of characters', () => {
  const name = 'x'.repeat(499_998);
  const saved = JSON.stringify(lm(`y~${name}`, { [name]: [1, 2, 3], y: [3, 5, 7] }));
  expect(modelFromJSON(saved).predict({ [name]: [4] })[0]).toBeCloseTo(9, 10);
});

test('text that is cut short, or of a later version, says so', () => {
  expectRefusal(() => modelFromJSON('{"format": "eigen'), 'ERR_FILE_FORMAT', 'JSON');
  expectRefusal(
    () => modelFromJSON({ format: 'eigenstat-model', version: 3 }),
    'ERR_FILE_FORMAT',
    'version 3',
    'upgrade',
  );
});

// Written by the release that began each version. Never write these files again: they stand for what users have stored.
describe.each(['lm-version-1', 'glm-version-1'])('the stored model %s', (name) => {
  test("opens, and gives R's coefficients and predictions", () => {
    const model = modelFromJSON(readFileSync(new URL(`./stored/${name}.json`, import.meta.url), 'utf8'));
    const { rows, coefficients, se, response } = reference('models/stored')[name];
    expectClose(model.coefficients, coefficients, 1e-8);
    expectClose(
      model.summary().coefficients.map((row) => row.stdError),
      se,
      1e-8,
    );
    expectClose(model.predict(rows, { type: 'response' }), response, 1e-8);
  });
});

describe.each(Object.entries(reference('models/stored-towns')))('the stored model %s', (name, expected) => {
  test("opens, and gives R's coefficients and predictions", () => {
    const model = modelFromJSON(readFileSync(new URL(`./stored/${name}.json`, import.meta.url), 'utf8'));
    const data = towns();
    data.X = data.x.map((x, i) => [x, data.z[i]]);
    if (name.startsWith('numeric-text')) data.size = data.size.map(String);
    expectClose(some(model.coefficients), expected.coefficients, 1e-8);
    expectClose(some(model.se), expected.se, 1e-8);
    expectClose(some(model.predict(data, { type: 'response' })), expected.response, 1e-8);
    if (model.kind === 'lm') expectClose(some(model.predictInterval(data).se), expected.predictedSe, 1e-8);
  });
});

describe('a model that is saved compactly', () => {
  const data = towns();
  const fit = (formula) => lm(formula, data, { contrasts: { town: 'sum' } });
  const compact = (model) => modelFromJSON(JSON.stringify(model.toJSON({ compact: true })));

  test('takes less than 100 characters for each coefficient', () => {
    const model = fit('y ~ town * arm');
    expect(JSON.stringify(compact(model)).length).toBeLessThan(100 * model.names.length);
  });

  test.each([
    ['lm', () => fit('y ~ town + x')],
    ['glm', () => glm('count ~ town + x', data, { family: 'quasipoisson' })],
  ])('is still the %s that it was', (kind, make) => {
    const seen = (one) => [one.kind, String(one.summary()), one.predict(data), one.confint(0.9, { method: 'wald' })];
    expect(make().kind).toBe(kind);
    expect(seen(compact(make()))).toEqual(seen(make()));
  });

  test('refuses what needs the covariance, and stays compact', () => {
    const saved = compact(fit('y ~ town'));
    expectRefusal(() => saved.vcov(), 'ERR_VALUE', 'compact');
    expectRefusal(() => saved.predictInterval(data), 'ERR_VALUE', 'compact');
    expect(saved.toJSON({ compact: false })).toMatchObject({ compact: true });
  });

  test('must be asked for by name', () => expectRefusal(() => fit('y ~ town').toJSON(true), 'ERR_TYPE', 'options'));
});

test.each([
  ['short', ({ diagonal }) => ({ diagonal: diagonal.slice(1) }), 'diagonal'],
  ['negative', ({ diagonal }) => ({ diagonal: diagonal.with(1, -1) }), 'diagonal'],
  ['of two terms', ({ diagonal }) => ({ diagonal: diagonal.with(1, 0).with(-1, 1) }), 'diagonal'],
  ['lost', () => ({ diagonal: [] }), 'root'],
  ['more than the rank', () => ({ rank: 3 }), 'diagonal'],
  [
    'for fewer names than columns',
    () => ({ names: ['a'], coefficients: [1], se: [1], rank: 1, root: [1], diagonal: [] }),
    'names',
  ],
])("an absorbed factor's variances are refused where they are %s", (_, change, field) => {
  const saved = lm('y ~ town + x', towns()).toJSON();
  expectRefusal(() => modelFromJSON({ ...saved, ...change(saved) }), 'ERR_FILE_FORMAT', field);
});
