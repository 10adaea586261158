import { modelFromJSON, survdiff, survfit } from 'eigenstat';
import { expect, test } from 'vitest';
import { cellsOf, expectFailure, workplace } from './run.js';

const FILES = {
  'accounts.csv': `signup,end,plan
2024-01-01,2024-01-11,"a, b"
2024-01-01,,"a, b"
2024-01-11,2024-01-31,"a, b"
2024-01-06,2024-01-11,pro
2024-01-21,,pro
`,
};
const FORMULA = "Surv(pmin(as.Date(end), '2024-02-01', na.rm = TRUE) - as.Date(signup), !is.na(as.Date(end))) ~ plan";
const day = (text) => text && new Date(`2024-01-${text}`);
const data = {
  signup: ['01', '01', '11', '06', '21'].map(day),
  end: ['11', null, '31', '11', null].map(day),
  plan: ['a, b', 'a, b', 'a, b', 'pro', 'pro'],
};
const fit = survfit(FORMULA, data);
const command = ['survfit', FORMULA, 'accounts.csv'];

test('survfit prints the medians, and writes the plot, the curves and their table', () => {
  const { run, attempt, read } = workplace(FILES);
  expect(run([...command, '--plot', 'km.svg', '--save', 'km.json', '--out', 'km.tsv'])).toBe(`${fit}\n`);
  expect(read('km.svg')).toBe(fit.plot());
  expect(modelFromJSON(read('km.json')).curves).toEqual(fit.curves);
  expect(
    read('km.tsv')
      .split('\n')
      .map((line) => line.split('\t').slice(0, 3).join('|')),
  ).toEqual([
    'group|time|atRisk',
    '"plan=a, b"|10|3',
    '"plan=a, b"|20|2',
    '"plan=a, b"|31|1',
    'plan=pro|5|2',
    'plan=pro|11|1',
    '',
  ]);
  expectFailure(attempt(['predict', 'km.json', 'accounts.csv']), /curves of survfit/);
});

test('survfit gives the curves at chosen times, as text, as a table and as JSON', () => {
  const { run, json } = workplace(FILES);
  expect(run([...command, '--times', '7,15'])).toBe(`${fit.summary({ times: [7, 15] })}\n`);
  const table = cellsOf(run(['survfit', FORMULA.replace('plan', '1'), 'accounts.csv', '--times', '7', '--out', '-']));
  expect(table.map((row) => row.slice(0, 5))).toEqual([
    ['time', 'atRisk', 'events', 'censored', 'survival'],
    ['7', '4', '1', '0', '0.8'],
  ]);
  const { curves, level } = json([...command, '--times', '7,15', '--extend', '--level', '0.9', '--conf-type', 'plain']);
  expect(level).toBe(0.9);
  expect(curves[1]).toMatchObject({
    name: 'plan=pro',
    median: 5,
    medianUpper: Number.NaN,
    time: [7, 15],
    lower: [0, 0],
  });
});

test('survfit warns where only those who left remain', () => {
  expect(workplace(FILES).run(['survfit', 'Surv(as.Date(end) - as.Date(signup)) ~ 1', 'accounts.csv'])).toMatch(
    /Warning message:\n.*missing in 2 rows/,
  );
});

test('survdiff prints the test, or its JSON', () => {
  const { run, json } = workplace(FILES);
  const args = ['survdiff', FORMULA, 'accounts.csv', '--rho', '1'];
  const result = survdiff(FORMULA, data, { rho: 1 });
  expect(run(args)).toBe(`${result}\n`);
  expect(json(args)).toEqual(JSON.parse(JSON.stringify(result)));
});
