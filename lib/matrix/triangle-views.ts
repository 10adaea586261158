import { Check } from '../checks/check.js';
import { guardMethods } from '../checks/receiver.js';
import type { TriangleOperand } from '../native/array-kernels.js';
import { run } from '../native/call.js';
import type { Strided, Triangle } from '../native/kernels.js';
import { checkMethod, copyRightHandSide, readMatrixOrVector } from './arguments.js';
import type { LDLT, LLT, Matrix, MatrixLike } from './matrix.js';
import { bind } from './reshape.js';
import { requireCells, requireProductShapes, requireSquare } from './shapes.js';
import { newLayout } from './storage.js';
import { asVectorAlong, type VectorLike } from './vectors.js';
import { transposed } from './views.js';

// Only a Matrix makes these views. It passes in the constructors of their results, to avoid an import cycle.

type MatrixOf = (layout: Strided) => Matrix;

interface Makers {
  readonly matrixOf: MatrixOf;
  readonly LLT: typeof LLT;
  readonly LDLT: typeof LDLT;
}

function requireTriangle(check: Check, value: unknown): Triangle {
  const triangle = check.choice('triangle', value, ['lower', 'upper']);
  if (triangle === undefined) throw check.mismatch('ERR_TYPE', 'triangle', "'lower' or 'upper'", value);
  return triangle;
}

function expand(name: string, operand: TriangleOperand): Strided {
  const [a] = operand;
  const check = checkMethod(name, a);
  const dense = newLayout(check, a.rows, a.cols);
  run(check, 'expandTriangle', ...operand, dense);
  return dense;
}

function multiply(name: string, operand: TriangleOperand, value: unknown, matrixOf: MatrixOf): Matrix | Float64Array {
  const [a] = operand;
  const check = checkMethod(name, a);
  const { matrix: b, isVector } = readMatrixOrVector(check, 'b', value);
  requireProductShapes(check, 'b', a, b);
  const product = newLayout(check, a.rows, b.cols);
  run(check, 'multiplyTriangle', ...operand, b, product);
  return isVector ? product.data : matrixOf(product);
}

/** A view that treats one triangle of a matrix as a symmetric matrix A. It reads and writes only that triangle. */
export class SelfAdjointView {
  readonly #matrix: Matrix;
  readonly #triangle: Triangle;
  readonly #makers: Makers;

  /** @internal */
  constructor(matrix: Matrix, triangle: unknown, makers: Makers) {
    const check = new Check('Matrix.selfadjointView');
    this.#triangle = requireTriangle(check, triangle);
    requireSquare(check, 'the matrix', matrix);
    this.#matrix = matrix;
    this.#makers = makers;
  }

  /** A += alpha U Uᵀ. A vector is one column. */
  rankUpdateInPlace(u: MatrixLike | VectorLike, alpha: number = 1): this {
    const check = this.#check('rankUpdateInPlace');
    const { matrix } = readMatrixOrVector(check, 'u', u);
    const { rows } = this.#matrix;
    if (matrix.rows !== rows)
      throw check.error('ERR_SHAPE', `expected u to have ${rows} rows, as the matrix has; got ${matrix.rows}`);
    return this.#update(check, alpha, matrix, matrix);
  }

  /** A += alpha (u vᵀ + v uᵀ). */
  rank2UpdateInPlace(u: VectorLike, v: VectorLike, alpha: number = 1): this {
    const check = this.#check('rank2UpdateInPlace');
    const { rows } = this.#matrix;
    const pair = [asVectorAlong(check, 'u', u, rows, 'row'), asVectorAlong(check, 'v', v, rows, 'row')];
    return this.#update(check, alpha, bind(check, pair, 'rows'), bind(check, pair.toReversed(), 'rows'));
  }

