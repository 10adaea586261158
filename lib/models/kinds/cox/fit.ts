import type { Check } from '../../../checks/check.js';
import { sumRows } from '../../../design/design.js';
import type { ModelFrame } from '../../../formula/frame.js';
import { allocate } from '../../../matrix/storage.js';
import type { Ties } from '../../../native/cox-kernels.js';
import { kernel, part, type Steps } from '../../../native/steps.js';
import type { CovarianceChoice } from '../../core/covariance/choice.js';
import { linearPredictor } from '../../core/prediction.js';
import { iterationsWarning, listSome } from '../../core/wording.js';
import type { SurvivalFrame } from '../../survival/frame.js';
import { capabilitiesOf } from './capabilities.js';
import { type CoxEstimates, sampleCentre } from './estimates.js';
import { FittedCox } from './fitted-model.js';
import { COXPH } from './kind.js';
import { chooseCovariance, robustEstimates, scoreCapabilities } from './robust.js';
import { type CoxSample, sampleOf } from './sample.js';
import { type CoxSolution, solveCox } from './solve.js';

export interface CoxSettings {
  readonly ties: Ties;
  readonly maxIterations: number;
  readonly covariance: CovarianceChoice | undefined;
  /** The options, as the printed call shows them. */
  readonly optionsText: string;
}

function warningsOf(
  names: readonly string[],
  { coefficients, infinite, converged, iterations }: CoxSolution,
): string[] {
  const aliased = names.filter((_, j) => Number.isNaN(coefficients[j]));
  const warnings =
    aliased.length > 0
      ? [`not estimated, being aliased with other columns or constant among the rows at risk: ${listSome(aliased)}`]
      : [];
  if (!converged) warnings.push(iterationsWarning(iterations));
  if (infinite.length === 0) return warnings;
  const cause = 'the partial likelihood rises without end, as when a group has no events or has all its events first';
  const listed = listSome(infinite.map((j) => names[j]));
  return [
    ...warnings,
    `these coefficients may be infinite, so their values and Wald tests mean nothing: ${listed}; ${cause}`,
  ];
}

/** The estimates that follow from the linear predictor, and that predictor itself, centred and in the sorted order. */
function* describeRows(
  check: Check,
  frame: SurvivalFrame,
  sample: CoxSample,
  { coefficients, isSigns }: CoxSolution,
): Steps<[Pick<CoxEstimates, 'means' | 'centres' | 'baseline' | 'concordance' | 'concordanceSe'>, Float64Array]> {
  const { design, strata, clusters } = frame;
  const { sets, offset, times, timeEnds, timeArrays, totalWeight, nobs } = sample;
  const { order, ends, weights } = sample.sorted;
  // R's means of intervals ignore the weights, so those only say which rows count.
  const [counts, total] = frame.start ? [frame.weights?.map(Math.sign), nobs] : [frame.weights, totalWeight];
  const sums = yield* part(0, 0.1, sumRows(check, design, counts));
  const means = sums.data.map((sum, j) => (isSigns[j] ? 0 : sum / total));
  const products = yield* part(0.1, 0.2, linearPredictor(check, { coefficients }, { design, offset: undefined }));
  const centre = strata ? undefined : sampleCentre({ means, coefficients });
  const [centres, eta, logHazards] = [ends, order, times].map(({ length }) => allocate(check, length, 1));
  yield* part(0.2, 0.3, kernel('centreCoxPredictor', [products, order, ends, weights, offset, centre, centres, eta]));
  yield* part(0.3, 0.4, kernel('coxBaseline', [...sets, eta, timeEnds, order, logHazards, undefined]));
  const { value, stdError } = yield* part(
    0.4,
    1,
    kernel('concordance', [...timeArrays, eta, order, clusters[0]?.codes]),
  );
  const baseline = { times, logHazards, ends: timeEnds };
  return [{ means, centres, baseline, concordance: value, concordanceSe: stdError }, eta];
}

export function* fitCox(check: Check, given: ModelFrame, settings: CoxSettings): Steps<FittedCox> {
  const { cluster } = given as SurvivalFrame;
  const frame = { ...given, clusters: cluster ? [cluster] : given.clusters } as SurvivalFrame;
  const { schema } = frame;
  const sample = yield* part(0, 0.1, sampleOf(check, frame, settings.ties));
  const choice = chooseCovariance(check, settings.covariance, frame, sample);
  const [solved, described] = choice ? [0.5, 0.6] : [0.8, 1];
  const solution = yield* part(0.1, solved, solveCox(check, frame.design, sample, settings.maxIterations));
  const [ofRows, eta] = yield* part(solved, described, describeRows(check, frame, sample, solution));
  const { coefficients, se, root, rank, iterations, converged, nullDeviance, waldTest, scoreTest } = solution;
  const estimates: CoxEstimates = {
    schema,
    coefficients,
    se,
    root,
    rank,
    iterations,
    converged,
    nullDeviance,
    waldTest,
    scoreTest,
    ...ofRows,
    call: `coxph(formula = ${schema.formula}${settings.optionsText})`,
    names: schema.names,
    hasOffset: schema.offsets.length > 0,
    ties: settings.ties,
    nobs: sample.nobs,
    events: sample.events,
    dfResidual: Math.max(sample.nobs - rank, 0),
    omitted: frame.omitted.length,
    deviance: 0 - 2 * solution.logLikelihood,
    strata: frame.strata?.labels,
    warnings: [...frame.warnings, ...warningsOf(schema.names, solution)],
  };
  const rows = { frame, sample, eta };
  const parts = { kind: COXPH, estimates, can: capabilitiesOf(estimates, rows, solution, settings) };
  if (choice === undefined || rank === 0) return new FittedCox(parts, rows);
  const atZero = scoreCapabilities(frame, sample, { rank, coefficients: new Float64Array(coefficients.length) });
  const robust = yield* part(described, 1, robustEstimates(check, parts, choice, solution.firstStep, atZero));
  return new FittedCox({ ...parts, estimates: robust }, rows);
}
