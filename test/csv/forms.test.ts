import { writeFileSync } from 'node:fs';
import { gzipSync } from 'node:zlib';
import { lm, lmStream, prcomp, readCsv } from 'eigenstat';
import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { referenceCases } from '../support/reference.js';
import { lines, type Plain, plain, read, saved } from './support.js';

const NA = Number.NaN;

test('any combination of forms gives the columns of the clean file', async () => {
  const table: Plain = {
    town: ['Zürich', 'São Paulo', 'a, b; c', null, 'Šibenik €'],
    température: [9.3, -11.75, NA, 1.234, 2e-7],
    rain: [1134, NA, 0, 833, 776],
  };
  const encodings = {
    utf8: (text: string) => Buffer.from(text),
    markedUtf8: (text: string) => Buffer.from(`\ufeff${text}`),
    utf16le: (text: string) => Buffer.from(text, 'utf16le'),
    utf16be: (text: string) => Buffer.from(text, 'utf16le').swap16(),
    markedUtf16le: (text: string) => Buffer.from(`\ufeff${text}`, 'utf16le'),
    markedUtf16be: (text: string) => Buffer.from(`\ufeff${text}`, 'utf16le').swap16(),
    windows1252: (text: string) => Buffer.from(text.replace('Š', '\x8a').replace('€', '\x80'), 'latin1'),
  };
  const form = fc.record({
    encoding: fc.constantFrom(...(Object.keys(encodings) as (keyof typeof encodings)[])),
    delimiter: fc.constantFrom(',', '\t', ';', '|', ' ', '   '),
    lineEnd: fc.constantFrom('\n', '\r\n', '\r'),
    title: fc.constantFrom(
      '',
      '\n\n',
      'Climate\n',
      'Climate of five towns\n\n',
      'Towns, 2024\nSource: us\n\n',
      '# a\n# b c\n',
    ),
    missing: fc.constantFrom('NA', '', 'N/A', '#N/A', 'null', '.'),
    rowNames: fc.constantFrom('none', 'corner', 'short header'),
    ...Object.fromEntries(
      [
        'gzip',
        'decimalComma',
        'quoteAll',
        'padded',
        'trailing',
        'blankRows',
        'lastLineEnd',
        'sepLine',
        'paddedTitle',
      ].map((name) => [name, fc.boolean()]),
    ),
  });
  const path = saved('');
  const property = fc.asyncProperty(form, async (f) => {
    const isSpaced = f.delimiter[0] === ' ';
    const quotes = f.quoteAll || f.rowNames !== 'none';
    const cell = (value: number | string | null): string => {
      if (value === null) return 'NA';
      let text = Number.isNaN(value) ? f.missing : String(value);
      if (typeof value === 'number' && !Number.isNaN(value) && f.decimalComma) text = text.replace('.', ',');
      const needsQuotes = text.includes(f.delimiter[0]) || (isSpaced && text === '');
      if (needsQuotes || f.quoteAll || (quotes && typeof value === 'string')) text = `"${text}"`;
      return f.padded ? ` ${text}  ` : text;
    };
    const row = (cells: (number | string | null)[]) =>
      cells.map(cell).join(f.delimiter) + (f.trailing ? f.delimiter : '');
    const header = row([...(f.rowNames === 'corner' ? [''] : []), ...Object.keys(table)]);
    const body = table.rain.map((_, i) =>
      row([...(f.rowNames === 'none' ? [] : [String(i + 1)]), ...Object.values(table).map((column) => column[i])]),
    );
    if (f.blankRows) body.splice(2, 0, '', f.delimiter.repeat(2));
    const title =
      f.paddedTitle && !f.title.includes(',') ? f.title.replaceAll('\n', `${f.delimiter.repeat(2)}\n`) : f.title;
    const sepLine = f.sepLine ? `sep=${f.delimiter[0]}\n` : '';
    const text = sepLine + title + [header, ...body].join('\n') + (f.lastLineEnd ? '\n' : '');
    const bytes = encodings[f.encoding](text.replaceAll('\n', f.lineEnd));
    writeFileSync(path, f.gzip ? gzipSync(bytes) : bytes);
    expect(await readCsv(path).then(plain, String), text).toEqual(table);
  });
  await fc.assert(property, { seed: Number(process.env.TEST_SEED ?? 1), numRuns: 200 });
});

