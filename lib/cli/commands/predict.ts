import { constants } from 'node:buffer';
import type { Command } from 'commander';
import { Check } from '../../checks/check.js';
import { type CsvTable, ReadAgain } from '../../csv/files.js';
import { factor } from '../../data/factor.js';
import { countRowsFrom } from '../../data/row-numbers.js';
import type { Data } from '../../data/table.js';
import { storedText } from '../../files/stored-text.js';
import { UnchangedFile } from '../../files/unchanged.js';
import type { Schema } from '../../formula/schema.js';
import type { Input as ModelInput } from '../../formula/scope.js';
import { quoteName } from '../../formula/syntax/deparse.js';
import { isMatrix } from '../../matrix/matrix.js';
import { EstimatedModel, type ModelParts } from '../../models/core/estimated-model.js';
import type { IntervalOptions, PredictionOptions } from '../../models/core/model.js';
import { Regression } from '../../models/inference/regression.js';
import { Curves } from '../../models/kinds/curves/curves.js';
import type { OpenedPath } from '../../models/kinds/glmnet/open.js';
import { schemaOfPath } from '../../models/kinds/glmnet/prediction.js';
import { SeveralModels } from '../../models/kinds/lm/several-models.js';
import type { MixedPredictionOptions } from '../../models/kinds/mixed/model.js';
import { UNSEEN_GROUP_POLICIES } from '../../models/kinds/mixed/prediction.js';
import { openModel } from '../../models/model-from-json.js';
import type { TableReader } from '../../tables/reader.js';
import { requireNames } from '../columns.js';
import { type CsvFlags, withCsvFlags } from '../csv-flags.js';
import { checkDestinations, deliver } from '../destinations.js';
import { cannot, isSystemError, messageOf, UsageError } from '../failure.js';
import { type Input, identifyAll, locateAll, Tables } from '../inputs.js';
import { jsonPieces } from '../json.js';
import { modelData } from '../model-data.js';
import { type CommonFlags, choice, examples, finiteList, fraction, penalty, withCommonFlags } from '../options.js';
import { columnsOf, OUT_HELP, type Result, resultPieces, resultRecord } from '../table-output.js';
import { survivalPredictor } from './coxph.js';

interface PredictFlags extends CommonFlags, CsvFlags, Omit<IntervalOptions, 'unseen'> {
  readonly unseen?: MixedPredictionOptions['unseen'];
  readonly random: boolean;
  readonly lambda?: number | 'min' | '1se';
  readonly times?: readonly number[];
  readonly out?: string;
}

type Opened = Exclude<ReturnType<typeof openModel>, Curves>;
type Predictor = (rows: CsvTable) => Result;

/** Reads a saved model's text, which --save may have compressed, or an editor or PowerShell may have re-encoded. */
async function modelText({ path, version }: Input): Promise<string> {
  const refuse = (problem: string): Error => new Error(`it ${problem}`);
  const file = await UnchangedFile.open(path, refuse, version);
  try {
    let text = '';
    for await (const piece of storedText(file, refuse, true)) {
      if (text.length + piece.length > constants.MAX_STRING_LENGTH)
        throw refuse(`is longer than the limit of ${constants.MAX_STRING_LENGTH} characters`);
      text += piece;
    }
    return text;
  } finally {
    await file.close();
  }
}

async function loadModel(input: Input): Promise<Opened> {
  try {
    const opened = openModel(new Check('predict'), await modelText(input));
    if (opened instanceof Curves) throw new Error('expected a model that predicts for rows; got the curves of survfit');
    return opened;
  } catch (error) {
    if (isSystemError(error)) cannot(`read ${input.label}`)(error);
    throw new Error(`${input.label}: ${messageOf(error)}`);
  }
}

/** One number for each row, or a number for each class, or each row's class. */
function tableOf({ kind, estimates }: ModelParts, predicted: unknown): Pick<Result, 'names' | 'columns'> {
  if (isMatrix(predicted)) return { names: kind.predict?.columns?.(estimates) ?? [], columns: columnsOf(predicted) };
  if (Array.isArray(predicted)) return { names: ['class'], columns: [factor(predicted)] };
  return { names: ['fit'], columns: [predicted as Float64Array] };
}

