// A matrix of each kind, centred and scaled, as svds multiplies by it.
import type { Check } from '../../checks/check.js';
import { columnsOf, type Product } from '../../lanczos/problem.js';
import type { Matrix } from '../../matrix/matrix.js';
import { newMatrix, unfilledMatrix } from '../../matrix/operands.js';
import { allocate } from '../../matrix/storage.js';
import { run } from '../../native/call.js';
import type { Compressed } from '../../native/sparse-kernels.js';
import { kernel, part, pause, type Steps } from '../../native/steps.js';
import type { CheckedOperator } from '../operator.js';
import type { Operand } from './operand.js';
import { PLAIN, probe, scratchFor } from './symmetric.js';

export interface Standardising {
  readonly center: boolean;
  readonly scale: boolean;
}

type Multiplication = (x: Matrix, y: Matrix) => Steps<void>;

/** The tall form T: the matrix if it has more rows than columns, and otherwise its transpose, divided by `unit`. */
export interface Tall {
  /** It keeps the squares of T's values from overflowing or vanishing. Known after the first product. */
  unit(): number;
  /** T's size before centring, where centring leaves rounding errors of that size; otherwise 0. */
  readonly magnitude: number;
  /** y = T x */
  readonly times: Multiplication;
  /** y = Tᵀ T x */
  readonly normal: Product;
}

/** The rows of the `columns` that native/core/truncated/standardise.h describes. */
const COLUMN_PARTS = 3;
/** Tᵀ T is formed only up to this size, where it takes 32 MB. */
const MAX_GRAM_SIZE = 2000;
/** Forming it takes as long as multiplying one vector for every so many of its columns. */
const GRAM_COLUMNS_PER_VECTOR = 8;
const MIN_PRODUCTS = 8;
/** A wider block is multiplied in parts, or its product could be as large as a dense copy. */
const VECTORS_AT_ONCE = 8;

function* denseTall(check: Check, a: Matrix, { center, scale }: Standardising): Steps<Tall> {
  const size = Math.min(a.rows, a.cols);
  const price = size > MAX_GRAM_SIZE ? Number.POSITIVE_INFINITY : size / GRAM_COLUMNS_PER_VECTOR;
  let [columns, gram]: (Matrix | undefined)[] = [];
  let unit = 1;

  function* standardise(): Steps<void> {
    [columns, gram] = [newMatrix(check, COLUMN_PARTS, a.cols), undefined];
    yield* part(0, 0, kernel('measureDenseColumns', [a, center, columns]));
    unit = run(check, 'weighColumns', columns, a.rows, scale);
  }
  const normal: Product = function* (x, y, { products, to, isPrecise }) {
    // Even an easy search takes a handful of products, and one that has gained few digits takes several times as many.
    const expected = products < MIN_PRODUCTS ? MIN_PRODUCTS : products * Math.min(1 / to - 1, 2);
    if (!gram && !isPrecise && (x.cols === size || Math.max(expected, products / 2) * x.cols >= price)) {
      gram = unfilledMatrix(check, size, size);
      yield* kernel('tallGram', [a, columns, gram]);
    }
    if (gram && !isPrecise) yield* kernel('tallTimes', [gram, undefined, x, y]);
    else yield* kernel('tallNormalTimes', [a, columns, x, y]);
  };

  if (center || scale) yield* standardise();
  return {
    unit: () => unit,
    magnitude: 0,
    times: (x, y) => kernel('tallTimes', [a, columns, x, y]),
    *normal(x, y, stage) {
      yield* normal(x, y, stage);
      if (columns || stage.products > 0) return;
      // The first product shows whether the cells are finite and of an everyday size, which saves a pass over them.
      const length = y.norm();
      if (length > 1e-100 && length < 1e100) return;
      yield* standardise();
      yield* normal(x, y, stage);
    },
  };
}

