import type { CsvOptions } from 'eigenstat';
import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { Check } from '../../lib/checks/check.js';
import { CsvFiles, type CsvFilesOptions } from '../../lib/csv/files.js';
import { type Content, cellsOf, expectFlaw, expectUnreadable, lines, read, saved } from './support.js';

const NA = Number.NaN;
const numeric = ['x'];

/** A file whose column x has these cells, beside one of integers. */
const sheet = (delimiter: string, ...cells: string[]) =>
  `x${delimiter}n\n${cells.map((cell) => `"${cell}"${delimiter}1\n`).join('')}`;

/** Column x of the files, read in one pass, with the notes. */
async function inChunks(contents: Content[], options: CsvFilesOptions = {}) {
  const [x, notes] = [[] as unknown[], [] as string[]];
  const inputs = contents.map((content, i) => ({ path: saved(content), label: `file ${i + 1}` }));
  const files = new CsvFiles(new Check('test'), inputs, { numeric, ...options, onNote: (note) => notes.push(note) });
  for await (const { columns } of files.chunks()) for (const cell of cellsOf(columns.x)) x.push(cell);
  return { x, notes };
}

describe('a column that numeric lists', () => {
  test.each<[string, Content, number[], CsvOptions?]>([
    ['dollars', sheet(',', '$480.00', '$1,200.50', '-$5', '7.25', 'NA'), [480, 1200.5, -5, 7.25, NA]],
    ['thousands beside cents', sheet(',', '1,200', '$3.50'), [1200, 3.5]],
    ['millions', sheet(',', '87,250', '1,204,500', '12'), [87_250, 1_204_500, 12]],
    ['whole dollars', sheet(',', '$1,200', '$950'), [1200, 950]],
    ['accounts', sheet(',', ' $(1,200.50)', ' $ -   ', '(35.00)', '2.50-'), [-1200.5, 0, -35, -2.5]],
    ['percentages', sheet(',', '5%', '0.7%', '1.234%', '0'), [0.05, 0.007, 0.01234, 0]],
    ['euros', sheet(';', '1.200 €', '12,50 €', '1,659 €', '3,5'), [1200, 12.5, 1.659, 3.5]],
    ['euros between commas', sheet(',', '1,659 €', '12,50 €'), [1.659, 12.5]],
    ['whole euros beside decimal commas', 'x;y\n1.200 €;2,5\n950 €;3\n', [1200, 950]],
    ['euros alone', 'x\n12,50 €\n3,20 €\n1.200,00 €\n', [12.5, 3.2, 1200]],
    ['euros in Windows-1252', Buffer.from('x\n12,50 \x80\n3,20 \x80\n', 'latin1'), [12.5, 3.2], { encoding: 'cp1252' }],
    ['pesos, by decimal', sheet(';', '$ 2.664', '$ 950'), [2664, 950], { decimal: ',' }],
    ['brackets, by thousands', sheet(',', '1,200', '(3,000)'), [1200, -3000], { thousands: ',' }],
    ['brackets, by decimal', sheet(',', '1,200', '(3,000)'), [1200, -3000], { decimal: '.' }],
    [
      'missing amounts',
      sheet(',', '-$99.00', '$ -', 'free', '$2'),
      [NA, NA, NA, 2],
      { missing: ['-99', '$ -', 'free'] },
    ],
  ])('reads %s without a note', async (_, content, x, options) => {
    expect(await inChunks([content], options)).toEqual({ x, notes: [] });
  });

  test('stays in step with the columns of text and numbers around it', async () => {
    const table = await read('a,x,b,y,c\nu,$1,2,5%,v\nw,3,4,(6%),z\n', { numeric: ['x', 'y'] });
    expect(table).toEqual({ a: ['u', 'w'], x: [1, 3], b: [2, 4], y: [0.05, -0.06], c: ['v', 'z'] });
  });

  test.each<[string, string[], CsvOptions?]>([
    [sheet(',', '$5', 'free'), ['line 3', "'free'", 'option missing']],
    [sheet(';', '1,659 €', '1,709 €'), ['line 2', "'1,659 €'", 'option decimal']],
    [sheet(';', '$ 950', '$ 2.664'), ['line 3', "'$ 2.664'", 'option decimal']],
    [sheet(',', '$3.50', '4,50 €'), ['line 3', "'4,50 €'", "line 2 has '$3.50'"]],
    [sheet(',', ...Array(300).fill('1,659 €'), '2,5 €'), ['line 302', "line 2 has '1,659 €'", 'option decimal']],
    [sheet(';', '$1,200.50'), ['line 2', "'$1,200.50'", "decimal mark is ','"], { decimal: ',' }],
    [sheet(',', '$1,200'), ['line 2', "'$1,200'", "grouped by ' '"], { thousands: ' ' }],
  ])('refuses a word or an unclear mark: case %#', (content, mentions, options) =>
    expectUnreadable(content, [...mentions, "'x'"], { numeric, ...options }),
  );

  test.each<[string[], number[], RegExp]>([
    [[sheet(';', '950 €', '1.200 €')], [950, 1200], /^line 3 .*'1.200 €'.* read as 1200; .*option decimal/],
    [[sheet(',', '$3.459')], [3.459], /^line 2 .*'\$3.459'.* read as 3.459; .*option decimal/],
    [[sheet(',', '7', '5%')], [7, 0.05], /^line 3 .*'5%'.* 0.05, beside numbers that have no %/],
    [[sheet(',', '$5'), sheet(';', '2,5 €')], [5, 2.5], /^line 2 of file 2 .*'2,5 €'.*line 2 of file 1 has '\$5'/],
  ])('tells of a guessed mark or of mixed units in %j', async (contents, x, note) => {
    expect(await inChunks(contents)).toEqual({ x, notes: [expect.stringMatching(note)] });
  });

  test('takes one pass where the first amount comes late', async () => {
    const content = `x,n\n${lines(30_000, (i) => `${i < 9000 ? i : `$${i}.00`},1`)}`;
    const expected = { x: Array.from({ length: 30_000 }, (_, i) => i), notes: [] };
    for (const chunkBytes of [4096, undefined]) expect(await inChunks([content], { chunkBytes })).toEqual(expected);
  });

  test('has the same values, notes and errors in tiny chunks', async () => {
    const cell = fc.constantFrom(...'7|0||2.5|1,200|$5|$1,200|$2.50|1.200 €|2,5 €|5%|(3)|-|oops'.split('|'));
    const file = fc.tuple(fc.constantFrom(',', ';'), fc.array(cell, { minLength: 1, maxLength: 5 }));
    const files = fc.array(file, { minLength: 1, maxLength: 2 });
    await fc.assert(
      fc.asyncProperty(files, fc.integer({ min: 1, max: 30 }), async (drawn, chunkBytes) => {
        const contents = drawn.map(([delimiter, cells]) => sheet(delimiter, ...cells));
        const outcome = (options?: CsvFilesOptions) => inChunks(contents, options).catch(({ message }) => message);
        expect(await outcome({ chunkBytes })).toEqual(await outcome());
      }),
      { seed: Number(process.env.TEST_SEED ?? 1) },
    );
  });
});

describe('amounts in a column that numeric does not list', () => {
  test('are listed among plain numbers, with the option that reads them', () =>
    expectFlaw(sheet(',', '1.50', '(2.50)', '3.50'), { column: 'x', line: 3 }, ["'(2.50)'", 'option numeric']));

  test('get a note where a formula would take their mark otherwise than the file does', async () => {
    const notesOf = async (content: string, options?: CsvOptions) =>
      (await inChunks([content], { numeric: [], ...options })).notes;
    const note = [expect.stringMatching(/^line 2 .*'\$ 2.664'.* as 2.664; if it means 2664, .*option numeric/)];
    expect(await notesOf(sheet(';', '$ 2.664'))).toEqual(note);
    expect(await notesOf(sheet(',', '$ 2.664'), { decimal: ',' })).toEqual(note);
    expect(await notesOf(sheet(';', '$ 2.664', '$ 2,50'))).toEqual([]);
    expect(await notesOf(sheet(';', '$ 2.664'), { text: ['x'] })).toEqual([]);
    expect(await notesOf(sheet(',', '$2,664'))).toEqual([]);
  });
});