/** The model's schema. Its inputs include the columns of a mixed model's random terms, unless --no-random is given. */
function schemaOf(model: Opened, { random }: PredictFlags): Schema {
  if ('model' in model) return schemaOfPath(new Check('predict'), model.estimates);
  if (model instanceof SeveralModels) return SeveralModels.schemaOf(model);
  const { kind, estimates } = model;
  const inputs = [...estimates.schema.inputs, ...((random && kind.randomEffects?.inputs(estimates)) || [])];
  return { ...estimates.schema, inputs: [...new Map(inputs.map((input) => [input.name, input])).values()] };
}

/** The option `unseen` for a model without random effects. Refuses the flags that only a mixed model takes. */
function plainUnseen({ random, unseen }: PredictFlags): PredictionOptions['unseen'] {
  if (random && unseen !== 'population') return unseen;
  const flag = random ? '--unseen population' : '--no-random';
  throw new UsageError(`expected ${flag} only with a model that lmer or glmer saved`);
}

function pathPredictor({ model, estimates }: OpenedPath, flags: PredictFlags): (data: Data) => Float64Array {
  const { interval, lambda, type } = flags;
  const unseen = plainUnseen(flags);
  if (interval !== undefined) throw new Error(`expected an lm or a glm for --interval; got a ${model.kind}`);
  if (estimates.hasOffsetVector)
    throw new Error("expected a path whose offset is in its formula, or a column's name; it was given as a vector");
  const hasOne = lambda === undefined && model.lambda.length === 1;
  if (model.kind === 'glmnet' && typeof lambda !== 'number' && !hasOne)
    throw new UsageError('expected --lambda with a number, since the path was saved without cross-validation');
  return (data) => model.predict(data, { lambda, type, unseen });
}

function predictorFor(parts: Opened, flags: PredictFlags): Predictor {
  const { interval, level, type, random } = flags;
  const logical = schemaOf(parts, flags)
    .inputs.filter((input) => input.type === 'logical')
    .map(({ name }) => name);
  const dataOf = ({ columns }: CsvTable): Data => modelData({ columns, logical });
  if (flags.times !== undefined) {
    const survival = survivalPredictor('can' in parts ? parts : undefined, flags.times, flags);
    return (rows) => ({ ...survival(dataOf(rows)), rowNames: rows.rowNames });
  }
  if ('model' in parts) {
    const predict = pathPredictor(parts, flags);
    return (rows) => ({ names: ['fit'], columns: [predict(dataOf(rows))], rowNames: rows.rowNames });
  }
  if (flags.lambda !== undefined) throw new UsageError('expected --lambda only with a model that glmnet saved');
  if (parts instanceof SeveralModels) {
    if (interval !== undefined) throw new Error('expected a model of one response for --interval; got an mlm');
    const [names, unseen] = [parts.responses, plainUnseen(flags)];
    return (rows) => ({ names, columns: columnsOf(parts.predict(dataOf(rows), { unseen })), rowNames: rows.rowNames });
  }
  const options = parts.kind.randomEffects
    ? { type, random, unseen: flags.unseen }
    : { type, unseen: plainUnseen(flags) };
  if (interval === undefined) {
    const { predict } = new EstimatedModel(parts);
    return (rows) => ({ ...tableOf(parts, predict(dataOf(rows), options)), rowNames: rows.rowNames });
  }
  if (parts.kind.predict !== undefined)
    throw new Error(`expected an lm or a glm for --interval; got a ${parts.kind.name}`);
  const model = new Regression(parts);
  if (interval === 'prediction' && !parts.kind.hasExactIntervals)
    throw new Error(`expected a linear model for --interval prediction; got a ${model.kind}`);
  if (parts.estimates.root === undefined)
    throw new Error('expected a model that was saved without --compact, for --interval');
  return (rows) => {
    const { fit, se, lower, upper } = model.predictInterval(dataOf(rows), { interval, level, ...options });
    return { names: ['fit', 'lower', 'upper', 'se'], columns: [fit, lower, upper, se], rowNames: rows.rowNames };
  };
}

