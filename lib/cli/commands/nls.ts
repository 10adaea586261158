import { type Command, InvalidArgumentError } from 'commander';
import type { NonlinearModel } from '../../models/kinds/nls/model.js';
import { MAX_NLS_ITERATIONS, type NlsOptions, nls } from '../../models/kinds/nls/nls.js';
import { withCsvFlags } from '../csv-flags.js';
import { runModel } from '../model-command.js';
import { type ModelFlags, plainModelCommand } from '../model-flags.js';
import { examples, integer, list, tolerance, withCommonFlags } from '../options.js';

type Start = NlsOptions['start'];
type Flags = ModelFlags & Pick<NlsOptions, 'start' | 'tol' | 'maxIterations' | 'warnOnly'>;

function start(text: string, earlier: Start = {}): Start {
  const pairs = list(text).map((pair) => {
    const [, name, given] = /^(.+?)\s*=\s*([^=\s]+)$/s.exec(pair) ?? [];
    if (!Number.isFinite(Number(given))) throw new InvalidArgumentError('Expected NAME=NUMBER, such as a=1,b=0.1.');
    return [name, Number(given)] as const;
  });
  const all = [...Object.entries(earlier), ...pairs];
  const twice = all.find(([name], k) => all.findIndex(([other]) => other === name) < k);
  if (twice) throw new InvalidArgumentError(`Expected one value for each parameter; ${twice[0]} has two.`);
  return Object.fromEntries(all);
}

function run(formula: string, paths: string[], flags: Flags): Promise<void> {
  const { start, tol, maxIterations, warnOnly } = flags;
  const facts = ({ iterations, converged }: NonlinearModel): object => ({ iterations, converged });
  const options = { start, tol, maxIterations, warnOnly };
  return runModel(
    { name: 'nls', inMemory: nls, parameters: Object.keys(start), options, facts },
    formula,
    paths,
    flags,
  );
}

export function addNls(program: Command): void {
  const command = plainModelCommand(program, 'nls')
    .summary('fit a curve by nonlinear least squares')
    .description("Fit a curve by nonlinear least squares, and print its summary as R's nls does.")
    .requiredOption('--start <name=number,...>', "the formula's parameters, and where the search starts", start)
    .option('--tol <share>', 'stop when a step could explain less of the residuals (default: 1e-8)', tolerance)
    .option('--max-iterations <count>', 'give up after this many (default: 500)', integer(1, MAX_NLS_ITERATIONS))
    .option('--warn-only', 'print a fit that has not converged, with a warning')
    .addHelpText(
      'after',
      examples('eigenstat nls "rate ~ top * conc / (half + conc)" assay.csv --start top=200,half=0.1'),
    );
  withCsvFlags(withCommonFlags(command)).action(run);
}
