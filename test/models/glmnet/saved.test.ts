import { readFileSync } from 'node:fs';
import { cvGlmnet, glmnet, modelFromJSON } from 'eigenstat';
import { expect, test } from 'vitest';
import { expectClose, expectRefusal } from '../../support/assertions.js';
import { simulate } from './support.js';

const data = { y: [0, 7, 1, 0, 12, 2, 30, 3, 9], x: [1, 2, 3, 4, 5, 6, 7, 8, 9], g: [...'pqpqqpqpq'] };
const rows = data.x.map((value) => [value, value % 2]);
const stored = (name) => readFileSync(new URL(`../stored/${name}-version-2.json`, import.meta.url), 'utf8');

// Never write these files again: they stand for what users have stored.
test.each([
  ['glmnet', () => glmnet('y ~ scale(x) + g + offset(log(x))', data, { family: 'poisson', nlambda: 5 })],
  ['cv-glmnet', () => cvGlmnet(rows, data.y, { names: ['x', 'odd'], alpha: 0.5, lambda: [4, 1, 0.1], folds: 3 })],
])('the stored %s opens, and is what is fitted today', (name, fit) => {
  const [opened, model] = [modelFromJSON(stored(name)), fit()];
  const given = { ...data, odd: data.x.map((value) => value % 2) };
  expect([opened.kind, opened.names, String(opened)]).toEqual([model.kind, model.names, String(model)]);
  expectClose(opened.predict(given, { lambda: 0.5 }), model.predict(given, { lambda: 0.5 }), 1e-5);
});

test.each(['dense', 'sparse', 'factors'])('a cross-validation of %s columns reopens as it was', (form) => {
  const { x, operands, options } = simulate({ form, family: 'binomial', offset: true });
  const cv = cvGlmnet(...operands, options);
  const opened = modelFromJSON(JSON.stringify(cv));
  const seen = (one) => [one.toJSON(), one.plot(), one.path.plot(), one.predict(x, { offset: options.offset })];
  expect(seen(opened)).toEqual(seen(cv));
  expect(modelFromJSON(cv.path.toJSON({ compact: true })).devRatio).toEqual(cv.path.devRatio);
});

test('writing to the fields changes nothing that is saved', () => {
  const cv = cvGlmnet(rows, data.y, { folds: 3 });
  const before = JSON.stringify(cv);
  for (const field of [cv.lambda, cv.error, cv.errorSe, cv.path.lambda, cv.path.devRatio, cv.path.df]) field.fill(0);
  expect(JSON.stringify(cv)).toBe(before);
});

test('a wide path takes room only for the coefficients that are not 0', () => {
  const path = glmnet(...simulate({ n: 20, p: 5000 }).operands);
  expect(JSON.stringify(path).length).toBeLessThan(30 * path.df.reduce((sum, count) => sum + count + 3, 0));
});

test.each([
  ['path.lambda', [1, 4, 0.1]],
  ['path.lambda', []],
  ['path.starts', [0, 2, 1, 2]],
  ['path.intercepts', [1, 'NaN', 1]],
  ['path.columns', (columns) => columns.with(0, 2)],
  ['path.columns', (columns) => columns.with(-1, 0)],
  ['path.values', (values) => values.slice(1)],
  ['path.names', ['x', 'x']],
  ['path.family', 'cox'],
  ['path.kind', 'lm'],
  ['error', [1, 2]],
  ['errorSe', [1, -2, 1]],
  ['measure', 'auc'],
])('a damaged %s is refused', (place, damage) => {
  const json = JSON.parse(stored('cv-glmnet'));
  const [owner, key] = place.startsWith('path.') ? [json.path, place.slice(5)] : [json, place];
  owner[key] = typeof damage === 'function' ? damage(owner[key]) : damage;
  expectRefusal(() => modelFromJSON(json), 'ERR_FILE_FORMAT', `json.${place}`);
});
