// feols: takes the effects out of every column, and fits what is left.
import { Check } from '../../../checks/check.js';
import { scratchNumbers } from '../../../data/scratch.js';
import type { Design } from '../../../design/design.js';
import { columnOf, columnRange, unfilledLayout } from '../../../matrix/storage.js';
import { kernel, part, runSteps, type Steps } from '../../../native/steps.js';
import type { Strided } from '../../../native/strided.js';
import { PERFECT_FIT_WARNING } from '../../core/wording.js';
import { absorb } from '../../effects/absorb.js';
import { arrangedDesign, arrangedNumbers, type Effects } from '../../effects/arrange.js';
import { numericResponse } from '../../least-squares/response.js';
import { combine, compress, difference, lengthOf, regress, spreadOf } from './compressed.js';
import { lazyEffectValues } from './effect-values.js';
import {
  type CallText,
  dfResidualOf,
  EFFECTS_NOT_CONVERGED,
  type FixedLinearEstimates,
  fixedEstimates,
} from './estimates.js';
import { type FitRows, type FittedFixedModel, fixedModel } from './fitted-model.js';
import type { FixedFrame } from './frame.js';
import { FEOLS } from './kind.js';
import { sampleOf } from './sample.js';
import { type ColumnRoles, fitTwoStages, requireEnoughInstruments, type TwoStageFit } from './two-stages.js';

/** Residuals below this share of the response's spread are the solver's rounding error. */
const PERFECT_FIT = 1e-11;

function rolesOf({ schema: { names, assign, terms }, parts }: FixedFrame): ColumnRoles {
  const columnsOf = (isWanted: (term: number) => boolean): number[] =>
    [...assign.keys()].filter((j) => isWanted(assign[j]));
  const lastRegressor = terms.length - parts.instrumentTerms;
  return {
    names,
    endogenous: columnsOf((term) => term >= 1 && term <= parts.endogenousTerms),
    exogenous: columnsOf((term) => term === 0 || (term > parts.endogenousTerms && term <= lastRegressor)),
    instruments: columnsOf((term) => term > lastRegressor),
  };
}

/** Whether the design's columns are its numbers as they are stored, as those of y ~ x + log(z) | firm are. */
function isAsStored({ columns: { hasIntercept, variables, terms } }: Design): boolean {
  if (hasIntercept || terms.length !== variables.length) return false;
  return terms.every((term, t) => term.length === 1 && term[0].variable === t && !variables[t].levels);
}

/** The design's columns and then the response minus the offset, with the rows arranged. */
function* columnsOf(check: Check, { design, offset }: FixedFrame, y: Float64Array, arranged: Effects): Steps<Strided> {
  const columns = unfilledLayout(check, arranged.rows, design.cols + 1);
  if (isAsStored(design)) {
    for (let j = 0; j < design.cols; j++)
      yield* arrangedNumbers(check, arranged, columnOf(design.arrays[0], j), columnOf(columns, j));
  } else {
    const { arrays } = yield* arrangedDesign(check, arranged, design);
    yield* kernel('expandDesign', [...arrays, 0, columnRange(columns, 0, design.cols)]);
  }
  const net = offset ? yield* difference(y, offset, scratchNumbers(check, y.length)) : y;
  yield* arrangedNumbers(check, arranged, net, columnOf(columns, design.cols));
  return columns;
}

/** A function of its own, so that the model's closures do not keep the frame. */
function rowsOf(
  scored: Pick<FitRows, 'within' | 'residuals' | 'weights'>,
  y: Float64Array,
  arranged: Effects,
): FitRows {
  const { residuals } = scored;
  function means(): Float64Array {
    const check = new Check('fittedValues');
    const observed = runSteps(check, arrangedNumbers(check, arranged, y));
    return runSteps(check, difference(observed, residuals, scratchNumbers(check, residuals.length)));
  }
  return { ...scored, linearPredictor: means, means, responseResiduals: () => residuals };
}

function* fitOneStage(
  check: Check,
  columns: readonly Float64Array[],
  y: Float64Array,
): Steps<Omit<TwoStageFit, 'stages'>> {
  const { residuals, residualLength, ...solved } = yield* regress(check, columns, y);
  return { solved, residualLength, secondStageLength: residualLength, projections: [], warnings: [] };
}

