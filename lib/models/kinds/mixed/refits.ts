// Other fixed parts on the same rows, all by maximum likelihood: for tests of terms, and for profile intervals.
import type { Check } from '../../../checks/check.js';
import { designOfMatrix, expand } from '../../../design/design.js';
import { columnOf, unfilledLayout } from '../../../matrix/storage.js';
import { part, pause, type Steps } from '../../../native/steps.js';
import type { Strided } from '../../../native/strided.js';
import type { Bounds } from '../../core/kind.js';
import { type HeldFit, profileBounds } from '../../core/profile/bounds.js';
import { eachInTurn, type Refit, type Submodel, selectedDesign } from '../../core/refit.js';
import { tabulate } from '../../core/rows.js';
import { type MixedEstimates, parameterCountOf } from './estimates.js';
import type { MixedProblem } from './fit.js';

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

function* columnsAt(check: Check, x: Strided, columns: readonly number[]): Steps<Strided> {
  const chosen = unfilledLayout(check, x.rows, columns.length);
  for (const [k, j] of columns.entries()) {
    columnOf(chosen, k).set(columnOf(x, j));
    yield* pause();
  }
  return chosen;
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
  const x = yield* part(0, 0, expand(check, frame.design));
  const { coefficients, criterion } = estimates;
  const holding = (held: number): HeldFit => {
    const others = [...coefficients.keys()].filter((j) => j !== held && !Number.isNaN(coefficients[j]));
    const column = columnOf(x, held);
    let rest: Strided | undefined;
    let start = thetaOf(estimates);
    return function* (value) {
      rest ??= yield* columnsAt(check, x, others);
      const offset = tabulate(x.rows, (i) => (frame.offset?.[i] ?? 0) + value * column[i]);
      const fit = yield* solve(check, { design: designOfMatrix(rest), offset, reml: false, start });
      start = fit.theta;
      return fit.converged ? fit.deviance - criterion : Number.NaN;
    };
  };
  return yield* profileBounds({ estimates, df: Number.POSITIVE_INFINITY, holding }, level, wanted);
}
