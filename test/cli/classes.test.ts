import { multinom, polr } from 'eigenstat';
import { describe, expect, test } from 'vitest';
import { simulated } from '../models/classes/support.js';
import { expectClose } from '../support/assertions.js';
import { cellsOf, expectFailure, numbersOf, workplace } from './run.js';

const { x, y: codes } = simulated(90);
const y = codes.map((code) => ['low', 'medium', 'high'][code]);
const FILES = {
  'rated.csv': `x,y\n${x.map((value, i) => `${value},${y[i]}\n`).join('')}`,
  'new.csv': 'x\n-3\nNA\n3\n',
};

describe.each([
  ['multinom', [], multinom('y ~ x', { x, y })],
  ['polr', ['--link', 'probit'], polr('y ~ x', { x, y }, { link: 'probit' })],
])('%s', (name, flags, model) => {
  const fit = [name, 'y ~ x', 'rated.csv', ...flags];

  test('prints the summary, and saves a model that predict takes', () => {
    const { attempt, run } = workplace(FILES);
    expect(run([...fit, '--save', `${name}.json`]).trimEnd()).toBe(String(model.summary()).trimEnd());
    const [header, ...rows] = cellsOf(run(['predict', `${name}.json`, 'new.csv']));
    expect(header).toEqual(['high', 'low', 'medium']);
    expectClose(numbersOf(rows), model.predict({ x: [-3, null, 3] }));
    const [first, , last] = model.predict({ x: [-3, null, 3] }, { type: 'class' });
    expect(run(['predict', `${name}.json`, 'new.csv', '--type', 'class'])).toBe(`class\n${first}\nNA\n${last}\n`);
    expectFailure(attempt(['predict', `${name}.json`, 'new.csv', '--interval', 'confidence']), /--interval/);
  });

  test('gives JSON', () => {
    const { classes, deviance, warnings } = model;
    expect(workplace(FILES).json(fit)).toMatchObject({
      classes,
      deviance,
      warnings,
      converged: true,
      aic: model.aic(),
    });
  });
});
