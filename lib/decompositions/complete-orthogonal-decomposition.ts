import { Check } from '../checks/check.js';
import { refuseExtra } from '../checks/extra-arguments.js';
import { guardMethods } from '../checks/receiver.js';
import { checkThreshold, factoriser, type RankOptions } from '../matrix/factors/factoriser.js';
import { formatFactorisation, INSPECT } from '../matrix/format.js';
import type { Matrix, MatrixLike } from '../matrix/matrix.js';
import { type Apply, applying } from '../matrix/matrix.js';
import { asSubject, newMatrix } from '../matrix/operands.js';
import { run } from '../native/call.js';
import { plan } from '../native/heavy.js';
import type { AsyncOptions } from '../native/job.js';
import { allocateQr, applyQ, formQ, type QrFactors } from './qr-factors.js';

/** A pivoted QR and, where its rank is not full, the QR of the transposed first `rank` rows of its R. */
interface Factors extends QrFactors {
  readonly ofRows: Pick<QrFactors, 'packed' | 'taus'>;
}

const NAME = 'CompleteOrthogonalDecomposition';

const { factorsOf, factorAsync } = factoriser(NAME, ['threshold'], ({ check, options }, input) => {
  const a = asSubject(check, input);
  const threshold = checkThreshold(check, options.threshold, a);
  const { packed, taus, order } = allocateQr(check, a);
  const rowPacked = newMatrix(check, a.cols, taus.length);
  const rowTaus = new Float64Array(taus.length);
  return plan('completeOrthogonal', [a, threshold, packed, taus, order, rowPacked, rowTaus], (rank): Factors => {
    return { packed, taus, order, rank, ofRows: { packed: rowPacked, taus: rowTaus.subarray(0, rank) } };
  });
});

/** The least-norm solution, given the first `rank` rows of Qᵀ b. */
function solveRotated(check: Check, { packed, order, rank, ofRows }: Factors, rotated: Matrix): Matrix {
  const pivoted = newMatrix(check, packed.cols, rotated.cols);
  const top = pivoted.block(0, 0, rank, rotated.cols);
  run(check, 'copy', rotated, top);
  if (rank === packed.cols) {
    run(check, 'solveTriangular', packed.block(0, 0, rank, rank), 'upper', 'stored', top);
  } else {
    run(check, 'solveTriangular', ofRows.packed.block(0, 0, rank, rank).transpose(), 'lower', 'stored', top);
    applyQ(check, ofRows, pivoted, 'Q');
  }
  const x = newMatrix(check, packed.cols, rotated.cols);
  run(check, 'scatterRows', pivoted, order, x);
  return x;
}

/**
 * Finds the minimum-norm least-squares solution for a matrix of any rank, at about the cost of a pivoted QR.
 * @example
 * new CompleteOrthogonalDecomposition([[1, 1]]).solve([2]); // about [1, 1]
 */
export class CompleteOrthogonalDecomposition {
  readonly #factors: Factors;

  /** The minimum-norm x that minimises ‖A x − b‖. */
  readonly solve: Apply;

  constructor(a: MatrixLike, options?: RankOptions) {
    refuseExtra('CompleteOrthogonalDecomposition', 2, arguments);
    const factors = factorsOf(a, options);
    this.#factors = factors;
    this.solve = applying(`${NAME}.solve`, factors.packed.rows, (check, b) =>
      solveRotated(check, factors, applyQ(check, factors, b, 'Qt').block(0, 0, factors.rank, b.cols)),
    );
  }

  /** Factors off the event loop. */
  static async async(a: MatrixLike, options?: RankOptions & AsyncOptions): Promise<CompleteOrthogonalDecomposition> {
    return new CompleteOrthogonalDecomposition(await factorAsync(a, options));
  }

  /** The number of pivots above the threshold. */
  rank(): number {
    return this.#factors.rank;
  }

  /** The Moore–Penrose inverse, cols × rows. */
  pseudoInverse(): Matrix {
    const check = new Check(`${NAME}.pseudoInverse`);
    const q = formQ(check, this.#factors, false);
    return solveRotated(check, this.#factors, q.block(0, 0, q.rows, this.#factors.rank).transpose());
  }

  /** @internal */
  [INSPECT](): string {
    return formatFactorisation(NAME, this.#factors.packed, `rank ${this.rank()}`);
  }

  static {
    guardMethods(
      'CompleteOrthogonalDecomposition',
      CompleteOrthogonalDecomposition.prototype,
      (value) => #factors in value,
    );
  }
}
