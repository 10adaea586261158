// A mixed model that has its rows.
import { Check } from '../../../checks/check.js';
import { guardMethods } from '../../../checks/receiver.js';
import { RANK_TOLERANCE } from '../../../linalg/qr.js';
import { allocate } from '../../../matrix/storage.js';
import { run } from '../../../native/call.js';
import type { BothForms } from '../../../native/heavy.js';
import { part, type Steps } from '../../../native/steps.js';
import { EstimatedModel, type ModelParts } from '../../core/estimated-model.js';
import type { Capabilities, ModelKind, NullSpace } from '../../core/kind.js';
import type { ConfidenceIntervals } from '../../core/model.js';
import { remembered } from '../../core/remembered.js';
import { padded, quartilesOf, tabulate } from '../../core/rows.js';
import { gridCapability } from '../../inference/margins/capabilities.js';
import { isRankDeficient } from '../../inference/margins/linear-functions.js';
import { findNullSpace } from '../../inference/margins/null-space.js';
import { anovaMethod } from '../../inference/term-tables.js';
import { Reducer, strategyFor } from '../../least-squares/reduced-rows.js';
import { glmRowsOf } from '../../reweighting/families.js';
import type { MixedEstimates } from './estimates.js';
import { estimatesOf, type MixedProblem } from './fit.js';
import { identifiabilityWarnings } from './identifiability.js';
import { mixedRefit, profileIntervals } from './refits.js';
import { type MixedFit, varianceIntervalsMethod } from './variance-profile.js';

const RESIDUAL_TYPES = ['deviance', 'pearson', 'working', 'response'] as const;
type ResidualType = (typeof RESIDUAL_TYPES)[number];

/** The share of an async fit's progress that the search takes. The rest is for what the summary needs. */
const SEARCH_SHARE = 0.7;

function meansOf(check: Check, { family }: MixedProblem, eta: Float64Array): Float64Array {
  const means = eta.slice();
  if (family) run(check, 'invertLink', family.link, means);
  return means;
}

function residualsOf(check: Check, problem: MixedProblem, eta: Float64Array, type: ResidualType): Float64Array {
  const { family, response, frame } = problem;
  const { y, weights } = response;
  if (family && type !== 'response') {
    const values = allocate(check, eta.length, 1);
    run(check, 'glmRowValues', ...glmRowsOf(family, response, frame.offset), eta, type, values);
    return values;
  }
  const means = meansOf(check, problem, eta);
  const isWeighted = weights !== undefined && (type === 'deviance' || type === 'pearson');
  return tabulate(y.length, (i) => (y[i] - means[i]) * (isWeighted ? Math.sqrt(weights[i]) : 1));
}

class FittedMixedModel extends EstimatedModel {
  readonly #problem: MixedProblem;
  readonly #eta: Float64Array;
  readonly confintVarCorr: BothForms<ConfidenceIntervals>;
  #fittedValues: Float64Array | undefined;
  #residuals: Float64Array | undefined;

  constructor(parts: ModelParts, problem: MixedProblem, own: MixedFit) {
    super(parts);
    this.#problem = problem;
    this.#eta = own.solution.fitted;
    this.confintVarCorr = varianceIntervalsMethod(problem, own);
    // An lmer's `anova` needs no rows, so its kind supplies that one.
    if (problem.family) Object.assign(this, { anova: anovaMethod(this) });
  }

  get fittedValues(): Float64Array {
    this.#fittedValues ??= padded(this.#problem.frame, meansOf(new Check('fittedValues'), this.#problem, this.#eta));
    return this.#fittedValues;
  }

  get residuals(): Float64Array {
    this.#residuals ??= this.residualsOf(this.#problem.family ? 'deviance' : 'response');
    return this.#residuals;
  }

  residualsOf(type: unknown): Float64Array {
    const check = new Check('residualsOf');
    const chosen = check.choice('type', type ?? null, RESIDUAL_TYPES) as ResidualType;
    return padded(this.#problem.frame, residualsOf(check, this.#problem, this.#eta, chosen));
  }

  static {
    guardMethods('Model', FittedMixedModel.prototype, (value) => #eta in value);
  }
}

/** Which columns depend on which others is a fact of the model matrix, so least squares tells it. */
function* nullSpaceOf(
  check: Check,
  { frame: { design }, response }: MixedProblem,
  estimates: MixedEstimates,
): Steps<NullSpace> {
  const reducer = new Reducer(check, strategyFor(design.columns, design.rows), false);
  const { root } = yield* reducer.solveFully(
    yield* reducer.reduce(design, response.y, response.weights),
    RANK_TOLERANCE,
  );
  return yield* findNullSpace(check, estimates, root, design, response.weights);
}

function partsOf(
  kind: ModelKind<MixedEstimates>,
  problem: MixedProblem,
  estimates: MixedEstimates,
  eta: Float64Array,
): ModelParts<MixedEstimates> {
  const { frame, response, solve } = problem;
  const { design, offset } = frame;
  const byLikelihood = remembered(function* (check) {
    const solution = yield* solve(check, { design, offset, reml: false });
    return partsOf(kind, problem, yield* estimatesOf(problem, solution, false), solution.fitted);
  });
  const can: Capabilities = {
    frame,
    y: response.y,
    quartiles() {
      const pearson = residualsOf(new Check('summary'), problem, eta, 'pearson');
      const counted = response.weights ? pearson.filter((_, i) => response.weights?.[i] !== 0) : pearson;
      const quartiles = quartilesOf(counted).quartiles.map((value) => value / estimates.sigma);
      return { weighted: frame.weights !== undefined, residuals: { quartiles } };
    },
    linearPredictor: () => padded(frame, eta),
    grid: gridCapability(frame),
    nullSpace: isRankDeficient(estimates) ? remembered((check) => nullSpaceOf(check, problem, estimates)) : undefined,
    ...(estimates.reml ? { byLikelihood } : { refit: mixedRefit(problem, estimates) }),
    *profile(check, level, wanted) {
      const best = estimates.reml ? (yield* part(0, 0.05, byLikelihood(check))).estimates : estimates;
      // The restricted fit's errors are the larger, and so the better steps along a profile with heavy tails.
      return yield* part(0.05, 1, profileIntervals(check, problem, { ...best, se: estimates.se }, level, wanted));
    },
  };
  return { kind, estimates, can };
}

export function* fitMixed(
  check: Check,
  kind: ModelKind<MixedEstimates>,
  given: MixedProblem,
  reml: boolean,
  isAsync: boolean,
): Steps<EstimatedModel> {
  const { design, offset } = given.frame;
  const searched = isAsync ? SEARCH_SHARE : 1;
  const solution = yield* part(0, searched, given.solve(check, { design, offset, reml }));
  const unidentified = yield* part(searched, searched, identifiabilityWarnings(check, given));
  const problem = { ...given, warnings: [...given.warnings, ...unidentified] };
  const estimates = yield* estimatesOf(problem, solution, reml);
  // `summary`, `ranef` and `toJSON` have no async form, and what they need can take as long as the fit.
  if (isAsync && estimates.coefficientDf) yield* part(SEARCH_SHARE, 0.95, estimates.coefficientDf(check));
  if (isAsync && estimates.conditionalSds) yield* part(0.95, 1, estimates.conditionalSds(check));
  return new FittedMixedModel(partsOf(kind, problem, estimates, solution.fitted), problem, { estimates, solution });
}
