import { avgSlopes, factor, glm, Matrix } from 'eigenstat';
import { call, callsIn, type Work } from '../harness/work.js';

const ROWS = 1_000_000;

/** `bought` is 0 or 1. */
type Visits = { x: Float64Array; price: Float64Array; plan: Float64Array; bought: Float64Array };

function visits(rows: number): Visits {
  const uniform = (seed: number): Float64Array => Matrix.random(rows, 1, { seed, distribution: 'uniform' }).data;
  const x = Matrix.random(rows, 1, { seed: 1 }).data;
  const price = uniform(2).map((share) => 1 + 4 * share);
  const plan = uniform(3).map((share) => Math.floor(3 * share));
  const eta = (i: number): number => x[i] * (0.5 + 0.2 * plan[i]) - Math.log(price[i]) + 0.4 * plan[i];
  return { x, price, plan, bought: uniform(4).map((draw, i) => Number(draw < 1 / (1 + Math.exp(-eta(i))))) };
}

export const slopesWork: Work<Visits> = {
  name: 'avgSlopes',
  size: '1,000,000 rows; a logistic model of x * plan + log(price), where plan has 3 levels',
  input: () => visits(ROWS),
  // The peer's derivatives are finite differences.
  tolerance: 1e-3,
  ours(input) {
    const data = { ...input, plan: factor(input.plan) };
    const model = glm('bought ~ x * plan + log(price)', data, { family: 'binomial' });
    return call({
      run: () => avgSlopes(model, data),
      answer: ({ rows }) => ({
        estimates: Float64Array.from(rows, ({ estimate }) => estimate),
        se: Float64Array.from(rows, ({ stdError }) => stdError),
      }),
    });
  },
  peers: [callsIn('slopes')('marginaleffects', 'avg_slopes', 'average_slopes')],
  atLeast: { ratio: 10 },
};
