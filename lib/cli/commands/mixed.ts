import type { Command } from 'commander';
import { MIXED_FAMILIES, MIXED_LINKS } from '../../models/kinds/mixed/estimates.js';
import { glmer } from '../../models/kinds/mixed/glmer.js';
import { lmer } from '../../models/kinds/mixed/lmer.js';
import type { GlmerOptions, LinearMixedModel, MixedModelEstimates } from '../../models/kinds/mixed/model.js';
import { withCsvFlags } from '../csv-flags.js';
import { runModel } from '../model-command.js';
import { formulaCommand, type ModelFlags, withResultFlags } from '../model-flags.js';
import { choice, examples, withCommonFlags } from '../options.js';
import { familyFacts } from './glm.js';

function mixedCommand(program: Command, name: string): Command {
  return withResultFlags(formulaCommand(program, name)).option(
    '--plot <file.svg>',
    'draw the random effects, with their intervals',
  );
}

function mixedFacts(model: MixedModelEstimates): object {
  const { groupSizes, isSingular, converged, iterations } = model;
  const ranef = Object.entries(model.ranef()).map(([name, { levels, names, values, sd }]) => [
    name,
    { levels, names, values: values.toArray(), sd: sd.toArray() },
  ]);
  return { groupSizes, isSingular, converged, iterations, ranef: Object.fromEntries(ranef) };
}

function runLinear(formula: string, paths: string[], flags: ModelFlags & { readonly reml: boolean }): Promise<void> {
  const facts = (model: LinearMixedModel): object =>
    flags.json ? { reml: model.reml, sigma: model.s, ...mixedFacts(model) } : {};
  return runModel({ name: 'lmer', inMemory: lmer, options: { reml: flags.reml }, facts }, formula, paths, flags);
}

function runGeneralized(
  formula: string,
  paths: string[],
  flags: ModelFlags & Pick<GlmerOptions, 'family' | 'link'>,
): Promise<void> {
  const options = { family: flags.family, link: flags.link };
  const facts = (model: MixedModelEstimates): object =>
    flags.json ? { ...familyFacts(options), ...mixedFacts(model) } : {};
  return runModel({ name: 'glmer', inMemory: glmer, options, facts }, formula, paths, flags);
}

export function addLmer(program: Command): void {
  const command = mixedCommand(program, 'lmer')
    .summary('fit a linear mixed model')
    .description(
      "Fit a linear model with random effects, and print its summary as lme4's lmer does, with lmerTest's tests.",
    )
    .option('--no-reml', 'maximise the likelihood itself, and not the restricted one')
    .addHelpText(
      'after',
      examples(
        'eigenstat lmer "score ~ hours + (1 | school/class)" pupils.csv',
        'eigenstat lmer "sales ~ week + (week | store)" sales.csv --save model.json --plot stores.svg',
      ),
    );
  withCsvFlags(withCommonFlags(command)).action(runLinear);
}

export function addGlmer(program: Command): void {
  const links = [...new Set(Object.values(MIXED_LINKS).flat())];
  const command = mixedCommand(program, 'glmer')
    .summary('fit a mixed model of binary outcomes or counts')
    .description("Fit a generalised linear model with random effects, and print its summary as lme4's glmer does.")
    .addOption(choice('--family <name>', "the response's distribution", MIXED_FAMILIES).makeOptionMandatory())
    .addOption(choice('--link <name>', "the family's canonical link by default", links))
    .addHelpText('after', examples('eigenstat glmer "churned ~ plan + (1 | region)" accounts.csv --family binomial'));
  withCsvFlags(withCommonFlags(command)).action(runGeneralized);
}
