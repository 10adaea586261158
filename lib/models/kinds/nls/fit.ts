import type { Check } from '../../../checks/check.js';
import { designOfMatrix } from '../../../design/design.js';
import type { ModelFrame } from '../../../formula/frame.js';
import { columnMajor } from '../../../matrix/storage.js';
import { kernel, part, type Steps } from '../../../native/steps.js';
import { factsOf } from '../../core/define-model.js';
import { regressionEstimates } from '../../core/estimates.js';
import { PERFECT_FIT_WARNING } from '../../core/wording.js';
import { denseStrategy, Reducer } from '../../least-squares/reduced-rows.js';
import { numericResponse } from '../../least-squares/response.js';
import { curveOf } from './curve.js';
import { CurveRows } from './curve-rows.js';
import type { NonlinearEstimates } from './estimates.js';
import { residualLength, type SearchControl, type SearchProblem } from './marquardt.js';
import { describeFailure, solveCurve } from './solve.js';
import type { Start } from './start.js';

export interface NonlinearSettings extends SearchControl {
  /** The formula as it was written. */
  readonly formula: string;
  readonly start: Start;
  readonly warnOnly: boolean;
  /** The options, as the printed call shows them. */
  readonly optionsText: string;
}

/** What it takes to evaluate the curve again on the rows that it was fitted to. */
export interface CurveSource {
  readonly frame: ModelFrame;
  readonly y: Float64Array;
  readonly responseLength: number;
}

/** Residuals below this share of the response are rounding error. */
const PERFECT_FIT = 1e-14;

export function problemOf(rows: CurveRows, { responseLength }: CurveSource, free: readonly number[]): SearchProblem {
  return { linearise: (parameters) => rows.linearise(parameters), responseLength, free };
}

/** The number of rows that have weight, and the length of the weighted response. */
function* measure(
  check: Check,
  y: Float64Array,
  weights: Float64Array | undefined,
): Steps<{ nobs: number; responseLength: number }> {
  const totals = yield* kernel('totalGlmRows', ['gaussian', 'identity', y, weights, undefined, undefined, 0]);
  const noColumns = designOfMatrix(columnMajor(new Float64Array(), y.length, 0));
  const reduced = yield* new Reducer(check, denseStrategy(0), false).reduce(noColumns, y, weights);
  return { nobs: totals.observations, responseLength: residualLength({ reduced }) };
}

/** Leaves `rows` at the estimates. */
export function* estimateCurve(
  check: Check,
  frame: ModelFrame,
  settings: NonlinearSettings,
): Steps<{ estimates: NonlinearEstimates; source: CurveSource; rows: CurveRows }> {
  const { formula, start } = settings;
  const { names } = start;
  const y = numericResponse(check, frame);
  const { nobs, responseLength } = yield* part(0, 0, measure(check, y, frame.weights));
  if (nobs < names.length) {
    const got = `${nobs}${frame.weights ? ' with weight' : ''}`;
    throw check.error('ERR_DATA', `expected at least as many rows as the ${names.length} parameters; got ${got}`);
  }
  const source = { frame, y, responseLength };
  const rows = new CurveRows(check, frame, y, curveOf(check, { formula, names, schema: frame.schema }, frame));
  const fit = yield* part(
    0,
    0.95,
    solveCurve(check, rows, problemOf(rows, source, [...names.keys()]), start, settings),
  );
  const converged = fit.outcome === 'converged';
  if (!converged && !settings.warnOnly) {
    const remedy = fit.outcome === 'stalled' ? '' : ', raise maxIterations';
    const advice = `Give another start${remedy}, or keep that fit with warnOnly`;
    throw check.error('ERR_NO_CONVERGENCE', `${describeFailure(names, fit)}. ${advice}`);
  }
  yield* part(0.95, 1, rows.moveTo(fit.parameters));

  const length = residualLength(fit);
  const s = nobs > names.length ? length / Math.sqrt(nobs - names.length) : Number.NaN;
  const warnings = converged ? [] : [describeFailure(names, fit)];
  if (nobs > names.length && length <= PERFECT_FIT * responseLength) warnings.push(PERFECT_FIT_WARNING);
  const solved = { ...fit.solved, coefficients: fit.parameters, se: fit.solved.se.map((unscaled) => s * unscaled) };
  const call = `nls(formula = ${frame.schema.formula}${settings.optionsText})`;
  const facts = { ...factsOf(frame), schema: { ...frame.schema, names } };
  const shared = regressionEstimates(call, facts, solved, { nobs, deviance: length ** 2 }, warnings);
  const search = { converged, iterations: fit.iterations, tolerance: fit.offset };
  const estimates = { ...shared, ...search, schema: frame.schema, formula, s, isWeighted: frame.weights !== undefined };
  return { estimates, source, rows };
}
