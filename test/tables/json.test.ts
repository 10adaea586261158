import { gzipSync } from 'node:zlib';
import { lm, readTable } from 'eigenstat';
import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { Check } from '../../lib/checks/check.js';
import { Splitter } from '../../lib/tables/json/split.js';
import { saved } from '../csv/support.js';
import { expectError, expectRefusal, rejectionOf } from '../support/assertions.js';
import { forAll, forAllAsync } from '../support/properties.js';
import { cellsOf, cut, flipped, problemsOf, read, readCells } from './support.js';

const ROWS = [
  { x: 1.5, town: 'Zürich', open: true },
  { x: null, town: 'a "}] \\', open: false },
  { x: -2, town: null, open: null },
];
const TABLE = { x: [1.5, null, -2], town: ['Zürich', 'a "}] \\', null], open: ['TRUE', 'FALSE', null] };
const NAMES = Object.keys(TABLE);
const json = JSON.stringify;
const lines = (rows: readonly unknown[]) => rows.map((row) => `${json(row)}\n`).join('');
const columns = (form: (cells: unknown[]) => unknown) =>
  Object.fromEntries(NAMES.map((name) => [name, form(ROWS.map((row) => row[name]))]));
const saying = (text: string) => expect.stringContaining(text);

describe('forms', () => {
  test.each([
    ['JSON Lines', lines(ROWS)],
    [
      'with a mark, CRLF, blank lines and no last line end',
      `\ufeff\r\n${lines(ROWS).trim().replaceAll('\n', '\r\n\r\n')}`,
    ],
    ['in UTF-16', Buffer.from(`\ufeff${lines(ROWS)}`, 'utf16le')],
    ['gzipped', gzipSync(lines(ROWS))],
    ['indented, as by jq', ROWS.map((row) => json(row, null, 2)).join('\n')],
    [
      'without the keys of nulls',
      lines(ROWS)
        .replace(/"x":null,|,"\w+":null/g, '')
        .replace('{"town"', '{ "town"'),
    ],
    ['an array', json(ROWS)],
    ['an indented array', json(ROWS, null, '\t')],
    ['arrays that were joined', json(ROWS.slice(0, 1)) + json(ROWS.slice(1))],
    ['a wrapped array', json({ rows: ROWS })],
    ['columns', json(columns((cells) => cells))],
    ["pandas's default", json(columns((cells) => ({ ...cells })))],
    ["pandas's index", json({ ...ROWS })],
    ["pandas's split", json({ columns: NAMES, index: [0, 1, 2], data: ROWS.map(Object.values) })],
  ])('%s', async (_, content) => {
    const table = await read(content);
    expect([cellsOf(table), problemsOf(table)]).toEqual([TABLE, []]);
  });

  test.each([
    ["'result.rows'", json({ ok: true, result: { count: 3, rows: ROWS } })],
    ["'data'", json({ schema: { fields: [{ name: 'x' }] }, data: ROWS })],
    ['names of the columns', json([NAMES, ...ROWS.map(Object.values)])],
    ['names of the columns', lines([NAMES, ...ROWS.map(Object.values)])],
  ])('a guess that mentions %s', async (mention, content) => {
    const table = await read(content, { strict: true });
    expect([cellsOf(table), problemsOf(table)]).toEqual([TABLE, [[undefined, undefined, saying(mention)]]]);
  });

  test('one object of values is one row', async () =>
    expect(await readCells('{"a":1,"b":"x"}')).toEqual({ a: [1], b: ['x'] }));
  test('columns may be empty', async () => expect(await readCells('{"a":[],"b":[]}')).toEqual({ a: [], b: [] }));

  test("jsonlite's row names are row names", async () => {
    expect(await readCells('[{"x":1,"_row":"Fiat"}]')).toEqual({ 'row.names': ['Fiat'], x: [1] });
  });

  test.each(['[kg],[m]\n1,2\n', '{a},b\n1,2\n', '[[1]],b\n1,2\n'])('%j is delimited text', async (content) => {
    expect(Object.values(await readCells(content))).toEqual([[1], [2]]);
  });

  test('the rows are found wherever the text is cut into pieces', () =>
    forAll(
      {
        rows: fc.array(fc.dictionary(fc.string(), fc.jsonValue(), { maxKeys: 3 }), { maxLength: 4 }),
        size: fc.integer({ min: 1, max: 9 }),
      },
      ({ rows, size }) => {
        const [text, splitter] = [json(rows), new Splitter({ check: new Check('test') } as never, true)];
        const found: string[] = [];
        for (let at = 0; at < text.length; at += size)
          found.push(...splitter.push(text.slice(at, at + size)).map((value) => value.text));
        splitter.end();
        expect(found).toEqual(rows.map((row) => json(row)));
      },
    ));

  test('a file too long to keep is read again, with a column that starts late', async () => {
    const filler = `"${'a'.repeat(2 ** 12)}"`;
    const text = `${Array.from({ length: 2 ** 14 }, (_, i) => `{"x":${i},"text":${filler}}\n`).join('')}{"x":0.5,"late":true}`;
    const { x, late } = await readCells(text, { columns: ['x', 'late'] });
    expect([x.length, x.slice(-2), late.slice(-2)]).toEqual([2 ** 14 + 1, [2 ** 14 - 1, 0.5], [null, 'TRUE']]);
  });

  test('reading can be cancelled', async () => {
    const controller = new AbortController();
    const path = saved(lines(ROWS).repeat(20_000));
    const reading = readTable(path, {
      signal: controller.signal,
      onProgress: () => controller.abort(new Error('enough')),
    });
    await expect(reading).rejects.toThrow('enough');
  });
});

