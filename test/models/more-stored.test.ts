import { readFileSync } from 'node:fs';
import { glm, glmNb, mlm, modelFromJSON, nls } from 'eigenstat';
import { expect, test } from 'vitest';
import { expectClose } from '../support/assertions.js';

const data = { y: [0, 7, 1, 0, 12, 2, 30, 3], x: [1, 2, 3, 4, 5, 6, 7, 8], g: [...'pqpqqpqp'] };

const cells = (predictions) => predictions.data ?? predictions;

// Never write these files again: they stand for what users have stored.
test.each([
  ['glm-nb', () => glmNb('y ~ x + g', data)],
  ['quasi', () => glm('y ~ x', data, { family: 'quasi', variance: 'mu^2', link: 'log' })],
  ['mlm', () => mlm('cbind(y, log(x)) ~ g', data)],
  ['nls', () => nls('y ~ (a + b * (g == "q")) * exp(c * x / max(x))', data, { start: { a: 1, b: 1, c: 1 } })],
])('the stored model %s opens, and is the model that is fitted today', (name, fit) => {
  const text = readFileSync(new URL(`./stored/${name}-version-2.json`, import.meta.url), 'utf8');
  const [stored, model] = [modelFromJSON(text), fit()];
  expect([stored.kind, stored.names]).toEqual([model.kind, model.names]);
  expectClose(cells(stored.predict(data)), cells(model.predict(data)), 1e-6);
  const table = (one) => /(Coefficients|Parameters):.*?\n\n/s.exec(String(one.summary()))?.[0];
  expect(table(stored)).toBe(table(model));
  expect(stored.theta?.toFixed(5)).toBe(model.theta?.toFixed(5));
});
