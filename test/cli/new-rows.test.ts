// A column may have one type in the file that a model is fitted to, and another in the file that it predicts for.
import { expect, test } from 'vitest';
import { expectClose } from '../support/assertions.js';
import { parquetOf } from '../tables/parquet-files.js';
import { date, sheet, workbook } from '../tables/workbook-writer.mjs';
import { expectFailure, workplace } from './run.js';

const TRAINING = `y,x,zip,flag
1,1,01,False
2,2,02,True
4,3,03,True
1.5,1,01,False
2.5,2,02,True
4.5,4,03,True
`;

function fitted(files, command, formula, ...flags) {
  const place = workplace({ 'training.csv': TRAINING, ...files });
  place.run([command, formula, 'training.csv', '--save', 'model.json', ...flags]);
  return {
    attempt: (...args) => place.attempt(['predict', 'model.json', ...args]),
    fit: (...args) => place.json(['predict', 'model.json', ...args]).fit,
  };
}

test.each([
  ['new.parquet', parquetOf({ x: ['TIMESTAMP', [new Date('1970-01-03')]] })],
  ['new.xlsx', workbook({ Days: sheet([['x'], [date(45659)]]) })],
])('dates in %s do not stand for numbers, unless --numeric says so', (name, content) => {
  const { attempt, fit } = fitted({ [name]: content }, 'lm', 'I(2 * x) ~ x');
  expectFailure(attempt(name), `${name} has dates in column 'x', where the model was fitted with numbers`, '--numeric');
  expectClose(fit(name, '--numeric', 'x'), [name === 'new.xlsx' ? 2 * 45659 : 4]);
});

test('an amount in a typed file is noted, as in a CSV file', () => {
  const { attempt } = fitted({ 'new.json': '[{"x": "5%"}]' }, 'lm', 'y ~ x');
  expect(attempt('new.json').stderr).toMatch(/column 'x' of new.json has '5%', which is read as 0.05; units are not/);
  expect(attempt('new.json', '--numeric', 'x').stderr).toBe('');
});

test('a word among numbers is an error, before its row is printed as NA', () => {
  const { attempt } = fitted({ 'new.csv': 'x\n1\nlots\n', 'words.csv': 'x\nfew\nlots\n' }, 'lm', 'y ~ x');
  expectFailure(attempt('new.csv'), "line 3 of new.csv has 'lots'");
  expectFailure(attempt('words.csv'), "has 'few' in column 'x', which holds no number;");
});

test("booleans match the formula's own spelling of them", () => {
  const files = { 'new.parquet': parquetOf({ flag: ['BOOLEAN', [false, true]] }), 'new.csv': 'flag\nFALSE\nTRUE\n' };
  const { fit } = fitted(files, 'lm', 'y ~ I(flag == "True")', '--text', 'flag');
  for (const name of Object.keys(files)) expectClose(fit(name), [1.25, 3.25]);
});

test('the error for 0 and 1 in place of booleans shows a cell', () => {
  const { attempt } = fitted({ 'new.csv': 'flag\n0\n1\n' }, 'lm', 'y ~ flag');
  expectFailure(attempt('new.csv'), "logical values, as when the model was fitted; got text, such as '0' in row 1");
});

test('an id that has lost its leading zero is noted where the formula compares it', () => {
  const { attempt } = fitted({ 'new.json': '[{"zip": 2}]', 'new.csv': 'zip\n02\n' }, 'lm', 'y ~ I(zip == "02")');
  expect(attempt('new.json').stderr).toBe(
    "Note: column 'zip' of new.json has '2', which does not match the formula's '02'\n",
  );
  expect(attempt('new.csv').stderr).toBe('');
});

test.each([
  ['lm', 'y ~ zip'],
  ['feols', 'y ~ x | zip'],
  ['lmer', 'y ~ 1 + (1 | zip)'],
])('after %s, an id that has lost its leading zero is not called a new level', (command, formula) => {
  const { attempt } = fitted({ 'lost.csv': 'x,zip\n1,2\n', 'new.csv': 'x,zip\n1,04\n' }, command, formula);
  expectFailure(attempt('lost.csv'), /got '2' in row 1, which differs from '02' only by its spelling, [^.]*zeros\n/);
  expectFailure(attempt('new.csv'), /et unseen to/);
});

test('predict refuses an unknown column in a flag, as the other commands do', () => {
  const { attempt } = fitted({}, 'lm', 'y ~ x');
  for (const flag of ['--text', '--numeric', '--dates'])
    expectFailure(attempt('training.csv', flag, 'zap'), `no column 'zap', which the option ${flag} lists`);
});

test.each([
  ['lm', 'y ~ x'],
  ['mlm', 'cbind(y, x) ~ flag'],
])('--type class is refused after %s', (command, formula) => {
  const { status, stderr } = fitted({}, command, formula).attempt('training.csv', '--type', 'class');
  expect(status).toBe(2);
  expect(stderr).toMatch('expected --type class only with a model that multinom or polr saved');
});

test.each([
  ['cells.csv', 'x,z\r\n1,"a\r\n\r\n,b"\r\n,\r\n3,c\r\n', 'line 5'],
  ['first.csv', 'x,z\n,\n1,a\n3,c\n', 'line 2'],
  ['column.csv', 'x\n1\n\n3\n', 'line 3'],
  ['sheet.xlsx', workbook({ New: sheet([['x', 'z'], [1, 'a'], [], [3, 'c']]) }), 'row 3'],
  ['spaced.csv', 'x,z\n1,a\n\n3,c\n', undefined],
  ['padded.csv', 'x,z\n1,a\n3,c\n,\n,\n', undefined],
])('a row without a value is noted if it shifts the rows below it, in %s', (name, content, place) => {
  const { stdout, stderr } = fitted({ [name]: content }, 'lm', 'y ~ x').attempt(name);
  expect(stdout.trimEnd().split('\n')).toHaveLength(3);
  expect(stderr).toMatch(place ? `Note: ${place} of ${name} has no value and is left out` : /^$/);
});

test('--out warns of a name that promises JSON, unless it writes JSON', () => {
  const { attempt } = fitted({}, 'lm', 'y ~ x');
  expect(attempt('training.csv', '--out', 'fit.json').stderr).toMatch('--out writes delimited text');
  expect(attempt('training.csv', '--out', 'fit.json', '--json').stderr).toBe('');
});

test('dates in another form are noted where the formula compares ISO text', () => {
  const files = { 'training.csv': 'y,day\n1,2025-01-02\n2,2025-02-03\n4,2025-03-14\n', 'new.csv': 'day\n14/03/2025\n' };
  const { attempt } = fitted(files, 'lm', 'y ~ I(day > "2025-02-01")');
  expect(attempt('new.csv').stderr).toMatch(
    "has '14/03/2025', which is compared with the formula's '2025-02-01' as text",
  );
  expect(attempt('training.csv').stderr).toBe('');
});
