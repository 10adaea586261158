import { gzipSync } from 'node:zlib';
import { lm } from 'eigenstat';
import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { expectClose, expectError, expectRefusal, rejectionOf } from '../support/assertions.js';
import { forAllAsync } from '../support/properties.js';
import { cellsOf, cut, flipped, problemsOf, read, readCells, recorded } from './support.js';
import { date, duration, money, percent, raw, sheet, time, workbook, workbookParts, zip } from './workbook-writer.mjs';

const saved = recorded('workbooks');
const book = (rows, extras?) => workbook({ Data: sheet(rows, extras) });
const saying = (text: string) => expect.stringContaining(text);
const measured = Array.from({ length: 12 }, (_, i) => [i + 1, 2.5 + i * i]);
const MEASURED = { x: measured.map(([x]) => x), y: measured.map(([, y]) => y) };
/** 1 January 2024. */
const NEW_YEAR = 45292;

describe('as programs save it', () => {
  const TABLE = {
    day: ['@2024-02-29', '@2024-03-01T09:30:00', null],
    town: ['Zürich', 'a, "b"', null],
    price: [1200.5, -35, 1.234],
    share: [0.125, null, 1e-20],
    open: ['TRUE', 'FALSE', null],
  };

  test.each(['pandas', 'openpyxl 1904', 'openpyxl ISO dates', 'writexl', 'openxlsx'])('%s', async (name) => {
    const table = await read(saved[`${name}.xlsx`]);
    expect([cellsOf(table), problemsOf(table)]).toEqual([TABLE, []]);
  });

  test('formulas have the results that LibreOffice stored', async () => {
    const table = await read(saved['LibreOffice formulas.xlsx']);
    expect([cellsOf(table), problemsOf(table)]).toEqual([{ ...TABLE, twice: [2401, -70, 2.468] }, []]);
  });

  test.each([
    ['openpyxl', 4],
    ['XlsxWriter', 2],
  ])('formulas that %s did not calculate are missing, and listed', async (name, line) => {
    const bytes = saved[`${name} formulas.xlsx`];
    const table = await read(bytes);
    expect(cellsOf(table)).toEqual({ ...TABLE, twice: [null, null, null] });
    expect(problemsOf(table)).toEqual([['twice', line, saying('without its result')]]);
    expectError(await rejectionOf(read(bytes, { strict: true })), 'ERR_FILE_FORMAT', `row ${line}`, 'twice');
    expect(await readCells(bytes, { strict: true, columns: ['price'] })).toEqual({ price: TABLE.price });
  });

  test('gzipped', async () => expect(await readCells(gzipSync(saved['writexl.xlsx']))).toEqual(TABLE));
});

test('a long sheet reports its progress, and can be cancelled', async () => {
  const bytes = book([['x'], ...Array.from({ length: 3000 }, (_, i) => [i])]);
  const fractions: number[] = [];
  await read(bytes, { onProgress: (fraction) => fractions.push(fraction) });
  expect([fractions.filter((fraction) => fraction < 0.7).length > 5, fractions.at(-1)]).toEqual([true, 1]);
  const controller = new AbortController();
  const onProgress = () => controller.abort(new Error('enough'));
  await expect(read(bytes, { signal: controller.signal, onProgress })).rejects.toThrow(/^enough$/);
});

test('tags may have a prefix, as from the Open XML SDK', async () => {
  const rows = [
    ['g', 'y'],
    ['a', 1],
    [null, raw('', '<f>1</f>')],
    [null, 3],
  ];
  const xml = sheet(rows, { after: '<mergeCells><mergeCell ref="A2:A4"/></mergeCells>' });
  const table = await read(workbook({ Data: xml.replace(/<(\/?)/g, '<$1x:').replace('xmlns=', 'xmlns:x=') }));
  expect(cellsOf(table)).toEqual({ g: ['a', 'a'], y: [1, 3] });
  expect(problemsOf(table).map(([name]) => name)).toEqual(['g', 'y']);
});

