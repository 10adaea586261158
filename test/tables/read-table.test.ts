import { spawnSync } from 'node:child_process';
import { createWriteStream } from 'node:fs';
import { join } from 'node:path';
import { gzipSync } from 'node:zlib';
import { lm, problems, readCsv, readTable } from 'eigenstat';
import { describe, expect, test } from 'vitest';
import { saved } from '../csv/support.js';
import { expectError, rejectionOf } from '../support/assertions.js';
import { isWindows } from '../support/platform.js';
import { scratchFolder } from '../support/scratch.js';
import { parquetOf, recordedParquet } from './parquet-files.js';
import { cellsOf, read, readCells } from './support.js';

const FILE = parquetOf({
  x: ['DOUBLE', [1.5, -99, 1e5]],
  id: ['INT64', [2n ** 53n + 1n, null, -(2n ** 63n)]],
  price: ['STRING', ['$1,200.50', 'n/a', '(35.00)']],
  day: ['STRING', ['03/04/2025', null, '13/04/2025']],
  stamp: ['INT32', [20250403, 20250413, null]],
  word: ['STRING', ['NA', '', '?']],
});

const expectFault = async (content, options, code, ...mentions) =>
  expectError(await rejectionOf(read(content, options)), code, ...mentions);

describe('the format is told by the content', () => {
  test.each(['x;y\n1,5;a\n', 'PAR1,PAR2\n1,2\n', 'PARENT\n1\n', 'PAR1', '[kg],[m]\n1,2\n', '{a},b\n1,2\n', '[1]\n2\n'])(
    '%j is read as readCsv reads it',
    async (text) => {
      const path = saved(text, 'table.parquet');
      expect(await readTable(path)).toEqual(await readCsv(path));
    },
  );

  test('through gzip', async () => {
    expect(await readCells(gzipSync(FILE))).toEqual(await readCells(FILE));
    expect(await readCells(gzipSync('x\n1\n'))).toEqual({ x: [1] });
  });

  test.skipIf(isWindows).each([FILE, gzipSync(FILE), Buffer.from(`x\n${'1.5\n'.repeat(2000)}`)])(
    'from a pipe %#',
    async (content) => {
      const path = join(scratchFolder(), 'pipe');
      expect(spawnSync('mkfifo', [path]).status).toBe(0);
      const reading = readTable(path);
      createWriteStream(path).end(content);
      expect(cellsOf(await reading)).toEqual(await readCells(content));
    },
  );

  test.skipIf(isWindows)('a device without an end is refused by its first bytes', async () =>
    expectError(await rejectionOf(readTable('/dev/zero')), 'ERR_FILE_FORMAT', 'binary'),
  );

  test.each([
    ['.rds', gzipSync('X\n\0\0\0\x03\0\x04')],
    ['.sav', '$FL2@(#) SPSS DATA FILE\0\0'],
    ['.dta', '<stata_dta><header><release>118'],
    ['.dta', 'r\x02\x01\0\x03\0'],
    ['.sas7bdat', Buffer.from(`${'\0'.repeat(12)}\xc2\xea\x81\x60`, 'latin1')],
  ])('an unsupported %s file is named', (kind, content) => expectFault(content, {}, 'ERR_FILE_FORMAT', kind));

  test('readCsv points to readTable', async () =>
    expectError(await rejectionOf(readCsv(saved(FILE))), 'ERR_FILE_FORMAT', 'Parquet', 'readTable'));

  test("the file system's errors pass through", async () =>
    expect(await rejectionOf(readTable(join(scratchFolder(), 'absent')))).toMatchObject({ code: 'ENOENT' }));
});

