import { inverse } from 'eigenstat';
import { describe, test } from 'vitest';
import { diagonal, gram, identity, multiply, times } from '../support/arithmetic.js';
import { expectClose, expectPseudoInverse, expectRefusal } from '../support/assertions.js';
import { forAll, seed, size } from '../support/properties.js';
import { referenceCases } from '../support/reference.js';
import { ofRank, positiveDefinite, random, wellConditioned, withEigenvalues } from '../support/samples.js';
import { RANK_DEFICIENT } from '../support/shapes.js';

const general = (n, from) => wellConditioned(n, n, from);

test.each(referenceCases('square'))('agrees with R for %s', (_, expected) => {
  expectClose(inverse(expected.a), expected.inverse);
});

describe.each([
  ['lu', general],
  ['cholesky', positiveDefinite],
  ['eigen', positiveDefinite],
  ['pseudo', general],
])('by %s', (method, make) => {
  const expectInverse = (a) => expectClose(multiply(a, inverse(a, { method }).toArray()), identity(a.length));

  test.each(referenceCases('definite'))('agrees with R for %s', (_, expected) => {
    expectClose(inverse(expected.a, { method }), expected.inverse, 1e-12);
  });

  test('inverts at any size', () => {
    forAll({ n: size, seed }, ({ n, seed }) => expectInverse(make(n, seed)), 15);
  });

  test.each([
    [259, 1],
    [35, 1e200],
    [35, 1e-200],
  ])('inverts at size %i with cells near %d', (n, unit) => {
    expectInverse(times(make(n, 1), unit));
  });
});

describe('the null space', () => {
  test.each(referenceCases('pseudo-inverse'))("'pseudo' agrees with MASS::ginv for %s", (_, { a, ginv }) => {
    expectClose(inverse(a, { method: 'pseudo' }), ginv);
  });

  test.each(RANK_DEFICIENT)("'pseudo' gives the pseudo-inverse of %s", (_, make) => {
    const a = make();
    expectPseudoInverse(inverse(a, { method: 'pseudo' }).toArray(), a);
  });

  test.each([
    ['a semidefinite', gram(random(20, 53))],
    ['an indefinite', withEigenvalues([3, -2, 0, 1, 0, -5])],
  ])("'eigen' gives the pseudo-inverse of %s matrix", (_, a) => {
    expectPseudoInverse(inverse(a, { method: 'eigen' }).toArray(), a);
  });

  test("'lu' refuses it", () => {
    expectRefusal(() => inverse(ofRank(9, 9, 6)), 'ERR_SINGULAR', 'inverse');
  });
});

describe('tol', () => {
  const a = diagonal([1e4, 1e-1, 1e-3]);

  test.each([
    ['eigen', undefined, [1e-4, 10, 0]],
    ['eigen', 1e-8, [1e-4, 10, 1e3]],
    ['eigen', 1e-4, [1e-4, 0, 0]],
    ['pseudo', undefined, [1e-4, 10, 1e3]],
    ['pseudo', 1e-6, [1e-4, 10, 0]],
  ])('for %s, %o is relative to the largest value', (method, tol, expected) => {
    expectClose(inverse(a, { method, tol }), diagonal(expected));
  });

  test.each(['lu', 'cholesky'])('for %s, is the least rcond', (method) => {
    expectClose(inverse(a, { method, tol: 1e-8 }), diagonal([1e-4, 10, 1e3]));
    expectRefusal(() => inverse(a, { method, tol: 1e-6 }), 'ERR_SINGULAR');
  });
});

test.each(['cholesky', 'eigen'])("'%s' refuses an asymmetric matrix", (method) => {
  expectRefusal(() => inverse(random(4, 4), { method }), 'ERR_NOT_SYMMETRIC');
});

test("'cholesky' refuses an indefinite matrix", () => {
  expectRefusal(() => inverse(diagonal([1, -1]), { method: 'cholesky' }), 'ERR_NOT_POSITIVE_DEFINITE');
});