/** Opens the files so that each column has the type it had at the fit, whatever these rows look like. */
async function openFor({ inputs, dateTexts = [] }: Schema, tables: Tables, flags: CsvFlags): Promise<TableReader> {
  const header = await tables.header();
  const used = new Set(
    requireNames(
      'the model',
      inputs.map(({ name }) => name),
      header,
    ),
  );
  const numeric = inputs.filter(({ type }) => type === 'numeric').map(({ name }) => name);
  // These inputs may be dates or text, so the reader is left to decide.
  const takesDates = ({ name, type }: ModelInput): boolean =>
    type === 'date' || dateTexts.some(({ expression }) => expression === quoteName(name));
  const text = inputs.filter((input) => input.type !== 'numeric' && !takesDates(input)).map(({ name }) => name);
  // The model uses no column, but one must be read to count the rows.
  if (used.size === 0) return tables.open({ wanted: (name) => name === header[0], text: header.slice(0, 1) });
  const presumed = numeric.filter((name) => !flags.numeric?.includes(name));
  return tables.open({ wanted: (name) => used.has(name), numeric, presumed, text });
}

async function* predictedPieces(
  files: TableReader,
  predictor: Predictor,
  path: string | undefined,
): AsyncGenerator<string> {
  let written = 0;
  async function* pass(): AsyncGenerator<string> {
    let read = 0;
    for await (const chunk of files.chunks()) {
      read += chunk.rows;
      if (chunk.rows > 0 && read <= written) continue;
      yield* resultPieces(predictor(chunk), path, written === 0);
      written = read;
      countRowsFrom(1 + written);
    }
  }
  try {
    yield* pass();
  } catch (error) {
    if (!(error instanceof ReadAgain)) throw error;
    // Only the row names can have changed type, to text. The chunks stay the same, so those already written are
    // skipped.
    yield* pass();
  }
}

async function run(modelPath: string, path: string, flags: PredictFlags): Promise<void> {
  if (flags.level !== undefined && flags.interval === undefined)
    throw new UsageError('expected --level only together with --interval');
  await checkDestinations({ '--out': flags.out }, [modelPath, path]);
  const [modelInput, input] = await locateAll([modelPath, path]);
  const model = await loadModel(modelInput);
  const predictor = predictorFor(model, flags);
  const files = await openFor(schemaOf(model, flags), new Tables(await identifyAll([input], flags), flags), flags);
  if (!flags.json) return deliver(predictedPieces(files, predictor, flags.out), flags.out);
  await deliver(jsonPieces(resultRecord(predictor(await files.readAll()))), flags.out);
}

export function addPredict(program: Command): void {
  const command = program
    .command('predict')
    .summary('predict new rows from a saved model')
    .description('Print a prediction for each row of a file, as CSV. It is NA where a predictor is missing.')
    .argument('<model>', 'a file from --save, or from toJSON')
    .argument('<file>', "a table with the model's predictors; - is standard input")
    .addOption(
      choice('--interval <kind>', 'add bounds for the mean, or for a new response', ['confidence', 'prediction']),
    )
    .option('--level <share>', "the interval's coverage (default: 0.95)", fraction)
    .addOption(
      choice('--type <scale>', 'link by default for a glm, as in R; response (probabilities) for multinom and polr', [
        'link',
        'response',
        'class',
      ]),
    )
    .addOption(
      choice(
        '--unseen <fate>',
        'of a row with a level that the model has not seen; error by default. population gives a new group no random effect',
        UNSEEN_GROUP_POLICIES,
      ),
    )
    .option('--no-random', 'for lmer and glmer: leave the random effects out')
    .option('--lambda <penalty>', 'for glmnet: a number, or after --cv also min, or 1se, the default', penalty)
    .option('--times <t,...>', 'for coxph: the probability of surviving beyond each of these', finiteList)
    .option('--out <file>', `write to a file: ${OUT_HELP}`)
    .addHelpText('after', examples('eigenstat predict model.json new.csv --interval prediction'));
  withCsvFlags(withCommonFlags(command)).action(run);
}
