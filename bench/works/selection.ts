import { lm, Matrix, matmul, step } from 'eigenstat';
import { call, callsIn, type Work } from '../harness/work.js';

const ROWS = 100_000;
const TERMS = 30;
/** The rest are noise, so that the search has most of them to drop. */
const USEFUL_TERMS = 10;

export const stepWork: Work<{ x: Matrix; y: Float64Array }> = {
  name: 'step',
  size: `lm and then step, over ${TERMS} terms of which ${USEFUL_TERMS} matter, on 100,000 rows`,
  input() {
    const x = Matrix.random(ROWS, TERMS, { seed: 1 });
    const slopes = Array.from({ length: TERMS }, (_, j) => [j < USEFUL_TERMS ? 0.05 * (j + 1) : 0]);
    const noise = Matrix.random(ROWS, 1, { seed: 2 }).data;
    return { x, y: matmul(x, slopes).data.map((signal, i) => signal + noise[i]) };
  },
  ours({ x, y }) {
    const columns = Array.from({ length: x.cols }, (_, j) => [`x${j + 1}`, x.col(j).toFloat64Array()]);
    const data = { ...Object.fromEntries(columns), y };
    return call({
      run: () => step(lm('y ~ .', data), data),
      answer: ({ coefficients, steps }) => ({ coefficients, aic: Float64Array.from(steps.rows, ({ aic }) => aic) }),
    });
  },
  peers: [callsIn('selection')('base R', 'step(lm())', 'backward_search')],
  tolerance: 1e-9,
  atLeast: { ratio: 30 },
};
