// The arguments and flags that the commands with a formula share.
import { type Command, InvalidArgumentError } from 'commander';
import { CONTRASTS } from '../design/columns.js';
import { MAX_ITERATIONS } from '../models/core/iterations.js';
import type { ModelOptions } from '../models/core/model.js';
import { DEFAULT_ITERATIONS } from '../models/newton/maximise.js';
import { type CovarianceFlags, withCovarianceFlags } from './covariance-flags.js';
import type { CsvFlags } from './csv-flags.js';
import { type CommonFlags, integer, list, timeZoneOption, tolerance } from './options.js';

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
  readonly pathPlot?: string;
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

/** For lm and mlm. */
export function withAliasFlag(command: Command): Command {
  return command.option('--tol <share>', 'below which a column counts as aliased (default: 1e-7)', tolerance);
}

/** For a kind that is fitted by Newton's method. */
export function withNewtonFlag(command: Command): Command {
  const help = `stop after this many (default: ${DEFAULT_ITERATIONS})`;
  return command.option('--max-iterations <count>', help, integer(1, MAX_ITERATIONS));
}
