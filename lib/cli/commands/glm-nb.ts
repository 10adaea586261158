import type { Command } from 'commander';
import { COUNT_LINKS, type GlmNbOptions, glmNb } from '../../models/kinds/glm/glm-nb.js';
import type { NegativeBinomialModel } from '../../models/kinds/glm/model.js';
import { withCsvFlags } from '../csv-flags.js';
import { runModel } from '../model-command.js';
import { type ModelFlags, plainModelCommand, withPlotFlag } from '../model-flags.js';
import { choice, examples, withCommonFlags } from '../options.js';
import { devianceFacts, withIterationFlags } from './glm.js';

type Flags = ModelFlags & Pick<GlmNbOptions, 'link' | 'epsilon' | 'maxIterations'>;

function run(formula: string, paths: string[], flags: Flags): Promise<void> {
  const { link, epsilon, maxIterations } = flags;
  const facts = (model: NegativeBinomialModel): object => ({
    family: 'negative.binomial',
    link,
    theta: model.theta,
    thetaSe: model.thetaSe,
    ...devianceFacts(model),
  });
  const options = { link, epsilon, maxIterations };
  return runModel({ name: 'glmNb', inMemory: glmNb, options, facts }, formula, paths, flags);
}

export function addGlmNb(program: Command): void {
  const command = withPlotFlag(plainModelCommand(program, 'glm-nb'))
    .alias('glmNb')
    .summary('fit a negative binomial model')
    .description(
      "Fit a negative binomial model to counts, estimating theta, and print its summary as MASS's glm.nb does.",
    )
    .addOption(choice('--link <name>', 'from the mean count to the linear predictor', COUNT_LINKS).default('log'))
    .addHelpText('after', examples('eigenstat glm-nb "claims ~ age + offset(log(years))" policies.csv'));
  withCsvFlags(withCommonFlags(withIterationFlags(command))).action(run);
}
