import { SelfAdjointEigenSolver } from 'eigenstat';
import { expect, test } from 'vitest';
import {
  ascending,
  compose,
  diagonal,
  generate,
  gram,
  identity,
  mapCells,
  multiply,
  range,
  times,
  zeros,
} from '../support/arithmetic.js';
import { expectClose, expectOrthonormalColumns, expectRefusal } from '../support/assertions.js';
import { LAYOUTS } from '../support/layouts.js';
import { forAll, layout, seed, size } from '../support/properties.js';
import { referenceCases } from '../support/reference.js';
import {
  geometric,
  positiveDefinite,
  random,
  randomVector,
  SPECTRA,
  symmetric,
  tridiagonal,
  withEigenvalues,
} from '../support/samples.js';

/** Checks the decomposition, and that the values come out alike without vectors. */
function checkedEigenvalues(a, given = a) {
  const solver = new SelfAdjointEigenSolver(given);
  const [values, vectors] = [solver.eigenvalues(), solver.eigenvectors().toArray()];
  expect([...values]).toEqual(ascending(values));
  expectOrthonormalColumns(vectors);
  expectClose(compose(vectors, values, vectors), a, 1e-12);
  expectClose(new SelfAdjointEigenSolver(given, { vectors: false }).eigenvalues(), values);
  return values;
}

test.each(referenceCases('eigen-symmetric'))('has the values of R, ascending, for %s', (_, { a, values }) => {
  expectClose(checkedEigenvalues(a), values.toReversed());
});

test('multiplies back at any size and layout', () => {
  forAll({ n: size, seed, layout }, ({ n, seed, layout }) => {
    const a = symmetric(n, seed);
    checkedEigenvalues(a, LAYOUTS[layout](a));
  });
});

test.each(Object.entries(SPECTRA))('recovers eigenvalues that are %s, of either sign', (_, spectrum) => {
  for (const [n, sign] of [
    [26, 1],
    [67, -1],
    [135, 1],
  ]) {
    const values = spectrum(n).map((value) => sign * value);
    expectClose(checkedEigenvalues(withEigenvalues(values)), ascending(values));
  }
});

const units = geometric(90, 1e-100);

test.each([
  ['size 259', () => symmetric(259)],
  ['size 413', () => symmetric(413)],
  ['cells near 1e200', () => times(symmetric(67), 1e200)],
  ['cells near 1e-200', () => times(symmetric(67), 1e-200)],
  ['zeros', () => zeros(40, 40)],
  ['a constant', () => generate(131, 131, () => 0.3)],
  ['an unsorted diagonal', () => diagonal(randomVector(70))],
  ['a falling grade', () => mapCells(symmetric(90), (value, i, j) => value * (units[i] * units[j]))],
  ['a rising grade', () => mapCells(symmetric(90), (value, i, j) => value / (units[i] * units[j]))],
  ['an arrowhead', () => generate(99, 99, (i, j) => Number(i === j || i === 0 || j === 0))],
  [
    'Wilkinson matrices joined by tiny cells',
    () =>
      tridiagonal(
        range(147).map((i) => Math.abs((i % 21) - 10)),
        (i) => (i % 21 === 20 ? 1e-9 : 1),
      ),
  ],
])('multiplies back for %s', (_, make) => {
  checkedEigenvalues(make());
});

test('gives the known values of the second-difference matrix', () => {
  expectClose(
    checkedEigenvalues(tridiagonal(range(201).fill(2), () => -1)),
    range(201).map((k) => 2 - 2 * Math.cos(((k + 1) * Math.PI) / 202)),
  );
});

test("gives the known values of Clement's matrix, whose diagonal is zero", () => {
  expectClose(
    checkedEigenvalues(tridiagonal(range(101).fill(0), (i) => Math.sqrt((i + 1) * (100 - i)))),
    range(101).map((k) => 2 * k - 100),
  );
});

test('operatorSqrt and operatorInverseSqrt give the positive definite root and its inverse', () => {
  const root = positiveDefinite(53);
  const solver = new SelfAdjointEigenSolver(gram(root));
  expectClose(solver.operatorSqrt(), root);
  expectClose(multiply(solver.operatorInverseSqrt().toArray(), root), identity(53));
});

test('a semidefinite matrix has a root, though rounding makes some values negative', () => {
  const a = gram(random(5, 20));
  expectClose(gram(new SelfAdjointEigenSolver(a).operatorSqrt().toArray()), a);
});

test('refuses roots that do not exist', () => {
  expectRefusal(() => new SelfAdjointEigenSolver(diagonal([1, -1])).operatorSqrt(), 'ERR_NOT_POSITIVE_DEFINITE');
  expectRefusal(() => new SelfAdjointEigenSolver(diagonal([1, -1])).operatorInverseSqrt(), 'ERR_NOT_POSITIVE_DEFINITE');
});

test('without vectors, refuses what needs them', () => {
  const solver = new SelfAdjointEigenSolver(identity(2), { vectors: false });
  for (const call of [() => solver.eigenvectors(), () => solver.operatorSqrt(), () => solver.operatorInverseSqrt()]) {
    expectRefusal(call, 'ERR_VALUE', 'vectors');
  }
});
