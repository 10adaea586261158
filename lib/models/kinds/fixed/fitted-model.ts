// A model with absorbed effects that has its rows.
import { Check } from '../../../checks/check.js';
import { guardMethods } from '../../../checks/receiver.js';
import { designOfMatrix } from '../../../design/design.js';
import { runSteps, type Steps } from '../../../native/steps.js';
import type { Strided } from '../../../native/strided.js';
import type { SandwichType } from '../../core/covariance/choice.js';
import { needsLeverages } from '../../core/covariance/meat.js';
import type { ModelParts } from '../../core/estimated-model.js';
import { digestWithoutRows } from '../../core/estimates.js';
import type { ModelKind, Scores } from '../../core/kind.js';
import { padded } from '../../core/rows.js';
import { arrangedCodes, inFrameOrder } from '../../effects/arrange.js';
import { ModelWithTerms } from '../../inference/model-with-terms.js';
import type { FixedEstimates } from './estimates.js';
import { withEffectLeverages } from './leverages.js';
import type { Sample } from './sample.js';
import { smallSampleOf } from './small-sample.js';

/** The rows of a fit, in the solver's order. */
export interface FitRows {
  /** The regressors with the effects projected out, then the working residuals and weights. */
  readonly within: Strided;
  readonly residuals: Float64Array;
  readonly weights: Float64Array | undefined;
  /** Functions, so that the arrays can be computed on demand. */
  linearPredictor(): Float64Array;
  means(): Float64Array;
  responseResiduals(): Float64Array;
}

/** A copy for the caller, in the data's order. */
function forCaller(sample: Sample, values: Float64Array): Float64Array {
  const check = new Check('fittedValues');
  const { arranged, frameRows, missing } = sample;
  const ordered = runSteps(check, inFrameOrder(check, arranged, values, frameRows));
  if (missing === 'exclude') return padded(sample, ordered);
  if (arranged.rows === frameRows) return ordered;
  const kept = new Float64Array(arranged.rows);
  for (let i = 0, next = 0; i < frameRows; i++) if (!Number.isNaN(ordered[i])) kept[next++] = ordered[i];
  return kept;
}

function* scoresOf(check: Check, sample: Sample, rows: FitRows, type: SandwichType): Steps<Scores> {
  const { arranged, dataRowCount, levels } = sample;
  const dataRows = sample.dataRows ? yield* arrangedCodes(check, arranged, sample.dataRows) : arranged.order;
  if (needsLeverages(type) && sample.endogenousTerms > 0)
    throw check.error('ERR_VALUE', `expected HC0 or HC1, since a fit with instruments has no leverages; got ${type}`);
  const { residuals, weights } =
    needsLeverages(type) && levels.length > 0 ? yield* withEffectLeverages(check, arranged, rows, type) : rows;
  return {
    design: designOfMatrix(rows.within),
    residuals,
    weights,
    hasLeverages: true,
    // Any of the effects may be named as a cluster afterwards.
    rows: { dataRows, dataRowCount, clusters: [...sample.clusters, ...levels] },
    // The clusters are in the solver's order already, but lags are in the data's.
    picked: type === 'neweyWest' ? arranged.order : undefined,
  };
}

export class FittedFixedModel extends ModelWithTerms {
  readonly #sample: Sample;
  readonly #rows: FitRows;
  #fittedValues: Float64Array | undefined;
  #residuals: Float64Array | undefined;

  constructor(parts: ModelParts, sample: Sample, rows: FitRows) {
    super(parts);
    this.#sample = sample;
    this.#rows = rows;
  }

  get fittedValues(): Float64Array {
    this.#fittedValues ??= forCaller(this.#sample, this.#rows.means());
    return this.#fittedValues;
  }

  get residuals(): Float64Array {
    this.#residuals ??= forCaller(this.#sample, this.#rows.responseResiduals());
    return this.#residuals;
  }

  static {
    guardMethods('Model', FittedFixedModel.prototype, (value) => #rows in value);
  }
}

export function fixedModel<Own extends FixedEstimates>(
  kind: ModelKind<Own>,
  estimates: Own,
  sample: Sample,
  rows: FitRows,
): FittedFixedModel {
  const parts: ModelParts<Own> = {
    kind,
    estimates,
    can: {
      quartiles: () => digestWithoutRows(false),
      linearPredictor: () => forCaller(sample, rows.linearPredictor()),
      scores: (check, type) => scoresOf(check, sample, rows, type),
      smallSample: (use) => smallSampleOf(estimates, kind.dispersionDf(estimates), sample.levels, use),
    },
  };
  return new FittedFixedModel(parts, sample, rows);
}
