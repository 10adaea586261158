// Other fixed parts on the same rows, all by maximum likelihood: for tests of terms, and for profile intervals.
import type { Check } from '../../../checks/check.js';
import { type Design, designOfMatrix, expand } from '../../../design/design.js';
import { allocate, columnOf, unfilledLayout } from '../../../matrix/storage.js';
import { kernel, part, pause, type Steps } from '../../../native/steps.js';
import type { Bounds } from '../../core/kind.js';
import { type HeldFit, profileBounds } from '../../core/profile/bounds.js';
import { attempt, eachInTurn, type Refit, type Submodel, selectedDesign } from '../../core/refit.js';
import { type MixedEstimates, parameterCountOf } from './estimates.js';
import type { MixedProblem } from './fit.js';
import type { MixedFrame } from './frame.js';

/** With few groups, a profile has the heavy tails of a t distribution. */
const MAX_PROFILE_STEPS = 40;

function thetaOf({ terms }: MixedEstimates): Float64Array {
  return Float64Array.from(terms.flatMap(({ theta }) => [...theta]));
}

/** @param estimates By maximum likelihood. */
export function mixedRefit({ frame, solve }: MixedProblem, estimates: MixedEstimates): Refit {
  const variances = parameterCountOf(estimates) - estimates.rank;
  const submodel = (rank: number, deviance: number): Submodel => ({
    rank: rank + variances,
    deviance,
    minusTwoLogLik: deviance,
  });
  return {
    own: submodel(estimates.rank, estimates.criterion),
    heading: estimates.family && (() => estimates.family as NonNullable<MixedEstimates['family']>),
    submodels: (check) => (selections) =>
      eachInTurn(selections, function* (selection) {
        const design = selectedDesign(frame.design, selection);
        const { rank, deviance, converged } = yield* solve(check, { design, offset: frame.offset, reml: false });
        return { ...submodel(rank, deviance), hasNotConverged: !converged };
      }),
  };
}

/** The columns other than `held` that are not aliased. Where that is a whole term, large factors need no expanding. */
function* designWithout(
  check: Check,
  { design, schema }: MixedFrame,
  coefficients: Float64Array,
  held: number,
): Steps<Design> {
  const term = schema.assign[held];
  if (schema.assign.indexOf(term) === schema.assign.lastIndexOf(term) && !coefficients.some(Number.isNaN)) {
    const terms = schema.terms.filter((_, t) => t + 1 !== term);
    return selectedDesign(design, { hasIntercept: schema.hasIntercept && term > 0, terms });
  }
  const x = yield* expand(check, design);
  const others = [...coefficients.keys()].filter((j) => j !== held && !Number.isNaN(coefficients[j]));
  const rest = unfilledLayout(check, x.rows, others.length);
  for (const [k, j] of others.entries()) {
    columnOf(rest, k).set(columnOf(x, j));
    yield* pause();
  }
  return designOfMatrix(rest);
}

/**
 * A coefficient is held by moving its column into the offset, and all the other parameters are fitted again.
 * @param estimates By maximum likelihood.
 */
export function* profileIntervals(
  check: Check,
  { frame, solve }: MixedProblem,
  estimates: MixedEstimates,
  level: number,
  wanted: readonly number[],
): Steps<Bounds> {
  const { coefficients, criterion } = estimates;
  const holding = (held: number): HeldFit => {
    let design: Design | undefined;
    let start = thetaOf(estimates);
    return function* (value) {
      design ??= yield* part(0, 0, designWithout(check, frame, coefficients, held));
      const offset = allocate(check, design.rows, 1);
      const alone = coefficients.map((_, j) => (j === held ? value : 0));
      yield* part(0, 0, kernel('linearPredictor', [...frame.design.arrays, alone, frame.offset, offset]));
      const fit = yield* attempt(solve(check, { design, offset, reml: false, start }));
      if (!fit?.converged) return Number.NaN;
      start = fit.theta;
      return fit.deviance - criterion;
    };
  };
  return yield* profileBounds(
    { estimates, df: Number.POSITIVE_INFINITY, maxSteps: MAX_PROFILE_STEPS, holding },
    level,
    wanted,
  );
}
