import { expect, test } from 'vitest';
import { range } from '../support/arithmetic.js';
import { expectClose } from '../support/assertions.js';
import { parquetOf, recordedParquet } from '../tables/parquet-files.js';
import { expectFailure, workplace } from './run.js';

const ROWS = 60;
const DATA = {
  y: ['DOUBLE', range(ROWS).map((i) => (i === 7 ? null : Math.sin(i) + i / 10))],
  n: ['INT64', range(ROWS).map((i) => BigInt((i * i) % 17))],
  g: ['STRING', range(ROWS).map((i) => ['b', 'c', '01'][Math.floor(i / 20)])],
  hit: ['BOOLEAN', range(ROWS).map((i) => i % 3 === 0)],
};

const part = (from, to, columns = DATA) =>
  Object.fromEntries(Object.entries(columns).map(([name, [type, cells]]) => [name, [type, cells.slice(from, to)]]));

function csvOf(columns) {
  const cells = Object.values(columns).map(([, values]) => values);
  const spell = (cell) => (typeof cell === 'boolean' ? String(cell).toUpperCase() : (cell ?? 'NA'));
  return `${[Object.keys(columns), ...cells[0].map((_, i) => cells.map((values) => spell(values[i])))].join('\n')}\n`;
}

const FILES = {
  'all.csv': csvOf(DATA),
  'all.parquet': parquetOf(DATA, { rowGroupSize: 7 }),
  'first.parquet': parquetOf(part(0, 20)),
  'second.parquet': parquetOf(Object.fromEntries(Object.entries(part(20, 40)).reverse())),
  'third.csv': csvOf(part(40, 60)),
};

const estimatesOf = ({ coefficients }) => coefficients.map(({ estimate }) => estimate);
const termsOf = ({ coefficients }) => coefficients.map(({ term }) => term);

test.each([
  ['scale', '--columns', 'n'],
  ['pca', '--complete'],
  ['qr-keep', '--complete'],
])('%s gives what it gives on a CSV file', (...args) => {
  const { run } = workplace(FILES);
  expect(run([...args, 'all.parquet'])).toBe(run([...args, 'all.csv']));
});

test.each([
  ['lm', 'y ~ .', '--stream'],
  ['glm', 'hit ~ y + g', '--family=binomial', '--no-stream'],
])('%s fits standard input, and files of mixed formats, as one CSV file', (...args) => {
  const { json } = workplace(FILES);
  const expected = json([...args, 'all.csv']);
  for (const fit of [
    json([...args, '-'], FILES['all.parquet']),
    json([...args, 'third.csv', 'first.parquet', 'second.parquet']),
  ]) {
    expect(termsOf(fit)).toEqual(termsOf(expected));
    expectClose(estimatesOf(fit), estimatesOf(expected), 1e-9);
  }
});

test('predict reads either format, whichever the model was fitted on', () => {
  const { run } = workplace(FILES);
  run(['lm', 'y ~ .', 'all.parquet', '--save', 'model.json']);
  expect(run(['predict', 'model.json', 'all.parquet'])).toBe(run(['predict', 'model.json', 'all.csv']));
});

test("a stream keeps a factor's order, and starts again for ids that come late", () => {
  const rows = 300_000;
  const id = range(rows).map((i) => (i < rows - 2 ? BigInt(i % 2) : 2n ** 53n + BigInt(i % 2)));
  const { json } = workplace({
    'ids.parquet': parquetOf({ y: ['DOUBLE', id.map((value) => Number(value % 5n))], id: ['INT64', id] }),
    'grades.parquet': recordedParquet('polars'),
  });
  const fit = json(['lm', 'y ~ 0 + factor(id)', 'ids.parquet', '--stream']);
  expect(termsOf(fit)).toEqual(['0', '1', '9007199254740992', '9007199254740993'].map((level) => `factor(id)${level}`));
  expectClose(estimatesOf(fit), [0, 1, 2, 3], 1e-9);
  const terms = termsOf(json(['lm', 'I(x > 0) ~ 0 + grade', 'grades.parquet', '--stream']));
  expect(terms).toEqual(['gradelow', 'grademid']);
});

test('dates are written again as ISO text', () => {
  const [header, first] = workplace({ 'r.parquet': recordedParquet('R') })
    .run(['scale', 'r.parquet'])
    .split('\n');
  expect(header).toBe('n,truth,word,side,size,day,at,span');
  expect(first).toContain(',TRUE,b,right,S,2024-02-29,2024-01-01T00:00:00Z,');
});

test('a result that is named as a format that is only read gets a warning', () => {
  const { status, stderr } = workplace(FILES).attempt(['scale', 'all.parquet', '--out', 'scaled.parquet']);
  expect([status, stderr]).toEqual([0, expect.stringContaining('Warning: --out writes text')]);
});

test('only a column that is used can be a fault', () => {
  const { attempt } = workplace({ 'nested.parquet': recordedParquet('pyarrow, nested columns') });
  expect(attempt(['lm', 'x ~ 1', 'nested.parquet'])).toMatchObject({ status: 0, stderr: '' });
  const failure = { status: 1, stderr: expect.stringMatching(/'tags'.*lists/) };
  expect(attempt(['lm', 'x ~ tags', 'nested.parquet'])).toMatchObject(failure);
  expect(attempt(['pca', 'nested.parquet', '--columns', 'x,tags'])).toMatchObject(failure);
});

test('files must agree on their columns, and a flag must apply to one of them', () => {
  const { attempt, run } = workplace({
    ...FILES,
    'words.parquet': parquetOf({ ...DATA, n: DATA.g }),
    'fewer.parquet': parquetOf({ y: DATA.y, n: DATA.n }),
  });
  const fit = (...args) => attempt(['lm', 'y ~ n', ...args]);
  expectFailure(fit('all.parquet', 'words.parquet'), /'n' holds numbers in all.parquet, but text in words.parquet/);
  expectFailure(fit('all.csv', 'fewer.parquet'), /fewer.parquet has no column 'g', which all.csv has/);
  expectFailure(fit('all.parquet', '--no-header'), /Parquet.*--no-header/);
  expectFailure(fit('all.parquet', 'all.csv', '--sheet', '2'), /--sheet/);
  expect(run(['lm', 'y ~ n', 'all.parquet', 'all.csv', '--delimiter', ','])).toContain('Coefficients');
});
