import { drop1, lm, Matrix, mlm, modelFromJSON, step, update } from 'eigenstat';
import { describe, expect, test } from 'vitest';
import { range } from '../support/arithmetic.js';
import { expectClose, expectRefusal } from '../support/assertions.js';
import { referenceCases } from '../support/reference.js';
import { towns } from './towns.js';

const firstRows = (data) => Object.fromEntries(Object.entries(data).map(([name, cells]) => [name, cells.slice(0, 3)]));

test.each(referenceCases('models/mlm'))("has R's numbers and table: %s", (_, { formula, data, options, expected }) => {
  const fit = mlm(formula, data, options);
  expect(fit.responses).toEqual(expected.responses);
  expectClose(fit.coefficients.toArray(), expected.coefficients, 1e-10);
  expectClose(fit.predict(firstRows(data)).toArray(), expected.predictions, 1e-10);
  for (const [k, { se }] of fit.models.entries()) expectClose(se, expected.se[k], 1e-8);
  expect(String(fit)).toContain(expected.table);
});

function expectAsLm(model, alone) {
  expect([model.names, model.rank, model.nobs, model.warnings]).toEqual([
    alone.names,
    alone.rank,
    alone.nobs,
    alone.warnings,
  ]);
  for (const name of ['coefficients', 'se', 'residuals']) expectClose(model[name], alone[name], 1e-9);
  expectClose([model.summary().rSquared, model.aic()], [alone.summary().rSquared, alone.aic()], 1e-9);
  const sums = (one) => one.anova().rows.map(({ sumSq }) => sumSq);
  expectClose(sums(model), sums(alone), 1e-9);
}

describe.each([
  ['a narrow design', 1200, 'x + arm + offset(z)'],
  ['close columns', 1200, 'x + closer'],
  ['an absorbed factor', 1200, 'x + town + size'],
  ['two large factors', 1200, 'job + x + town'],
  ['many rows', 40_000, 'x + arm'],
])('with %s', (_, rows, side) => {
  test.each([undefined, 'gaps'])("each response's model is lm's, with the weights %s", (weights) => {
    const data = towns(rows);
    for (const responses of [
      ['y', 'count'],
      ['time', 'y', 'w'],
    ]) {
      const { models } = mlm(`cbind(${responses}) ~ ${side}`, data, { weights });
      for (const [k, response] of responses.entries())
        expectAsLm(models[k], lm(`${response} ~ ${side}`, data, { weights }));
    }
  });
});

test('takes a matrix of more responses than rows, and than one batch holds', async () => {
  const [Y, x] = [Matrix.random(20, 150, { seed: 1 }), range(20)];
  const fit = await mlm.async('Y ~ x', { Y, x });
  expect(fit.responses).toEqual(range(150).map((k) => `Y${k + 1}`));
  for (const k of [0, 63, 64, 149]) expectAsLm(fit.models[k], lm('y ~ x', { y: Y.col(k).toFloat64Array(), x }));
  expect(fit.coefficients.data).toEqual(mlm('Y ~ x', { Y, x }).coefficients.data);
});

const small = { a: [1, 3, 4, 8, 7], b: [9, 7, null, 2, 3], x: [1, 2, 3, 4, 6], g: ['p', 'q', 'p', 'q', 'p'] };

test('names a response by its expression, and gives each model a formula of its own', () => {
  const fit = mlm('cbind(log(a), b) ~ .', small);
  expect(fit.responses).toEqual(['log(a)', 'b']);
  expect(fit.models.map(({ nobs }) => nobs)).toEqual([4, 4]);
  expect(String(fit.summary())).toMatch(
    /^Response log\(a\) :\n\nCall:\nlm\(formula = log\(a\) ~ x \+ g\)\n.*\n\n\nResponse b :/s,
  );
  expect(fit.predict().col(1).toFloat64Array()).toEqual(fit.models[1].fittedValues);
  expect(mlm('a ~ x', small).responses).toEqual(['a']);
});

test('says which response a warning is about, unless it is about all', () => {
  expect(mlm('cbind(a, exact = 3 * x) ~ x + I(-x)', small).warnings).toEqual([
    'not estimated, being aliased with other columns: I(-x)',
    'exact: essentially perfect fit: the summary may be unreliable',
  ]);
});

test('is saved whole, or a model at a time', () => {
  const fit = mlm('cbind(a, b) ~ x + g', small);
  const saved = modelFromJSON(JSON.stringify(fit));
  const seen = (one) => [one.kind, String(one), one.responses, one.predict(small).toArray(), JSON.stringify(one)];
  expect(seen(saved)).toEqual(seen(fit));
  expect(modelFromJSON(fit.models[1].toJSON()).predict(small)).toEqual(fit.models[1].predict(small));
  for (const models of [[], [fit.models[0].toJSON(), lm('b ~ x', small).toJSON()], [1, 2]])
    expectRefusal(() => modelFromJSON({ ...fit.toJSON(), models }), 'ERR_FILE_FORMAT');
});

test("each model takes the fitter's covariance, and can be refitted by itself", () => {
  const [data, options] = [towns(), { weights: 'w', vcov: { cluster: 'town' } }];
  const model = mlm('cbind(count, log(y + 9)) ~ x + job + town + size', data, options).models[1];
  const alone = lm('log(y + 9) ~ x + job + town + size', data, options);
  for (const numbers of [
    (one) => one.se,
    (one) => update(one, '. ~ . - town + z', data).se,
    (one) => step(one, data).coefficients,
    (one) => drop1(one).rows.map(({ deviance }) => deviance),
  ])
    expectClose(numbers(model), numbers(alone), 1e-7);
  expectRefusal(() => update(model, 'cbind(y, count) ~ .', data), 'ERR_VALUE', /one response/);
});

test('is named by lm, and refuses labels', () => {
  expectRefusal(() => lm('cbind(a, b) ~ x', small), 'ERR_DATA', 'mlm');
  expectRefusal(() => mlm('g ~ x', small), 'ERR_DATA', 'g', 'numeric');
});

test('is updated whole, with its options, into models that can be updated in turn', () => {
  const data = { a: [1, 3, 4, 8, 7], b: [9, 7, 7, 2, 4], x: [1, 2, 3, 4, 5], z: [0, 1, 1, 0, 3], w: [1, 2, 1, 3, 1] };
  const options = { weights: 'w', vcov: 'HC1' };
  const larger = update(mlm('cbind(a, b) ~ x', data, options), '. ~ . + z', data);
  expect(JSON.stringify(larger)).toBe(JSON.stringify(mlm('cbind(a, b) ~ x + z', data, options)));
  expectClose(update(larger.models[1], '. ~ . - x', data).se, lm('b ~ z', data, options).se, 1e-10);
  expect(update(mlm('cbind(a, b) ~ .', data), '. ~ . - w', data).names).toEqual(['(Intercept)', 'x', 'z']);
  expectRefusal(() => drop1(larger), 'ERR_TYPE', 'models[0]');
});
