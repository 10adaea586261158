import { type CsvOptions, type Factor, readCsv, type Table } from 'eigenstat';
import fc from 'fast-check';
import { describe, expect, expectTypeOf, test } from 'vitest';
import { Check } from '../../lib/checks/check.js';
import { CsvFiles } from '../../lib/csv/files.js';
import { isZoneless } from '../../lib/dates/zoneless.js';
import { cellsOf, expectUnreadable, lines, read, readListing, saved } from './support.js';

const NA = Number.NaN;

describe('columns', () => {
  test("gives only those, in the file's order, whatever the others hold", async () => {
    const file = Buffer.from('a,b\x8d,c,d\n1,"x" y,1.5,7\n2,\x8f\0,oops,8\n3,z,2.5,9\n', 'latin1');
    const { table, problems } = await readListing(file, { columns: ['d', 'a'], strict: true });
    expect([Object.keys(table), table.d, problems]).toEqual([['a', 'd'], [7, 8, 9], []]);
  });

  test('keeps the row names only if it lists them', async () => {
    const file = '"","a","b"\n"ann",1,2\n';
    expect(await read(file, { columns: ['b'] })).toEqual({ b: [2] });
    expect(await read(file, { columns: ['b', 'row.names'] })).toEqual({ 'row.names': ['ann'], b: [2] });
  });
});

describe('fill', () => {
  test('pads with missing cells, whatever the option missing lists', async () => {
    const table = await read('a,b,c,d\n1,$2,x,4\n5\n6,$7,', { fill: true, missing: ['-99'], numeric: ['b'] });
    expect(table).toEqual({ a: [1, 5, 6], b: [2, NA, 7], c: ['x', null, ''], d: [4, NA, NA] });
  });

  test('finds the header below a title, and without one takes the longest row', async () => {
    const options = { fill: true };
    expect(await read('Scores by day\n\na,b,c\n1\n2,3\n4,5\n', options)).toEqual({
      a: [1, 2, 4],
      b: [NA, 3, 5],
      c: [NA, NA, NA],
    });
    expect(await read('x\ny,3\nz,5\n', { ...options, header: false })).toEqual({ V1: ['x', 'y', 'z'], V2: [NA, 3, 5] });
  });

  test('leaves a long row an error', () => expectUnreadable('a,b\n1,2\n3\n4,5,6\n7,8\n', ['line 4'], { fill: true }));

  test('gives what the complete rows give', async () => {
    const whole = (i: number) => [i, 'ab'[i % 2], i + 0.5, `w${i}`, -i];
    const widths = fc.array(fc.integer({ min: 1, max: 5 }), { minLength: 1, maxLength: 12 });
    const property = fc.asyncProperty(widths, fc.constantFrom(',', '\t', ';'), async (drawn, delimiter) => {
      const file = (row: (i: number) => unknown[]) =>
        `${[...'vwxyz'].join(delimiter)}\n${lines(drawn.length, (i) => row(i).join(delimiter))}`;
      const padded = file((i) => whole(i).map((cell, j) => (j < drawn[i] ? cell : '')));
      const short = file((i) => whole(i).slice(0, drawn[i]));
      expect(await read(short, { fill: true }), short).toEqual(await read(padded));
    });
    await fc.assert(property, { seed: Number(process.env.TEST_SEED ?? 1), numRuns: 200 });
  });
});

describe('dates', () => {
  const days = (...cells: string[]) => `day,n\n${lines(cells.length, (i) => `${cells[i]},${i}`)}`;
  const [APRIL_3, MARCH_4] = ['2025-04-03T00:00:00.000Z', '2025-03-04T00:00:00.000Z'];

  test.each<[string[], CsvOptions['dates'], (string | null)[]]>([
    [['2025-04-03', '', 'NA', 'n/a', '-'], ['day'], [APRIL_3, null, null, null, null]],
    [['2025-04-03 09:30', '2025-04-03T02:00:00+02:00'], ['day'], ['2025-04-03T09:30:00.000Z', APRIL_3]],
    [['03/04/2025', '25/12/2024'], ['day'], [APRIL_3, '2024-12-25T00:00:00.000Z']],
    [['03/04/2025', '12/25/2024'], ['day'], [MARCH_4, '2024-12-25T00:00:00.000Z']],
    [['03/04/2025'], { day: '%m/%d/%Y' }, [MARCH_4]],
    [['20250403'], { day: '%Y%m%d' }, [APRIL_3]],
    [['NA'], ['day'], [null]],
    [[], ['day'], []],
  ])('reads %j by %j', async (cells, dates, day) => {
    expect(await readListing(days(...cells), { dates })).toMatchObject({ table: { day }, problems: [] });
  });

  test.each<[string[], CsvOptions['dates'], string[]]>([
    [['03/04/2025'], ['day'], ["'03/04/2025'", 'option dates']],
    [['25/12/2024', '12/25/2024'], ['day'], ["'25/12/2024'", "'12/25/2024'"]],
    [['2025-02-28', '2025-02-30'], ['day'], ['line 3', "'2025-02-30'", 'option missing']],
    [['2025-04'], ['day'], ["'%Y-%m'"]],
    [['20250403'], ['day'], ["'%Y%m%d'"]],
    [['45000'], ['day'], ['line 2', "'45000'"]],
    [['2025-04-03'], { day: '%d/%m/%Y' }, ['line 2', '%d/%m/%Y']],
  ])('refuses %j by %j', (cells, dates, mentions) =>
    expectUnreadable(days(...cells), ["'day'", ...mentions], { dates }),
  );

  test('lists years of two digits as a guess', async () => {
    expect((await readListing(days('9/24/06'), { dates: ['day'], strict: true })).problems).toMatchObject([
      { column: 'day' },
    ]);
  });

  test('gives each row its own Date, which has a zone only if the cell has', async () => {
    const table = await readCsv(saved(days('2025-04-03', '2025-04-03', '2025-04-03T00:00Z')), { dates: ['day'] });
    const day = table.day as Date[];
    expect([day[0] === day[1], day.map(isZoneless)]).toEqual([false, [true, true, false]]);
    expectTypeOf(table).toEqualTypeOf<Table>();
    expectTypeOf<Awaited<ReturnType<typeof readCsv>>>().toEqualTypeOf<Record<string, Float64Array | Factor>>();
  });

  test('in a stream, takes the order from the last chunk', async () => {
    const path = saved(days(...Array(30).fill('03/04/2025'), '12/25/2024'));
    const files = new CsvFiles(new Check('test'), [{ path, label: 'f' }], { dates: ['day'], chunkBytes: 40 });
    const cells: unknown[] = [];
    for await (const { columns } of files.chunks()) cells.push(...cellsOf(columns.day));
    expect([cells.length, cells[0]]).toEqual([31, MARCH_4]);
  });
});
