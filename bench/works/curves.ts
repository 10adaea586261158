import { factor, Matrix, type SurvivalCurve, survdiff, survfit } from 'eigenstat';
import { call, callsIn, type Work } from '../harness/work.js';

const ROWS = 1_000_000;
const PLANS = 4;
/** Customers signed up evenly over this many days. */
const SPAN = 1500;
const SIZE = '1,000,000 rows in 4 groups, with times to the hour';

type Customers = { days: Float64Array; left: Float64Array; plan: Float64Array };

function customers(): Customers {
  const [plans, stays, ages] = [1, 2, 3].map((seed) => Matrix.random(ROWS, 1, { seed, distribution: 'uniform' }).data);
  const plan = plans.map((share) => Math.floor(share * PLANS));
  const stay = stays.map((share, i) => -Math.log1p(-share) * (600 + 200 * plan[i]));
  const days = stay.map((length, i) => Math.ceil(24 * Math.min(length, SPAN * ages[i])) / 24);
  return { days, left: stay.map((length, i) => Number(length < SPAN * ages[i])), plan };
}

const FORMULA = 'Surv(days, left) ~ plan';
const peer = callsIn('curves');

function joined(curves: readonly SurvivalCurve[], column: 'atRisk' | 'survival' | 'lower' | 'upper'): Float64Array {
  return Float64Array.from(curves.flatMap((curve) => Array.from(curve[column])));
}

const survfitWork: Work<Customers> = {
  name: 'survfit',
  size: SIZE,
  input: customers,
  ours({ days, left, plan }) {
    const data = { days, left, plan: factor(plan) };
    return call({
      run: () => survfit(FORMULA, data),
      answer: ({ curves }) => ({
        atRisk: joined(curves, 'atRisk'),
        survival: joined(curves, 'survival'),
        lower: joined(curves, 'lower'),
        upper: joined(curves, 'upper'),
      }),
    });
  },
  peers: [peer('survival', 'survfit', 'kaplan_meier')],
  tolerance: 1e-9,
  atLeast: { ratio: 10 },
};

const survdiffWork: Work<Customers> = {
  name: 'survdiff',
  size: SIZE,
  input: customers,
  ours({ days, left, plan }) {
    const data = { days, left, plan: factor(plan) };
    return call({
      run: () => survdiff(FORMULA, data),
      answer: ({ statistic, groups }) => ({
        statistic: Float64Array.of(statistic),
        expected: Float64Array.from(groups, ({ expected }) => expected),
      }),
    });
  },
  peers: [peer('survival', 'survdiff', 'log_rank')],
  tolerance: 1e-9,
  atLeast: { ratio: 10 },
};

export const CURVE_WORKS = [survfitWork, survdiffWork];