describe('the options, on a typed file', () => {
  test("columns keeps the file's order, and nothing in another column is a problem", async () => {
    const table = await read(recordedParquet('pyarrow, nested columns'), { columns: ['grade', 'x'], strict: true });
    expect([Object.keys(table), problems(table)]).toEqual([['x', 'grade'], []]);
  });

  test('strict refuses a column that would be left out, but no guess', async () => {
    await expectFault(
      recordedParquet('pyarrow, nested columns'),
      { strict: true },
      'ERR_FILE_FORMAT',
      "'tags'",
      'lists',
    );
    expect(problems(await read(FILE, { strict: true }))).toMatchObject([{ column: 'id' }]);
  });

  test('text spells numbers in full, and dates as ISO', async () => {
    expect(await readCells(FILE, { columns: ['x'], text: ['x'] })).toEqual({ x: ['1.5', '-99', '100000'] });
    const { day, at, side } = await read(recordedParquet('R'), { text: ['day', 'at', 'side'] });
    expect([day.levels, at.levels, side.levels]).toEqual([
      ['1969-12-31', '2024-02-29'],
      ['2024-01-01T00:00:00Z'],
      ['left', 'right'],
    ]);
  });

  test('text reads binary data, and lists what is not UTF-8', async () => {
    const table = await read(recordedParquet('pyarrow, nested columns'), { columns: ['blob'], text: ['blob'] });
    expect([cellsOf(table), problems(table)]).toMatchObject([{ blob: ['ab', '\ufffd'] }, [{ column: 'blob' }]]);
  });

  test('numeric reads amounts, booleans and dates, and rounds ids', async () => {
    const table = await read(FILE, { numeric: ['price', 'id'] });
    expect(cellsOf(table)).toMatchObject({ price: [1200.5, null, -35], id: [2 ** 53, null, -(2 ** 63)] });
    expect(problems(table)).toEqual([]);
    expect(await readCells(recordedParquet('R'), { numeric: ['truth', 'day'] })).toMatchObject({
      truth: [1, null, 0],
      day: [19782, null, -1],
    });
    await expectFault(FILE, { numeric: ['word'] }, 'ERR_FILE_FORMAT', 'row 3', "'?'", "'word'");
  });

  test('dates takes the order from all the rows, or a format', async () => {
    const days = ['@2025-04-03', '@2025-04-13'];
    const groups = parquetOf({ day: ['STRING', ['03/04/2025', '13/04/2025']] }, { rowGroupSize: 1 });
    expect(await readCells(groups, { dates: ['day'] })).toEqual({ day: days });
    expect((await readCells(FILE, { dates: { stamp: '%Y%m%d' } })).stamp).toEqual([...days, null]);
    await expectFault(FILE, { dates: ['day'], missing: ['13/04/2025'] }, 'ERR_FILE_FORMAT', "'03/04/2025'", 'format');
    await expectFault(FILE, { dates: { day: '%m/%d/%Y' } }, 'ERR_FILE_FORMAT', 'row 3', "'13/04/2025'");
  });

  test('nothing but null is missing, unless the option lists it', async () => {
    expect((await readCells(FILE)).word).toEqual(['NA', '', '?']);
    const missing = ['?', '-99', '9007199254740993', '-9223372036854775808'];
    const table = await read(FILE, { missing });
    expect(cellsOf(table)).toMatchObject({ x: [1.5, null, 1e5], word: ['NA', '', null] });
    expect(table.id).toEqual(new Float64Array(3).fill(Number.NaN));
    const { day, side } = await read(recordedParquet('R'), { missing: ['1969-12-31', 'none'] });
    expect([day[2], side.levels]).toEqual([null, ['right', 'left']]);
  });

  test.each(['columns', 'text', 'numeric', 'dates'])('%s must name a column', (option) =>
    expectFault(FILE, { [option]: ['prize'] }, 'ERR_VALUE', option, "did you mean 'price'"),
  );

  test.each(Object.entries({ delimiter: ';', decimal: ',', skip: 1, header: false, fill: true, sheet: 1 }))(
    '%s does not apply',
    (option, value) => expectFault(FILE, { [option]: value }, 'ERR_VALUE', 'Parquet', option),
  );

  test('sheet does not apply to delimited text, and counts from 1', async () => {
    await expectFault('x\n1\n', { sheet: 'Data' }, 'ERR_VALUE', 'delimited text', 'sheet');
    await expectFault('x\n1\n', { sheet: 0 }, 'ERR_VALUE', 'from 1');
  });
});

test('a formula takes text and booleans as it does from a CSV file, and a factor as R does', async () => {
  const [y, code, truth] = [
    [1, 3, 2, 7],
    ['10', '2', '10', '30'],
    [true, false, false, true],
  ];
  const table = await read(parquetOf({ y: ['DOUBLE', y], code: ['STRING', code], truth: ['BOOLEAN', truth] }));
  const csv = await readCsv(saved('y,code,truth\n1,10,TRUE\n3,2,FALSE\n2,10,FALSE\n7,30,TRUE\n'), { text: ['code'] });
  for (const formula of ['y ~ code', 'y ~ as.numeric(code) + truth', 'y ~ as.numeric(truth)']) {
    const [ours, theirs] = [table, csv].map((data) => lm(formula, data));
    expect([ours.names, ours.coefficients, ours.warnings]).toEqual([
      theirs.names,
      theirs.coefficients,
      theirs.warnings,
    ]);
  }
  expect(lm('as.numeric(side) ~ 1', await read(recordedParquet('R'))).coefficients[0]).toBeCloseTo((3 + 1) / 2, 12);
});

test('a name such as __proto__ is a column like any other', async () => {
  expect(Object.keys(await read(parquetOf({ ['__proto__']: ['DOUBLE', [1]], constructor: ['DOUBLE', [2]] })))).toEqual([
    '__proto__',
    'constructor',
  ]);
});

test('dates that need a format are refused with the one that fits', () =>
  expectFault(FILE, { columns: ['stamp'], dates: ['stamp'] }, 'ERR_FILE_FORMAT', "'20250403'", "'%Y%m%d'"));