describe('what R writes', () => {
  const table: Plain = {
    size: [1.25, -3e-20, NA, 1e5, Number.POSITIVE_INFINITY],
    count: [1, NA, 3, 400, -5],
    note: ['say "hi" now', 'a, b; c', null, 'two\nlines', '5"'],
    town: ['Zürich', 'Évry', 'Bonn', null, 'Bonn'],
    smoker: ['TRUE', 'FALSE', null, 'TRUE', 'TRUE'],
  };
  test.each(referenceCases('csv/written'))('%s', async (name, file) => {
    const header = (file as string).split('\n')[0];
    const expected = Object.entries(table).filter(([column]) => header.includes(column));
    if (name.includes('labels')) expected.unshift(['row.names', ['Ann Lee', 'Bo', 'Cy', 'Di', 'Ed']]);
    expect(Object.entries(await read(file as string))).toEqual(expected);
  });
});

test('row names are no variable unless a formula names them', async () => {
  const data = await readCsv(saved('"y" "x"\n"Ann" 1 1\n"Bo" 3 2\n"Cy" 2 4\n'));
  expect(lm('y ~ .', data).names).toEqual(['(Intercept)', 'x']);
  expect((await lmStream('y ~ .', () => [data])).names).toEqual(['(Intercept)', 'x']);
  expect(prcomp(data).names).toEqual(['y', 'x']);
  expect(lm('y ~ .', data, { subset: 'row.names != "Bo"' }).nobs).toBe(2);
});

const ab = { a: [1, 3], b: [2, 4] };

