// A glm's submodels. Each starts from a nearby fit where that gives R's deviance, and otherwise from R's start values.
import type { Check } from '../../../checks/check.js';
import type { Design } from '../../../design/design.js';
import type { ModelFrame } from '../../../formula/frame.js';
import { allocate } from '../../../matrix/storage.js';
import type { BaseFamilyName, GlmRows, LinkName } from '../../../native/model-kernels.js';
import { kernel, part, type Steps } from '../../../native/steps.js';
import {
  attempt,
  eachInTurn,
  type Refit,
  type Selection,
  type Submodel,
  type Submodels,
  selectedDesign,
} from '../../core/refit.js';
import { ColumnIndex } from '../../core/selections.js';
import { familyLabel, glmRowsOf } from '../../reweighting/families.js';
import { type IrlsResult, irls, type LinearPredictor, toleranceOf } from '../../reweighting/irls.js';
import { readResponse } from '../../reweighting/response.js';
import type { GeneralizedEstimates } from './estimates.js';
import type { Refittable } from './refit.js';
import { RowsInMemory } from './rows-in-memory.js';

/**
 * Under these links the iteration is Newton's, and ends far nearer the optimum than its stopping rule asks, from any
 * start. Under the others, where it ends depends on where it began.
 */
const CANONICAL_LINKS: Partial<Record<BaseFamilyName, LinkName>> = {
  binomial: 'logit',
  poisson: 'log',
  gaussian: 'identity',
};

/** A fit that takes more steps is creeping towards infinite coefficients, so that its start matters again. */
const MAX_NEWTON_STEPS = 8;

/** Fails as soon as the deviance rises, as Newton's steps can run away from a poor start. */
function descending(check: Check, predictor: LinearPredictor): LinearPredictor {
  let least = Number.POSITIVE_INFINITY;
  return {
    cols: predictor.cols,
    linearise: () => predictor.linearise(),
    *moveTo(coefficients) {
      const deviance = yield* predictor.moveTo(coefficients);
      if (!(deviance <= least * (1 + 1e-10))) throw check.error('ERR_NO_CONVERGENCE', 'expected the deviance to fall');
      least = deviance;
      return deviance;
    },
  };
}

function submodelOf(fit: Refittable, rank: number, deviance: number, hasNotConverged = false): Submodel {
  const { family, dispersion } = fit.estimates;
  const { rows } = fit.design;
  const minusTwoLogLik = family === 'gaussian' ? rows * Math.log(deviance / rows) : deviance / dispersion;
  return { rank, deviance, minusTwoLogLik, hasNotConverged };
}

/** A fit from which others start. */
interface Neighbour {
  readonly index: ColumnIndex;
  readonly result: IrlsResult;
}

/** Start values for `selection`, from the neighbour's last linearisation. This takes no pass over the rows. */
function* startFrom({ index, result }: Neighbour, { control }: Refittable, selection: Selection): Steps<Float64Array> {
  const positions = index.positionsOf(selection);
  const held = new Float64Array(index.cols).fill(Number.NaN);
  for (const j of index.otherThan(positions)) held[j] = 0;
  const { coefficients } = yield* result.last.solve(toleranceOf(control), held);
  return Float64Array.from(positions, (j) => (j < 0 ? 0 : coefficients[j]));
}

function* fitDesign(
  check: Check,
  { rows, control }: Refittable,
  design: Design,
  coefficients: Float64Array | undefined,
  prefersStart: boolean,
): Steps<IrlsResult | undefined> {
  const predictor = new RowsInMemory(check, design, rows);
  const [family, link] = rows;
  if (coefficients && prefersStart && CANONICAL_LINKS[family] === link) {
    const brief = { epsilon: control.epsilon, maxIterations: Math.min(control.maxIterations, MAX_NEWTON_STEPS - 2) };
    const result = yield* attempt(irls(check, descending(check, predictor), brief, { coefficients }));
    if (result?.converged) return result;
  }
  // Where R's start leads out of the family's range, the given one may not.
  return (
    (yield* attempt(irls(check, predictor, control))) ??
    (coefficients && (yield* attempt(irls(check, predictor, control, { coefficients, isOwn: true }))))
  );
}

