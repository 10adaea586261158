import { cvGlmnet, glmnet, Matrix, matmul, type Path } from 'eigenstat';
import { type Arrays, call, callsIn, type Work } from '../harness/work.js';
import { normal } from './inputs.js';

const SIGNALS = 20;
const FOLDS = 10;
/** The penalties whose coefficients are compared. Near a path's end, glmnet's own are too far from the minimum. */
const COMPARED = [9, 24, 39];

type Sample = { x: Matrix; y: Float64Array };

/** Independent normal columns, of which the first few make the signal. */
function sample(rows: number, cols: number, family: 'gaussian' | 'binomial'): Sample {
  const x = normal(rows, cols);
  const signal = matmul(x.block(0, 0, rows, SIGNALS), normal(SIGNALS, 1, 2)).data;
  if (family === 'gaussian') return { x, y: normal(rows, 1, 3).data.map((noise, i) => signal[i] + 2 * noise) };
  const draws = Matrix.random(rows, 1, { seed: 3, distribution: 'uniform' }).data;
  return { x, y: draws.map((draw, i) => Number(draw < 1 / (1 + Math.exp(-signal[i] / 3)))) };
}

function answerOf(path: Path): Arrays {
  return {
    lambda: path.lambda.slice(0, Math.max(...COMPARED)),
    coefficients: Float64Array.from(COMPARED.flatMap((k) => [...path.coefAt(path.lambda[k])])),
    explained: path.devRatio.slice(-1),
  };
}

const peer = callsIn('glmnet');
const TALL = '100,000 × 200';
/** glmnet stops short of the minimum. */
const tolerance = 2e-3;

const gaussianWork: Work<Sample> = {
  name: 'glmnet, Gaussian',
  size: TALL,
  input: () => sample(100_000, 200, 'gaussian'),
  ours: ({ x, y }) => call({ run: () => glmnet(x, y), answer: answerOf }),
  peers: [
    peer('glmnet', "glmnet, type.gaussian = 'covariance'", 'covariance_path'),
    peer('glmnet', "glmnet, type.gaussian = 'naive'", 'naive_path'),
  ],
  tolerance,
  atLeast: { ratio: 8 },
  aim: { ratio: 20 },
};

const foldsWork: Work<Sample> = {
  name: 'cvGlmnet, Gaussian',
  size: `${TALL}, ${FOLDS} folds`,
  input: gaussianWork.input,
  ours({ x, y }) {
    const foldId = Int32Array.from(y, (_, i) => i % FOLDS);
    return call({
      run: () => cvGlmnet(x, y, { foldId }),
      answer: ({ path, error }) => ({ ...answerOf(path), error: error.slice(0, Math.max(...COMPARED)) }),
    });
  },
  peers: [
    peer('glmnet', "cv.glmnet, parallel, type.gaussian = 'covariance'", 'covariance_folds'),
    peer('glmnet', "cv.glmnet, parallel, type.gaussian = 'naive'", 'naive_folds'),
  ],
  tolerance,
  atLeast: { ratio: 30 },
  aim: { ratio: 100 },
};

const logisticWork: Work<Sample> = {
  name: 'glmnet, logistic',
  size: TALL,
  input: () => sample(100_000, 200, 'binomial'),
  ours: ({ x, y }) => call({ run: () => glmnet(x, y, { family: 'binomial' }), answer: answerOf }),
  peers: [
    peer('glmnet', "glmnet, type.logistic = 'Newton'", 'newton_path'),
    peer('glmnet', "glmnet, type.logistic = 'modified.Newton'", 'modified_newton_path'),
  ],
  tolerance,
  atLeast: { ratio: 2 },
  aim: { ratio: 5 },
};

const wideWork: Work<Sample> = {
  ...gaussianWork,
  name: 'glmnet, wide',
  size: '500 × 20,000',
  input: () => sample(500, 20_000, 'gaussian'),
  peers: [peer('glmnet', 'glmnet', 'naive_path')],
  atLeast: { ratio: 1.5 },
  aim: { ratio: 4 },
};

export const GLMNET_WORKS: readonly Work[] = [gaussianWork, foldsWork, logisticWork, wideWork];
