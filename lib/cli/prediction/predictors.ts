// How each kind of saved model predicts, and which flags it takes.
import { factor } from '../../data/factor.js';
import type { Data } from '../../data/table.js';
import { isMatrix } from '../../matrix/matrix.js';
import { EstimatedModel, type ModelParts } from '../../models/core/estimated-model.js';
import type { IntervalOptions, PredictionOptions } from '../../models/core/model.js';
import { Regression } from '../../models/inference/regression.js';
import { CoxRegression } from '../../models/kinds/cox/fitted-model.js';
import type { OpenedPath } from '../../models/kinds/glmnet/open.js';
import { SeveralModels } from '../../models/kinds/lm/several-models.js';
import type { MixedPredictionOptions } from '../../models/kinds/mixed/model.js';
import { UsageError } from '../failure.js';
import type { Penalty } from '../options.js';
import { columnsOf, type Result } from '../table-output.js';
import type { SavedModel } from './saved-model.js';

export interface PredictorFlags extends Omit<IntervalOptions, 'unseen'> {
  readonly unseen?: MixedPredictionOptions['unseen'];
  readonly random: boolean;
  readonly lambda?: Penalty;
  readonly times?: readonly number[];
}

type Predictor = (data: Data) => Pick<Result, 'names' | 'columns'>;

function kindOf(model: SavedModel): string {
  if ('model' in model) return 'glmnet';
  return model instanceof SeveralModels ? 'mlm' : model.kind.name;
}

/** Refuses the flags that only other kinds of model take. */
function requireSuitableFlags(model: SavedModel, flags: PredictorFlags): void {
  const only = (flag: string, isGiven: boolean, ...kinds: string[]): void => {
    if (isGiven && !kinds.includes(kindOf(model)))
      throw new UsageError(`expected ${flag} only with a model that ${kinds.join(' or ')} saved`);
  };
  only('--times', flags.times !== undefined, 'coxph');
  only('--lambda', flags.lambda !== undefined, 'glmnet');
  only('--no-random', !flags.random, 'lmer', 'glmer');
  only('--unseen population', flags.unseen === 'population', 'lmer', 'glmer');
  only('--type class', (flags.type as string) === 'class', 'multinom', 'polr');
}

/** For a model without random effects, with which `requireSuitableFlags` has refused 'population'. */
const plainUnseen = ({ unseen }: PredictorFlags): PredictionOptions['unseen'] => unseen as PredictionOptions['unseen'];

function requireCovariance({ estimates }: ModelParts, flag: string): void {
  if (estimates.root === undefined) throw new Error(`expected a model that was saved without --compact, for ${flag}`);
}

function survivalPredictor(parts: ModelParts, times: readonly number[], flags: PredictorFlags): Predictor {
  if (flags.interval !== undefined || flags.type !== undefined)
    throw new UsageError('expected --times without --interval and --type, since it gives probabilities of survival');
  requireCovariance(parts, '--times');
  const model = new CoxRegression(parts);
  const distinct = [...new Set(times)];
  const names = distinct.map((time) => `survival_${time}`);
  return (data) => ({ names, columns: columnsOf(model.survival(data, distinct, { unseen: plainUnseen(flags) })) });
}

function intervalPredictor(saved: SavedModel, flags: PredictorFlags): Predictor {
  const { interval, level, type } = flags;
  if (saved instanceof SeveralModels) throw new Error('expected a model of one response for --interval; got an mlm');
  if ('model' in saved || saved.kind.predict !== undefined)
    throw new Error(`expected an lm or a glm for --interval; got a model of the kind ${kindOf(saved)}`);
  const model = new Regression(saved);
  if (interval === 'prediction' && !saved.kind.hasExactIntervals)
    throw new Error(`expected a linear model for --interval prediction; got a ${model.kind}`);
  requireCovariance(saved, '--interval');
  return (data) => {
    const { fit, se, lower, upper } = model.predictInterval(data, {
      interval,
      level,
      type,
      unseen: plainUnseen(flags),
    });
    return { names: ['fit', 'lower', 'upper', 'se'], columns: [fit, lower, upper, se] };
  };
}

function pathPredictor({ model, estimates }: OpenedPath, flags: PredictorFlags): Predictor {
  const { lambda, type } = flags;
  if (estimates.hasOffsetVector)
    throw new Error("expected a path whose offset is in its formula, or a column's name; it was given as a vector");
  const hasOne = lambda === undefined && model.lambda.length === 1;
  if (model.kind === 'glmnet' && typeof lambda !== 'number' && !hasOne)
    throw new UsageError('expected --lambda with a number, since the path was saved without cross-validation');
  return (data) => ({ names: ['fit'], columns: [model.predict(data, { lambda, type, unseen: plainUnseen(flags) })] });
}

/** One number for each row, or a number for each class, or each row's class. */
function plainPredictor(parts: ModelParts, { type, random, unseen }: PredictorFlags): Predictor {
  const { kind, estimates } = parts;
  const { predict } = new EstimatedModel(parts);
  const options = { type, unseen, ...(kind.randomEffects && { random }) } as PredictionOptions;
  return (data) => {
    const predicted: unknown = predict(data, options);
    if (isMatrix(predicted)) return { names: kind.predict?.columns?.(estimates) ?? [], columns: columnsOf(predicted) };
    if (Array.isArray(predicted)) return { names: ['class'], columns: [factor(predicted)] };
    return { names: ['fit'], columns: [predicted as Float64Array] };
  };
}

export function predictorFor(model: SavedModel, flags: PredictorFlags): Predictor {
  requireSuitableFlags(model, flags);
  if (flags.times !== undefined) return survivalPredictor(model as ModelParts, flags.times, flags);
  if (flags.interval !== undefined) return intervalPredictor(model, flags);
  if ('model' in model) return pathPredictor(model, flags);
  if (!(model instanceof SeveralModels)) return plainPredictor(model, flags);
  const unseen = plainUnseen(flags);
  return (data) => ({ names: model.responses, columns: columnsOf(model.predict(data, { unseen })) });
}
