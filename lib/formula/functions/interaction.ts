import { Distinct, distinctLabels } from '../../data/levels.js';
import { mapInSlices } from '../../data/slices.js';
import type { Steps } from '../../native/steps.js';
import { commonShape } from '../arithmetic.js';
import type { Call, Definition } from '../call.js';
import { asFactor, collated, droppingUnused, rankingDistinct, recoded } from '../categories.js';
import { apply, constant } from '../lazy/columns.js';
import type { Cells } from '../lazy/fetch.js';
import type { Runner } from '../lazy/runner.js';
import { MAX_INTERACTION_LEVELS } from '../limits.js';
import { type Categories, isFactorValue, type Value, widthOf } from '../values.js';

interface Crossing {
  readonly separator: string;
  /** Whether the later factor varies fastest. */
  readonly isLexical: boolean;
  /** Whether to make only the levels that occur. */
  readonly drops: boolean;
}

/** As in R, combinations that get one label become one level. */
export function* cross(runner: Runner, earlier: Categories, later: Categories, crossing: Crossing): Steps<Categories> {
  const { separator, isLexical, drops } = crossing;
  const [fast, slow] = isLexical ? [later, earlier] : [earlier, later];
  const stride = fast.levels.length;
  const pair = apply('+', fast.cells[0], apply('*', constant(stride), slow.cells[0]));
  const pairs: Cells = { cells: [pair], perRow: true };
  const [used, codes] = drops ? yield* rankingDistinct(runner, pairs) : [undefined, pairs];
  const labels = yield* mapInSlices(used ?? { length: stride * slow.levels.length }, (_, k) => {
    const number = used?.[k] ?? k;
    const [ofFast, ofSlow] = [fast.levels[number % stride], slow.levels[Math.floor(number / stride)]];
    return isLexical ? ofSlow + separator + ofFast : ofFast + separator + ofSlow;
  });
  const { levels, newCodes } = yield* distinctLabels(labels, new Distinct(runner.check, 'interaction()'));
  return recoded(codes, newCodes, levels, 'factor');
}

export function factorsOf(call: Call, operands: readonly Value[]): Categories[] {
  const { context, node, runner } = call;
  if (!operands.some(({ perRow }) => perRow) || operands.some((operand) => widthOf(operand) > 1))
    throw call.fault(`expected columns within ${node.name}()`);
  commonShape(context.source, node, operands);
  return operands.map((x) => (isFactorValue(x) ? collated(runner, x) : asFactor(runner, x, 'factor')));
}

function interact(call: Call): Categories {
  const { context, node, runner } = call;
  const { isLearning, survey } = context.scope;
  const factors = factorsOf(call, call.unnamedRest('labels'));
  survey?.noteLevels(context, node, factors);
  // New rows and chunks are matched by label, so only the combinations that occur in them are needed.
  const drops = call.flag('drop', false) || !isLearning;
  const crossing: Crossing = {
    separator: call.has('sep') ? call.text('sep') : '.',
    isLexical: call.flag('lex.order', false),
    drops,
  };
  const count = factors.reduce((product, { levels }) => product * levels.length, 1);
  if (!drops && count > MAX_INTERACTION_LEVELS)
    throw call.fault(
      `expected at most ${MAX_INTERACTION_LEVELS} levels; got ${count}. With drop = TRUE, only those that occur count`,
      'ERR_TOO_LARGE',
    );
  const crossed = factors.reduceRight((later, earlier) => runner.compute(cross(runner, earlier, later, crossing)));
  const { cells, levels } = drops && factors.length === 1 ? runner.compute(droppingUnused(runner, crossed)) : crossed;
  return { type: 'factor', cells, perRow: true, levels, areAllUsed: drops };
}

export const interaction: Definition = { parameters: ['...', 'drop', 'sep', 'lex.order'], apply: interact };
