import { CompleteOrthogonalDecomposition } from 'eigenstat';
import { expect, test } from 'vitest';
import { diagonal, multiply, multiplyVector, transpose, zeros } from '../support/arithmetic.js';
import { expectClose, expectPseudoInverse } from '../support/assertions.js';
import { LAYOUTS } from '../support/layouts.js';
import { forAll, layout, seed, size } from '../support/properties.js';
import { reference } from '../support/reference.js';
import { ofRank, random, randomVector } from '../support/samples.js';
import { FULL_RANK, RANK_DEFICIENT } from '../support/shapes.js';

test.each([...FULL_RANK, ...RANK_DEFICIENT])('gives the rank and pseudo-inverse of %s', (_, make, rank) => {
  const a = make();
  const cod = new CompleteOrthogonalDecomposition(a);
  expect(cod.rank()).toBe(rank);
  expectPseudoInverse(cod.pseudoInverse().toArray(), a);
});

test.each(['a tall matrix', 'a wide matrix of rank 2'])('solves as MASS::ginv does for %s', (name) => {
  const { a, ginv } = reference('pseudo-inverse')[name];
  const b = randomVector(a.length);
  expectClose(new CompleteOrthogonalDecomposition(a).solve(b), multiplyVector(ginv, b));
});

test('solve gives the shortest solution, which lies in the span of the rows', () => {
  forAll({ rows: size, cols: size, most: size, seed, layout }, ({ rows, cols, most, seed, layout }) => {
    const rank = Math.min(rows, cols, most);
    const a = ofRank(rows, cols, rank, seed);
    const x = multiply(transpose(a), random(rows, 3, seed));
    const cod = new CompleteOrthogonalDecomposition(LAYOUTS[layout](a));
    expect(cod.rank()).toBe(rank);
    expectClose(cod.solve(multiply(a, x)), x, 1e-11);
  });
});

test('the threshold decides the rank and the solution', () => {
  const cod = new CompleteOrthogonalDecomposition(diagonal([1e-3, 100]), { threshold: 1e-4 });
  expect(cod.rank()).toBe(1);
  expectClose(cod.solve([1, 1]), [0, 0.01]);
});

test('the pseudo-inverse of zeros is zeros', () => {
  expectClose(new CompleteOrthogonalDecomposition(zeros(2, 3)).pseudoInverse(), zeros(3, 2));
});