  /** The product A b. */
  matmul(b: MatrixLike): Matrix;
  matmul(b: VectorLike): Float64Array;
  matmul(b: unknown): Matrix | Float64Array {
    return multiply('SelfAdjointView.matmul', [this.#matrix, this.#triangle, 'symmetric'], b, this.#makers.matrixOf);
  }

  /** The eigenvalues, in ascending order. */
  eigenvalues(): Float64Array {
    return this.#eigenvalues(this.#check('eigenvalues'));
  }

  /** The largest absolute value of an eigenvalue. */
  operatorNorm(): number {
    const values = this.#eigenvalues(this.#check('operatorNorm'));
    return Math.max(Math.abs(values[0]), Math.abs(values[values.length - 1]));
  }

  /** The Cholesky factorisation. */
  llt(): LLT {
    return new this.#makers.LLT(this.#matrix, { triangle: this.#triangle });
  }

  /** The factorisation Pᵀ L D Lᵀ P. */
  ldlt(): LDLT {
    return new this.#makers.LDLT(this.#matrix, { triangle: this.#triangle });
  }

  /** A copy with both triangles. */
  toDenseMatrix(): Matrix {
    return this.#makers.matrixOf(expand('SelfAdjointView.toDenseMatrix', [this.#matrix, this.#triangle, 'symmetric']));
  }

  #check(method: string): Check {
    return checkMethod(`SelfAdjointView.${method}`, this.#matrix);
  }

  #update(check: Check, alpha: unknown, left: Strided, right: Strided): this {
    run(check, 'updateTriangle', this.#matrix, this.#triangle, check.number('alpha', alpha), left, right);
    return this;
  }

  #eigenvalues(check: Check): Float64Array {
    requireCells(check, 'the matrix', this.#matrix);
    const values = new Float64Array(this.#matrix.rows);
    run(check, 'symmetricEigen', this.#matrix, this.#triangle, values, undefined);
    return values;
  }

  static {
    guardMethods('SelfAdjointView', SelfAdjointView.prototype, (value) => #matrix in value, {
      rankUpdateInPlace: 2,
      rank2UpdateInPlace: 3,
    });
  }
}

/** A view that treats one triangle of a matrix as a triangular matrix T. The other cells count as 0. */
export class TriangularView {
  readonly #operand: TriangleOperand;
  readonly #matrixOf: MatrixOf;

  /** @internal */
  constructor(matrix: Strided, triangle: unknown, options: unknown, matrixOf: MatrixOf) {
    const check = new Check('Matrix.triangularView');
    const { diagonal } = check.options(options, ['diagonal']);
    const form = check.choice('diagonal', diagonal, ['stored', 'unit', 'zero']) ?? 'stored';
    this.#operand = [matrix, requireTriangle(check, triangle), form];
    this.#matrixOf = matrixOf;
  }

  /** The product T b. */
  matmul(b: MatrixLike): Matrix;
  matmul(b: VectorLike): Float64Array;
  matmul(b: unknown): Matrix | Float64Array {
    return multiply('TriangularView.matmul', this.#operand, b, this.#matrixOf);
  }

  /**
   * T⁻¹ b, for a square T.
   * @throws `ERR_SINGULAR` for a 0 on the diagonal.
   */
  solve(b: MatrixLike): Matrix;
  solve(b: VectorLike): Float64Array;
  solve(b: unknown): Matrix | Float64Array {
    const [a] = this.#operand;
    const check = checkMethod('TriangularView.solve', a);
    requireSquare(check, check.subject, a);
    const { matrix: x, isVector } = copyRightHandSide(check, b, a.rows);
    run(check, 'solveTriangle', ...this.#operand, x);
    return isVector ? x.data : this.#matrixOf(x);
  }

  /** A view of Tᵀ. */
  transpose(): TriangularView {
    const [a, triangle, diagonal] = this.#operand;
    return new TriangularView(transposed(a), triangle === 'lower' ? 'upper' : 'lower', { diagonal }, this.#matrixOf);
  }

  /** A copy, with zeros outside the triangle. */
  toDenseMatrix(): Matrix {
    return this.#matrixOf(expand('TriangularView.toDenseMatrix', this.#operand));
  }

  static {
    guardMethods('TriangularView', TriangularView.prototype, (value) => #operand in value);
  }
}
