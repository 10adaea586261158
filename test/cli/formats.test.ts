import {
  Dictionary,
  Int32,
  makeData,
  makeVector,
  Table,
  tableFromArrays,
  tableToIPC,
  Utf8,
  vectorFromArray,
} from 'apache-arrow';
import { expect, test } from 'vitest';
import { date, sheet, workbook } from '../tables/workbook-writer.mjs';
import { expectFailure, workplace } from './run.js';

const ROWS = Array.from({ length: 12 }, (_, i) => ({ g: 'abc'[i % 3], x: i / 4, y: ((i * i) % 7) + 0.5 }));
const NAMES = Object.keys(ROWS[0]);
const GRID = [NAMES, ...ROWS.map(Object.values)];
const FILES = {
  'table.csv': GRID.map((row) => `${row}\n`).join(''),
  'table.xlsx': workbook({ Data: sheet([['A title'], [], ...GRID]) }),
  'table.jsonl': ROWS.map((row) => `${JSON.stringify(row)}\n`).join(''),
  'table.arrow': tableToIPC(
    tableFromArrays(Object.fromEntries(NAMES.map((name) => [name, ROWS.map((row) => row[name])]))),
  ),
};

test.each(['table.xlsx', 'table.jsonl', 'table.arrow'])('the commands print for %s what they do for CSV', (file) => {
  const { run } = workplace(FILES);
  const fitted = run(['lm', 'y ~ x + g', 'table.csv', '--save', 'model.json']);
  expect(run(['lm', 'y ~ x + g', '-'], FILES[file])).toBe(fitted);
  for (const command of [['predict', 'model.json'], ['scale']])
    expect(run([...command, file])).toBe(run([...command, 'table.csv']));
});

test('a workbook is fitted beside a file of another dialect', () => {
  const german = FILES['table.csv'].replaceAll(',', ';').replaceAll('.', ',');
  const { run } = workplace({ ...FILES, 'de.csv': german });
  expect(run(['lm', 'y ~ x', 'table.xlsx', 'de.csv'])).toBe(run(['lm', 'y ~ x', 'table.csv', 'table.csv']));
});

test('--sheet chooses a sheet, whose dates are dates', () => {
  const days = sheet([['day', 'y'], ...[0, 1, 3].map((day) => [date(45292 + day), 2 * day])]);
  const { attempt, json } = workplace({ 'two.xlsx': workbook({ Data: sheet(GRID), Days: days }) });
  expect(attempt(['lm', 'y ~ x', 'two.xlsx']).stderr).toMatch(/'Days' too; set the option --sheet/);
  expect(json(['lm', 'y ~ day', 'two.xlsx', '--sheet', '2']).coefficients[1].estimate).toBeCloseTo(2, 9);
  expectFailure(attempt(['lm', 'y ~ x', 'two.xlsx', '--sheet', 'Day']), "'Data', 'Days'");
});

test.each([
  [['iso.csv', 'days.xlsx']],
  [['days.xlsx', 'iso.csv']],
  [['days.xlsx', 'local.csv', '--dates', 'day=%d/%m/%Y']],
  [['local.csv', 'days.xlsx', '--dates', 'day=%d/%m/%Y', '--stream']],
  [['local.json', 'days.xlsx', '--dates', 'day=%d/%m/%Y']],
])("a workbook's dates are dates beside another file: %s", (args) => {
  const { json } = workplace({
    'days.xlsx': workbook({ Days: sheet([['day', 'y'], ...[0, 1, 3].map((day) => [date(45292 + day), 2 * day])]) }),
    'iso.csv': 'day,y\n2024-01-05,8\n2024-01-06,10\n',
    'local.csv': 'day,y\n05/01/2024,8\n06/01/2024,10\n',
    'local.json': '[{"day": "05/01/2024", "y": 8}, {"day": "06/01/2024", "y": 10}]',
  });
  const { coefficients, nobs } = json(['lm', 'y ~ day', ...args]);
  expect([coefficients[1].term, nobs]).toEqual(['day', 5]);
  expect(coefficients[1].estimate).toBeCloseTo(2, 9);
});

/** A row for each level, whose `y` is its place among low, mid and high. */
function doses(levels: string[]) {
  const type = new Dictionary(new Utf8(), new Int32(), 0, true);
  const data = Int32Array.from(levels.keys());
  const dose = makeVector(makeData({ type, data, dictionary: vectorFromArray(levels, new Utf8()) }));
  const y = makeVector(Float64Array.from(levels, (level) => ['low', 'mid', 'high'].indexOf(level)));
  return tableToIPC(new Table({ dose, y }));
}

const DOSES = {
  'all.arrow': doses(['low', 'mid', 'high']),
  'upper.arrow': doses(['mid', 'high']),
  'reversed.arrow': doses(['high', 'low']),
  'doses.csv': 'dose,y\nhigh,2\nlow,0\n',
  'more.csv': 'dose,y\nhigh,2\ntrace,0\n',
};

test.each(['doses.csv', 'upper.arrow'])('an ordered factor keeps its order after %s', (first) => {
  const { json } = workplace(DOSES);
  for (const flag of ['--stream', '--no-stream'])
    expect(json(['lm', 'y ~ dose', first, 'all.arrow', flag]).coefficients[1].estimate).toBeCloseTo(Math.SQRT2, 9);
});

test.each([
  ['reversed.arrow', "'low'"],
  ['more.csv', "'trace'"],
])('%s does not fit the order of another file', (file, level) => {
  expectFailure(workplace(DOSES).attempt(['lm', 'y ~ dose', 'all.arrow', file]), file, level, '--text');
});

test('a stray word in JSON is told once', () => {
  const rows = ROWS.map((row, i) => ({ ...row, x: i === 5 ? 'pending' : row.x }));
  const { attempt } = workplace({ 'stray.json': JSON.stringify(rows) });
  for (const formula of ['y ~ x', 'y ~ factor(x)'])
    expect(attempt(['lm', formula, 'stray.json']).stderr.match(/'pending'/g)).toHaveLength(1);
});

test('where a typed file has only nulls, the text file decides what the column holds', () => {
  const { json } = workplace({
    'early.json': '[{"zip": null, "open": null, "x": null}]',
    'late.csv': 'zip,open,x\n01,TRUE,1.5\n02,FALSE,2.5\n',
  });
  expect(json(['describe', 'early.json', 'late.csv'])).toMatchObject({
    zip: { type: 'text', missing: 1, counts: { '01': 1, '02': 1 } },
    open: { type: 'logical', missing: 1 },
    x: { type: 'numeric', missing: 1, mean: 2 },
  });
});

test("a workbook's dates make dates of the text in a JSON file", () => {
  const { json } = workplace({
    'early.xlsx': workbook({ Days: sheet([['day'], [date(45292)]]) }),
    'late.json': '[{"day": "2024-01-03"}]',
  });
  expect(json(['describe', 'early.xlsx', 'late.json']).day).toMatchObject({ type: 'date', n: 2 });
});

test.each([
  [['y', '~', 'x', 'table.csv'], "expected a formula with '~', in quotes and before the files"],
  [['y ~ x | g', 'table.csv'], 'Fixed effects need feols'],
  [['Surv(y, x) ~ g', 'table.csv'], 'it is the response of coxph'],
])('lm %j says what to write instead', (args, advice) => {
  expectFailure(workplace(FILES).attempt(['lm', ...args]), advice);
});
