// survival's strata() as a factor, which is what it is within a term such as x:strata(g).
import { mapInSlices } from '../../data/slices.js';
import type { Call, Definition } from '../call.js';
import { deparse } from '../syntax/deparse.js';
import { type Categories, isNumbers } from '../values.js';
import { cross, factorsOf } from './interaction.js';

/** As in R, a label names its variables, unless they are all unnamed text or factors. */
function stratify(call: Call): Categories {
  const { context, node, rest, runner } = call;
  const operands = rest.map(({ value }) => context.evaluateLabels(value));
  const factors = factorsOf(call, operands);
  context.scope.survey?.noteLevels(context, node, factors);
  const isShort = !operands.some(isNumbers) && !rest.some(({ name }) => name);
  const labelled = factors.map(({ cells, perRow, levels }, k): Categories => {
    const prefix = isShort ? '' : `${rest[k].name || deparse(rest[k].value)}=`;
    return {
      type: 'factor',
      cells,
      perRow,
      levels: runner.compute(
        mapInSlices(levels, (level) => prefix + level),
        perRow,
      ),
    };
  });
  const crossing = { separator: ', ', isLexical: true, drops: true };
  return labelled.reduce((earlier, later) => runner.compute(cross(runner, earlier, later, crossing)));
}

export const strata: Definition = {
  parameters: ['...', 'na.group', 'shortlabel', 'sep'],
  refused: ['na.group', 'shortlabel', 'sep'],
  apply: stratify,
};
