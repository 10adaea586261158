// Grambsch and Therneau's test of proportional hazards: the score test of adding x · g(time) for each column x.
import type { Check } from '../../../checks/check.js';
import { inSlices } from '../../../data/slices.js';
import { columnMajor, columnOf, newLayout } from '../../../matrix/storage.js';
import { type Heavy, heavySteps } from '../../../native/heavy.js';
import { kernel, part, pause, type Steps } from '../../../native/steps.js';
import type { Strided } from '../../../native/strided.js';
import { formatProportionality } from '../../../print/cox-tables.js';
import { partsOf } from '../../core/estimated-model.js';
import { MODEL_MATRIX } from '../../core/estimates.js';
import { eachInTurn } from '../../core/refit.js';
import { listSome } from '../../core/wording.js';
import { type TestTable, tableOf } from '../../inference/table.js';
import { dot } from '../../newton/likelihood.js';
import type { FittedCoxRows } from './capabilities.js';
import { rowsOfCox } from './fitted-model.js';
import { chiSquaredTest } from './kind.js';
import { sharesOf } from './likelihood.js';
import type { CoxModel, CoxTest } from './model.js';
import { type CoxPoint, gatherRows, parametersOf, pointAt } from './rows.js';
import { eventMultipliers, TIME_SCALES, type TimeScale } from './time-scales.js';

/** The options of `coxZph`. */
export interface CoxZphOptions {
  /** The scale on which a coefficient may drift with time. 'km', the default, is the Kaplan–Meier curve's fall. */
  transform?: 'km' | 'rank' | 'identity' | 'log' | undefined;
  /** Whether a term's columns are tested together, as by default, or each by itself. */
  terms?: boolean | undefined;
}

/** An added column says nothing new where the others leave it no more than this share of its gross information. */
const MIN_SHARE = 1e-11;

/** The likelihood's derivatives, with each time's term multiplied by 1, by g and by g². */
type Moments = readonly [CoxPoint, CoxPoint, CoxPoint];

function* momentsOf(check: Check, fitted: FittedCoxRows, coefficients: Float64Array, scale: TimeScale): Steps<Moments> {
  const { sample, frame } = fitted;
  const multipliers = yield* part(0, 0.2, eventMultipliers(check, fitted, scale));
  const rows = yield* part(0.2, 0.4, gatherRows(check, frame.design, sample));
  const parameters = parametersOf(rows, coefficients);
  const [ties, , ...rest] = sample.sets;
  const multiplied = { offset: sample.offset, sets: [ties, multipliers, ...rest] as const };
  const plain = yield* part(0.4, 0.6, pointAt(check, rows, sample, parameters));
  const once = yield* part(0.6, 0.8, pointAt(check, rows, multiplied, parameters));
  yield* inSlices(multipliers.length, (from, to) => {
    for (let i = from; i < to; i++) multipliers[i] *= multipliers[i];
  });
  return [plain, once, yield* part(0.8, 1, pointAt(check, rows, multiplied, parameters))];
}

/** The information matrix of the `free` columns, followed by the `added` ones times g. */
function* jointInformation(check: Check, moments: Moments, free: number[], added: number[]): Steps<Strided> {
  const columns = [...free, ...added];
  const power = (k: number): number => Number(k >= free.length);
  const information = newLayout(check, columns.length, columns.length);
  for (const [k, j] of columns.entries()) {
    const cellAt = (i: number, row: number): number =>
      moments[power(k) + power(row)].information.data[j * moments[0].gross.length + i];
    columnOf(information, k).set(columns.map(cellAt));
    yield* pause();
  }
  return information;
}

function* scoreTest(check: Check, moments: Moments, free: number[], added: number[]): Steps<CoxTest> {
  const information = yield* jointInformation(check, moments, free, added);
  const floors = Float64Array.from([...free.map(() => 0), ...added.map((j) => MIN_SHARE * moments[2].gross[j])]);
  if ((yield* sharesOf({ information }, floors)).includes(0)) return chiSquaredTest(Number.NaN, added.length);
  const score = Float64Array.from([...free.map(() => 0), ...added.map((j) => moments[1].gradient[j])]);
  const step = score.slice();
  yield* kernel('solveInformation', [information, Int32Array.from(score.keys()), columnMajor(step, step.length, 1)]);
  return chiSquaredTest(dot(score, step), added.length);
}

/**
 * Tests whether a Cox model's hazards are proportional, as `survival::cox.zph`. A small p-value says that the term's
 * effect changes with time. There is a row for each term, and a last one, 'GLOBAL', for them all.
 * @example
 * const accounts = { months: [2, 9, 4, 12, 3, 7, 15, 6], left: [1, 1, 1, 0, 1, 1, 0, 0], tickets: [5, 3, 1, 0, 2, 4, 1, 2] };
 * coxZph(coxph('Surv(months, left) ~ tickets', accounts)).rows[0].pValue;
 */
export const coxZph: Heavy<[model: CoxModel], CoxZphOptions, TestTable<CoxTest & { term: string }>> = heavySteps(
  { name: 'coxZph', operands: ['model'], subject: MODEL_MATRIX, options: ['transform', 'terms'] },
  function* ({ check, options }, model) {
    const { kind, estimates } = partsOf(check, model);
    const scale = check.choice('transform', options.transform, TIME_SCALES) ?? 'km';
    const isByTerm = check.flag('terms', options.terms) ?? true;
    const fitted = rowsOfCox(model);
    if (fitted === undefined) {
      const got = kind.name === 'coxph' ? 'a saved one, which has no rows' : `a model of kind '${kind.name}'`;
      throw check.error('ERR_VALUE', `expected a model that coxph has fitted; got ${got}`);
    }
    const { coefficients, names, schema } = estimates;
    const free = [...coefficients.keys()].filter((j) => !Number.isNaN(coefficients[j]));
    if (free.length === 0) throw check.error('ERR_VALUE', 'expected a model with a coefficient to test; got none');
    const groups = isByTerm
      ? schema.termLabels.map((term, t) => ({ term, added: free.filter((j) => schema.assign[j] === t + 1) }))
      : free.map((j) => ({ term: names[j], added: [j] }));
    const tested = [...groups.filter(({ added }) => added.length > 0), { term: 'GLOBAL', added: free }];

    const moments = yield* part(0, 0.9, momentsOf(check, fitted, coefficients, scale));
    const tests = yield* part(
      0.9,
      1,
      eachInTurn(tested, ({ added }) => scoreTest(check, moments, free, added)),
    );
    const rows = tested.map(({ term }, k) => ({ term, ...tests[k] }));
    const untested = rows.filter(({ statistic }) => Number.isNaN(statistic)).map(({ term }) => term);
    const warnings = [
      ...(untested.length > 0
        ? [`too few times of events tell a change from a constant effect to test ${listSome(untested)}`]
        : []),
      ...(estimates.robust
        ? ['as in R, these tests take the rows to be independent, and do not use the robust covariance']
        : []),
    ];
    return tableOf(rows, { warnings: estimates.warnings }, warnings, () => formatProportionality(rows));
  },
) as typeof coxZph;
