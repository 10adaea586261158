// The leading terms of the usual counts, as in Golub and Van Loan's Matrix Computations. They stay the same whichever
// method is used, so a method that does less arithmetic shows a higher rate.

const CELL = Float64Array.BYTES_PER_ELEMENT;

const longAndShort = (rows: number, cols: number): number[] => [Math.max(rows, cols), Math.min(rows, cols)];

/** One pass over x to factor it, and one for the residuals. */
const twoPasses = (rows: number, cols: number): number => 2 * rows * cols * CELL;

export const COSTS = {
  /** Each cell is read once and written once. */
  scale: (rows: number, cols: number) => ({ bytes: 2 * rows * cols * CELL }),
  leastSquares: (rows: number, cols: number) => ({ flops: COSTS.qr(rows, cols).flops, bytes: twoPasses(rows, cols) }),
  normalEquations: (rows: number, cols: number) => ({ flops: rows * cols ** 2, bytes: twoPasses(rows, cols) }),
  matmul: (rows: number, depth: number, cols: number) => ({ flops: 2 * rows * depth * cols }),
  /** One triangle. */
  crossprod: (rows: number, cols: number) => ({ flops: rows * cols ** 2 }),
  cholesky: (n: number) => ({ flops: n ** 3 / 3 }),
  /** With one right-hand side. */
  solve: (n: number) => ({ flops: (2 * n ** 3) / 3 + 2 * n ** 2 }),
  /** A complex product and sum take four times the operations of real ones. */
  complexSolve: (n: number): { flops: number } => ({ flops: 4 * COSTS.solve(n).flops }),
  inverse: (n: number) => ({ flops: 2 * n ** 3 }),
  qr(rows: number, cols: number): { flops: number } {
    const [m, n] = longAndShort(rows, cols);
    return { flops: 2 * m * n ** 2 - (2 * n ** 3) / 3 };
  },
  /**
   * Reduction to bidiagonal form, and carrying both sets of vectors back through it. The bidiagonal problem is left
   * out, since its cost depends on the spectrum.
   */
  svd(rows: number, cols: number): { flops: number } {
    const [m, n] = longAndShort(rows, cols);
    const direct = 8 * m * n ** 2 - (4 * n ** 3) / 3;
    const qrFirst = 6 * m * n ** 2 + 4 * n ** 3;
    return { flops: Math.min(direct, qrFirst) };
  },
  /** Likewise: reduction to tridiagonal form, and carrying the vectors back. */
  symmetricEigen: (n: number) => ({ flops: (4 * n ** 3) / 3 + 2 * n ** 3 }),
} as const;
