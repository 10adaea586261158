import { factor, glmnet, Matrix } from 'eigenstat';
import { call, type Work } from '../harness/work.js';

const ROWS = 600_000;
const LEVELS = [4, 6, 10, 12, 22, 30, 50, 100];
const LAMBDA = 1e-4;

type Claims = { codes: Matrix; y: Float64Array };

/** Inverts the distribution function, which takes few steps for a small mean. */
function poissonCount(mean: number, share: number): number {
  let count = 0;
  for (let mass = Math.exp(-mean), left = share - mass; left > 0 && mass > 0; left -= mass) mass *= mean / ++count;
  return count;
}

/** Rare counts, as of insurance claims. Low levels are the commonest, and one level in three has an effect. */
function claims(): Claims {
  const shares = Matrix.random(ROWS, LEVELS.length + 1, { seed: 1, distribution: 'uniform' });
  const effects = Matrix.random(Math.max(...LEVELS), LEVELS.length, { seed: 2 });
  const codes = Matrix.generate(ROWS, LEVELS.length, (i, j) => Math.floor(LEVELS[j] * shares.get(i, j) ** 2));
  const y = Float64Array.from({ length: ROWS }, (_, i) => {
    const effectOf = (j: number): number => (codes.get(i, j) % 3 === 1 ? 0.3 * effects.get(codes.get(i, j), j) : 0);
    const eta = LEVELS.reduce((sum, _, j) => sum + effectOf(j), -2);
    return poissonCount(Math.exp(eta), shares.get(i, LEVELS.length));
  });
  return { codes, y };
}

export const poissonLassoWork: Work<Claims> = {
  name: 'Poisson lasso',
  size: 'one λ, 600,000 rows and 8 factors',
  input: claims,
  ours({ codes, y }) {
    const factors = LEVELS.map((_, j) => [`f${j + 1}`, factor(codes.col(j).toFloat64Array())]);
    const data = { ...Object.fromEntries(factors), y };
    return call({
      // glum does not standardise unless it is asked to.
      run: () => glmnet('y ~ .', data, { family: 'poisson', lambda: LAMBDA, standardize: false }),
      answer: (path) => ({ coefficients: path.coefAt(LAMBDA) }),
    });
  },
  peers: [{ peer: 'glum', label: 'GeneralizedLinearRegressor', file: 'claims.py', setUp: 'poisson_lasso' }],
  // That of glum's answer, at its default tolerance.
  tolerance: 1e-3,
  atLeast: { ratio: 1 },
  aim: { ratio: 2 },
};
