// A small case of each kind of fault that misuse.test.ts has found.
import { inspect } from 'node:util';
import { factor, fastLm, LDLT, LLT, lm, lmStream, Matrix, qrKeep, readCsv } from 'eigenstat';
import { manhattanPlot, writeBed } from 'eigenstat/genetics';
import { SparseMatrix } from 'eigenstat/sparse';
import { Tensor } from 'eigenstat/tensor';
import { describe, expect, test } from 'vitest';
import { Check } from '../../lib/checks/check.js';
import { run } from '../../lib/native/call.js';
import { expectError, expectRefusal, rejectionOf } from '../support/assertions.js';
import { detach } from '../support/layouts.js';

const check = new Check('kernel');
const column = (data) => ({ data, offset: 0, rows: data.length, cols: 1, rowStride: 1, colStride: data.length });

test.each([
  ['LLT', 'matrixL', new LLT([[4]])],
  ['LDLT', 'vectorD', new LDLT([[4]])],
  ['SparseMatrix', 'toDense', SparseMatrix.identity(2)],
  ['Tensor', 'sum', Tensor.zeros([2])],
  ['Factor', 'toArray', factor(['a'])],
])('%s.%s refuses a this that is no instance', (owner, method, instance) => {
  const forged = Object.create(Object.getPrototypeOf(instance));
  for (const receiver of [undefined, { ...instance }, forged, new Proxy(instance, {})]) {
    expectRefusal(() => instance[method].call(receiver), 'ERR_TYPE', `${owner}.${method}`, 'this');
  }
  expect(inspect(forged)).toContain(owner);
});

test('a factor whose codes were transferred says so', () => {
  const moved = factor(['a', 'b']);
  detach(moved.codes);
  expectRefusal(() => moved.toArray(), 'ERR_TYPE', 'Factor.toArray', 'detached');
  expectRefusal(() => factor(moved), 'ERR_TYPE', 'values', 'detached');
});

test('a factor that is transferred while later columns are read is refused', () => {
  const data = () => ({ y: [1, 2, 4, 8], g: factor(['a', 'a', 'b', 'b']), x: [1, 2, 3, 5] });
  const fit = lm('y ~ g + x', data());
  const { g, x } = data();
  Object.defineProperty(x, 1, {
    get() {
      if (g.codes.length > 0) detach(g.codes);
      return 2;
    },
  });
  expectRefusal(() => fit.predict({ g, x }), 'ERR_TYPE', 'detached');
});

test('a pair of axes that shrinks once it has been measured is refused', () => {
  const a = Tensor.zeros([2]);
  let reads = 0;
  const pair = new Proxy([], { get: (_, key) => (key === 'length' ? (reads++ === 0 ? 2 : 0) : undefined) });
  expectRefusal(() => a.contract(a, [pair]), 'ERR_TYPE', 'pairs[0][0]', 'undefined');
});

test.each([
  ['rows', (list) => Matrix.identity(2).slice(list, 0)],
  ['keep', (list) => qrKeep([[1], [2]], { keep: list })],
  ['levels', (list) => factor(['a'], { levels: list })],
  ['values', (list) => factor(list)],
  ['axes', (list) => Tensor.zeros([2, 2]).sum(list)],
  ['dimensions', (list) => Tensor.zeros(list)],
  ['nested', (list) => Tensor.from([list])],
  ['missing', (list) => readCsv('unread.csv', { missing: list })],
  ['chunks', (list) => lmStream('y ~ x', () => list)],
  ['fid', (list) => writeBed('unwritten', [[0]], { samples: { fid: list } })],
  ['chromosome', (list) => manhattanPlot({ chromosome: list }, [1])],
])('a transferred array is not taken for an empty list of %s', async (name, call) => {
  const list = Int32Array.of(0, 1);
  detach(list);
  expectError(await rejectionOf((async () => call(list))()), 'ERR_TYPE', name, 'detached');
});

test.each([Infinity, Number.NaN, -1, 0.5, 3])('a matrix whose cols was overwritten by %d is refused', (cols) => {
  const x = Object.assign(Matrix.identity(2), { cols });
  expectRefusal(() => fastLm(x, [1, 2]), 'ERR_SHAPE', 'x', 'within its data', `2 × ${cols}`);
});

test.each([0, 2])('the eigen kernel stays within its vectors where they overwrite its values at %d', (at) => {
  const square = (data) => ({ ...column(data), rows: 2, cols: 2, colStride: 2 });
  const rotation = square(Float64Array.of(0, -1, 1, 0));
  const memory = new Float64Array(6).fill(7);
  run(check, 'eigen', rotation, false, new Float64Array(2), memory.subarray(at, at + 2), square(memory.subarray(0, 4)));
  expect([...memory.subarray(4)]).toEqual([7, 7]);
});

describe('an array of integers', () => {
  test('is refused where an output would overwrite it after its check', () => {
    const to = new Float64Array(4);
    const order = new Int32Array(to.buffer, 0, 4);
    order.set([0, 1, 2, 3]);
    const from = column(Float64Array.of(0.1, 0.2, 0.3, 0.4));
    expectRefusal(() => run(check, 'scatterRows', from, order, column(to)), 'ERR_VALUE', 'overlaps');
  });

  test('may lie right beside another in one buffer', () => {
    const buffer = new ArrayBuffer(32);
    const parts = {
      outerIndex: new Int32Array(buffer, 0, 2).fill(2, 1),
      values: new Float64Array(buffer, 8, 2).fill(7),
      innerIndex: new Int32Array(buffer, 24, 2).fill(1, 1),
    };
    expect(SparseMatrix.fromCompressed(2, 1, parts).sum()).toBe(14);
  });

  test('may be read as two arguments', () => {
    const both = Int32Array.of(0, 1);
    expect(SparseMatrix.fromTriplets(2, 2, { row: both, col: both, value: [3, 4] }).get(1, 1)).toBe(4);
  });
});
