import { tableFromArrays, tableToIPC } from 'apache-arrow';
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
