import { Matrix } from 'eigenstat';
import { test } from 'vitest';
import { diagonal } from '../support/arithmetic.js';
import { detach } from '../support/layouts.js';
import { expectBothRefuse } from '../support/operations.js';
import { positiveDefinite, random } from '../support/samples.js';

const x = random(5, 3);
const a = positiveDefinite(3);
const long = Matrix.zeros(1e6, 1);
const inPlace = Matrix.zeros(5, 3, { shared: true });

const detached = Matrix.zeros(5, 3);
detach(detached.data);
const resizable = new Float64Array(new ArrayBuffer(24, { maxByteLength: 48 }));

test.each([
  ['scale', 'a misspelt option', [x, { centre: true }], 'ERR_VALUE', ['centre', 'center']],
  ['scale', 'text for center', [x, { center: 'yes' }], 'ERR_TYPE', ['center', 'yes']],
  ['scale', 'a number for scale', [x, { scale: 2 }], 'ERR_TYPE', ['2']],
  ['scale', 'too few centres', [x, { center: [1, 2] }], 'ERR_SHAPE', ['center', '3', '2']],
  ['scale', 'too many scales', [x, { scale: [1, 2, 3, 4] }], 'ERR_SHAPE', ['3', '4']],
  ['scale', 'an infinite centre', [x, { center: [0, Infinity, 0] }], 'ERR_NOT_FINITE', ['center', 'Infinity']],
  ['scale', 'a given scale of 0', [x, { scale: [1, 0, 1], degenerate: 'throw' }], 'ERR_VALUE', ['1']],
  ['scale', 'an unknown rule for gaps', [x, { missing: 'omit' }], 'ERR_VALUE', ['omit', 'skip', 'propagate']],
  ['scale', 'an unknown rule for constants', [x, { degenerate: 'drop' }], 'ERR_VALUE', ['degenerate', 'drop', 'zero']],
  ['scale', 'an `out` of another shape', [x, { out: Matrix.zeros(3, 5) }], 'ERR_SHAPE', ['out', '5 × 3', '3 × 5']],
  ['scale', 'an array for `out`', [x, { out: random(5, 3) }], 'ERR_TYPE', ['out', 'Matrix']],
  ['scale', 'a detached `out`', [x, { out: detached }], 'ERR_TYPE', ['out', 'detached']],
  ['scaleInPlace', 'an array of rows', [x], 'ERR_TYPE', ['x', 'Matrix']],
  ['scaleInPlace', 'a detached matrix', [detached], 'ERR_TYPE', ['x', 'detached']],
  ['scaleInPlace', 'no rows', [inPlace.block(0, 0, 0, 3)], 'ERR_SHAPE', ['x', '0']],
  ['scaleInPlace', '`out`', [inPlace, { out: inPlace }], 'ERR_VALUE', ['out']],
  ['matmul', 'shapes that do not fit', [x, random(4, 2)], 'ERR_SHAPE', ['3', '4']],
  ['matmul', 'a missing operand', [x, undefined], 'ERR_TYPE', ['b', 'undefined']],
  ['matmul', 'an absurd result', [long, long.transpose()], 'ERR_TOO_LARGE', ['1000000 × 1000000']],
  ['crossprod', 'unequal row counts', [x, random(4, 3)], 'ERR_SHAPE', ['5', '4']],
  ['crossprod', 'an absurd result', [long.transpose()], 'ERR_TOO_LARGE', ['1000000 × 1000000']],
  ['tcrossprod', 'unequal column counts', [x, random(5, 2)], 'ERR_SHAPE', ['3', '2']],
  ['tcrossprod', 'an absurd result', [long], 'ERR_TOO_LARGE', ['1000000 × 1000000']],
  ['qr', 'a longer name for tol', [x, { tolerance: 0.1 }], 'ERR_VALUE', ['tolerance', 'tol']],
  ['qr', 'a negative tol', [x, { tol: -1 }], 'ERR_VALUE', ['tol', '-1']],
  ['qr', 'NaN for tol', [x, { tol: Number.NaN }], 'ERR_VALUE', ['tol', 'NaN']],
  ['qr', 'text for tol', [x, { tol: '0.1' }], 'ERR_TYPE', ['tol']],
  ['qrKeep', 'an unknown pivot', [x, { pivot: 'full' }], 'ERR_VALUE', ['pivot', 'full', 'norm', 'order']],
  ['qrKeep', 'an unknown strategy', [x, { strategy: 'swap' }], 'ERR_VALUE', ['strategy', 'swap', 'project']],
  ['qrKeep', 'a column past the end', [x, { keep: [3] }], 'ERR_VALUE', ['keep', '3']],
  ['qrKeep', 'a negative column', [x, { keep: [-1] }], 'ERR_VALUE', ['keep', '-1']],
  ['qrKeep', 'a fractional column', [x, { keep: [0.5] }], 'ERR_VALUE', ['keep', '0.5']],
  ['qrKeep', 'a column twice', [x, { keep: [2, 2] }], 'ERR_VALUE', ['keep', '2']],
  ['qrKeep', 'a number for keep', [x, { keep: 1 }], 'ERR_TYPE', ['keep']],
  ['qrKeep', 'more columns to keep than rows', [random(2, 3), { keep: [0, 1, 2] }], 'ERR_VALUE', ['keep']],
  ['chol', 'an unknown triangle', [a, { triangle: 'both' }], 'ERR_VALUE', ['triangle', 'both', 'lower', 'upper']],
  ['chol', 'an indefinite matrix', [diagonal([1, -1])], 'ERR_NOT_POSITIVE_DEFINITE', ['positive definite']],
  ['solve', 'a short b', [a, [1, 2]], 'ERR_SHAPE', ['b', '3', '2']],
  ['solve', 'a tall b', [a, x], 'ERR_SHAPE', ['b', '3', '5']],
  ['solve', 'a missing b', [a, undefined], 'ERR_TYPE', ['b']],
  ['solve', 'a gap in b', [a, [1, 1, null]], 'ERR_NOT_FINITE', ['b', 'NaN', '2']],
  ['solve', 'a resizable b', [a, resizable], 'ERR_TYPE', ['b', 'resizable']],
  ['solve', 'a singular matrix', [diagonal([1, 0]), [1, 1]], 'ERR_SINGULAR', ['singular']],
  ['inverse', 'an unknown method', [a, { method: 'qr' }], 'ERR_VALUE', ['method', 'qr', 'pseudo']],
  ['inverse', 'a negative tol', [a, { tol: -1 }], 'ERR_VALUE', ['tol', '-1']],
  ['eigen', 'text for symmetric', [a, { symmetric: 'yes' }], 'ERR_TYPE', ['symmetric', 'yes']],
  ['eigen', 'a misspelt option', [a, { symetric: true }], 'ERR_VALUE', ['symetric', 'symmetric']],
])('%s refuses %s', async (name, _, args, code, mentions) => {
  await expectBothRefuse(name, args, code, ...mentions);
});
