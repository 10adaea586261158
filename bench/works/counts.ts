import { factor, glmNb, Matrix } from 'eigenstat';
import { call, callsIn, type Work } from '../harness/work.js';

const ROWS = 200_000;
const NUMERIC = 10;
const LEVELS = 6;

type Counts = { x: Matrix; group: Float64Array; y: Float64Array };

/** The sum of two geometric counts is negative binomial, with θ = 2. */
function counts(): Counts {
  const x = Matrix.random(ROWS, NUMERIC, { seed: 1 });
  const [levels, ...draws] = [2, 3, 4].map((seed) => Matrix.random(ROWS, 1, { seed, distribution: 'uniform' }).data);
  const group = levels.map((share) => Math.floor(share * LEVELS));
  const y = group.map((level, i) => {
    const half = Math.exp(1 + 0.3 * x.get(i, 0) - 0.2 * x.get(i, 1) + 0.1 * level) / 2;
    return draws.reduce((sum, shares) => sum + Math.floor(Math.log1p(-shares[i]) / Math.log(half / (1 + half))), 0);
  });
  return { x, group, y };
}

export const glmNbWork: Work<Counts> = {
  name: 'glmNb',
  size: '200,000 rows, 10 numeric columns and a 6-level factor',
  input: counts,
  ours({ x, group, y }) {
    const columns = Array.from({ length: x.cols }, (_, j) => [`x${j + 1}`, x.col(j).toFloat64Array()]);
    const data = { ...Object.fromEntries(columns), group: factor(group), y };
    return call({
      run: () => glmNb('y ~ .', data),
      answer: ({ coefficients, se, theta }) => ({ coefficients, se, theta: Float64Array.of(theta) }),
    });
  },
  peers: [callsIn('counts')('MASS', 'glm.nb', 'negative_binomial')],
  tolerance: 1e-6,
  atLeast: { ratio: 10 },
};
