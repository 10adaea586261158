import { type Command, InvalidArgumentError } from 'commander';
import { Check } from '../checks/check.js';
import { nearest } from '../checks/nearest.js';
import type { Data } from '../data/table.js';
import { CONTRASTS } from '../design/columns.js';
import { columnsUsed } from '../formula/columns-used.js';
import type { Model, ModelOptions } from '../models/core/model.js';
import type { StreamFitter } from '../models/core/streamed/passes.js';
import type { Heavy } from '../native/heavy.js';
import { formatMultivariateSummary } from '../print/multivariate.js';
import { formatRatios } from '../print/ratios.js';
import type { TableFiles } from '../tables/table-files.js';
import { type CovarianceFlags, covarianceOption, withCovarianceFlags } from './covariance-flags.js';
import type { CsvFlags } from './csv-flags.js';
import { checkDestinations, deliverAll, isStandardOutput } from './destinations.js';
import { UsageError } from './failure.js';
import { retryingIfMisread, Tables } from './inputs.js';
import { jsonPieces } from './json.js';
import { chunksOf } from './model-chunks.js';
import { modelData } from './model-data.js';
import { type CommonFlags, list, timeZoneOption } from './options.js';
import { tellWarnings, textPieces } from './output.js';
import { stage } from './progress.js';
import { expandWildcards } from './windows-shell.js';

// What the commands that fit a model share.

/** Files up to this size are fitted in memory by default, which gives the summary its residual quartiles. */
const MAX_BYTES_TO_LOAD = 32e6;

type FormulaParser = Parameters<typeof columnsUsed>[3];

type Contrasts = NonNullable<ModelOptions['contrasts']>;

export interface ModelFlags extends CommonFlags, CsvFlags, CovarianceFlags {
  readonly columns?: readonly string[];
  readonly weights?: string;
  readonly offset?: string;
  readonly subset?: string;
  readonly contrasts?: Contrasts;
  readonly timeZone?: string;
  readonly exponentiate?: boolean;
  readonly save?: string;
  readonly compact?: boolean;
  readonly plot?: string;
  readonly out?: string;
  readonly stream?: boolean;
}

function contrasts(text: string, earlier: Contrasts = {}): Contrasts {
  const pairs = list(text).map((pair) => {
    const [, name, given] = /^(.+)=(.*)$/s.exec(pair) ?? [];
    const kind = CONTRASTS.find((known) => known === given);
    if (kind === undefined)
      throw new InvalidArgumentError(`Expected NAME=KIND, with ${CONTRASTS.join(', ')} as kinds.`);
    return [name, kind] as const;
  });
  return { ...earlier, ...Object.fromEntries(pairs) };
}

/** The formula, the files, and the flags that choose their columns and rows. */
export function rowsCommand(program: Command, name: string, example: string = 'y ~ x + group'): Command {
  return program
    .command(name)
    .argument('<formula>', `an R formula, in quotes, such as '${example}'`)
    .argument('<files...>', 'tables with the same columns; - is standard input')
    .option('--columns <a,b>', "read only these, which are then all that a formula's dot stands for", list)
    .option('--subset <condition>', "which rows to use, such as 'age > 30'")
    .addOption(timeZoneOption());
}

export function withWeightsFlag(command: Command): Command {
  return command.option('--weights <column>', "a column's name, or an expression over columns");
}

/** `rowsCommand`, with the flags that say how the rows become a model's. */
export function formulaCommand(program: Command, name: string): Command {
  return withWeightsFlag(rowsCommand(program, name))
    .option('--offset <column>', 'added to the linear predictor; given as --weights is')
    .option('--contrasts <name=kind,...>', `how factors are coded: ${CONTRASTS.join(', ')}`, contrasts);
}

/** For a kind that has neither a streamed form nor diagnostic plots. */
export function plainModelCommand(program: Command, name: string): Command {
  return withResultFlags(withCovarianceFlags(formulaCommand(program, name)));
}

export function withResultFlags(command: Command): Command {
  return command
    .option('--exponentiate', 'also give the coefficients as ratios, such as odds ratios')
    .option('--save <model.json>', 'save the model, for predict')
    .option('--compact', 'save it without the covariance, which predict --interval needs');
}

export function withPlotFlag(command: Command): Command {
  return command.option('--plot <file.svg>', "draw R's four diagnostic plots");
}

export function modelCommand(program: Command, name: string): Command {
  return withPlotFlag(plainModelCommand(program, name))
    .option('--stream', 'fit in bounded memory (the default past 32 MB)')
    .option('--no-stream', 'load every row');
}