/** From the products with a matrix and its transpose, which are centred here. */
function fromProducts(
  check: Check,
  { rows, cols }: Operand,
  [uncentred, uncentredTransposed]: [Multiplication, Multiplication],
  center: boolean,
  unit: number,
): Tall {
  const isTall = rows > cols;
  const plain: Multiplication = function* (x, y) {
    yield* uncentred(x, y);
    if (center) yield* kernel('centreBlock', [y]);
  };
  const transposed: Multiplication = function* (x, y) {
    if (!center || isTall) return yield* uncentredTransposed(x, y);
    // Where the matrix is tall, x is a product, which is centred already.
    const centred = unfilledMatrix(check, rows, x.cols);
    yield* kernel('copy', [x, centred]);
    yield* kernel('centreBlock', [centred]);
    yield* uncentredTransposed(centred, y);
  };
  const [times, back] = isTall ? [plain, transposed] : [transposed, plain];
  const middle = unfilledMatrix(check, Math.max(rows, cols), VECTORS_AT_ONCE);
  return {
    unit: () => unit,
    magnitude: 1,
    times,
    *normal(x, y) {
      for (let first = 0; first < x.cols; first += VECTORS_AT_ONCE) {
        const count = Math.min(VECTORS_AT_ONCE, x.cols - first);
        const [done, long] = [first / x.cols, columnsOf(middle, 0, count)];
        yield* part(done, done, times(columnsOf(x, first, count), long));
        yield* part(done, (first + count) / x.cols, back(long, columnsOf(y, first, count)));
      }
    },
  };
}

function* sparseTall(check: Check, a: Operand & { kind: 'sparse' }, { center, scale }: Standardising): Steps<Tall> {
  const [rows, cols, starts, indices, { length }] = a.matrix;
  const [columns, values] = [newMatrix(check, COLUMN_PARTS, cols), allocate(check, length, 1)];
  yield* part(0, 0, kernel('measureSparseColumns', [...a.matrix, center, columns]));
  const unit = run(check, 'weighColumns', columns, rows, scale);
  yield* part(0, 0, kernel('standardiseSparse', [...a.matrix, columns, values]));
  const byColumns: Compressed = [rows, cols, starts, indices, values];
  const byRows = yield* part(0, 0, kernel('sparseTranspose', byColumns));
  const scratch = scratchFor(check, Math.max(rows, cols));
  const transposeOf =
    (matrix: Compressed): Multiplication =>
    (x, y) =>
      kernel('sparseTransposedTimes', [...matrix, ...PLAIN, x, y, scratch]);
  return fromProducts(check, a, [transposeOf(byRows), transposeOf(byColumns)], center, unit);
}

/** Checks that xᵀ(aᵀ y) is (a x)ᵀ y for one x and y, and gives the operator's unit. */
function checkTransposed(check: Check, { rows, cols, apply, transposed }: CheckedOperator): number {
  const [forth, back] = [probe(check, apply, rows, cols, 0), probe(check, transposed, cols, rows, -1)];
  const unit = Math.max(forth.unit, back.unit);
  const [first, second] = [forth.y.div(unit).mul(back.x).sum(), back.y.div(unit).mul(forth.x).sum()];
  if (Math.abs(first - second) <= 1e-6) return unit;
  const got = `(a x)ᵀ y = ${(first * unit).toPrecision(6)} but xᵀ (aᵀ y) = ${(second * unit).toPrecision(6)}`;
  throw check.error('ERR_VALUE', `expected a.transposed to multiply by the transpose of a.apply's matrix; got ${got}`);
}

function* operatorTall(check: Check, a: Operand & { kind: 'operator' }, { center, scale }: Standardising): Steps<Tall> {
  const { rows, cols, apply, transposed } = a.operator;
  const unit = checkTransposed(check, a.operator);
  const columns = newMatrix(check, COLUMN_PARTS, cols);
  if (scale) {
    // Nothing but a column itself tells its spread.
    for (let first = 0; first < cols; first += VECTORS_AT_ONCE) {
      const count = Math.min(VECTORS_AT_ONCE, cols - first);
      const [axes, cells] = [newMatrix(check, cols, count), unfilledMatrix(check, rows, count)];
      for (let j = 0; j < count; j++) axes.set(first + j, j, 1);
      apply(axes, cells);
      yield* part(0, 0, kernel('measureDenseColumns', [cells, center, columnsOf(columns, first, count)]));
    }
    run(check, 'weighColumns', columns, rows, true);
  } else {
    columns.data.fill(1);
    for (let j = 0; j < cols; j++) columns.data[j * COLUMN_PARTS] = 1 / unit;
  }
  const plain: Multiplication = function* (x, y) {
    const weighted = unfilledMatrix(check, cols, x.cols);
    yield* kernel('weighRows', [x, columns, weighted]);
    apply(weighted, y);
    yield* pause();
  };
  const back: Multiplication = function* (x, y) {
    transposed(x, y);
    yield* kernel('weighRows', [y, columns, y]);
  };
  return fromProducts(check, a, [plain, back], center, scale ? 1 : unit);
}

export function tallFormOf(check: Check, a: Operand, how: Standardising): Steps<Tall> {
  if (a.kind === 'dense') return denseTall(check, a.matrix, how);
  return a.kind === 'sparse' ? sparseTall(check, a, how) : operatorTall(check, a, how);
}
