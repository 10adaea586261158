import * as arrow from 'apache-arrow';
import * as aq from 'arquero';
import { factor } from 'eigenstat';
import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { expectRefusal } from '../support/assertions.js';
import { forAll } from '../support/properties.js';
import { open, read } from './read.js';

const NA = Number.NaN;
const tableOf = (x: arrow.Vector) => new arrow.Table({ x });
const throughIpc = (table: arrow.Table) => arrow.tableFromIPC(arrow.tableToIPC(table));

function dictionary(entries: (string | null)[], keys: (number | null)[], isOrdered = false) {
  const type = new arrow.Dictionary(new arrow.Utf8(), new arrow.Int8(), 0, isOrdered);
  const [{ values, nullBitmap }] = arrow.vectorFromArray(keys, new arrow.Int8()).data;
  const labels = arrow.vectorFromArray(entries, new arrow.Utf8());
  return arrow.makeVector(arrow.makeData({ type, length: keys.length, data: values, nullBitmap, dictionary: labels }));
}

// 'Aa' and 'BB' have the same hash.
const text = fc.constantFrom('', 'a', 'B', 'Aa', 'BB', 'é', '日本', 'longer than twelve bytes');

describe.each([
  ['Float64', new arrow.Float64(), fc.double()],
  ['Float32', new arrow.Float32(), fc.float()],
  ['Int8', new arrow.Int8(), fc.integer({ min: -128, max: 127 })],
  ['Uint16', new arrow.Uint16(), fc.nat(65_535)],
  ['Uint32', new arrow.Uint32(), fc.nat(2 ** 32 - 1)],
  ['Int64', new arrow.Int64(), fc.bigInt(-(2n ** 53n), 2n ** 53n)],
  ['Uint64', new arrow.Uint64(), fc.bigInt(0n, 2n ** 53n)],
  ['Bool', new arrow.Bool(), fc.boolean()],
  ['Utf8', new arrow.Utf8(), text],
  ['LargeUtf8', new arrow.LargeUtf8(), text],
  ['Utf8View', new arrow.Utf8View(), text],
])('%s', (_, type, cell) => {
  const chunk = fc.tuple(cell, fc.array(fc.oneof(cell, fc.option(cell, { freq: 2 })), { maxLength: 20, size: 'max' }));
  const model = { chunks: fc.array(chunk, { minLength: 1, maxLength: 3 }), skip: fc.nat(12) };

  test('reads as the array of its values, in chunks and slices, and inside Arquero', () => {
    forAll(model, ({ chunks, skip }) => {
      const parts = chunks.map(([last, cells]) => [...cells, last]);
      const [head, ...rest] = parts.map((cells) => tableOf(arrow.vectorFromArray(cells, type)));
      const whole = head.concat(...rest);
      const first = skip % whole.numRows;
      const expected = read({ x: parts.flat().slice(first) });
      const table = whole.slice(first);
      for (const data of [table, { x: table.getChild('x') }, throughIpc(whole).slice(first), aq.fromArrow(table)])
        expect(read(data)).toEqual(expected);
      expect(read(aq.fromArrow(arrow.tableToIPC(whole), { useBigInt: true }))).toEqual(read({ x: parts.flat() }));
    });
  });
});

test('Float64 is not copied, in a slice either', () => {
  const x = Float64Array.of(1, 2, 3, 4);
  const { values } = open(arrow.tableFromArrays({ x }).slice(1, 3)).column('x');
  x[2] = 9;
  expect([...values]).toEqual([2, 9]);
});

test('Float16', () => {
  const data = Uint16Array.of(0x3c00, 0xc100, 0x0001, 0x7bff, 0xfc00, 0x7e00);
  const table = tableOf(arrow.makeVector(arrow.makeData({ type: new arrow.Float16(), data })));
  expect(read(table)).toEqual({ numeric: [1, -2.5, 2 ** -24, 65_504, -1 / 0, NA] });
});

test.each([32, 64, 128, 256])('decimals of %d bits', (bits) => {
  const large = bits > 32 ? 123_456_789_012_345n : 2_000_000_001n;
  const words = [7n, 1999n, -5n, -large].flatMap((digits) =>
    Array.from({ length: bits / 32 }, (_, k) => Number(BigInt.asUintN(32, digits >> BigInt(32 * k)))),
  );
  const type = new arrow.Decimal(2, 9, bits);
  const table = tableOf(arrow.makeVector(arrow.makeData({ type, length: 4, data: Uint32Array.from(words) })));
  const numeric = [0.07, 19.99, -0.05, -Number(large) / 100];
  expect(read(table.slice(1))).toEqual({ numeric: numeric.slice(1) });
  expect(read(aq.fromArrow(arrow.tableToIPC(table)))).toEqual({ numeric });
});

