import { glmer, lmer } from 'eigenstat';
import { expect, test } from 'vitest';
import { clinics, rowOf } from '../models/mixed/clinics.js';
import { expectClose } from '../support/assertions.js';
import { cellsOf, expectFailure, numbersOf, workplace } from './run.js';

const data = clinics();
const lines = [Object.keys(data), ...data.y.map((_, i) => Object.values(rowOf(data, i)))];
const FILES = {
  'clinics.csv': `${lines.join('\n')}\n`,
  'new.csv': 'x,arm,clinic,rater\n1,drug,c2,5\n0,placebo,c99,6\n',
  'fixed.csv': 'arm\ndrug\n',
};

test('lmer prints its summary, draws its effects, and saves a model that predict takes', () => {
  const { attempt, read, run } = workplace(FILES);
  const formula = 'y ~ arm + (x || clinic) + (1 | rater)';
  const model = lmer(formula, data, { reml: false });
  const printed = run(['lmer', formula, 'clinics.csv', '--no-reml', '--save', 'model.json', '--plot', 'effects.svg']);
  expect(printed.split(/\s+/).join(' ').trim()).toBe(String(model.summary()).split(/\s+/).join(' ').trim());
  expect(read('effects.svg')).toBe(model.plot());

  const predicted = (...args) => numbersOf(cellsOf(run(['predict', 'model.json', ...args])).slice(1)).flat();
  const rows = { x: [1, 0], arm: ['drug', 'placebo'], clinic: ['c2', 'c99'], rater: [5, 6] };
  expectClose(predicted('new.csv', '--unseen', 'population'), model.predict(rows, { unseen: 'population' }), 1e-10);
  expectClose(predicted('fixed.csv', '--no-random'), [model.coefficients[0]], 1e-10);
  expectFailure(attempt(['predict', 'model.json', 'new.csv']), /'c99'/);
});

test('glmer gives JSON with its variances and effects', () => {
  const formula = 'visits ~ x + (1 | clinic)';
  const model = glmer(formula, data, { family: 'poisson' });
  const record = workplace(FILES).json(['glmer', formula, 'clinics.csv', '--family', 'poisson']);
  expect(record).toMatchObject({ family: 'poisson', link: 'log', groupSizes: { clinic: 9 }, isSingular: false });
  expectClose([record.varCorr[0].sd[0], record.aic], [model.varCorr()[0].sd[0], model.aic()], 1e-10);
  expectClose(record.ranef.clinic.values, model.ranef().clinic.values, 1e-10);
});

test('the flags for random effects are refused for other models', () => {
  const { attempt, run } = workplace(FILES);
  run(['lm', 'y ~ x', 'clinics.csv', '--save', 'model.json']);
  const { status, stderr } = attempt(['predict', 'model.json', 'new.csv', '--no-random']);
  expect([status, stderr]).toEqual([2, expect.stringContaining('lmer or glmer')]);
});
