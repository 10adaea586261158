import { fastLmPure, Matrix, matmul } from 'eigenstat';
import { type Call, call, type Work } from '../harness/work.js';
import { COSTS } from './costs.js';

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

function fitBy(method: 0 | 2): (input: RegressionInput) => Call {
  return ({ x, y }) =>
    call({
      run: () => fastLmPure(x, y, { method }),
      answer: ({ coefficients, se, residuals }) => ({ coefficients, se, residuals }),
    });
}

const common = { size: '100,000 × 40', input: () => regression(ROWS), tolerance: 1e-10 };

export const fastLmPureWork: Work<RegressionInput> = {
  ...common,
  name: 'fastLmPure',
  ours: fitBy(0),
  peers: [
    { peer: 'base R', label: '.lm.fit', file: 'least-squares.R', setUp: 'lm_fit' },
    { peer: 'RcppEigen', label: 'fastLmPure, method 0', file: 'least-squares.R', setUp: 'fast_lm_pure' },
    { peer: 'SciPy', label: 'lstsq, gelsy', file: 'least-squares.py', setUp: 'gelsy' },
    { peer: 'ml-matrix', label: 'solve', file: 'least-squares.ml-matrix.ts', setUp: 'qrSolve' },
  ],
  atLeast: { ratio: 6 },
  aim: { ratio: 9 },
  cost: COSTS.leastSquares(ROWS, COLS),
  memory: { bytes: X_BYTES / 4, label: 'a quarter of X', warmUpInput: () => regression(ROWS / 5) },
};

/** The predictors share most of their variance, so that XᵀX would lose digits and the fit needs a QR. */
function correlatedRegression(): RegressionInput {
  const { x, y } = regression(ROWS);
  const shared = Matrix.random(ROWS, 1, { seed: 4 }).mul(8);
  const predictors = x.block(0, 1, ROWS, COLS - 1);
  predictors.assign(predictors.add(shared));
  return { x, y };
}

const { memory, ...withoutMemoryBound } = fastLmPureWork;

export const correlatedWork: Work<RegressionInput> = {
  ...withoutMemoryBound,
  name: 'fastLmPure correlated',
  size: '100,000 × 40, with correlations of 0.98',
  input: correlatedRegression,
  peers: fastLmPureWork.peers.filter(({ peer }) => peer !== 'ml-matrix'),
};

export const normalEquationsWork: Work<RegressionInput> = {
  ...common,
  name: 'fastLmPure method 2',
  ours: fitBy(2),
  peers: [
    { peer: 'RcppEigen', label: 'fastLmPure, method 2', file: 'least-squares.R', setUp: 'fast_lm_llt' },
    { peer: 'SciPy', label: 'x.T @ x and cho_solve', file: 'least-squares.py', setUp: 'normal_equations' },
  ],
  atLeast: { ratio: 4, against: 'RcppEigen' },
  aim: { ratio: 6, against: 'RcppEigen' },
  cost: COSTS.normalEquations(ROWS, COLS),
};
