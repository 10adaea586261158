import { feglm, feols, fepois } from 'eigenstat';
import { expect, test } from 'vitest';
import { panel, rowOf } from '../models/fixed/panel.js';
import { expectClose } from '../support/assertions.js';
import { cellsOf, expectFailure, numbersOf, workplace } from './run.js';

const data = panel();
const lines = [Object.keys(data), ...data.y.map((_, i) => Object.values(rowOf(data, i)))];
const FILES = {
  'panel.csv': `${lines.join('\n')}\n`,
  'new.csv': 'x,price,firm,year\n1,2,a0,2021\n0,1,c9,2020\n',
};

test('feols prints its table, and saves a model that predict takes', () => {
  const { attempt, run } = workplace(FILES);
  const formula = 'y ~ x | firm^year | price ~ z';
  const model = feols(formula, data, { vcov: { cluster: 'worker' } });
  const printed = run(['feols', formula, 'panel.csv', '--cluster', 'worker', '--save', 'model.json']);
  expect(printed.split(/\s+/).join(' ').trim()).toBe(String(model).split(/\s+/).join(' ').trim());
  const [, ...rows] = cellsOf(run(['predict', 'model.json', 'new.csv', '--unseen', 'missing']));
  const [expected] = model.predict([{ x: 1, price: 2, firm: 'a0', year: 2021 }]);
  expectClose(numbersOf(rows), [[expected], [Number.NaN]], 1e-10);
  expectFailure(attempt(['feols', 'y ~ x | firm[x]', 'panel.csv']), /varying slopes/);
});

test.each([
  ['fepois', [], fepois('count ~ x | worker', data)],
  [
    'feglm',
    ['--family', 'Gamma', '--link', 'log'],
    feglm('count ~ x | worker', data, { family: 'Gamma', link: 'log' }),
  ],
])('%s gives JSON', (name, flags, model) => {
  const record = workplace(FILES).json([name, 'count ~ x | worker', 'panel.csv', ...flags]);
  expect(record).toMatchObject({ effectSizes: model.effectSizes, nobs: model.nobs, converged: true });
  expectClose([record.coefficients[0].estimate, record.bic], [model.coef.x, model.bic()], 1e-10);
});
