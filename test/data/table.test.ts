import { factor, Matrix } from 'eigenstat';
import { describe, expect, test } from 'vitest';
import { expectRefusal } from '../support/assertions.js';
import { detach } from '../support/layouts.js';
import { open, read } from './read.js';

const NA = Number.NaN;

describe.each([
  ['columns', (x: unknown[]) => ({ x })],
  ['row objects', (cells: unknown[]) => cells.map((x) => (x === undefined ? {} : { x }))],
])('%s', (_, dataOf) => {
  test('a column has the type of its values, after any that are missing', () => {
    expect(read(dataOf([undefined, null, 1.5, 2n ** 60n]))).toEqual({ numeric: [NA, NA, 1.5, 2 ** 60] });
    expect(read(dataOf([NA, true, undefined, false]))).toEqual({ logical: [NA, 1, NA, 0] });
    expect(read(dataOf([NA, 'b', undefined, 'a']))).toEqual({ text: [null, 'b', null, 'a'], levels: ['a', 'b'] });
    expect(read(dataOf([null]))).toEqual({ numeric: [NA] });
  });

  test.each([
    [[1, 'two'], "'two'"],
    [['one', 2], '2'],
    [[true, 0], '0'],
    [[1, true], 'true'],
    [[1, new Date()], 'a Date'],
    [[new Date(), '2025-03-04'], 'only dates'],
    [[null, new Map()], 'a Map'],
    [[1, {}], 'an object'],
  ])('refusal %#: names the column, row and value', (cells, value) => {
    expectRefusal(() => read(dataOf(cells)), 'ERR_DATA', "'x'", 'row 1', value);
  });
});

test('a Float64Array and a Factor are not copied, and other typed arrays are converted', () => {
  const data = {
    x: Float64Array.of(1, 2),
    f: factor(['a', 'b']),
    i: Int8Array.of(-1, 2),
    big: BigInt64Array.of(-3n, 4n),
  };
  expect(open(data).column('x').values).toBe(data.x);
  expect(open(data).column('f').factor).toBe(data.f);
  expect([read(data, 'i'), read(data, 'big')]).toEqual([{ numeric: [-1, 2] }, { numeric: [-3, 4] }]);
});

test('a strange column matters only when it is used', () => {
  const data = { title: 'cars', notes: [{}, {}], series: { length: 2 }, none: undefined, x: [1, 2] };
  expect(read(data)).toEqual({ numeric: [1, 2] });
  for (const name of ['title', 'notes', 'series', 'none'])
    expectRefusal(() => read(data, name), 'ERR_DATA', `'${name}'`);
});

test.each(['constructor', '__proto__', 'toString', 'length', 'numRows'])(
  '%s is a column only as an own key',
  (name) => {
    expect(read(JSON.parse(`{"${name}": [1, 2]}`), name)).toEqual({ numeric: [1, 2] });
    expect(read(JSON.parse(`[{}, {"${name}": 2}, {}]`), name)).toEqual({ numeric: [NA, 2, NA] });
    expect([read({ x: [1] }, name), read([{ x: 1 }], name)]).toEqual([undefined, undefined]);
  },
);

test("rows' names are in the order in which they first come", () => {
  expect(open([{ b: 1 }, { a: 1, b: 2 }, { a: 1, c: 2 }]).names()).toEqual(['b', 'a', 'c']);
});

test('refuses data that is malformed', () => {
  const [overwritten, gone] = [factor(['a', 'b']), new Float64Array(2)];
  overwritten.codes[1] = 2;
  detach(gone);
  expectRefusal(() => open({ y: [1, 2, 3], dose: [1, 2] }), 'ERR_DATA', "'dose'", '3 rows', 'got 2');
  expectRefusal(() => read({ x: overwritten }), 'ERR_DATA', "'x'", 'got 2 in row 1');
  expectRefusal(() => open({ x: gone }), 'ERR_TYPE', "'x'", 'detached');
  expectRefusal(() => open([[1, 2]]), 'ERR_DATA', 'row 0');
  for (const row of [null, new Map([['x', 2]])]) expectRefusal(() => read([{ x: 1 }, row]), 'ERR_DATA', 'row 1');
  for (const data of [undefined, 'x', new Map(), Promise.resolve({}), Matrix.zeros(1, 1)])
    expectRefusal(() => open(data), 'ERR_TYPE', 'data');
});
