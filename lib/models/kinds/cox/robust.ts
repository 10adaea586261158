// Lin and Wei's robust covariance, which is the sandwich of the score residuals.
import type { Check } from '../../../checks/check.js';
import { designOfMatrix } from '../../../design/design.js';
import { unfilledLayout } from '../../../matrix/storage.js';
import { kernel, part, ready, type Steps } from '../../../native/steps.js';
import type { CovarianceChoice, SandwichChoice } from '../../core/covariance/choice.js';
import { sandwichEstimates } from '../../core/covariance/sandwich.js';
import type { Solved } from '../../core/estimates.js';
import type { Capabilities, ModelParts } from '../../core/kind.js';
import type { SurvivalFrame } from '../../survival/frame.js';
import type { CoxEstimates } from './estimates.js';
import { gatherRows, parametersOf } from './rows.js';
import type { CoxSample } from './sample.js';

/** As in survival, cluster() asks for robust errors, and so do weights that cannot be counts of repeats. */
export function chooseCovariance(
  check: Check,
  option: CovarianceChoice | undefined,
  { cluster }: SurvivalFrame,
  { areCounts }: CoxSample,
): SandwichChoice | undefined {
  if (option === 'classical') return undefined;
  if (cluster === undefined) return option ?? (areCounts ? undefined : { type: 'HC0', ways: [], lag: 0 });
  if (option === undefined) return { type: 'cluster', ways: [{ what: 'cluster', given: cluster.name }], lag: 0 };
  throw check.error(
    'ERR_VALUE',
    'expected cluster() in the formula or the option vcov, since each chooses the standard errors; got both',
  );
}

/** @param coefficients Where the scores are taken. */
export function scoreCapabilities(
  frame: SurvivalFrame,
  sample: CoxSample,
  { coefficients, rank }: Pick<Solved, 'coefficients' | 'rank'>,
): Pick<Capabilities, 'scores' | 'smallSample'> {
  const { sets, offset, sorted, nobs } = sample;
  return {
    *scores(check) {
      const rows = yield* part(0, 0.4, gatherRows(check, frame.design, sample));
      const scores = unfilledLayout(check, rows.arrays[0].length, frame.design.rows);
      const parameters = parametersOf(rows, coefficients);
      yield* part(0.4, 1, kernel('coxScores', [...rows.arrays, ...sets, offset, parameters, rows.scales, scores]));
      const byRow = {
        ...scores,
        rows: scores.cols,
        cols: parameters.length,
        rowStride: scores.colStride,
        colStride: 1,
      };
      return {
        design: designOfMatrix(byRow),
        weights: sorted.weights,
        hasLeverages: false,
        rows: frame,
        picked: sorted.order,
        tested: [...coefficients.keys()],
      };
    },
    smallSample: ({ type }) =>
      ready({ factor: type === 'HC1' ? nobs / (nobs - rank) : 1, df: Number.POSITIVE_INFINITY, isPerWay: false }),
  };
}

/**
 * The estimates under the fitter's covariance. The robust score test is the robust Wald test of Newton's first step,
 * with the information and the scores from before that step.
 */
export function* robustEstimates(
  check: Check,
  parts: ModelParts<CoxEstimates>,
  choice: SandwichChoice,
  firstStep: Solved,
  scoresAtZero: Pick<Capabilities, 'scores'>,
): Steps<CoxEstimates> {
  const estimates = yield* part(0, 0.5, sandwichEstimates(check, parts, choice));
  const atZero = { ...parts, estimates: { ...parts.estimates, ...firstStep }, can: { ...parts.can, ...scoresAtZero } };
  const score = (yield* part(0.5, 1, sandwichEstimates(check, atZero, choice))).robust?.wald;
  return { ...estimates, robust: estimates.robust && { ...estimates.robust, score } };
}
