import { coxph } from 'eigenstat';
import { expect, test } from 'vitest';
import { simulated } from '../models/cox/support.js';
import { expectClose } from '../support/assertions.js';
import { cellsOf, expectFailure, numbersOf, workplace } from './run.js';

const data = simulated(80);
const columns = Object.values(data);
const FILES = {
  'spells.csv': `${Object.keys(data)}\n${data.x.map((_, i) => `${columns.map((column) => column[i])}\n`).join('')}`,
  'new.csv': 'x,g\n1,a\nNA,b\n-1,c\n',
};
const FRESH = { x: [1, null, -1], g: [...'abc'] };
const FORMULA = 'Surv(start, stop, event) ~ x + strata(g) + cluster(id)';
const model = coxph(FORMULA, data, { ties: 'breslow' });
const fit = ['coxph', FORMULA, 'spells.csv', '--ties', 'breslow'];

test('coxph prints the summary, and saves a model that predicts survival', () => {
  const { attempt, run } = workplace(FILES);
  expect(run([...fit, '--save', 'cox.json']).trimEnd()).toBe(String(model.summary()).trimEnd());
  const predict = ['predict', 'cox.json', 'new.csv'];
  expectClose(numbersOf(cellsOf(run(predict)).slice(1)).flat(), model.predict(FRESH));
  const [header, ...rows] = cellsOf(run([...predict, '--times', '2,7.5']));
  expect(header).toEqual(['survival_2', 'survival_7.5']);
  expectClose(numbersOf(rows), model.survival(FRESH, [2, 7.5]));
  expect(attempt([...predict, '--times', '2', '--type', 'link']).stderr).toMatch(/--times without/);
  expectFailure(attempt([...predict, '--interval', 'confidence']), /--interval/);
});

test('coxph gives JSON', () => {
  const { events, concordance, deviance } = model;
  const { waldTest } = model.summary();
  expect(workplace(FILES).json(fit)).toMatchObject({ ties: 'breslow', events, concordance, deviance, waldTest });
});
