// What a Cox model can do while it has its rows.
import type { Check } from '../../../checks/check.js';
import type { Design } from '../../../design/design.js';
import type { ModelFrame } from '../../../formula/frame.js';
import { part, ready, type Steps } from '../../../native/steps.js';
import { formatCoxTerms } from '../../../print/cox-tables.js';
import { digestWithoutRows } from '../../core/estimates.js';
import type { Capabilities } from '../../core/kind.js';
import { byRefitting, type Submodel } from '../../core/refit.js';
import { padded } from '../../core/rows.js';
import { gridCapability } from '../../inference/margins/capabilities.js';
import { profileIntervals } from '../../newton/profile.js';
import { requireMaximum } from '../../newton/solution.js';
import type { SurvivalFrame } from '../../survival/frame.js';
import type { CoxEstimates } from './estimates.js';
import type { CoxSettings } from './fit.js';
import { type CoxProblem, coxProblem } from './likelihood.js';
import { scoreCapabilities } from './robust.js';
import { type CoxSample, sampleOf } from './sample.js';
import type { CoxSolution } from './solve.js';

export interface FittedCoxRows {
  readonly frame: SurvivalFrame;
  readonly sample: CoxSample;
  /** The centred linear predictor, in the order of `sample.sorted`. */
  readonly eta: Float64Array;
}

export function capabilitiesOf(
  estimates: CoxEstimates,
  { frame, sample, eta }: FittedCoxRows,
  { nullSpace }: CoxSolution,
  { ties, maxIterations }: CoxSettings,
): Capabilities {
  // `step` fits its candidates to a frame of its own.
  const samples = new WeakMap([[frame.stop, sample]]);
  function* problemOf(check: Check, rows: SurvivalFrame, design: Design): Steps<CoxProblem> {
    const known = samples.get(rows.stop) ?? (yield* part(0, 0, sampleOf(check, rows, ties)));
    samples.set(rows.stop, known);
    return yield* coxProblem(check, design, known, maxIterations);
  }
  function* submodel(check: Check, rows: ModelFrame): Steps<Omit<Submodel, 'minusTwoLogLik'>> {
    const problem = yield* part(0, 0.3, problemOf(check, rows as SurvivalFrame, rows.design));
    const { value, converged } = yield* part(0.3, 1, requireMaximum(check, problem));
    return { rank: problem.likelihood.free.length, deviance: -2 * value, hasNotConverged: !converged };
  }
  return {
    ...scoreCapabilities(frame, sample, estimates),
    quartiles: () => digestWithoutRows(frame.weights !== undefined),
    grid: gridCapability(frame),
    nullSpace: nullSpace && (() => ready(nullSpace)),
    linearPredictor() {
      const values = new Float64Array(eta.length);
      const { order } = sample.sorted;
      for (let i = 0; i < order.length; i++) values[order[i]] = eta[i];
      return padded(frame, values);
    },
    refit: {
      ...byRefitting(frame, submodel, estimates.rank, estimates.deviance),
      formatSequential: formatCoxTerms,
      isSpecial: (label) => /^(survival::)?(strata|cluster)\(/.test(label),
    },
    *profile(check, level, wanted) {
      return yield* profileIntervals(check, yield* part(0, 0, problemOf(check, frame, frame.design)), level, wanted);
    },
  };
}