describe('values', () => {
  const column = (cells: readonly string[], options?) =>
    read(cells.map((cell, i) => `{"k":${i},"v":${cell}}\n`).join(''), options);

  test('any key is a name', async () => {
    const table = await read('{"__proto__":1,"constructor":2}\n{"toString":3}');
    expect(Object.entries(cellsOf(table))).toEqual([
      ['__proto__', [1, null]],
      ['constructor', [2, null]],
      ['toString', [null, 3]],
    ]);
    expect(Object.getPrototypeOf(table)).toBe(Object.prototype);
  });

  test('an integer that a double cannot hold keeps its digits, or is listed', async () => {
    const ids = await column(['9007199254740993', '7', 'null', '-12345678901234567890']);
    expect(cellsOf(ids).v).toEqual(['9007199254740993', '7', null, '-12345678901234567890']);
    expect(problemsOf(ids)).toEqual([['v', undefined, saying('read as text')]]);
    expect(problemsOf(await column(['0.5', '9007199254740993']))).toEqual([['v', 2, saying('9007199254740993')]]);
    const exact = await column(['9007199254740991', '0.12345678901234567', '1234567890123456789e-18']);
    expect([cellsOf(exact).v, problemsOf(exact)]).toEqual([[2 ** 53 - 1, 0.12345678901234566, 1.2345678901234567], []]);
  });

  test("Python's NaN and Infinity are read, and text that mentions them is left alone", async () => {
    expect(cellsOf(await column(['NaN', 'Infinity', '-Infinity'])).v).toEqual([
      null,
      Number.POSITIVE_INFINITY,
      Number.NEGATIVE_INFINITY,
    ]);
    const text = '\\": NaN, 12345678901234567890,';
    expect(cellsOf(await column([`"${text}"`, 'NaN'])).v).toEqual([text.slice(1), null]);
  });

  test('text stays text, unless an option says otherwise', async () => {
    expect(cellsOf(await column(['"01"', '"NA"', '"2.5"'])).v).toEqual(['01', 'NA', '2.5']);
    expect(cellsOf(await column(['"$1,200.50"', '3'], { numeric: ['v'] })).v).toEqual([1200.5, 3]);
    const days = await column(['"2024-02-29"', '"2024-03-01T09:30:00+01:00"'], { dates: ['v'] });
    expect(cellsOf(days).v).toEqual(['@2024-02-29', '@2024-03-01T08:30:00Z']);
  });

  test('among numbers, a mark is missing and a numeral is a number', async () => {
    const table = await column(['1', '"NA"', '"2.5"', '"-Inf"', '""']);
    expect(cellsOf(table).v).toEqual([1, null, 2.5, Number.NEGATIVE_INFINITY, null]);
    expect(problemsOf(table)).toEqual([['v', 3, saying("'2.5'")]]);
  });

  test('a stray word fails where it is used, with its line', async () => {
    const cells = ['1.5', '2.5', '"pending"', '4.5', '1'];
    const table = await column(cells);
    expect([cellsOf(table).v, problemsOf(table)]).toEqual([
      ['1.5', '2.5', 'pending', '4.5', '1'],
      [['v', 3, saying('pending')]],
    ]);
    expectRefusal(() => lm('k ~ v', table), 'ERR_FILE_FORMAT', 'line 3 of', 'pending');
    expectError(await rejectionOf(column(cells, { strict: true })), 'ERR_FILE_FORMAT', 'line 3 of');
    expect(cellsOf(await column(cells, { missing: ['pending'] })).v).toEqual([1.5, 2.5, null, 4.5, 1]);
    expect(lm('k ~ v', await column(['1', '"2A"', '1', '"2A"'])).names).toEqual(['(Intercept)', 'v2A']);
  });

  test('booleans beside other values are text', async () => {
    const table = await column(['true', '1']);
    expect([cellsOf(table).v, problemsOf(table)]).toEqual([['TRUE', '1'], [['v', 2, saying('true or false')]]]);
  });

  test('a nested value costs only its column', async () => {
    const table = await column(['1', `${'['.repeat(10_000)}${']'.repeat(10_000)}`]);
    expect([cellsOf(table), problemsOf(table)]).toEqual([{ k: [0, 1] }, [['v', undefined, saying('lists')]]]);
  });

  test('bytes that are not UTF-8 cost only their letters', async () => {
    const table = await read(Buffer.from('{"v":"a"}\n{"v":"Zürich"}', 'latin1'));
    expect([cellsOf(table).v, problemsOf(table)]).toEqual([['a', 'Z\ufffdrich'], [['v', 2, saying('not UTF-8')]]]);
  });
});