test.each<[string, string, Plain]>([
  ['a title with as many cells as the table, above a blank line', 'Run, Monday\n\na,b\n1,2\n3,4\n', ab],
  ['notes padded by a spreadsheet', 'Site:,Bonn,\nDate:,May,\na,b,c\n1,2,3\n', { a: [1], b: [2], c: [3] }],
  ['a title with a number in it', 'Climate, 2024\na,b\n1,2\n3,4\n', ab],
  ['a title above quoted names', 'My table\n"a" "b"\n1 2\n3 4\n', ab],
  ['a table that starts in cell B2', ',,\n,a,b\n,1,2\n,3,4\n', ab],
  ['an empty column without a name', 'a,,b\n1,,2\n3,,4\n', ab],
  ['separators that trail only the rows', 'a,b\n1,2,\n3,4,\n', ab],
  ['separators that trail only the header', 'a,b,,\n1,2\n3,4\n', ab],
  ['thousands of ## lines', `${lines(9000, (i) => `##note=${i},x`)}a\tb\n1\t2\n3\t4\n`, ab],
  ['a comment with as many words as the table', '# note\na b\n1 2\n3 4\n', ab],
  ['the end mark of MS-DOS', 'a,b\r\n1,2\r\n3,4\r\n\x1a', ab],
  ['a comma and a tab between cells', 'a,\tb\n1,\t2\n3,\t4\n', ab],
  ['no-break spaces round cells', 'a\u00a0,b\n\u00a01,2\u00a0\n3,4\n', ab],
  ['rows of no-break spaces', '\u00a0\na,b\n1,2\n\u00a0 \u00a0\n\u00a0,\u00a0\n3,4\n', ab],
  ["pandas' index", ',a,b\n0,1,2\n1,3,4\n', ab],
  ['repeated and empty names', 'a,a,,a.1\n1,2,3,4\n', { a: [1], 'a.2': [2], V3: [3], 'a.1': [4] }],
  ['a name of two lines', '"a\r\nb",c\r\n1,2\r\n', { 'a\nb': [1], c: [2] }],
  ['years as names', 'land,2019,2020\nPeru,5,6\n', { land: ['Peru'], 2019: [5], 2020: [6] }],
  ['a title above text', 'People\nfirst,last\nAnn,Lee\n', { first: ['Ann'], last: ['Lee'] }],
  ['a quote inside a bare cell', 'a,b\n5" nail,1\n6" nail,2\n', { a: ['5" nail', '6" nail'], b: [1, 2] }],
  ['a path that ends in a backslash', 'a,b\n"C:\\x\\",1\n"D:\\",2\n', { a: ['C:\\x\\', 'D:\\'], b: [1, 2] }],
  ['a row of one quote', 'a\n""""\nb\n', { a: ['"', 'b'] }],
  ['other delimiters inside cells', 'id,tags\nx,a|b\ny,c|d\n', { id: ['x', 'y'], tags: ['a|b', 'c|d'] }],
  [
    'commas inside cells between spaces',
    'id pair x\n1 A,B 2.5\n2 C,D 3\n',
    { id: [1, 2], pair: ['A,B', 'C,D'], x: [2.5, 3] },
  ],
  [
    'a comma in a quoted name between spaces, over decimal commas',
    'town "rain, mm"\nBonn 61,5\nGraz 7,25\n',
    { town: ['Bonn', 'Graz'], 'rain, mm': [61.5, 7.25] },
  ],
  [
    'tabs, where every line has a comma and a quoted cell has two lines',
    'size\tnote\trate, %\n5,32\toak\telm\n5,29\t"up\ndown"\ta, b\n',
    { size: [5.32, 5.29], note: ['oak', 'up\ndown'], 'rate, %': ['elm', 'a, b'] },
  ],
  [
    'decimal commas between spaces, in the later rows only',
    'a b c\n1 2 3\n4 8,5 6\n7 8 2,25\n',
    { a: [1, 4, 7], b: [2, 8.5, 8], c: [3, 6, 2.25] },
  ],
  [
    'a decimal comma in every row between spaces',
    'a b\n7,5 9\n5,25 9\n114 3,5\n',
    { a: [7.5, 5.25, 114], b: [9, 9, 3.5] },
  ],
  [
    "PLINK's phenotypes",
    '#FID\tIID\tht\nf1\ti1\t1.7\nf2\ti2\tNA\n',
    { '#FID': ['f1', 'f2'], IID: ['i1', 'i2'], ht: [1.7, NA] },
  ],
  [
    'spaces in the header and tabs below',
    '#FID IID ht\n1\t1\t1.7\n2\t2\t-9\n',
    { '#FID': [1, 2], IID: [1, 2], ht: [1.7, -9] },
  ],
  ['one column whose name has a space', 'body weight\n1.5\n2.5\n', { 'body weight': [1.5, 2.5] }],
  ['one column of text with spaces', 'city\nNew York\nSan Jose\n', { city: ['New York', 'San Jose'] }],
  ['one column of two words throughout', 'full name\nAnn Lee\nBo Li\n', { 'full name': ['Ann Lee', 'Bo Li'] }],
  ['one column of addresses', 'address\n12 Main St\n14 Oak Ave\n', { address: ['12 Main St', '14 Oak Ave'] }],
  ['one column with decimal commas', 'x\n1,5\n2\n3,25\n', { x: [1.5, 2, 3.25] }],
  ['one column below a title', 'Weights in May\n\nx\n1.5\n2\n', { x: [1.5, 2] }],
  ['one column with an empty text', 'x\n1\n""\n\n2\n', { x: [1, NA, 2] }],
  ['rows that all begin with #', '#,name\n#1,a\n#2,b\n', { '#': ['#1', '#2'], name: ['a', 'b'] }],
  ['first rows that begin with #', '#,name\n#1,a\n#2,b\n3,c\n', { '#': ['#1', '#2', '3'], name: ['a', 'b', 'c'] }],
  ['a first row with # and no number', '#tag,n\n#a,NA\nb,2\n', { '#tag': ['#a', 'b'], n: [NA, 2] }],
  ['a comment above rows that begin with #', '# By us, today\n#tag,t\n#a,x\n', { '#tag': ['#a'], t: ['x'] }],
  ['comments as wide as the table', '#by,us\n#on,Monday\na,b\n1,2\n3,4\n', ab],
  ['comments above a header with #', '#by,us\n#a,b\n1,2\n', { '#a': [1], b: [2] }],
  ['a title above rows that begin with #', 'Results\n\n#;v\n#2;5\n#5;7\n', { '#': ['#2', '#5'], v: [5, 7] }],
  ['comments above one column', '#by us\n#more\n#id\na\nb\n', { '#id': ['a', 'b'] }],
  ['comments of two widths above text', '# By us, today\n#more\nid,t\na,x\n', { id: ['a'], t: ['x'] }],
  ['a comment above text with a comma in a name', '# Us\nid,"a, b"\nx,y;z\n', { id: ['x'], 'a, b': ['y;z'] }],
  ['a column named ##', '##,a\nx,y\n', { '##': ['x'], a: ['y'] }],
  ['pipes in a name and its cells', 'id,gt|dp\na,0|1\nb,1|1\n', { id: ['a', 'b'], 'gt|dp': ['0|1', '1|1'] }],
  ['pipes between numbers in cells', 'id,gt\na,0|1\nb,1|1\n', { id: ['a', 'b'], gt: ['0|1', '1|1'] }],
  ['semicolons in cells', 'id,t\nx,a;b\ny,c;2\nz,d;4\n', { id: ['x', 'y', 'z'], t: ['a;b', 'c;2', 'd;4'] }],
  ['pipes in the cells of one column', 'gt\n0|1\n1|1\n', { gt: ['0|1', '1|1'] }],
  ['pipes between cells with commas', 'id|v, mm\na|1,5\nb|2,5\n', { id: ['a', 'b'], 'v, mm': [1.5, 2.5] }],
  ['a title above text between pipes', 'People\nfirst|last\nAnn|Lee\n', { first: ['Ann'], last: ['Lee'] }],
  ['text whose last name is empty', 'name,\nann,\nbob,y\n', { name: ['ann', 'bob'], V2: [null, 'y'] }],
  ['the same in quotes', '"Name",""\n"Ann","x"\n"Bob","y"\n', { Name: ['Ann', 'Bob'], V2: ['x', 'y'] }],
  ['a padded title above text', 'Our Staff,\nFirst,Last\nAnn,Lee\n', { First: ['Ann'], Last: ['Lee'] }],
  ['a header alone', 'a,b', { a: [], b: [] }],
])('%s', async (_, file, expected) => {
  expect(await read(file)).toEqual(expected);
});

test.each<[object, string, Plain]>([
  [{ header: false }, '1,2\n3,4\n', { V1: [1, 3], V2: [2, 4] }],
  [{ header: false }, 'Title\n\nx,2\ny,4\n', { V1: ['x', 'y'], V2: [2, 4] }],
  [{ header: false }, 'x\n\ny\n1\n', { V1: ['x', 'y', '1'] }],
  [{ header: false }, '#f00,1\nblue,3\n', { V1: ['#f00', 'blue'], V2: [1, 3] }],
  [{ header: false }, '#x,y\n1,2\n', { V1: [1], V2: [2] }],
  [{ header: true }, '1.5,2.5\n3,4\n', { 1.5: [3], 2.5: [4] }],
  [{ skip: 2 }, '"x,y\nu,v\na,b\n1,2\n3,4\n', ab],
  [{ skip: 0 }, 'name,\nx,y\n', { name: ['x'], V2: ['y'] }],
  [{ comment: '%' }, '% x\na,b\n1,2\n% "y\n3,4\n%', ab],
  [{ quote: '' }, 'a\tb\n"x\t1\n"y" z\t2\n', { a: ['"x', '"y" z'], b: [1, 2] }],
  [{ quote: "'" }, "a,b\n'x,y',1\n", { a: ['x,y'], b: [1] }],
  [{ rowNames: true }, 'a,b\n1,1,2\n2,3,4\n', ab],
  [{ rowNames: true }, 'id,a\nx,1\ny,3\n', { 'row.names': ['x', 'y'], a: [1, 3] }],
  [{ rowNames: false }, ',a\n7,1\n8,3\n', { V1: [7, 8], a: [1, 3] }],
  [{ delimiter: ':' }, 'a:b\n1:2\n3:4\n', ab],
  [{ delimiter: ';' }, 'a\nx,y\nz\n', { a: ['x,y', 'z'] }],
  [{ decimal: ',' }, 'x\n1,250\n', { x: [1.25] }],
])('%o on %j', async (options, file, expected) => {
  expect(await read(file, options)).toEqual(expected);
});

test('a named encoding, even one whose second bytes look like delimiters', async () => {
  const file = Buffer.concat([Buffer.from('a|b\n'), Buffer.from([0x83, 0x7c]), Buffer.from('|1\n')]);
  expect(await read(file, { encoding: 'shift_jis' })).toEqual({ a: ['ポ'], b: [1] });
});

test('Windows-1252 that first shows far down the file', async () => {
  const { a } = await read(Buffer.from(`a,b\n${'x,1\n'.repeat(30_000)}\x80\xe9,2\n`, 'latin1'));
  expect(a.at(-1)).toBe('€é');
});

// A pattern that backtracks would take hours over these.
test.each([' ', '1', 'a ', '1,'])('a cell of two million times %j is read', async (part) => {
  const cell = `${part.repeat(2e6)}x`;
  const { a } = await read(`a,b\n"${cell}",1\n`, { missing: ['-99'] });
  expect(a[0] === cell).toBe(true);
});

test('a table of 20,000 columns', async () => {
  const row = (cell: (j: number) => string) => `${Array.from({ length: 20_000 }, (_, j) => cell(j)).join('\t')}\n`;
  const table = await read(`Title\n${row((j) => `g${j}`)}${row((j) => `${j}.5`)}${row(() => 'NA')}`);
  expect([Object.keys(table).length, table.g19999]).toEqual([20_000, [19_999.5, NA]]);
});