export function formulaOptions({ weights, offset, subset, contrasts, timeZone }: ModelFlags): ModelOptions {
  return { weights, offset, subset, contrasts, timeZone };
}

/**
 * Replaces each unknown name by the nearest column's, so that this column is read and the fit's error can suggest it.
 */
export function withNearest(names: ReadonlySet<string>, header: readonly string[]): Set<string> {
  const known = new Set(header);
  return new Set([...names].map((name) => (known.has(name) ? name : (nearest(name, header) ?? name))));
}

/** Checks all that can be checked without the rows, and opens the files for the columns that the model reads. */
export async function openForModel(
  formula: string,
  patterns: readonly string[],
  flags: ModelFlags,
  parse?: FormulaParser,
): Promise<{ tables: Tables; files: TableFiles }> {
  const used = columnsUsed(new Check('formula'), formula, flags, parse);
  const paths = patterns.flatMap(expandWildcards);
  await checkDestinations({ '--save': flags.save, '--plot': flags.plot, '--out': flags.out }, paths);
  const tables = await Tables.at(paths, flags);
  const wanted = used && withNearest(used, await tables.header());
  const { columns } = flags;
  return { tables, files: tables.open({ columns, wanted: (name) => wanted?.has(name) ?? true, dropsRowNames: true }) };
}

type Reported = 'names' | 'coefficients' | 'rank' | 'nobs' | 'dfResidual' | 'deviance' | 'warnings';

interface SingleModel extends Pick<Model, Reported | 'logLik' | 'aic' | 'bic' | 'tidy' | 'toJSON'> {
  summary(): object;
}

/** A model for each of several responses. */
interface ResponseModels extends Pick<Model, 'warnings' | 'toJSON'> {
  readonly responses: readonly string[];
  readonly models: readonly SingleModel[];
}

type ReportedModel = SingleModel | ResponseModels;

function modelRecord(model: SingleModel): object {
  const { names, coefficients, rank, nobs, dfResidual, deviance, warnings } = model;
  const aliased = names.filter((_, j) => Number.isNaN(coefficients[j]));
  const likelihood = { logLik: model.logLik(), aic: model.aic(), bic: model.bic() };
  return { ...model.summary(), aliased, rank, nobs, dfResidual, deviance, ...likelihood, warnings };
}

interface Fitted {
  readonly model: ReportedModel;
  /** Absent where the rows were not kept. */
  readonly plot?: () => string;
  /** What this kind of model adds to the JSON. */
  readonly facts: object;
}

function recordOf(model: ReportedModel, exponentiate: boolean | undefined): object {
  if ('models' in model)
    return { responses: model.responses, models: model.models.map((one) => recordOf(one, exponentiate)) };
  const ratios = exponentiate && { coefficients: model.tidy({ exponentiate }), exponentiated: true };
  return { ...modelRecord(model), ...ratios };
}

function textOf(model: ReportedModel, exponentiate: boolean | undefined): string {
  if ('models' in model)
    return formatMultivariateSummary(
      model.responses,
      model.models.map((one) => textOf(one, exponentiate)),
    );
  return `${model.summary()}${exponentiate ? `\n\n${formatRatios(model.tidy({ exponentiate }))}` : ''}`;
}

function reportPieces({ model, facts }: Fitted, { json, exponentiate }: ModelFlags): Iterable<string> {
  return json ? jsonPieces({ ...facts, ...recordOf(model, exponentiate) }) : textPieces(textOf(model, exponentiate));
}

function reportModel(fitted: Fitted, flags: ModelFlags): Promise<void> {
  const { model, plot } = fitted;
  // The printed summary includes the warnings. Where it is not printed, they go to standard error.
  if (flags.json || [flags.save, flags.plot].some(isStandardOutput)) tellWarnings(model.warnings);
  return deliverAll(
    [
      [flags.save, () => [`${JSON.stringify(model.toJSON({ compact: flags.compact }))}\n`]],
      ...(plot ? [[flags.plot, () => [plot()]] as const] : []),
    ],
    () => reportPieces(fitted, flags),
  );
}

/** A kind of model, as its command fits it. */
export interface Fitter<Options, Result extends ReportedModel> {
  readonly name: string;
  readonly inMemory: Heavy<[formula: string, data: Data], Options, Result & Partial<Pick<Model, 'plot'>>>;
  /** Without it, every row is loaded. */
  readonly streamed?: StreamFitter<Result>;
  /** The parser, for a kind with its own formula syntax. */
  readonly parse?: FormulaParser;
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
  const { tables, files } = await openForModel(formula, paths, flags, fitter.parse);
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
