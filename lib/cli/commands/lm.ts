import { type Command, InvalidArgumentError } from 'commander';
import { lm } from '../../models/kinds/lm/lm.js';
import { fitLinearStream } from '../../models/kinds/lm/lm-stream.js';
import { type LmMethod, METHODS, NUMBERED_METHODS } from '../../models/least-squares/method.js';
import { withCsvFlags } from '../csv-flags.js';
import { runModel } from '../model-command.js';
import { type ModelFlags, modelCommand, withAliasFlag } from '../model-flags.js';
import { examples, withCommonFlags } from '../options.js';

interface LmFlags extends ModelFlags {
  readonly method?: LmMethod;
  readonly tol?: number;
}

function method(text: string): LmMethod {
  const found = /^\d$/.test(text) ? NUMBERED_METHODS[Number(text)] : METHODS.find((name) => name === text);
  if (found === undefined) throw new InvalidArgumentError(`Expected 0 to 5, or one of ${METHODS.join(', ')}.`);
  return found;
}

function run(formula: string, paths: string[], flags: LmFlags): Promise<void> {
  const options = { method: flags.method, tol: flags.tol };
  return runModel({ name: 'lm', inMemory: lm, streamed: fitLinearStream, options }, formula, paths, flags);
}

export function addLm(program: Command): void {
  const command = modelCommand(program, 'lm')
    .summary('fit a linear model')
    .description("Fit a linear model, and print its summary as R's lm does. Large files are fitted in constant memory.")
    .option('--method <name>', `${METHODS.join(', ')} (the default); or fastLm's 0 to 5`, method)
    .addHelpText(
      'after',
      examples(
        'eigenstat lm "log(Volume) ~ log(Girth)" trees.csv --plot fit.svg',
        'eigenstat lm "price ~ ." sales-*.csv.gz --save model.json',
      ),
    );
  withCsvFlags(withCommonFlags(withAliasFlag(command))).action(run);
}
