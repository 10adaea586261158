import type { Command } from 'commander';
import { type CsvTable, ReadAgain } from '../../csv/files.js';
import { countRowsFrom } from '../../data/row-numbers.js';
import { UNSEEN_GROUP_POLICIES } from '../../models/kinds/mixed/prediction.js';
import type { TableReader } from '../../tables/reader.js';
import { type CsvFlags, withCsvFlags } from '../csv-flags.js';
import { checkDestinations, deliver } from '../destinations.js';
import { UsageError } from '../failure.js';
import { identifyAll, locateAll, Tables } from '../inputs.js';
import { jsonPieces } from '../json.js';
import { type CommonFlags, choice, examples, finiteList, fraction, penalty, withCommonFlags } from '../options.js';
import { newRowsReader, openNewRows } from '../prediction/new-rows.js';
import { type PredictorFlags, predictorFor } from '../prediction/predictors.js';
import { loadModel, schemaOf } from '../prediction/saved-model.js';
import { OUT_HELP, type Result, resultPieces, resultRecord } from '../table-output.js';

interface PredictFlags extends CommonFlags, CsvFlags, PredictorFlags {
  readonly out?: string;
}

async function* predictedPieces(
  files: TableReader,
  predict: (rows: CsvTable) => Result,
  path: string | undefined,
): AsyncGenerator<string> {
  let written = 0;
  async function* pass(): AsyncGenerator<string> {
    let read = 0;
    for await (const chunk of files.chunks()) {
      read += chunk.rows;
      if (chunk.rows > 0 && read <= written) continue;
      yield* resultPieces(predict(chunk), path, written === 0);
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
  await checkDestinations({ '--out': flags.out }, [modelPath, path], flags.json);
  const [modelInput, input] = await locateAll([modelPath, path]);
  const model = await loadModel(modelInput);
  const predictor = predictorFor(model, flags);
  const schema = schemaOf(model, flags.random);
  const files = await openNewRows(schema, new Tables(await identifyAll([input], flags), flags), flags);
  const dataOf = newRowsReader(schema, input.label);
  const predict = (rows: CsvTable): Result => ({ ...predictor(dataOf(rows)), rowNames: rows.rowNames });
  if (!flags.json) return deliver(predictedPieces(files, predict, flags.out), flags.out);
  await deliver(jsonPieces(resultRecord(predict(await files.readAll()))), flags.out);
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
      choice(
        '--type <scale>',
        'by default, as in R, response for feglm, fepois, multinom and polr, and link for the others',
        ['link', 'response', 'class'],
      ),
    )
    .addOption(
      choice(
        '--unseen <policy>',
        'for a level that the model has not seen (default: error); population gives a new group no random effect',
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
