import { type Data, factor, glm, lm, Matrix, type Model, matmul } from 'eigenstat';
import { copyCells } from '../harness/arrays.js';
import { type Arrays, type Cost, call, type PeerCall, type Work } from '../harness/work.js';
import { COSTS } from './costs.js';

const ROWS = 1_000_000;
const NUMERIC = 15;
const LEVELS = 6;
const MODEL_MATRIX_BYTES = ROWS * (NUMERIC + LEVELS) * Float64Array.BYTES_PER_ELEMENT;
const SIZE = '1,000,000 rows, 15 numeric columns and a 6-level factor';
/** One small fit is too quick for R's clock. models.R has the same count. */
const SMALL_CALLS = 1000;

/** `y` is continuous and `z` is 0 or 1. */
type Study = { x: Matrix; group: Float64Array; y: Float64Array; z: Float64Array };

function uniform(length: number, seed: number): Float64Array {
  return Matrix.random(length, 1, { seed, distribution: 'uniform' }).data;
}

function study(rows: number): Study {
  const x = Matrix.random(rows, NUMERIC, { seed: 1 });
  const group = uniform(rows, 2).map((share) => Math.floor(share * LEVELS));
  const signal = matmul(x, Matrix.random(NUMERIC, 1, { seed: 3 })).data.map((sum, i) => (sum + group[i]) / 4);
  const y = Matrix.random(rows, 1, { seed: 4 }).data.map((noise, i) => signal[i] + noise);
  const z = uniform(rows, 5).map((draw, i) => Number(draw < 1 / (1 + Math.exp(-signal[i]))));
  return { x, group, y, z };
}

function dataOf({ x, group }: Study, y: Float64Array): Data {
  const columns = Array.from({ length: x.cols }, (_, j) => [`x${j + 1}`, x.col(j).toFloat64Array()]);
  return { ...Object.fromEntries(columns), group: factor(group), y };
}

function summaryAnswer({ coefficients }: { coefficients: { estimate: number; stdError: number }[] }): Arrays {
  return {
    coefficients: Float64Array.from(coefficients, (row) => row.estimate),
    se: Float64Array.from(coefficients, (row) => row.stdError),
  };
}

function inR(label: string, setUp: string): PeerCall[] {
  return [{ peer: 'base R', label, file: 'models.R', setUp }];
}

/** One least-squares fit for each iteration. */
function fitCost(iterations: number): Cost {
  const { flops, bytes } = COSTS.leastSquares(ROWS, NUMERIC + LEVELS);
  return { flops: iterations * flops, bytes: iterations * bytes };
}

const large = { size: SIZE, input: (): Study => study(ROWS), tolerance: 1e-9 };

const lmWork: Work<Study> = {
  ...large,
  name: 'lm',
  ours(input) {
    const data = dataOf(input, input.y);
    return call({ run: () => lm('y ~ .', data).summary(), answer: summaryAnswer });
  },
  peers: inR('summary(lm())', 'lm_summary'),
  atLeast: { ratio: 15 },
  cost: fitCost(1),
  memory: { bytes: 1.5 * MODEL_MATRIX_BYTES, label: '1.5 model matrices', warmUpInput: () => study(ROWS / 50) },
};

const glmWork: Work<Study> = {
  ...large,
  name: 'glm',
  ours(input) {
    const data = dataOf(input, input.z);
    return call({
      run: () => glm('y ~ .', data, { family: 'binomial' }),
      answer: ({ coefficients, se, iterations }) => ({ coefficients, se, iterations: Float64Array.of(iterations) }),
    });
  },
  peers: inR('glm(family = binomial)', 'logistic'),
  atLeast: { ratio: 10 },
  cost: ({ iterations }) => fitCost(copyCells(iterations)[0]),
};

/** Beside R's time for `lm`, whichever model is fitted; so the answers compared are those of `lm`. */
function pauseWork(name: string, response: 'y' | 'z', start: (data: Data) => Promise<Model>): Work<Study> {
  return {
    ...large,
    name,
    size: `longest pause of the event loop, on ${SIZE}`,
    ours(input) {
      const data = dataOf(input, input[response]);
      return call({
        run: () => start(data),
        answer: () => ({ coefficients: lm('y ~ .', dataOf(input, input.y)).coefficients }),
      });
    },
    peers: inR('all of lm', 'lm_alone'),
    atLeast: { ratio: 10 },
  };
}

const smallWork: Work<{ mpg: Float64Array; wt: Float64Array; cyl: Float64Array }> = {
  name: 'small lm',
  size: `summary(lm(mpg ~ wt + factor(cyl))) on 32 rows, ${SMALL_CALLS} times`,
  input() {
    const wt = uniform(32, 1).map((share) => 1.5 + 4 * share);
    const cyl = wt.map((_, i) => 4 + 2 * (i % 3));
    return { mpg: uniform(32, 2).map((noise, i) => 40 - 3 * wt[i] - cyl[i] + 5 * noise), wt, cyl };
  },
  ours(input) {
    // Plain arrays, as a request's JSON gives them.
    const data = Object.fromEntries(Object.entries(input).map(([name, values]) => [name, Array.from(values)]));
    const summarise = () => lm('mpg ~ wt + factor(cyl)', data).summary();
    return call({
      run() {
        for (let k = 1; k < SMALL_CALLS; k++) summarise();
        return summarise();
      },
      answer: summaryAnswer,
    });
  },
  peers: inR('summary(lm())', 'small_summaries'),
  tolerance: 1e-10,
  atLeast: { ratio: 5 },
};

export const MODEL_WORKS: readonly Work[] = [
  lmWork,
  glmWork,
  smallWork,
  pauseWork('lm.async', 'y', (data) => lm.async('y ~ .', data)),
  pauseWork('glm.async', 'z', (data) => glm.async('y ~ .', data, { family: 'binomial' })),
];