describe('sheets', () => {
  const holding = (value: number) => sheet([['x'], [value], [value]]);
  const several = workbook({
    _lists: holding(1),
    Empty: sheet([]),
    'Read me': sheet([['Collected in May'], ['Ask Ann']]),
    2024: holding(4),
    Later: holding(5),
  });

  test('the first visible table is taken, and the guess is listed', async () => {
    const table = await read(several, { strict: true });
    expect(table.x[0]).toBe(4);
    expect(problemsOf(table)).toEqual([[undefined, undefined, expect.stringMatching(/'2024'.*'Later'.*sheet/)]]);
    expect(problemsOf(await read(workbook({ Empty: sheet([]), Data: holding(1) })))).toEqual([]);
  });

  test('a cover sheet is passed over', async () => {
    const bytes = workbook({ _lists: holding(1), About: sheet([['Collected in May'], ['Ask Ann']]), Data: holding(3) });
    expect((await read(bytes)).x[0]).toBe(3);
  });

  // An object puts the name 2024 first.
  test.each([
    ['later', 5],
    [5, 5],
    ['5', 5],
    ['2024', 4],
    [2, 1],
  ])('sheet: %j', async (name, value) => {
    const table = await read(several, { sheet: name });
    expect([table.x[0], problemsOf(table)]).toEqual([value, []]);
  });

  test.each(['Latter', 6, 2024])('%j is none of them', async (name) => {
    expectError(
      await rejectionOf(read(several, { sheet: name })),
      'ERR_VALUE',
      "'_lists' (hidden), 'Empty', 'Read me'",
    );
  });

  test('an empty one is refused', async () => {
    expectError(await rejectionOf(read(several, { sheet: 'Empty' })), 'ERR_FILE_FORMAT', "sheet 'Empty'", 'is empty');
    expectError(await rejectionOf(read(book([]))), 'ERR_FILE_FORMAT', 'without a value');
  });
});

