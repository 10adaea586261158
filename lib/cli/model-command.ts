// Runs a command that fits a model.
import { Check } from '../checks/check.js';
import type { Data } from '../data/table.js';
import type { Model } from '../models/core/model.js';
import type { StreamFitter } from '../models/core/streamed/passes.js';
import type { Heavy } from '../native/heavy.js';
import { covarianceOption } from './covariance-flags.js';
import { UsageError } from './failure.js';
import { retryingIfMisread } from './inputs.js';
import { chunksOf } from './model-chunks.js';
import { modelData } from './model-data.js';
import { type Opening, openForModel } from './model-files.js';
import { formulaOptions, type ModelFlags } from './model-flags.js';
import { type ReportedModel, reportModel } from './model-report.js';
import { stage } from './progress.js';

/** Files up to this size are fitted in memory by default, which gives the summary its residual quartiles. */
const MAX_BYTES_TO_LOAD = 32e6;

/** A kind of model, as its command fits it. */
export interface Fitter<Options, Result extends ReportedModel> extends Opening {
  readonly name: string;
  readonly inMemory: Heavy<[formula: string, data: Data], Options, Result & Partial<Pick<Model, 'plot'>>>;
  /** Without it, every row is loaded. */
  readonly streamed?: StreamFitter<Result>;
  /** The options in addition to those that every model takes. */
  readonly options: Options;
  /** What this kind adds to the JSON. */
  facts?(model: Result): object;
}

/** Fits the model, in memory or in a stream, and reports it. */
export async function runModel<Options, Result extends ReportedModel>(
  fitter: Fitter<Options, Result>,
  formula: string,
  paths: readonly string[],
  flags: ModelFlags,
): Promise<void> {
  const needsRows = flags.plot !== undefined;
  if (needsRows && flags.stream) throw new UsageError('expected --plot or --stream, since the plots need every row');
  if (flags.compact && flags.save === undefined) throw new UsageError('expected --compact only together with --save');
  const options = { ...formulaOptions(flags), vcov: covarianceOption(flags), ...fitter.options };
  const { tables, files } = await openForModel(formula, paths, flags, fitter);
  const { name, streamed: fitStream } = fitter;
  const streamed =
    fitStream !== undefined && (flags.stream ?? (!needsRows && (await files.bytes()) > MAX_BYTES_TO_LOAD));
  const factsOf = (model: Result): object => ({ ...fitter.facts?.(model), streamed });
  if (!streamed) {
    const data = modelData(await files.readAll());
    const model = await fitter.inMemory.async(formula, data, { ...options, onProgress: stage('Fitting') });
    return reportModel({ model, plot: model.plot?.bind(model), facts: factsOf(model) }, flags);
  }
  const onPass = (pass: number): void => tables.showAs(pass === 1 ? 'Fitting' : `Fitting, pass ${pass}`);
  const hooks = { callName: name, canRepeat: true, onPass };
  const model = await retryingIfMisread(files, () =>
    fitStream(new Check(name), formula, chunksOf(files), options, hooks),
  );
  return reportModel({ model, facts: factsOf(model) }, flags);
}
