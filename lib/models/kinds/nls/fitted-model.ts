import { guardMethods } from '../../../checks/receiver.js';
import type { Design } from '../../../design/design.js';
import { ready, type Steps } from '../../../native/steps.js';
import { EstimatedModel } from '../../core/estimated-model.js';
import { digestWithoutRows } from '../../core/estimates.js';
import type { Capabilities, SandwichUse, SmallSample } from '../../core/kind.js';
import { padded, tabulate } from '../../core/rows.js';
import { linearLikelihood, sumOfLogWeights } from '../../least-squares/response.js';
import { curveOf } from './curve.js';
import { CurveRows } from './curve-rows.js';
import type { NonlinearEstimates } from './estimates.js';
import { type CurveSource, problemOf } from './fit.js';
import { NLS } from './kind.js';
import { profileIntervals } from './profile.js';

/** The residuals and gradient at the estimates. */
interface Solution {
  readonly residuals: Float64Array;
  readonly gradient: Design;
}

/** The factors of the package sandwich, with a linear model's t tests. */
function smallSample({ nobs, dfResidual }: NonlinearEstimates, { type, fewest }: SandwichUse): Steps<SmallSample> {
  const factor = type === 'HC1' ? nobs / dfResidual : 1;
  return ready({ factor, df: type === 'cluster' ? fewest - 1 : dfResidual, isPerWay: true });
}

function capabilitiesOf(
  estimates: NonlinearEstimates,
  source: CurveSource,
  { residuals, gradient }: Solution,
): Capabilities {
  const { frame, y } = source;
  const { weights } = frame;
  return {
    frame,
    quartiles: () => digestWithoutRows(estimates.isWeighted),
    linearPredictor: () =>
      padded(
        frame,
        tabulate(y.length, (i) => y[i] - residuals[i]),
      ),
    logLik: () => linearLikelihood(estimates, sumOfLogWeights(weights)),
    scores: () => ready({ design: gradient, residuals, weights, hasLeverages: true, rows: frame }),
    smallSample: (use) => smallSample(estimates, use),
    profile(check, level, wanted) {
      const rows = new CurveRows(check, frame, y, curveOf(check, estimates, frame));
      return profileIntervals(estimates, (free) => problemOf(rows, source, free), level, wanted);
    },
  };
}

/** A nonlinear model that has its rows. */
export class FittedCurve extends EstimatedModel {
  readonly #values: { fitted(): Float64Array; residuals(): Float64Array };
  #fittedValues: Float64Array | undefined;
  #residuals: Float64Array | undefined;

  constructor(estimates: NonlinearEstimates, source: CurveSource, { residuals, gradient }: Solution) {
    const can = capabilitiesOf(estimates, source, { residuals, gradient });
    super({ kind: NLS, estimates, can });
    this.#values = {
      fitted: can.linearPredictor as () => Float64Array,
      residuals: () => padded(source.frame, residuals),
    };
  }

  get fittedValues(): Float64Array {
    this.#fittedValues ??= this.#values.fitted();
    return this.#fittedValues;
  }

  get residuals(): Float64Array {
    this.#residuals ??= this.#values.residuals();
    return this.#residuals;
  }

  static {
    guardMethods('Model', FittedCurve.prototype, (value) => #values in value);
  }
}
