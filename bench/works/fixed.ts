import { type Data, feols, fepois } from 'eigenstat';
import { rng } from 'eigenstat/stats';
import { call, callsIn, MB, pauseOf, type Work } from '../harness/work.js';

const WORKERS = 100_000;
const FIRMS = 5000;
const YEARS = 10;
/** As in fixed.R. */
const FORMULA = 'y ~ x1 + x2 | worker + firm + year';
const OPTIONS = { vcov: { cluster: 'worker' } };

type Panel = Record<'worker' | 'firm' | 'year' | 'x1' | 'x2' | 'y', Float64Array>;

/** A worker's next firm, given a uniform draw. */
type Move = (firm: number, firms: number, draw: number) => number;

const toAnyFirm: Move = (_, firms, draw) => Math.floor(draw * firms);

const MOVING_SHARE = 0.02;
const seldomAndNear: Move = (firm, firms, draw) =>
  draw < MOVING_SHARE ? (firm + 1 + Math.floor((5 * draw) / MOVING_SHARE)) % firms : firm;

/** Inverts the distribution function. */
function poissonCount(mean: number, draw: number): number {
  let count = 0;
  for (let term = Math.exp(-mean), total = term; total < draw && term > 0; total += term) term *= mean / ++count;
  return count;
}

/** The regressors are correlated with the effects. Draws are overwritten, so that making the input sets no peak. */
function panel(move: Move, response: 'normal' | 'count', factor: number): Panel {
  const [workers, firms] = [factor * WORKERS, factor * FIRMS];
  const rows = workers * YEARS;
  const random = rng(1);
  const [ofWorker, ofFirm, ofYear] = [workers, firms, YEARS].map((levels) => random.rnorm(levels));
  const [worker, year] = [new Float64Array(rows), new Float64Array(rows)];
  const [firm, x1, x2] = [random.runif(rows), random.rnorm(rows), random.rnorm(rows)];
  const y = response === 'count' ? random.runif(rows) : random.rnorm(rows);
  for (let i = 0; i < rows; i++) {
    worker[i] = Math.floor(i / YEARS);
    year[i] = i % YEARS;
    firm[i] = year[i] === 0 ? Math.floor(firm[i] * firms) : move(firm[i - 1], firms, firm[i]);
    x1[i] += ofFirm[firm[i]] / 2;
    x2[i] += ofWorker[worker[i]] / 2;
    const signal = x1[i] - x2[i] / 2 + ofWorker[worker[i]] + ofFirm[firm[i]] + ofYear[year[i]];
    y[i] = response === 'count' ? poissonCount(Math.exp(signal / 4), y[i]) : signal + y[i];
  }
  return { worker, firm, year, x1, x2, y };
}

const peer = callsIn('fixed');
const SIZE = '1,000,000 rows, 100,000 workers, 5,000 firms and 10 years, clustered by worker';

function panelWork(
  fitter: 'feols' | 'fepois',
  move: Move,
): Pick<Work<Panel>, 'input' | 'ours' | 'peers' | 'tolerance' | 'growth'> {
  const input = (factor: number = 1): Panel => panel(move, fitter === 'fepois' ? 'count' : 'normal', factor);
  const fit = (data: Data) => (fitter === 'fepois' ? fepois(FORMULA, data, OPTIONS) : feols(FORMULA, data, OPTIONS));
  return {
    input,
    ours: (data) => call({ run: () => fit(data), answer: ({ coefficients, se }) => ({ coefficients, se }) }),
    peers: [peer('fixest', fitter, `clustered_${fitter}`)],
    // fixest stops at 1e-6 by default.
    tolerance: 1e-5,
    growth: { input, maxBytes: 2000 * MB },
  };
}

export const FIXED_WORKS: readonly Work<Panel>[] = [
  {
    ...panelWork('feols', toAnyFirm),
    name: 'feols',
    size: `${SIZE}; workers move to any firm each year`,
    atLeast: { ratio: 3 },
    aim: { ratio: 6 },
  },
  {
    ...panelWork('feols', seldomAndNear),
    name: 'feols poorly linked',
    size: 'the same size; 2% move each year, to one of the next five firms',
    atLeast: { ratio: 30 },
    aim: { ratio: 200 },
  },
  {
    ...panelWork('fepois', toAnyFirm),
    name: 'fepois',
    size: 'the same size; workers move to any firm each year',
    atLeast: { ratio: 4 },
    aim: { ratio: 10 },
  },
];

export const fixedPauseWork: Work<Panel> = pauseOf({
  ...panelWork('fepois', toAnyFirm),
  name: 'fepois.async',
  size: SIZE,
  growth: undefined,
  ours: (data) =>
    call<{ coefficients: Float64Array; se: Float64Array }>({
      run: () => fepois.async(FORMULA, data, OPTIONS),
      answer: ({ coefficients, se }) => ({ coefficients, se }),
    }),
});
