import { type Command, InvalidArgumentError } from 'commander';
import { Check } from '../../checks/check.js';
import type { CsvTable } from '../../csv/files.js';
import { factor } from '../../data/factor.js';
import { namesUsed } from '../../formula/columns-used.js';
import { MAX_ITERATIONS } from '../../models/core/iterations.js';
import { MAX_LAMBDAS, PATH_FAMILIES } from '../../models/kinds/glmnet/estimates.js';
import { DEFAULT_FOLDS, DEFAULT_SEED, MAX_FOLDS, MIN_FOLDS } from '../../models/kinds/glmnet/folds.js';
import { cvGlmnet, glmnet } from '../../models/kinds/glmnet/glmnet.js';
import { MEASURES } from '../../models/kinds/glmnet/measures.js';
import type { CrossValidation, CvGlmnetOptions, GlmnetOptions, Path } from '../../models/kinds/glmnet/model.js';
import { DEFAULT_LAMBDAS } from '../../models/kinds/glmnet/settings.js';
import { formatSelected } from '../../print/path.js';
import { requireNames } from '../columns.js';
import { withCsvFlags } from '../csv-flags.js';
import { deliverAll } from '../destinations.js';
import { UsageError } from '../failure.js';
import { jsonPieces } from '../json.js';
import { modelData } from '../model-data.js';
import { openForModel } from '../model-files.js';
import { formulaCommand, formulaOptions, type ModelFlags } from '../model-flags.js';
import { tellUnprintedWarnings } from '../model-report.js';
import {
  choice,
  examples,
  fraction,
  integer,
  list,
  notNegative,
  type Penalty,
  penalty,
  share,
  tolerance,
  withCommonFlags,
} from '../options.js';
import { textPieces } from '../output.js';
import { stage } from '../progress.js';

type Factors = Readonly<Record<string, number>>;

interface PathFlags
  extends ModelFlags,
    Pick<GlmnetOptions, 'family' | 'alpha' | 'nlambda' | 'lambdaMinRatio' | 'standardize' | 'tol' | 'maxIterations'>,
    Pick<CvGlmnetOptions, 'folds' | 'seed' | 'measure'> {
  readonly lambda?: readonly number[];
  readonly penaltyFactor?: Factors;
  readonly cv?: boolean;
  readonly foldId?: string;
  readonly at?: Penalty;
}

function lambdas(text: string, earlier: readonly number[] = []): number[] {
  return [...earlier, ...list(text).map(notNegative)];
}

function penaltyFactors(text: string, earlier: Factors = {}): Factors {
  const pairs = list(text).map((pair) => {
    const [, name, given] = /^(.+)=(.*)$/s.exec(pair) ?? [];
    if (name === undefined) throw new InvalidArgumentError('Expected NAME=NUMBER.');
    return [name, notNegative(given.replace(/^inf$/i, 'Infinity'))] as const;
  });
  return { ...earlier, ...Object.fromEntries(pairs) };
}

function isValidated({ cv, folds, foldId, seed, measure }: PathFlags): boolean {
  return (cv ?? folds ?? foldId ?? seed ?? measure) !== undefined;
}

/** Each value of the column is a fold. A row without one is refused, unless the fit leaves it out. */
function foldsIn({ columns, names }: CsvTable, name: string): Int32Array {
  requireNames('--fold-id', [name], names);
  return factor(columns[name]).codes;
}

/** Hides the folds' column from a dot, unless the formula also names it, as `. - fold` does. */
function withoutFolds(table: CsvTable, formula: string, foldId: string | undefined): CsvTable {
  const named = namesUsed(new Check('formula'), formula);
  if (foldId === undefined || !named.has('.') || named.has(foldId)) return table;
  const isData = (name: string): boolean => name !== foldId;
  const columns = Object.fromEntries(Object.entries(table.columns).filter(([name]) => isData(name)));
  return { ...table, columns, names: table.names.filter(isData), logical: table.logical.filter(isData) };
}

function fit(formula: string, table: CsvTable, flags: PathFlags): Promise<Path | CrossValidation> {
  const foldId = flags.foldId === undefined ? undefined : foldsIn(table, flags.foldId);
  const data = modelData(withoutFolds(table, formula, flags.foldId));
  const { family, alpha, lambda, nlambda, lambdaMinRatio, penaltyFactor, tol, maxIterations, folds, seed } = flags;
  const options = {
    ...formulaOptions(flags),
    ...{ family, alpha, lambda, nlambda, lambdaMinRatio, penaltyFactor, tol, maxIterations },
    // The flag is true by default. Pass it only when it is false, so that the printed call does not show it.
    standardize: flags.standardize ? undefined : false,
    onProgress: stage('Fitting'),
  };
  if (!isValidated(flags)) return glmnet.async(formula, data, options);
  return cvGlmnet.async(formula, data, { ...options, folds, foldId, seed, measure: flags.measure });
}