test('a dictionary keeps its order, its unused levels and its flag', () => {
  const table = tableOf(dictionary(['low', null, 'mid', 'high', 'low'], [2, 3, null, 1, 4], true));
  const expected = { factor: ['high', null, null, 'low'], levels: ['low', 'mid', 'high'], ordered: true };
  expect(read(table.slice(1))).toEqual(expected);
  expect(read(throughIpc(table).slice(1))).toEqual(expected);
  expect(read(aq.fromArrow(table.slice(1)))).toEqual({ ...expected, ordered: undefined });
  expect(factor(table.getChild('x'))).toMatchObject({ levels: expected.levels, ordered: true });
});

test('chunks may have different dictionaries', () => {
  const chunked = (first: string[], second: string[], isOrdered = false) =>
    tableOf(dictionary(first, [0, 1], isOrdered)).concat(tableOf(dictionary(second, [0, 1], isOrdered)));
  expect(read(chunked(['z', 'b'], ['a', 'z']))).toEqual({ factor: ['z', 'b', 'a', 'z'], levels: ['z', 'b', 'a'] });
  expect(read(aq.fromArrow(chunked(['z', 'b'], ['a', 'z']))).factor).toEqual(['z', 'b', 'a', 'z']);
  expect(read(chunked(['low', 'high'], ['low', 'mid', 'high'], true)).levels).toEqual(['low', 'mid', 'high']);
  expectRefusal(() => read(chunked(['a', 'b'], ['b', 'a'], true)), 'ERR_DATA', "'x'", "'b' and 'a'");
});

test('a batch, rows, an empty table, a short column and a column of nulls', () => {
  const table = arrow.tableFromArrays({ x: Int32Array.of(1), y: Int32Array.of(1, 2), none: [null, null] });
  for (const data of [table, table.toArray()]) expect(read(data)).toEqual({ numeric: [1, NA] });
  expect(read(table.batches[0], 'y').numeric[0]).toBe(1);
  expect(read(table, 'none')).toEqual({ numeric: [NA, NA] });
  expect(read(table.slice(0, 0))).toEqual({ numeric: [] });
  expect(read(table, 'constructor')).toBeUndefined();
});

test('refuses a column, when it is used, of a type that it does not read', () => {
  const tags = arrow.vectorFromArray([[1], [2]], new arrow.List(new arrow.Field('item', new arrow.Int32())));
  const table = new arrow.Table({ x: arrow.vectorFromArray([1, 2]), tags });
  expect(read(table)).toEqual({ numeric: [1, 2] });
  expectRefusal(() => read(table, 'tags'), 'ERR_DATA', "'tags'", 'List');
  expectRefusal(() => read(aq.fromArrow(table), 'tags'), 'ERR_DATA', "'tags'", 'List');
  expectRefusal(() => read(table.selectAt([0, 0])), 'ERR_DATA', "'x'", 'several');
});

describe('Arquero', () => {
  const columns = { x: Float64Array.of(3, 1, 2, 4), g: ['c', 'b', null, 'a'], flag: [true, null, false, true] };
  const withText = new arrow.Table({
    x: arrow.makeVector(columns.x),
    g: arrow.vectorFromArray(columns.g, new arrow.Utf8()),
    flag: arrow.vectorFromArray(columns.flag),
  });

  test.each([
    ['arrays', aq.table(columns)],
    ['an Arrow table', aq.fromArrow(withText)],
    ['Arrow bytes', aq.fromArrow(arrow.tableToIPC(withText))],
  ])('follows the filter and order of a table over %s', (_, table) => {
    const view = table.filter('d.x < 4').orderby('x').groupby('flag');
    expect([open(view).rows, open(view).names()]).toEqual([3, ['x', 'g', 'flag']]);
    expect(read(view)).toEqual({ numeric: [1, 2, 3] });
    expect(read(view, 'g')).toEqual({ text: ['b', null, 'c'], levels: ['b', 'c'] });
    expect(read(view, 'flag')).toEqual({ logical: [NA, 0, 1] });
    expect(read(table.filter('d.x > 1').derive({ twice: 'd.x * 2' }), 'twice')).toEqual({ numeric: [6, 4, 8] });
    expect(read(table, 'toString')).toBeUndefined();
  });

  test('keeps the levels of a dictionary in a view', () => {
    const table = aq.fromArrow(aq.table(columns).toArrowIPC()).filter('d.x < 4').orderby('x');
    expect(read(table, 'g')).toEqual({ factor: ['b', null, 'c'], levels: ['c', 'b', 'a'] });
  });

  test('does not copy a whole Float64Array', () => {
    expect(open(aq.table(columns)).column('x').values).toBe(columns.x);
  });
});