describe('what is refused', () => {
  test.each([
    ['{"a":1}\n\n{"a":2,}\n', /line 3 of .* not valid JSON/],
    ['{"a":1}\n{"a":"x}\n{"a":3}\n', /line 2 of .* within a string/],
    ['{"a":1}\n{"a":2\n{"a":3}\n', /line 2 of .* does not end/],
    ['// From the lab\n{"a":1}\n', /line 1 of .* '\/\/ From the lab'/],
    ['{"a":1}\nDone\n', /line 2 of .* 'Done'/],
    ['{"a":1}\n[1]\n', /line 2 of .* should be an object/],
    ['[{"a":1},\n{"a":2}\n{"a":3}]', /line 3 of .* comma/],
    ['[{"a":1},\nnull]', /line 2 of .* a row should start/],
    ['{"a": [1, 2, 3, 4],\n "b": [1, 2, 3, 4],\n "c": [1, 2, None, 4],\n "d": []}', /line 3 of .* token 'N'/],
    ['{"a":[1,2],"b":[1]}', /2 in 'a', and 1 in 'b'/],
    ['{"a":[{"x":1}],"b":[{"x":2}]}', /several arrays of rows/],
    ['{"a":{"x":1},"b":{"x":2}}', /rows or columns/],
    ['[[1,2],[3]]', /row 2, in line 1 of .* 1 values for 2 columns/],
    ['[1,2,3]', /not of rows/],
    ['[]', /no row/],
  ])('%j', async (content, mention) => expectError(await rejectionOf(read(content)), 'ERR_FILE_FORMAT', mention));

  test.each([json(ROWS, null, 1), json({ rows: ROWS })])('a document that is cut anywhere', (text) =>
    forAllAsync({ bytes: cut(Buffer.from(text), 12) }, async ({ bytes }) => {
      expectError(await rejectionOf(read(bytes)), 'ERR_FILE_FORMAT', 'cut short');
    }),
  );

  test('a changed byte gives an error of the format, or all the rows', () =>
    forAllAsync(
      { bytes: flipped(Buffer.from(lines(ROWS))) },
      async ({ bytes }) => {
        const outcome = await readCells(bytes).catch((error) => error);
        if (outcome instanceof Error) expectError(outcome, 'ERR_FILE_FORMAT', 'line');
        else expect(outcome.x).toHaveLength(3);
      },
      100,
    ));
});