describe('the table in a sheet', () => {
  const plain = [['x', 'y'], ...measured];

  test.each([
    ['a title and notes', [['Growth'], ['Source: our own,\nin May'], [], ...plain]],
    ['blank rows and columns', [[], [], ...plain.map((row) => [null, null, ...row])]],
    ['a title to its left', [['Growth'], ...plain.map((row) => [null, ...row])]],
    ['a blank row and a blank column within', plain.flatMap(([x, y], i) => [[x, null, y], ...(i === 4 ? [[]] : [])])],
    ['a title that looks like another file', [['{"a": 1}'], ['sep=;'], ...plain]],
  ])('with %s', async (_, rows) => {
    const table = await read(book(rows));
    expect([cellsOf(table), problemsOf(table)]).toEqual([MEASURED, []]);
  });

  test.each([
    ['pairs above a table as wide', [['Author', 'Ann'], ['Version', 2], []], []],
    ['pairs above a wider table', [['Author', 'Ann'], ['Date', date(NEW_YEAR)], []], ['a']],
    ['a title and its date straight above', [['Report', date(NEW_YEAR)]], ['a']],
  ])('with %s, which are listed', async (_, notes, extra) => {
    const table = await read(book([...notes, ...plain.map((row) => [...row, ...extra])]), { columns: ['x', 'y'] });
    expect([cellsOf(table), problemsOf(table)]).toEqual([MEASURED, [[undefined, 1, saying('as a note')]]]);
  });

  test('whose first rows are not taken for notes, though a stray word follows a blank row', async () => {
    const rows = [['site', 'y'], ['a', 1], [], ['b', 'pending'], ['c', 3]];
    expect((await readCells(book(rows))).site).toEqual(['a', 'b', 'c']);
  });

  test('with a subtotal, which is listed', async () => {
    const table = await read(
      book([
        ['site', 'y'],
        ['a', 1],
        ['Subtotal', 1],
        [raw('t="e"', '<v>#N/A</v>'), 2],
      ]),
    );
    expect([cellsOf(table).site, problemsOf(table)]).toEqual([
      ['a', 'Subtotal', null],
      [[undefined, 3, saying('as data')]],
    ]);
  });

  test.each(['A1', 'A1:XFD1048576'])('whose declared dimension is %s', async (ref) => {
    expect(await readCells(book(plain, { before: `<dimension ref="${ref}"/>` }))).toEqual(MEASURED);
  });

  test('with a cell in the far corner', async () => {
    const rows = Object.assign([...plain], { 1048575: Object.assign([], { 16383: 7 }) });
    expect((await readCells(book(rows))).V3).toEqual([...measured.map(() => null), 7]);
  });

  test('with a remark beside a late row', async () => {
    const rows = Array.from({ length: 300 }, (_, i) => (i === 299 ? [i, 0.5, 'check'] : [i, 0.5]));
    expect((await readCells(book([['x', 'y'], ...rows]))).V3.at(-1)).toBe('check');
    expect((await readCells(book(rows), { header: false })).V3.at(-1)).toBe('check');
  });

  test('skip counts rows, whatever lines their cells have', async () => {
    const bytes = book([['Two\nlines', 'wide'], [], ['a', 'b'], [1, 2]]);
    expect(await readCells(bytes, { skip: 2 })).toEqual({ a: [1], b: [2] });
    expect(await readCells(bytes, { skip: 3, header: false })).toEqual({ V1: [1], V2: [2] });
  });

  test('years and dates can be names', async () => {
    const body = [
      ['Bonn', 1.5, 2.5],
      ['Graz', 3.5, 4.5],
    ];
    expect(Object.keys(await read(book([['town', 2020, 2021], ...body])))).toEqual(['2020', '2021', 'town']);
    const dated = await readCells(book([['town', date(NEW_YEAR), date(NEW_YEAR + 31)], ...body]));
    expect(dated).toEqual({ town: ['Bonn', 'Graz'], '2024-01-01': [1.5, 3.5], '2024-02-01': [2.5, 4.5] });
  });

  test.each([
    ['totals', [['Total', 536]], 14],
    ['means and totals above a note', [[], ['Mean', 536 / 12], ['Total', 536], ['Source: ours']], 15],
    ['notes', [[], ['Source'], ['Ours']], 15],
    ['a note straight below', [['Source: ours']], 14],
  ])('ends before %s, and says so', async (_, footer, line) => {
    const table = await read(book([...plain, ...footer]), { strict: true });
    expect([cellsOf(table), problemsOf(table)]).toEqual([MEASURED, [[undefined, line, saying('the table ends')]]]);
  });

  test('keeps a last row that only may be totals, and says so', async () => {
    const named = measured.map(([x, y]) => [`site ${x}`, y]);
    for (const last of [
      ['Total', 7],
      [null, 536],
    ]) {
      const table = await read(book([['site', 'y'], ...named, last]));
      expect([table.y[12], problemsOf(table).map(([, , message]) => message)]).toEqual([last[1], [saying('as data')]]);
    }
    expect((await readCells(book([['site', 'y'], ...named, ['site 13']]))).site).toHaveLength(13);
  });

  test('a cell that is merged downwards labels each of its rows', async () => {
    const after =
      '<mergeCells><mergeCell ref="A1:B1"/><mergeCell ref="A3:A4"/><mergeCell ref="A6:A1048576"/></mergeCells>';
    const table = await read(
      book([['Title'], ['g', 'y'], ['a', 1], [null, 2], [null, 3], ['b', 4], [null, 5]], { after }),
    );
    expect(cellsOf(table)).toEqual({ g: ['a', 'a', null, 'b', 'b'], y: [1, 2, 3, 4, 5] });
    expect(problemsOf(table)).toEqual([['g', 3, saying('merged')]]);
  });
});

