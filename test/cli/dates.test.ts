import { expect, test } from 'vitest';
import { range } from '../support/arithmetic.js';
import { expectClose } from '../support/assertions.js';
import { cellsOf, workplace } from './run.js';

// Midnights in Tokyo, from a Monday on. The response is the day's number, and 10 more on a Sunday.
const rows = range(21).map((i) => {
  const at = new Date(Date.parse('2025-03-10T00:00+09:00') + i * 86_400_000).toISOString();
  return `${i + (i % 7 === 6 ? 10 : 0)},${at},${10 + i}/03/2025\n`;
});
const files = {
  'sales.csv': `y,at,day\n${rows.join('')}`,
  'new.csv': 'at,day\n2025-04-05T15:00:00Z,06/04/2025\n',
};

test.each([
  ["y ~ as.Date(at) + I(weekdays(at) == 'Sunday')", ['--stream'], []],
  ["y ~ at + I(weekdays(at) == 'Sunday')", ['--dates', 'at'], []],
  ["y ~ as.Date(day) + I(weekdays(day) == 'Sunday')", [], []],
  ["y ~ as.Date(day) + I(weekdays(day) == 'Sunday')", [], ['--dates', 'day=%d/%m/%Y']],
  ["y ~ day + I(weekdays(day) == 'Sunday')", ['--dates', 'day', '--stream'], ['--dates', 'day=%d/%m/%Y']],
])('%s is fitted with %j, and predicts with %j', (formula, fitting, predicting) => {
  const { run, json } = workplace(files);
  const { coefficients } = json([
    'lm',
    formula,
    'sales.csv',
    '--time-zone',
    'Asia/Tokyo',
    '--save',
    'm.json',
    ...fitting,
  ]);
  expectClose(
    coefficients.slice(1).map(({ estimate }) => estimate),
    [1, 10],
    1e-9,
  );
  expectClose(Number(cellsOf(run(['predict', 'm.json', 'new.csv', ...predicting]))[1][0]), 27 + 10, 1e-9);
});

test.each(['lm', 'glm', 'assoc'])('%s refuses an unknown --time-zone as a fault of usage', (command) => {
  const { status, stderr } = workplace().attempt([command, '--time-zone', 'Tokyo']);
  expect([status, stderr]).toEqual([2, expect.stringMatching(/--time-zone.*IANA/)]);
});
