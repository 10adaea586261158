import { chisqTest, describe, fisherTest, kruskalTest, ksTest, tTest, wilcoxTest, xtabs } from 'eigenstat/stats';
import { expect, test } from 'vitest';
import { expectFailure, workplace } from './run.js';

const ROWS = Array.from({ length: 14 }, (_, i) => ({ arm: 'ab'[i % 2], won: i % 3 === 0, y: ((i * i) % 11) + 0.5 }));
const FILES = {
  'trial.csv': `arm;won;y\n${ROWS.map(({ arm, won, y }) => `${arm};${won};${String(y).replace('.', ',')}\n`).join('')}`,
  'trial.jsonl': ROWS.map((row) => `${JSON.stringify(row)}\n`).join(''),
};
const plain = (value) => JSON.parse(JSON.stringify(value));

test.each([
  ['t', 'log(y) ~ arm', '--var-equal --mu -1 --level 0.9', tTest, { varEqual: true, mu: -1, level: 0.9 }],
  ['wilcox', 'y ~ won', '--no-correct --alternative less', wilcoxTest, { correct: false, alternative: 'less' }],
  ['ks', 'y ~ arm', '--no-exact', ksTest, { exact: false }],
  ['kruskal', 'y ~ arm', '--subset y>1', kruskalTest, { subset: 'y>1' }],
])('test %s prints what the library does', (name, formula, flags, call, options) => {
  const { run } = workplace(FILES);
  expect(run(['test', name, formula, 'trial.csv', ...flags.split(' ')])).toBe(`${call(formula, ROWS, options)}\n`);
});

test('a test of counts comes with its table, and in JSON its warnings are told too', () => {
  const { attempt, run } = workplace(FILES);
  const table = xtabs('~ arm + won', ROWS);
  expect(run(['test', 'fisher', '~ arm + won', '-'], FILES['trial.jsonl'])).toBe(`${table}\n\n${fisherTest(table)}\n`);
  const { stdout, stderr } = attempt(['test', 'chisq', '~ won', 'trial.csv', '--p', '0.75,0.25', '--json']);
  const shares = xtabs('~ won', ROWS);
  expect(JSON.parse(stdout)).toEqual(plain({ ...chisqTest(shares, { p: [0.75, 0.25] }), table: shares }));
  expect(stderr).toContain('Warning: Chi-squared approximation may be incorrect');
});

test("another test's flag and a misspelt column are refused", () => {
  const { attempt } = workplace(FILES);
  expect(attempt(['test', 't', 'y ~ arm', 'trial.csv', '--no-exact'])).toMatchObject({
    status: 2,
    stderr: expect.stringContaining('--no-exact'),
  });
  expectFailure(attempt(['test', 't', 'y ~ arms', 'trial.csv']), "'arm'");
});

test('describe prints what the library does', () => {
  const { json, run } = workplace(FILES);
  for (const file of Object.keys(FILES)) expect(run(['describe', file])).toBe(`${describe(ROWS)}\n`);
  expect(json(['describe', 'trial.csv', '--columns', 'y'])).toEqual({ y: describe(ROWS).y });
});
