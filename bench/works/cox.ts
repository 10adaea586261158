import { type CoxModel, coxph, Matrix, matmul } from 'eigenstat';
import { call, callsIn, MB, pauseOf, type Work } from '../harness/work.js';

const ROWS = 1_000_000;
const NUMERIC = 15;
const MEAN_DAYS = 365;
const MAX_DAYS = 1095;
const FORMULA = `Surv(time, event) ~ ${Array.from({ length: NUMERIC }, (_, j) => `x${j + 1}`).join(' + ')}`;

type Cohort = Record<string, Float64Array>;

/**
 * Proportional hazards, with times in whole days. A row is followed for up to three years, and about 2 in 3 have an
 * event.
 */
function cohort(factor: number = 1): Cohort {
  const rows = factor * ROWS;
  const x = Matrix.random(rows, NUMERIC, { seed: 1 });
  const signals = matmul(x, Matrix.random(NUMERIC, 1, { seed: 2 })).data;
  const [draws, stays] = [3, 4].map((seed) => Matrix.random(rows, 1, { seed, distribution: 'uniform' }).data);
  const lives = draws.map((draw, i) => -MEAN_DAYS * Math.log1p(-draw) * Math.exp(-signals[i] / 5));
  return {
    time: lives.map((life, i) => Math.floor(Math.min(life, MAX_DAYS * stays[i])) + 1),
    event: lives.map((life, i) => Number(life < MAX_DAYS * stays[i])),
    ...Object.fromEntries(
      Array.from({ length: NUMERIC }, (_, j) => [`x${j + 1}`, x.data.subarray(j * rows, (j + 1) * rows)]),
    ),
  };
}

function answer({ coefficients, se, deviance, concordance, concordanceSe }: CoxModel): Record<string, Float64Array> {
  return {
    coefficients,
    se,
    deviance: Float64Array.of(deviance),
    concordance: Float64Array.of(concordance, concordanceSe),
  };
}

const shared = {
  size: `1,000,000 rows, ${NUMERIC} numeric columns, times tied in ${MAX_DAYS.toLocaleString('en-US')} days`,
  input: cohort,
  peers: [callsIn('cox')('survival', 'coxph', 'cox_fit')],
  tolerance: 1e-6,
};

export const coxWork: Work<Cohort> = {
  ...shared,
  name: 'coxph',
  ours: (data) => call({ run: () => coxph(FORMULA, data), answer }),
  atLeast: { ratio: 15 },
  aim: { ratio: 40 },
  growth: { input: cohort, maxBytes: 6000 * MB },
};

export const coxPauseWork: Work<Cohort> = pauseOf({
  ...shared,
  name: 'coxph.async',
  ours: (data) => call<CoxModel>({ run: () => coxph.async(FORMULA, data), answer }),
});
