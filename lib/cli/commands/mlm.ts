import type { Command } from 'commander';
import { mlm } from '../../models/kinds/lm/mlm.js';
import { withCsvFlags } from '../csv-flags.js';
import { runModel } from '../model-command.js';
import { type ModelFlags, plainModelCommand, withAliasFlag } from '../model-flags.js';
import { examples, withCommonFlags } from '../options.js';

function run(formula: string, paths: string[], flags: ModelFlags & { readonly tol?: number }): Promise<void> {
  return runModel({ name: 'mlm', inMemory: mlm, options: { tol: flags.tol } }, formula, paths, flags);
}

export function addMlm(program: Command): void {
  const command = plainModelCommand(program, 'mlm')
    .summary('fit a linear model to several responses')
    .description("Fit a linear model to each response in cbind(), and print their summaries as R's lm does.")
    .addHelpText('after', examples('eigenstat mlm "cbind(height, weight) ~ age + sex" children.csv'));
  withCsvFlags(withCommonFlags(withAliasFlag(command))).action(run);
}