describe('cells', () => {
  const column = (cells, options?) => read(book([['k', 'v'], ...cells.map((cell, i) => [i * i, cell])]), options);

  test('any number keeps every bit, whatever its format and the decimal mark', () =>
    forAllAsync(
      {
        values: fc.array(
          fc.oneof(fc.double({ noNaN: true, noDefaultInfinity: true }), fc.maxSafeInteger(), fc.constant(1.234)),
          { minLength: 1, maxLength: 4 },
        ),
        format: fc.constantFrom(Number, percent, money),
        decimal: fc.constantFrom(undefined, ',' as const),
      },
      async ({ values, format, decimal }) => {
        expect([...((await column(values.map(format), { decimal })).v as Float64Array)]).toEqual(
          values.map((value) => value + 0),
        );
      },
    ));

  test('any text comes back, without the spaces around it', () =>
    forAllAsync({ text: fc.string({ unit: fc.constantFrom(...'a,"\n\\#;é😀 <&') }) }, async ({ text }) => {
      expect(cellsOf(await column([` z${text}z `, 'b'])).v).toEqual([`z${text}z`, 'b']);
    }));

  test('rich text is joined, and a formula has its stored result', async () => {
    const runs = '<r><t>Ba</t></r><r><rPr><b/></rPr><t>sel</t></r>';
    const rows = [
      ['shared', 'inline', 'result', 'day'],
      [
        raw('t="s"', '<v>0</v>'),
        raw('t="inlineStr"', `<is>${runs}</is>`),
        raw('', '<f>1+1</f><v>2</v>'),
        raw('s="1"', `<f t="shared" si="0"/><v>${NEW_YEAR}</v>`),
      ],
      [
        raw('t="s"', '<v>1</v>'),
        raw('t="str"', '<f>"x"</f><v>x</v>'),
        raw('t="str"', '<f>""</f><v></v>'),
        raw('t="e"', '<f>NA()</f><v>#N/A</v>'),
      ],
    ];
    const table = await read(workbook({ Data: sheet(rows) }, { strings: `<si>${runs}</si><si><t>a_x0021_</t></si>` }));
    expect(cellsOf(table)).toEqual({
      shared: ['Basel', 'a!'],
      inline: ['Basel', 'x'],
      result: [2, null],
      day: ['@2024-01-01', null],
    });
    expect(problemsOf(table)).toEqual([]);
  });

  test('a formula without its result is found wherever the XML is cut into pieces', async () => {
    const rows = Array.from({ length: 40 }, (_, i) =>
      Array.from({ length: 40 }, (_, k) => raw('', `<f>${'1+'.repeat(20 + k)}1</f>${i === k ? '' : '<v>1</v>'}`)),
    );
    const table = await read(book([rows.map((_, k) => `c${k}`), ...rows]));
    expect(problemsOf(table).map(([name, line]) => [name, line])).toEqual(rows.map((_, k) => [`c${k}`, k + 2]));
  });

  test('dates count from either epoch, around the leap day that Excel gives 1900', async () => {
    const days = [date(1), date(59), date(61), date(NEW_YEAR + 0.75)];
    expect(cellsOf(await column(days)).v).toEqual([
      '@1900-01-01',
      '@1900-02-28',
      '@1900-03-01',
      '@2024-01-01T18:00:00',
    ]);
    const mac = workbook({ Data: sheet([['v'], [date(NEW_YEAR - 1462)]]) }, { properties: 'date1904="1"' });
    expect(await readCells(mac)).toEqual({ v: ['@2024-01-01'] });
  });

  test('times and durations are days, or text on request', async () => {
    const table = await column([time(0.25), duration(1.5), time(0)]);
    expect([cellsOf(table).v, problemsOf(table)]).toEqual([[0.25, 1.5, 0], [['v', 2, saying('in days')]]]);
    expect(cellsOf(await column([time(0.25)], { text: ['v'] })).v).toEqual(['06:00:00']);
  });

  test('text among dates is read where it is ISO, missing, or of a format that is given', async () => {
    expect(cellsOf(await column([date(NEW_YEAR), '2024-01-02', 'n/a'])).v).toEqual([
      '@2024-01-01',
      '@2024-01-02',
      null,
    ]);
    const mixed = [date(NEW_YEAR), '03/04/2024'];
    const table = await column(mixed);
    expect([cellsOf(table).v, problemsOf(table)]).toEqual([
      ['2024-01-01', '03/04/2024'],
      [['v', 3, saying('among the dates')]],
    ]);
    expect(cellsOf(await column(mixed, { dates: { v: '%d/%m/%Y' } })).v).toEqual(['@2024-01-01', '@2024-04-03']);
  });

  test('numbers that are stored as text are numbers, unless they look like identifiers', async () => {
    const table = await column(['1.5', 2, 'NA']);
    expect([cellsOf(table).v, problemsOf(table)]).toEqual([[1.5, 2, null], [['v', 2, saying('stored as text')]]]);
    const commas = await column(['1,5', '1,234', 1.234]);
    expect([cellsOf(commas).v, problemsOf(commas)]).toEqual([[1.5, 1.234, 1.234], [['v', 2, saying('decimal comma')]]]);
    expect(cellsOf(await column(['1.200,5', '-1\u00a0234\u00a0567,25', '7,5'])).v).toEqual([1200.5, -1234567.25, 7.5]);
    const grouped = await column(['1,234', 5]);
    expect([cellsOf(grouped).v, problemsOf(grouped)]).toEqual([[1234, 5], [['v', 2, saying('1,234')]]]);
    const ids = await column(['007', '12']);
    expect([cellsOf(ids).v, problemsOf(ids)]).toEqual([['007', '12'], []]);
    expect(cellsOf(await column(['$1,200.50', 1.234, '5%'], { numeric: ['v'] })).v).toEqual([1200.5, 1.234, 0.05]);
    expect(cellsOf(await column([-99, 1, null], { missing: ['-99'] })).v).toEqual([null, 1, null]);
  });

  test.each([
    ['pending', 'pending'],
    [raw('t="e"', '<v>#DIV/0!</v>'), '#DIV/0!'],
    [date(NEW_YEAR), '2024-01-01'],
  ])('a stray cell among measurements fails where it is used, with its row', async (cell, text) => {
    const rows = measured.map(([x, y], i) => [x, i === 5 ? cell : y, 'two\nlines', 2 * x]);
    const bytes = book([['A title'], [], ['x', 'y', 'note', 'z'], ...rows]);
    const table = await read(bytes);
    expect(problemsOf(table)).toEqual([['y', 9, saying('row 9 of')]]);
    expectRefusal(() => lm('x ~ y', table), 'ERR_FILE_FORMAT', 'row 9 of', text);
    expectClose([lm('z ~ x', table).coefficients[1]], [2]);
    expectError(await rejectionOf(read(bytes, { strict: true })), 'ERR_FILE_FORMAT', 'row 9 of');
  });
});

