import type { Command } from 'commander';
import { MAX_ITERATIONS } from '../../models/core/iterations.js';
import { glm } from '../../models/kinds/glm/glm.js';
import { fitGeneralizedStream } from '../../models/kinds/glm/glm-stream.js';
import type { StreamedGeneralizedModel } from '../../models/kinds/glm/model.js';
import {
  DEFAULT_LINKS,
  FAMILY_NAMES,
  type FamilyName,
  LINK_NAMES,
  QUASI_VARIANCES,
} from '../../models/reweighting/families.js';
import type { ControlOptions, FamilyOptions } from '../../models/reweighting/options.js';
import { withCsvFlags } from '../csv-flags.js';
import { runModel } from '../model-command.js';
import { type ModelFlags, modelCommand } from '../model-flags.js';
import { choice, examples, fraction, integer, positive, withCommonFlags } from '../options.js';

export interface FamilyFlags extends FamilyOptions {
  readonly family: FamilyName;
}

export function familyFacts({
  family,
  link = DEFAULT_LINKS[family],
  variance = 'constant',
  theta,
}: FamilyFlags): object {
  return { family, link, ...(family === 'quasi' && { variance }), ...(theta !== undefined && { theta }) };
}

export function devianceFacts({
  nullDeviance,
  dfNull,
  dispersion,
  iterations,
  converged,
}: StreamedGeneralizedModel): object {
  return { nullDeviance, dfNull, dispersion, iterations, converged };
}

export function withFamilyFlags(command: Command): Command {
  return command
    .addOption(choice('--family <name>', "the response's distribution", FAMILY_NAMES).default('gaussian'))
    .addOption(choice('--link <name>', "the family's canonical link by default", LINK_NAMES))
    .addOption(choice('--variance <name>', 'of the quasi family (default: constant)', QUASI_VARIANCES))
    .option('--theta <number>', 'of the negative.binomial family, which needs it', positive);
}

export function withIterationFlags(command: Command): Command {
  return command
    .option('--epsilon <share>', 'stop when the deviance changes by less (default: 1e-8)', fraction)
    .option('--max-iterations <count>', 'stop after this many (default: 25)', integer(1, MAX_ITERATIONS));
}

function run(formula: string, paths: string[], flags: ModelFlags & ControlOptions & FamilyFlags): Promise<void> {
  const { family, link, variance, theta, epsilon, maxIterations } = flags;
  const options = { family, link, variance, theta, epsilon, maxIterations };
  const facts = (model: StreamedGeneralizedModel): object => ({ ...familyFacts(flags), ...devianceFacts(model) });
  return runModel(
    { name: 'glm', inMemory: glm, streamed: fitGeneralizedStream, options, facts },
    formula,
    paths,
    flags,
  );
}

export function addGlm(program: Command): void {
  const command = modelCommand(program, 'glm')
    .summary('fit a generalised linear model')
    .description(
      "Fit a generalised linear model, and print its summary as R's glm does. Large files are fitted in constant memory.",
    )
    .addHelpText('after', examples('eigenstat glm "case ~ age + smoker" study.csv --family binomial'));
  withCsvFlags(withCommonFlags(withIterationFlags(withFamilyFlags(command)))).action(run);
}
