import { Check } from '../../../checks/check.js';
import { describe } from '../../../checks/describe.js';
import { suggestion } from '../../../checks/nearest.js';
import { criticalValue } from '../../../distributions/index.js';
import { columnOf } from '../../../matrix/storage.js';
import { runSteps } from '../../../native/steps.js';
import { randomEffectsPlot } from '../../../plot/random-effects.js';
import { checkLevel } from '../../core/wald.js';
import { effectsByFactor } from './effects.js';
import { factorsOf, type MixedEstimates } from './estimates.js';

function chosenGroups(check: Check, names: readonly string[], groups: unknown = names): readonly string[] {
  if (!Array.isArray(groups) || groups.length === 0)
    throw check.mismatch('ERR_TYPE', 'groups', "an array of one or more grouping factors' names", groups);
  for (const group of groups) {
    if (names.includes(group)) continue;
    const hint = typeof group === 'string' ? suggestion(group, names) : '';
    throw check.error('ERR_VALUE', `expected groups to name grouping factors; got ${describe(group)}${hint}`);
  }
  return groups;
}

export function plotEffects(estimates: MixedEstimates, options: unknown): string {
  const check = new Check('plot');
  const { schema, terms, conditionalSds, family } = estimates;
  const given = check.options(options, ['groups', 'level', 'title']);
  const level = checkLevel(check, given.level);
  const { title = `Random effects of ${schema.formula}` } = given;
  if (typeof title !== 'string') throw check.mismatch('ERR_TYPE', 'title', 'a string', title);
  const groups = chosenGroups(
    check,
    factorsOf(terms).map(({ name }) => name),
    given.groups,
  );
  if (conditionalSds === undefined)
    throw check.error(
      'ERR_VALUE',
      'expected a model with the errors of its effects; this one was saved with { compact: true }',
    );
  const effects = runSteps(check, effectsByFactor(check, estimates, runSteps(check, conditionalSds(check))));
  return randomEffectsPlot({
    title,
    level,
    multiple: criticalValue(1 - level, Number.POSITIVE_INFINITY),
    scale: family?.link,
    factors: effects
      .filter(([name]) => groups.includes(name))
      .map(([name, { levels, names, values, sd }]) => ({
        name,
        levels,
        effects: names.map((effect, j) => ({ name: effect, values: columnOf(values, j), sds: columnOf(sd, j) })),
      })),
  });
}
