import { type Data, factor, glm, lm, Matrix, type Model, matmul, modelFromJSON } from 'eigenstat';
import { copyCells } from '../harness/arrays.js';
import { type Arrays, type Cost, call, callsIn, MB, type PeerCall, pauseOf, type Work } from '../harness/work.js';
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

function study(rows: number, cols: number = NUMERIC, levels: number = LEVELS): Study {
  const x = Matrix.random(rows, cols, { seed: 1 });
  const group = uniform(rows, 2).map((share) => Math.floor(share * levels));
  const signal = matmul(x, Matrix.random(cols, 1, { seed: 3 })).data.map((sum, i) => (sum + (group[i] % LEVELS)) / 4);
  const y = Matrix.random(rows, 1, { seed: 4 }).data.map((noise, i) => signal[i] + noise);
  const z = uniform(rows, 5).map((draw, i) => Number(draw < 1 / (1 + Math.exp(-signal[i]))));
  return { x, group, y, z };
}

function dataOf({ x, group }: Study, y: Float64Array): Data {
  const columns = Array.from({ length: x.cols }, (_, j) => [`x${j + 1}`, x.col(j).toFloat64Array()]);
  return { ...Object.fromEntries(columns), group: factor(group), y };
}

/** fixest has only the slopes, which follow the intercept. */
function answerOf(coefficients: Float64Array, se: Float64Array, slopes: number): Arrays {
  return { coefficients, se, slopes: coefficients.slice(1, slopes + 1), slopeSe: se.slice(1, slopes + 1) };
}

function summaryAnswer({ coefficients }: { coefficients: { estimate: number; stdError: number }[] }): Arrays {
  const column = (name: 'estimate' | 'stdError'): Float64Array => Float64Array.from(coefficients, (row) => row[name]);
  return answerOf(column('estimate'), column('stdError'), NUMERIC);
}

const peer = callsIn('models');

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
  peers: [peer('base R', 'summary(lm())', 'lm_summary'), peer('fixest', 'summary(feols())', 'feols_summary')],
  atLeast: { ratio: 15 },
  aim: { ratio: 25 },
  cost: fitCost(1),
  memory: { bytes: 1.5 * MODEL_MATRIX_BYTES, label: '1.5 model matrices', warmUpInput: () => study(ROWS / 50) },
};

const CLUSTERS = 50_000;

const clusteredWork: Work<Study & { user: Float64Array }> = {
  ...large,
  name: 'clustered lm',
  size: `${SIZE}, in 50,000 clusters`,
  input: () => ({ ...study(ROWS), user: uniform(ROWS, 6).map((share) => Math.floor(share * CLUSTERS)) }),
  ours(input) {
    const data = dataOf(input, input.y);
    return call({ run: () => lm('y ~ .', data, { vcov: { clusterBy: input.user } }).summary(), answer: summaryAnswer });
  },
  peers: [peer('sandwich', 'lm() and vcovCL()', 'clustered_lm'), peer('fixest', 'summary(feols())', 'clustered_feols')],
  atLeast: { ratio: 15, against: 'sandwich' },
};

const glmWork: Work<Study> = {
  ...large,
  name: 'glm',
  ours(input) {
    const data = dataOf(input, input.z);
    return call({
      run: () => glm('y ~ .', data, { family: 'binomial' }),
      answer: ({ coefficients, se, iterations }) => ({
        ...answerOf(coefficients, se, NUMERIC),
        iterations: Float64Array.of(iterations),
      }),
    });
  },
  peers: [peer('base R', 'glm(family = binomial)', 'logistic'), peer('fixest', 'feglm', 'absorbed_logistic')],
  atLeast: { ratio: 20 },
  aim: { ratio: 35 },
  cost: ({ iterations }) => fitCost(copyCells(iterations)[0]),
};

const wide = {
  size: '500,000 rows, 4 numeric columns and a 2,000-level factor',
  input: (): Study => study(500_000, 4, 2000),
  tolerance: 1e-9,
};

const wideWork: Work<Study> = {
  ...wide,
  name: 'wide glm',
  ours(input) {
    const data = dataOf(input, input.z);
    return call({
      run: () => glm('y ~ .', data, { family: 'binomial' }),
      answer: ({ coefficients, se }) => answerOf(coefficients, se, input.x.cols),
    });
  },
  // Base R would need 8 GB for the model matrix alone.
  peers: [peer('fixest', 'feglm', 'absorbed_logistic')],
  atLeast: { ratio: 3 },
  aim: { ratio: 6 },
};

const scoringWork: Work<Study> = {
  ...wide,
  name: 'wide glm scored',
  size: `fitted, saved compactly, opened and scored, on ${wide.size}`,
  ours(input) {
    const data = dataOf(input, input.z);
    return call({
      run() {
        const saved = JSON.stringify(glm('y ~ .', data, { family: 'binomial' }).toJSON({ compact: true }));
        return modelFromJSON(saved).predict(data, { type: 'response' });
      },
      answer: (predictions) => ({ predictions }),
    });
  },
  peers: [peer('fixest', 'feglm and predict', 'absorbed_scores')],
  atLeast: { ratio: 1 },
  memory: {
    bytes: 300 * MB,
    label: '400 MB in all, less 100 MB for Node and the data',
    warmUpInput: () => study(10_000, 4, 50),
    control: ({ y }) => Matrix.constant(y.length, 100, 1),
  },
};

function pauseWork(
  name: string,
  response: 'y' | 'z',
  start: (data: Data) => Promise<Model>,
  check: PeerCall,
): Work<Study> {
  return pauseOf({
    ...large,
    name,
    ours(input) {
      const data = dataOf(input, input[response]);
      return call<Model>({
        run: () => start(data),
        answer: ({ deviance }) => ({ deviance: Float64Array.of(deviance) }),
      });
    },
    peers: [check],
  });
}

/** As in models.R. */
const LEARNING_FORMULA = 'y ~ . + ns(x1, df = 5) + poly(x2, 3) + log(abs(x3)) + cut(x4, 4) + scale(x5):x6 - x1 - x2';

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
  peers: [peer('base R', 'summary(lm())', 'small_summaries'), peer('fixest', 'summary(feols())', 'small_feols')],
  tolerance: 1e-10,
  // V8 takes thousands of calls to compile the whole path.
  warmUpSeconds: 1,
  atLeast: { ratio: 8 },
  aim: { ratio: 20 },
};

export const MODEL_WORKS: readonly Work[] = [lmWork, clusteredWork, glmWork, smallWork, wideWork, scoringWork];

export const MODEL_PAUSE_WORKS: readonly Work[] = [
  pauseWork('lm.async', 'y', (data) => lm.async('y ~ .', data), peer('base R', 'lm', 'lm_deviance')),
  pauseWork(
    'lm.async with ns, poly, cut and a subset',
    'y',
    (data) => lm.async(LEARNING_FORMULA, data, { subset: 'x7 > -2' }),
    peer('base R', 'lm', 'learning_deviance'),
  ),
  pauseWork(
    'glm.async',
    'z',
    (data) => glm.async('y ~ .', data, { family: 'binomial' }),
    peer('base R', 'glm', 'logistic_deviance'),
  ),
];