describe('what is refused', () => {
  const parts = workbookParts(
    {
      Data: sheet([['day', 'g', 'y'], ...measured.map(([x, y]) => [date(NEW_YEAR + x), raw('t="s"', '<v>0</v>'), y])]),
    },
    { strings: '<si><t>a</t></si>' },
  );
  const SHEET = 'xl/worksheets/sheet1.xml';
  const without = (name: string) => zip(Object.fromEntries(Object.entries(parts).filter(([key]) => key !== name)));
  const compound = Buffer.concat([saved['pandas.xls'].subarray(0, 512), Buffer.from('EncryptedPackage\0', 'utf16le')]);

  test.each([
    ['.xls', saved['pandas.xls']],
    ['encrypted', compound],
    ['.xlsb', zip({ 'xl/workbook.bin': 'x' })],
    ['.ods', zip({ mimetype: 'application/vnd.oasis.opendocument.spreadsheet', 'content.xml': '<a/>' })],
    ['Word', zip({ 'word/document.xml': '<a/>' })],
    ['unpack it', zip({ 'data.csv': 'x\n1\n' })],
    ['unpack it', zip({})],
    ['styles.xml', without('xl/styles.xml')],
    ['holds its text', without('xl/sharedStrings.xml')],
    ['cut short', zip({ ...parts, [SHEET]: parts[SHEET].slice(0, -100) })],
    ['row 2 follows row 2', zip({ ...parts, [SHEET]: parts[SHEET].replace('<row r="3"', '<row r="2"') })],
    ['has no size', zip(parts, { 'xl/sharedStrings.xml': 0 })],
    ['too many bytes', zip(parts, { [SHEET]: 100 })],
  ])('with the word "%s"', async (mention, bytes) => {
    expectError(await rejectionOf(read(bytes)), 'ERR_FILE_FORMAT', mention);
  });

  test('many sheets that each expand less than the limit for one', async () => {
    const blank = sheet([], { before: `<!--${'< '.repeat(2 ** 22)}-->` });
    const bytes = workbookParts(
      Object.fromEntries(Array.from({ length: 9 }, (_, i) => [`s${i}`, i === 0 ? blank : ''])),
    );
    bytes['xl/workbook.xml'] = bytes['xl/workbook.xml'].replace(/rId\d/g, 'rId0');
    expectError(await rejectionOf(read(zip(bytes))), 'ERR_TOO_LARGE', '200 times');
  });

  test('a workbook that is cut anywhere', () =>
    forAllAsync({ bytes: cut(zip(parts)) }, async ({ bytes }) => {
      expectError(await rejectionOf(read(bytes)), 'ERR_FILE_FORMAT', 'cut short');
    }));

  test('a changed byte, unless it changes no cell', async () => {
    const whole = await readCells(zip(parts));
    const check = async ({ bytes }) => {
      const outcome = await readCells(bytes).catch((error) => error);
      if (outcome instanceof Error) expect(['ERR_FILE_FORMAT', 'ERR_TOO_LARGE']).toContain(Object(outcome).code);
      else expect(outcome).toEqual(whole);
    };
    await forAllAsync({ bytes: flipped(zip(parts)) }, check, 200);
  });
});
