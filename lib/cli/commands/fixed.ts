import type { Command } from 'commander';
import { feglm, feols, fepois } from '../../models/kinds/fixed/fitters.js';
import { parseFixedFormula } from '../../models/kinds/fixed/formula.js';
import type { FixedEffectsEstimates, FixedGeneralizedModel, FixedLinearModel } from '../../models/kinds/fixed/model.js';
import type { ControlOptions } from '../../models/reweighting/options.js';
import { withCsvFlags } from '../csv-flags.js';
import { runModel } from '../model-command.js';
import { type ModelFlags, plainModelCommand } from '../model-flags.js';
import { examples, withCommonFlags } from '../options.js';
import { type FamilyFlags, familyFacts, withFamilyFlags, withIterationFlags } from './glm.js';

function sharedFacts({ effectSizes, notes }: FixedEffectsEstimates): object {
  return { effectSizes, notes };
}

function runLinear(formula: string, paths: string[], flags: ModelFlags): Promise<void> {
  const facts = (model: FixedLinearModel): object => ({ ...sharedFacts(model), sigma: model.s });
  return runModel(
    { name: 'feols', inMemory: feols, parse: parseFixedFormula, options: {}, facts },
    formula,
    paths,
    flags,
  );
}

function iterationFacts(model: FixedGeneralizedModel): object {
  const { dispersion, iterations, converged } = model;
  return { ...sharedFacts(model), dispersion, iterations, converged };
}

function runGeneralized(
  formula: string,
  paths: string[],
  flags: ModelFlags & ControlOptions & FamilyFlags,
): Promise<void> {
  const { family, link, variance, theta, epsilon, maxIterations } = flags;
  const options = { family, link, variance, theta, epsilon, maxIterations };
  const facts = (model: FixedGeneralizedModel): object => ({ ...familyFacts(flags), ...iterationFacts(model) });
  return runModel({ name: 'feglm', inMemory: feglm, parse: parseFixedFormula, options, facts }, formula, paths, flags);
}

function runPoisson(formula: string, paths: string[], flags: ModelFlags & ControlOptions): Promise<void> {
  const options = { epsilon: flags.epsilon, maxIterations: flags.maxIterations };
  const fitter = { name: 'fepois', inMemory: fepois, parse: parseFixedFormula, options, facts: iterationFacts };
  return runModel(fitter, formula, paths, flags);
}

export function addFeols(program: Command): void {
  const command = plainModelCommand(program, 'feols')
    .summary('fit a linear model with fixed effects or instruments')
    .description("Fit a linear model whose fixed effects follow a '|', and print its table as fixest's feols does.")
    .addHelpText(
      'after',
      examples(
        'eigenstat feols "sales ~ price | store + week" sales.csv --cluster store',
        'eigenstat feols "sales ~ 1 | store | price ~ cost" sales.csv',
      ),
    );
  withCsvFlags(withCommonFlags(command)).action(runLinear);
}

export function addFeglm(program: Command): void {
  const command = plainModelCommand(program, 'feglm')
    .summary('fit a generalised linear model with fixed effects')
    .description(
      "Fit a generalised linear model whose fixed effects follow a '|', and print its table as fixest's feglm does.",
    )
    .addHelpText('after', examples('eigenstat feglm "quit ~ pay | worker + year" staff.csv --family binomial'));
  withCsvFlags(withCommonFlags(withIterationFlags(withFamilyFlags(command)))).action(runGeneralized);
}

export function addFepois(program: Command): void {
  const command = plainModelCommand(program, 'fepois')
    .summary('fit a Poisson model with fixed effects')
    .description("Fit a Poisson model whose fixed effects follow a '|', and print its table as fixest's fepois does.")
    .addHelpText('after', examples('eigenstat fepois "visits ~ log(price) | store^month" visits.csv --cluster store'));
  withCsvFlags(withCommonFlags(withIterationFlags(command))).action(runPoisson);
}