/** @param isOwn Whether the design is that of the estimates. */
function* fitAll(
  check: Check,
  fit: Refittable,
  isOwn: boolean,
  selections: readonly Selection[],
  near: Selection | undefined,
): Steps<Submodel[]> {
  const { design, estimates } = fit;
  const { variables, hasIntercept } = design.columns;
  const isRegular = (result: { converged?: boolean; iterations: number }): boolean =>
    result.converged === true && result.iterations <= MAX_NEWTON_STEPS;
  let neighbour: Neighbour | undefined;
  if (near !== undefined) {
    const start = isOwn ? estimates.coefficients.map((value) => value || 0) : undefined;
    const result = yield* part(0, 0, fitDesign(check, fit, selectedDesign(design, near), start, isRegular(estimates)));
    neighbour = result && { index: new ColumnIndex(variables, near), result };
  }
  const prefersStart = neighbour !== undefined && isRegular(neighbour.result) && isRegular(estimates);

  return yield* eachInTurn(selections, function* (selection) {
    const selected = selectedDesign(design, selection);
    if (isOwn && selected.cols === design.cols) return submodelOf(fit, estimates.rank, estimates.deviance);
    if (isOwn && selection.terms.length === 0 && selection.hasIntercept === hasIntercept)
      return submodelOf(fit, estimates.nobs - estimates.dfNull, estimates.nullDeviance);
    const start = neighbour && (yield* part(0, 0, startFrom(neighbour, fit, selection)));
    const result = selection === near ? neighbour?.result : yield* fitDesign(check, fit, selected, start, prefersStart);
    // A deviance above that of the intercept alone means that the iteration diverged, even if it then stopped.
    const worst =
      isOwn && selection.hasIntercept ? estimates.nullDeviance * (1 + 1e-6) + 1e-6 : Number.POSITIVE_INFINITY;
    if (result !== undefined)
      return submodelOf(fit, result.rank, result.deviance, !result.converged || result.deviance > worst);
    const { variables: named } = isOwn ? estimates.schema : { variables: undefined };
    const last = named && selection.terms.at(-1)?.map(({ variable }) => named[variable].expression);
    throw check.error(
      'ERR_NO_CONVERGENCE',
      `expected to refit ${last && !near ? `the terms up to ${last.join(':')}` : 'the model with other terms'} without starting values, but could not; fit the smaller models with start, and compare them with anova(smaller, larger)`,
    );
  });
}

function submodelsOver(check: Check, fit: Refittable, frame: ModelFrame): Submodels {
  let rows: GlmRows | undefined;
  return function* (selections, near) {
    const { estimates } = fit;
    rows ??= glmRowsOf(estimates, yield* part(0, 0, readResponse(check, frame, estimates)), frame.offset);
    return yield* fitAll(check, { ...fit, design: frame.design, rows }, false, selections, near);
  };
}

/** As R's extractAIC, which counts each row of weight 0 as a parameter, and θ as none. */
function extractedAic(
  { aic, dfResidual, estimatesTheta }: GeneralizedEstimates,
  rows: number,
  rank: number,
  k: number,
) {
  const count = rows - dfResidual;
  return estimatesTheta ? aic - 2 * (rank + 1) + k * count : aic + (k - 2) * count;
}

/** @param eta The model's linear predictor. */
export function generalizedRefit(fit: Refittable, eta: Float64Array): Refit {
  const { estimates, design, rows } = fit;
  return {
    own: submodelOf(fit, estimates.rank, estimates.deviance),
    submodels: (check) => (selections, near) => fitAll(check, fit, true, selections, near),
    over: (check, frame) => submodelsOver(check, fit, frame),
    aic: (k) => extractedAic(estimates, design.rows, estimates.rank, k),
    *pearson(check) {
      const residuals = allocate(check, eta.length, 1);
      yield* kernel('glmRowValues', [...rows, eta, 'pearson', residuals]);
      let sum = 0;
      for (let i = 0; i < residuals.length; i++) sum += residuals[i] ** 2;
      return sum;
    },
    heading: () => ({ family: familyLabel(estimates), link: estimates.link }),
  };
}