/** The scores of two-stage least squares are those of the fitted regressors. */
function* replaceByFitted(
  check: Check,
  within: Strided,
  { endogenous }: ColumnRoles,
  fit: Pick<TwoStageFit, 'projections'>,
): Steps<void> {
  if (endogenous.length === 0) return;
  const fitted = scratchNumbers(check, within.rows);
  for (const [e, j] of endogenous.entries())
    columnOf(within, j).set(
      yield* combine(columnRange(within, 0, within.cols - 1), fit.projections[e], undefined, fitted),
    );
}

export function* fitFixedLinear(check: Check, frame: FixedFrame, call: CallText): Steps<FittedFixedModel> {
  const y = numericResponse(check, frame);
  const roles = rolesOf(frame);
  requireEnoughInstruments(check, roles);
  const sample = yield* part(0, 0.15, sampleOf(check, frame, { weights: frame.weights, perfect: 'none' }));
  const { arranged, schema, effects } = sample;
  const weights = frame.weights && (yield* arrangedNumbers(check, arranged, frame.weights));
  const within = yield* part(0.15, 0.2, columnsOf(check, frame, y, arranged));
  const spread = yield* part(0.2, 0.2, spreadOf(check, columnOf(within, within.cols - 1), weights));
  const absorbed = yield* part(0.2, 0.85, absorb(check, arranged, within, weights));

  const columns = yield* part(0.85, 0.9, compress(check, within, weights));
  const response = columns.pop() as Float64Array;
  const twoStages =
    roles.endogenous.length > 0 ? yield* part(0.9, 0.9, fitTwoStages(check, columns, response, roles)) : undefined;
  const fit = twoStages ?? (yield* part(0.9, 0.9, fitOneStage(check, columns, response)));
  const { solved, residualLength, secondStageLength } = fit;
  // The combination of the columns that gives the residuals also gives the model's effects, from the columns' effects.
  const toResiduals = Array.from({ length: within.cols }, (_, j) => -(solved.coefficients[j] ?? 0));
  toResiduals[within.cols - 1] = 1;
  const residuals = yield* part(0.9, 0.95, combine(within, toResiduals, undefined, scratchNumbers(check, within.rows)));
  const values = yield* combine(absorbed.values, toResiduals, undefined, new Float64Array(arranged.levels));
  yield* replaceByFitted(check, within, roles, fit);

  const nobs = arranged.rows;
  const dfResidual = dfResidualOf(sample, solved.rank);
  // fixest computes the likelihood from the unweighted residuals, even in a weighted fit.
  const unweighted = weights ? (yield* spreadOf(check, residuals, undefined)).total : residualLength;
  const warnings = [...fit.warnings, ...(absorbed.converged ? [] : [EFFECTS_NOT_CONVERGED])];
  if (dfResidual > 0 && residualLength <= PERFECT_FIT * spread.centred + 4 * Number.EPSILON * spread.total)
    warnings.push(PERFECT_FIT_WARNING);
  const hasConstant = schema.hasIntercept || effects.length > 0;
  // A constant response has a spread of rounding error, which must not give an R².
  const isConstant = spread.centred <= 4 * Number.EPSILON * spread.total;
  const rSquared = isConstant ? Number.NaN : 1 - (secondStageLength / spread.centred) ** 2;
  const estimates: FixedLinearEstimates = {
    ...fixedEstimates(call, sample, solved, {
      sigma: dfResidual > 0 ? residualLength / Math.sqrt(dfResidual) : Number.NaN,
      deviance: residualLength ** 2,
      logLikelihood: -nobs * (Math.log(unweighted) + (Math.log((2 * Math.PI) / nobs) + 1) / 2),
      effectValues: lazyEffectValues(sample, values),
      warnings,
    }),
    rmse: residualLength / spread.ones,
    rSquared,
    adjRSquared: dfResidual > 0 ? 1 - ((1 - rSquared) * (nobs - Number(hasConstant))) / dfResidual : Number.NaN,
    withinRSquared: effects.length > 0 ? 1 - (secondStageLength / lengthOf(response)) ** 2 : Number.NaN,
    stages: twoStages && {
      ...twoStages.stages,
      endogenousTerms: schema.termLabels.slice(0, frame.parts.endogenousTerms),
      instrumentTerms: frame.schema.termLabels.slice(schema.termLabels.length),
    },
  };
  const scored = { within: columnRange(within, 0, schema.names.length), residuals, weights };
  return fixedModel(FEOLS, estimates, sample, rowsOf(scored, y, arranged));
}
