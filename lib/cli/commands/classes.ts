import type { Command } from 'commander';
import type { Classifier } from '../../models/inference/classifier.js';
import { multinom } from '../../models/kinds/multinom/multinom.js';
import { ORDINAL_LINKS } from '../../models/kinds/polr/kind.js';
import { type PolrOptions, polr } from '../../models/kinds/polr/polr.js';
import { withCsvFlags } from '../csv-flags.js';
import { runModel } from '../model-command.js';
import { type ModelFlags, plainModelCommand, withNewtonFlag } from '../model-flags.js';
import { choice, examples, withCommonFlags } from '../options.js';

type ClassFlags = ModelFlags & Pick<PolrOptions, 'link' | 'maxIterations'>;

function factsOf({ classes, iterations, converged }: Classifier): object {
  return { classes, iterations, converged };
}

export function addMultinom(program: Command): void {
  const command = plainModelCommand(program, 'multinom')
    .summary('fit a model of unordered classes')
    .description("Fit a multinomial logit model, and print its summary as R's nnet::multinom does.")
    .addHelpText('after', examples('eigenstat multinom "plan ~ seats + region" accounts.csv --save plans.json'));
  withCsvFlags(withCommonFlags(withNewtonFlag(command))).action(
    (formula: string, paths: string[], flags: ClassFlags) => {
      const options = { maxIterations: flags.maxIterations };
      return runModel({ name: 'multinom', inMemory: multinom, options, facts: factsOf }, formula, paths, flags);
    },
  );
}

export function addPolr(program: Command): void {
  const command = plainModelCommand(program, 'polr')
    .summary('fit a model of ordered classes')
    .description(
      "Fit an ordinal regression, and print its summary as R's MASS::polr does. Text is ordered alphabetically, unless the formula gives its levels, as ordered(rating, levels = c('poor', 'fair', 'good')) does.",
    )
    .addOption(choice('--link <name>', 'logit gives proportional odds', ORDINAL_LINKS).default('logit'))
    .addHelpText('after', examples('eigenstat polr "ordered(stars) ~ wait" tickets.csv'));
  withCsvFlags(withCommonFlags(withNewtonFlag(command))).action(
    (formula: string, paths: string[], flags: ClassFlags) => {
      const { link, maxIterations } = flags;
      const facts = (model: Classifier): object => ({ link, ...factsOf(model) });
      return runModel({ name: 'polr', inMemory: polr, options: { link, maxIterations }, facts }, formula, paths, flags);
    },
  );
}
