import { inspect } from 'node:util';
import { tableFromArrays } from 'apache-arrow';
import { from } from 'arquero';
import { cov, factor, Matrix, prcomp } from 'eigenstat';
import { expect, test } from 'vitest';
import { compose, largest, mapCells, multiply, scaleColumns, times, transpose } from '../support/arithmetic.js';
import {
  expectClose,
  expectExactly,
  expectOrthonormalColumns,
  expectRefusal,
  expectWithin,
} from '../support/assertions.js';
import { expectBothRefuse } from '../support/operations.js';
import { forAll, seed, size } from '../support/properties.js';
import { referenceCases } from '../support/reference.js';
import { integers, random } from '../support/samples.js';

const NA = Number.NaN;
const columns = () => ({ length: Float64Array.of(1, 2, 4, 8), width: Float64Array.of(3, 1, 7, 2) });
const matrix = Matrix.fromColumns(Object.values(columns()));
const objects = matrix.toArray().map(([length, width]) => ({ length, width }));

test.each(referenceCases('prcomp'))("gives R's results: %s", (_, expected) => {
  const pca = prcomp(expected.x, expected.options);
  expectClose(pca.sdev, expected.sdev);
  expectClose(pca.rotation, expected.rotation, 1e-12);
  expectClose(pca.x, expected.scores, 1e-12);
  expectClose(pca.predict(expected.new), expected.predicted, 1e-12);
  // R rounds these to five decimals.
  expectWithin(pca.summary().proportion, expected.importance[1], 5e-6);
  expectWithin(pca.summary().cumulative, expected.importance[2], 5e-6);
});

test('the components rebuild the data and its covariance, each with its largest loading positive', () => {
  forAll({ rows: size, cols: size, seed }, ({ rows, cols, seed }) => {
    const a = random(seed % 3 === 0 ? rows * 20 : rows + 1, cols, seed);
    const { sdev, rotation, x, center } = prcomp(a);
    const v = rotation.toArray();
    expectOrthonormalColumns(v);
    expectClose(
      mapCells(multiply(x.toArray(), transpose(v)), (value, _, j) => value + center[j]),
      a,
      1e-12,
    );
    expectClose(
      compose(
        v,
        sdev.map((value) => value ** 2),
        v,
      ),
      cov(a),
      1e-12,
    );
    for (const loadings of transpose(v)) expect(Math.max(...loadings)).toBe(largest(loadings));
  });
});

test('works at any magnitude, and with a mean that dwarfs the spread', () => {
  const a = integers(1024, 3);
  const plain = prcomp(a);
  for (const size of [2 ** 1015, 2 ** -1000]) {
    const pca = prcomp(times(a, size));
    expectClose(
      pca.sdev,
      plain.sdev.map((value) => value * size),
    );
    expectClose(pca.x, times(plain.x.toArray(), size), 1e-11);
    expectClose(pca.summary().proportion, plain.summary().proportion);
  }
  expectClose(
    prcomp(scaleColumns(a, [2 ** 1000, 1, 2 ** -1000]), { scale: true }).x,
    prcomp(a, { scale: true }).x,
    1e-11,
  );
  expectClose(prcomp(mapCells(a, (value) => value + 2 ** 40)).x, plain.x, 1e-11);
});

test('one row, or constant columns, have no variance', () => {
  expectExactly(prcomp([[1, 2, 3]]).sdev, [0]);
  const flat = prcomp(Matrix.constant(9, 2, 0.1));
  expectExactly(flat.x, Matrix.zeros(9, 2));
  expectOrthonormalColumns(flat.rotation.toArray());
});

test('every form of data gives the components of its matrix', () => {
  for (const data of [columns(), objects, tableFromArrays(columns()), from(objects)]) {
    const pca = prcomp(data);
    expect(pca.names).toEqual(['length', 'width']);
    expectExactly(pca.x, prcomp(matrix).x);
  }
});

test("keeps none of the caller's arrays", async () => {
  const data = columns();
  const pending = prcomp.async(data);
  data.length.fill(0);
  expectClose((await pending).predict(matrix), prcomp(matrix).x);
});

test('predicts by name, and otherwise by position', () => {
  const pca = prcomp(columns(), { scale: true });
  const [first] = pca.x.toArray();
  expectClose(pca.predict([{ note: new Date(), width: 3, length: 1 }, { width: 1 }]), [first, [NA, NA]]);
  expectClose(pca.predict([[1, 3]]), [first]);
  expectClose(prcomp(matrix, { scale: true }).predict({ b: [1], a: [3] }), [first]);
  expect(pca.predict([])).toMatchObject({ rows: 0, cols: 2 });
  expectRefusal(() => pca.predict({ length: [1], Width: [3] }), 'ERR_DATA', "'width'", "'Width'");
  expectRefusal(() => pca.predict([[1, 2, 3]]), 'ERR_SHAPE', '2 columns', 'got 3');
});

test('prints and plots', () => {
  const pca = prcomp(columns(), { rank: 1 });
  expect(inspect(pca)).toBe(String(pca));
  expect(String(pca)).toMatch(/^Rotation \(n x k\) = \(2 x 1\):\n +PC1\nlength /m);
  expect(inspect(pca.summary())).toMatch(/^Importance of first k=1 \(out of 2\) components:/);
  expect(pca.plot()).toMatch(/<svg /);
});

test('an error names the column at fault', async () => {
  const refuse = (odd: unknown, options: object, code: string, ...mentions: string[]) =>
    expectBothRefuse('prcomp', [{ a: [1, 2, 4], odd }, options], code, "'odd'", ...mentions);
  await refuse([0.1, 0.1, 0.1], { scale: true }, 'ERR_DATA', 'constant');
  await refuse([0, 0, 0], { scale: true, center: false }, 'ERR_DATA', 'constant');
  await refuse([1, null, 2], {}, 'ERR_DATA', 'missing', 'row 1');
  await refuse([1, 2, -1 / 0], {}, 'ERR_NOT_FINITE', '-Infinity', 'row 2');
  await refuse(['x', 'y', 'z'], {}, 'ERR_DATA', 'text');
  await refuse(factor([1, 2, 3]), {}, 'ERR_DATA', 'factor');
  await expectBothRefuse('prcomp', [[[1, NA]]], 'ERR_NOT_FINITE', 'column 1');
  await expectBothRefuse('prcomp', [matrix, { rank: 0 }], 'ERR_VALUE', 'rank');
  await expectBothRefuse('prcomp', [{}], 'ERR_SHAPE');
});
