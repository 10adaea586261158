import { cvGlmnet, glmnet } from 'eigenstat';
import { expect, test } from 'vitest';
import { simulate } from '../models/glmnet/support.js';
import { expectClose } from '../support/assertions.js';
import { cellsOf, expectFailure, workplace } from './run.js';

const { x, y } = simulate({ family: 'binomial', p: 2 });
const [a, b] = x.transpose().toArray();
const data = { a, b, y };
const fresh = { a: [1, null], b: [-1, 0] };
const FILES = {
  'd.csv': `a,b,y\n${a.map((value, i) => `${value},${b[i]},${y[i]}\n`).join('')}`,
  'new.csv': 'b,a\n-1,1\n0,NA\n',
  'matrix.json': JSON.stringify(glmnet(x, y, { names: ['a', 'b'], lambda: 0.01 })),
};
const FIT = ['glmnet', 'y ~ .', 'd.csv', '--family', 'binomial'];
const predicted = (text) => cellsOf(text).flat().slice(1).map(Number);

test('prints, plots and saves a path, from which predict needs a penalty', () => {
  const { attempt, run, read } = workplace(FILES);
  const path = glmnet('y ~ .', data, { family: 'binomial', alpha: 0.5, penaltyFactor: { a: 0 } });
  const flags = ['--alpha', '0.5', '--penalty-factor', 'a=0', '--save', 'm.json', '--plot', 'p.svg'];
  expect(run([...FIT, ...flags])).toBe(`${path}\n`);
  expect(read('p.svg')).toBe(path.plot());
  expectClose(
    predicted(run(['predict', 'm.json', 'new.csv', '--lambda', '0.02'])),
    path.predict(fresh, { lambda: 0.02 }),
  );
  const { status, stderr } = attempt(['predict', 'm.json', 'new.csv']);
  expect([status, stderr]).toEqual([2, expect.stringContaining('--lambda')]);
});

test('cross-validates, and predict then takes lambda1se', () => {
  const { attempt, run, read, json } = workplace(FILES);
  const cv = cvGlmnet('y ~ .', data, { family: 'binomial', folds: 4, seed: 3, measure: 'class' });
  const fit = [...FIT, '--folds', '4', '--seed', '3', '--measure', 'class'];
  const printed = run([...fit, '--save', 'm.json', '--plot', 'cv.svg', '--path-plot', 'p.svg']);
  expect(printed).toContain(`${cv}\n\nCoefficients that are not 0 at lambda = `);
  expect([read('cv.svg'), read('p.svg')]).toEqual([cv.plot(), cv.path.plot()]);
  const { lambdaMin, error } = cv;
  expect(json([...fit, '--at', 'min'])).toMatchObject({
    lambdaMin,
    error: [...error],
    coefficients: cv.selectedAt('min'),
  });
  const type = 'response';
  expectClose(predicted(run(['predict', 'm.json', 'new.csv', '--type', type])), cv.predict(fresh, { type }));
  expectFailure(attempt(['predict', 'm.json', 'new.csv', '--interval', 'confidence']), /--interval/);
});

test('takes the folds from a column, which the dot then leaves out', () => {
  const sites = `site,a,b,y\n${a.map((value, i) => `${'pqr'[i % 3]},${value},${b[i]},${y[i]}\n`).join('')}`;
  const { attempt, json } = workplace({ 'sites.csv': sites });
  const { error } = cvGlmnet('y ~ .', data, { foldId: a.map((_, i) => i % 3) });
  for (const formula of ['y ~ .', 'y ~ a + b'])
    expect(json(['glmnet', formula, 'sites.csv', '--fold-id', 'site']).error).toEqual([...error]);
  expectFailure(attempt(['glmnet', 'y ~ a', 'sites.csv', '--fold-id', 'sit']), /--fold-id.*site/);
});

test('predict finds the columns of a path that was fitted to a matrix by their names', () => {
  const expected = glmnet(x, y, { lambda: 0.01 }).predict([[1, -1]]);
  expectClose(predicted(workplace(FILES).run(['predict', 'matrix.json', 'new.csv'])), [...expected, Number.NaN]);
});

test('says what cannot be fitted', () => {
  expectFailure(workplace(FILES).attempt(['glmnet', 'y ~ a', 'd.csv', '--subset', 'y == 1']), /y is constant/);
});
