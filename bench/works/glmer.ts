import { glmer } from 'eigenstat';
import { rng } from 'eigenstat/stats';
import { call, callsIn, MB, type Work } from '../harness/work.js';

const ROWS = 50_000;
const GROUPS = 1000;

type Outcomes = Record<'x1' | 'x2' | 'x3' | 'group' | 'y', Float64Array>;

/** The rows are in no order. Draws are overwritten, so that making the input sets no peak. */
function outcomes(factor: number = 1): Outcomes {
  const [rows, groups] = [factor * ROWS, factor * GROUPS];
  const random = rng(1);
  const [effects, x1, x2, x3] = [groups, rows, rows, rows].map((count) => random.rnorm(count));
  const [group, y] = [random.runif(rows), random.runif(rows)];
  for (let i = 0; i < rows; i++) {
    group[i] = Math.floor(group[i] * groups);
    const logit = -0.5 + 0.5 * x1[i] - 0.3 * x2[i] + 0.1 * x3[i] + 0.8 * effects[group[i]];
    y[i] = Number(y[i] < 1 / (1 + Math.exp(-logit)));
  }
  return { x1, x2, x3, group, y };
}

export const glmerWork: Work<Outcomes> = {
  name: 'glmer',
  size: 'logistic; 50,000 rows, 3 numeric columns and 1,000 groups',
  input: outcomes,
  ours: (data) =>
    call({
      run: () => glmer('y ~ x1 + x2 + x3 + (1 | group)', data, { family: 'binomial' }),
      answer: (model) => ({
        coefficients: model.coefficients,
        sd: Float64Array.from(model.varCorr()[0].sd),
        logLik: Float64Array.of(model.logLik()),
      }),
    }),
  peers: [callsIn('glmer')('lme4', 'glmer', 'logistic')],
  // lme4 stops its search, and its iteration for the modes, at about this precision.
  tolerance: 1e-3,
  atLeast: { ratio: 10 },
  aim: { ratio: 50 },
  growth: { input: outcomes, maxBytes: 400 * MB },
};
