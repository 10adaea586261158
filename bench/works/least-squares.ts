import { fastLmPure, Matrix, matmul } from 'eigenstat';
import { call, type Work } from '../harness/work.js';

const ROWS = 100_000;
const COLS = 40;
const X_BYTES = ROWS * COLS * Float64Array.BYTES_PER_ELEMENT;

export type RegressionInput = { x: Matrix; y: Float64Array };

/** An intercept, normal predictors and normal noise. */
function regression(rows: number): RegressionInput {
  const x = Matrix.random(rows, COLS, { seed: 1 });
  x.data.fill(1, 0, rows);
  const signal = matmul(x, Matrix.random(COLS, 1, { seed: 2 })).data;
  const noise = Matrix.random(rows, 1, { seed: 3 }).data;
  return { x, y: signal.map((value, row) => value + noise[row]) };
}

export const fastLmPureWork: Work<RegressionInput> = {
  name: 'fastLmPure',
  size: '100,000 × 40',
  input: () => regression(ROWS),
  ours: ({ x, y }) =>
    call({
      run: () => fastLmPure(x, y),
      answer: ({ coefficients, se, residuals }) => ({ coefficients, se, residuals }),
    }),
  peers: [
    { peer: 'base R', label: 'lm.fit', file: 'least-squares.R', setUp: 'lm_fit' },
    { peer: 'RcppEigen', label: 'fastLmPure, method 0', file: 'least-squares.R', setUp: 'fast_lm_pure' },
    { peer: 'SciPy', label: 'lstsq, gelsy', file: 'least-squares.py', setUp: 'gelsy' },
    { peer: 'ml-matrix', label: 'solve', file: 'least-squares.ml-matrix.ts', setUp: 'qrSolve' },
  ],
  tolerance: 1e-10,
  target: { ratio: 3, against: ['base R', 'RcppEigen', 'SciPy'] },
  memory: { bytes: X_BYTES / 4, label: 'a quarter of X', warmUpInput: () => regression(ROWS / 5) },
};
