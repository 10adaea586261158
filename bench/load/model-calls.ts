// A call of each async function of models and of large sparse matrices, at any size. The benchmark times them, and
// test/native/models.test.ts holds them to the promises of docs/async.md, and fails if a function has no entry.

import { range } from 'd3-array';
import * as eigenstat from 'eigenstat';
import { eigs, SparseMatrix, svds } from 'eigenstat/sparse';
import { below, seeded } from './random.js';

const { coxph, factor, glm } = eigenstat;

const FIRMS = 200;
const YEARS = 20;

/** In typed arrays and factors, which are the quickest to copy. Every response depends on `x`. */
export function simulatedRows(rows: number) {
  const random = seeded(1);
  const numbers = (cell: (i: number) => number, length = rows) => Float64Array.from({ length }, (_, i) => cell(i));
  const noise = () => random() + random() - 1;
  const [x, z] = [numbers(noise), numbers(noise)];
  const [firm, year, arm] = [FIRMS, YEARS, 3].map((levels) => numbers(() => below(random, levels)));
  const [ofFirm, ofYear] = [numbers(noise, FIRMS), numbers(noise, YEARS)];
  const link = numbers((i) => x[i] + ofFirm[firm[i]] + ofYear[year[i]] + arm[i] / 4);
  const waiting = () => -Math.log(random());
  const grade = numbers((i) => Math.max(-1, Math.min(1, Math.round(link[i] + 2 * noise()))));
  return {
    x,
    z,
    firm: factor(firm),
    year: factor(year),
    arm: factor(arm),
    grade: factor(grade, { ordered: true }),
    y: numbers((i) => link[i] + noise()),
    hit: numbers((i) => Number(random() < 1 / (1 + Math.exp(-link[i])))),
    count: numbers((i) => Math.floor(3 * Math.exp(link[i]) * waiting())),
    time: numbers((i) => Math.exp(-link[i]) * waiting()),
  };
}

type Rows = ReturnType<typeof simulatedRows>;

interface BothForms {
  (...args: never[]): unknown;
  async(...args: never[]): Promise<unknown>;
}

export interface ModelCall {
  readonly call: BothForms;
  /** What it is called on, for the benchmark's table. */
  readonly input: string;
  /** The last is the options. */
  args(rows: Rows): unknown[];
}

const fit = (call: BothForms, formula: string, options: object = {}): ModelCall => ({
  call,
  input: `\`${formula}\``,
  args: (rows) => [formula, rows, options],
});

const BINOMIAL = { family: 'binomial' } as const;
const logistic = (rows: Rows) => glm('hit ~ x + z + arm', rows, BINOMIAL);
const ofLogistic = (call: BothForms, rest: (rows: Rows) => unknown[]): ModelCall => ({
  call,
  input: 'a logistic `glm`',
  args: (rows) => [logistic(rows), ...rest(rows), {}],
});

/** Symmetric and tridiagonal, with a few eigenvalues that stand apart. */
function banded({ x, z }: Rows): SparseMatrix {
  const size = x.length;
  const [row, col, value] = range(3).map(() => new Float64Array(3 * size));
  for (let i = 0; i < size; i++) {
    const next = (i + 1) % size;
    row.set([i, i, next], 3 * i);
    col.set([i, next, i], 3 * i);
    value.set([x[i] + 20 / (i + 1), z[i], z[i]], 3 * i);
  }
  return SparseMatrix.fromTriplets(size, size, { row, col, value });
}

const ofSparse = (call: BothForms): ModelCall => ({
  call,
  input: '3 values of a sparse matrix, 3 entries a row',
  args: (rows) => [banded(rows), 3, {}],
});

/** By the name under which each is exported. */
export const MODEL_CALLS: Record<string, ModelCall> = {
  lm: fit(eigenstat.lm, 'y ~ x + z + arm'),
  fastLm: fit(eigenstat.fastLm, 'y ~ x + z + firm'),
  mlm: fit(eigenstat.mlm, 'cbind(y, count) ~ x + z + arm'),
  glm: fit(glm, 'hit ~ x + z + arm', BINOMIAL),
  glmNb: fit(eigenstat.glmNb, 'count ~ x + z + arm'),
  nls: fit(eigenstat.nls, 'count ~ a * exp(b * x)', { start: { a: 3, b: 0.5 } }),
  multinom: fit(eigenstat.multinom, 'grade ~ x + z + arm'),
  polr: fit(eigenstat.polr, 'grade ~ x + z + arm'),
  feols: fit(eigenstat.feols, 'y ~ x + z | firm + year', { vcov: { cluster: 'firm' } }),
  feglm: fit(eigenstat.feglm, 'hit ~ x + z | firm + year', BINOMIAL),
  fepois: fit(eigenstat.fepois, 'count ~ x + z | firm + year'),
  lmer: fit(eigenstat.lmer, 'y ~ x + arm + (1 | firm) + (1 | year)'),
  glmer: fit(eigenstat.glmer, 'hit ~ x + (1 | firm)', BINOMIAL),
  coxph: fit(coxph, 'Surv(time, hit) ~ x + z + strata(arm)'),
  survfit: fit(eigenstat.survfit, 'Surv(time, hit) ~ arm'),
  survdiff: fit(eigenstat.survdiff, 'Surv(time, hit) ~ arm'),
  glmnet: fit(eigenstat.glmnet, 'y ~ x + z + arm'),
  cvGlmnet: fit(eigenstat.cvGlmnet, 'y ~ x + z + arm'),
  coxZph: {
    call: eigenstat.coxZph,
    input: 'a Cox model',
    args: (rows) => [coxph('Surv(time, hit) ~ x + z', rows), {}],
  },
  update: ofLogistic(eigenstat.update, (rows) => ['. ~ . - z', rows]),
  drop1: ofLogistic(eigenstat.drop1, () => []),
  step: ofLogistic(eigenstat.step, (rows) => [rows]),
  avgSlopes: ofLogistic(eigenstat.avgSlopes, (rows) => [rows]),
  eigs: ofSparse(eigs),
  svds: ofSparse(svds),
};
