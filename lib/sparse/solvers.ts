import { guardMethods } from '../checks/receiver.js';
import { DirectSolver } from './direct-solver.js';
import { LDLT, LLT, LU, type Method, QR } from './methods.js';

/**
 * The Cholesky factorisation of a positive definite matrix, given whole or as one triangle.
 * @throws `ERR_NOT_SYMMETRIC`, `ERR_NOT_POSITIVE_DEFINITE`, or `ERR_SINGULAR` where only rounding gives it a factor.
 * @example
 * new SimplicialLLT(SparseMatrix.fromDense([[4, 2], [2, 10]])).solve([6, 12]); // Float64Array [1, 1]
 */
export class SimplicialLLT extends DirectSolver {
  /** @internal */
  protected method(): Method {
    return LLT;
  }

  /** log det A. */
  logDeterminant(): number {
    return this.factors('logDeterminant').fact;
  }

  static {
    guardMethods('SimplicialLLT', SimplicialLLT.prototype, (value) => value instanceof SimplicialLLT);
  }
}

/**
 * P A Pᵀ = L D Lᵀ for a symmetric matrix, given whole or as one triangle. It may be indefinite, but P depends on the
 * pattern alone, so it refuses a matrix that needs pivoting, such as one with only zeros on its diagonal.
 * @throws `ERR_NOT_SYMMETRIC`, `ERR_SINGULAR`, or `ERR_NOT_POSITIVE_DEFINITE` where it needs pivoting.
 */
export class SimplicialLDLT extends DirectSolver {
  /** @internal */
  protected method(): Method {
    return LDLT;
  }

  /** A copy of D, in the order of elimination. Its product is det A, and its signs are those of the eigenvalues. */
  vectorD(): Float64Array {
    return Float64Array.from(this.factors('vectorD').d ?? []);
  }

  static {
    guardMethods('SimplicialLDLT', SimplicialLDLT.prototype, (value) => value instanceof SimplicialLDLT);
  }
}

/**
 * The LU factorisation of any square matrix, with row pivoting.
 * @throws `ERR_SINGULAR`.
 */
export class SparseLU extends DirectSolver {
  /** @internal */
  protected method(): Method {
    return LU;
  }

  /** log |det A|. */
  logAbsDeterminant(): number {
    return this.factors('logAbsDeterminant').fact;
  }

  static {
    guardMethods('SparseLU', SparseLU.prototype, (value) => value instanceof SparseLU);
  }
}

/**
 * Least squares for a matrix of any shape and rank. For a wide matrix with independent rows, `solve` gives the shortest
 * solution. Otherwise a column that depends on others gets the coefficient 0.
 */
export class SparseQR extends DirectSolver {
  /** @internal */
  protected method(): Method {
    return QR;
  }

  /** The number of independent columns, judged with each scaled to one length. */
  rank(): number {
    return this.factors('rank').fact;
  }

  static {
    guardMethods('SparseQR', SparseQR.prototype, (value) => value instanceof SparseQR);
  }
}