/** The penalty whose coefficients are shown, if there is one to prefer. */
function shownLambda(model: Path | CrossValidation, at: Penalty | undefined): number | undefined {
  if (typeof at === 'number') return at;
  if (model.kind === 'cvGlmnet') return at === 'min' ? model.lambdaMin : model.lambda1se;
  return model.lambda.length === 1 ? model.lambda[0] : undefined;
}

function recordOf(model: Path | CrossValidation, at: number | undefined): object {
  const { family, alpha, nobs, nullDeviance, lambda, df, devRatio } = model.kind === 'glmnet' ? model : model.path;
  const path = { family, alpha, nobs, nullDeviance, lambda, df: Array.from(df), devRatio };
  const shown = { at, coefficients: at === undefined ? undefined : model.selectedAt(at), warnings: model.warnings };
  if (model.kind === 'glmnet') return { ...path, ...shown };
  const { measure, folds, error, errorSe, lambdaMin, lambda1se } = model;
  return { ...path, measure, folds, error, errorSe, lambdaMin, lambda1se, ...shown };
}

function textOf(model: Path | CrossValidation, at: number | undefined): string {
  return at === undefined ? String(model) : `${model}\n\n${formatSelected(at, model.selectedAt(at))}`;
}

async function run(formula: string, patterns: string[], flags: PathFlags): Promise<void> {
  const { save, plot, pathPlot, foldId, json } = flags;
  if (typeof flags.at === 'string' && !isValidated(flags))
    throw new UsageError(`expected --at ${flags.at} only together with --cv`);
  const { files } = await openForModel(formula, patterns, flags, { alsoRead: foldId === undefined ? [] : [foldId] });
  const model = await fit(formula, await files.readAll(), flags);
  const at = shownLambda(model, flags.at);
  tellUnprintedWarnings(model.warnings, flags);
  await deliverAll(
    [
      [save, () => [`${JSON.stringify(model)}\n`]],
      [plot, () => [model.plot()]],
      [pathPlot, () => [(model.kind === 'glmnet' ? model : model.path).plot()]],
    ],
    () => (json ? jsonPieces(recordOf(model, at)) : textPieces(textOf(model, at))),
  );
}

export function addGlmnet(program: Command): void {
  const command = formulaCommand(program, 'glmnet')
    .summary('fit the lasso, ridge regression or the elastic net')
    .description(
      "Fit a path of penalised regressions, and print it as R's glmnet does, or with --cv as cv.glmnet does.",
    )
    .addOption(choice('--family <name>', 'gaussian by default', PATH_FAMILIES))
    .option('--alpha <share>', 'from 0 for ridge regression to 1 for the lasso (default: 1)', share)
    .option('--lambda <a,b>', 'fit these penalties, in place of a sequence from the data', lambdas)
    .option('--nlambda <count>', `how many penalties to try (default: ${DEFAULT_LAMBDAS})`, integer(1, MAX_LAMBDAS))
    .option('--lambda-min-ratio <ratio>', 'the smallest penalty over the largest', fraction)
    .option(
      '--penalty-factor <name=k,...>',
      "multiply a term's or a column's penalty; 0 always keeps it",
      penaltyFactors,
    )
    .option('--no-standardize', 'penalise the columns in their own units')
    .option('--tol <error>', 'the relative error that may be left in the objective', tolerance)
    .option('--max-iterations <count>', 'how many passes one penalty may take', integer(1, MAX_ITERATIONS))
    .option('--cv', 'choose the penalty by cross-validation')
    .addOption(choice('--measure <name>', 'of the rows held out; implies --cv; deviance by default', MEASURES))
    .option(
      '--folds <count>',
      `how many folds; implies --cv (default: ${DEFAULT_FOLDS})`,
      integer(MIN_FOLDS, MAX_FOLDS),
    )
    .option(
      '--seed <integer>',
      `draws the folds as R's set.seed does; implies --cv (default: ${DEFAULT_SEED})`,
      integer(0),
    )
    .option(
      '--at <lambda>',
      'also show the coefficients at a penalty: a number, min, or 1se (the default with --cv)',
      penalty,
    )
    .option('--fold-id <column>', "each of its values is a fold, and a formula's dot leaves it out; implies --cv")
    .option('--save <model.json>', 'save the path with any cross-validation, for predict')
    .option('--plot <file.svg>', 'draw the coefficients against the penalty, or with --cv the error')
    .option('--path-plot <file.svg>', 'draw the coefficients, even with --cv')
    .addHelpText(
      'after',
      examples('eigenstat glmnet "churned ~ ." accounts.csv --family binomial --cv --save churn.json'),
    );
  withCsvFlags(withCommonFlags(command)).action(run);
}
