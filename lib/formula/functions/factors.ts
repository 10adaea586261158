import { describe } from '../../checks/describe.js';
import { suggestion } from '../../checks/nearest.js';
import { Distinct, distinctLabels } from '../../data/levels.js';
import type { Call, Definitions } from '../call.js';
import { asCategories, asFactor, recoded, textsOf, withLevels } from '../categories.js';
import { withRememberedLevels } from '../operands.js';
import { type Categories, isFactorValue, isNumbers, type Value } from '../values.js';
import { C } from './contrast-call.js';
import { interaction } from './interaction.js';

export function labelsOf(call: Call, name: string, value: Value = call.constant(name)): string[] {
  const labels = textsOf(call.runner, value);
  if (labels.every((label) => label !== undefined)) return labels;
  throw call.mismatch(name, 'without NA');
}

/** Renames the levels. Those that share a label become one. */
export function relabelled({ runner }: Call, x: Categories, labels: readonly string[]): Categories {
  const { levels, newCodes } = runner.compute(distinctLabels(labels, new Distinct(runner.check)), x.perRow);
  return recoded(x, newCodes, levels, x.type);
}

function givenLevels(call: Call): string[] {
  const levels = labelsOf(call, 'levels');
  if (new Set(levels).size < levels.length) throw call.mismatch('levels', 'distinct');
  return levels;
}

function factor(call: Call, isAlwaysOrdered: boolean): Categories {
  const { context, node, runner } = call;
  const x = call.vector('x', 'labels');
  const type = isAlwaysOrdered || call.flag('ordered', x.type === 'ordered') ? 'ordered' : 'factor';
  const plain = call.has('levels')
    ? withLevels(runner, asCategories(runner, x), givenLevels(call), type)
    : asFactor(runner, x, type);
  if (!call.has('labels')) return plain;

  // Labels are assigned by position, so new rows need the levels that the fit had.
  const placed = call.has('levels') ? plain : withRememberedLevels(context, node, plain);
  const { levels } = placed;
  const labels = labelsOf(call, 'labels');
  if (labels.length !== levels.length && labels.length !== 1)
    throw call.mismatch('labels', `one label for each of the ${levels.length} levels`, 'ERR_DATA');
  const fullLabels = labels.length === levels.length ? labels : levels.map((_, i) => `${labels[0]}${i + 1}`);
  return relabelled(call, placed, fullLabels);
}

function coerce(call: Call, type: 'factor' | 'ordered'): Categories {
  const x = call.vector('x', 'labels');
  if (x.type === 'ordered' || x.type === type) return x;
  return asFactor(call.runner, x, type);
}

function relevel(call: Call): Categories {
  const given = call.vector('x');
  if (isNumbers(given) || given.type === 'ordered')
    throw call.mismatch('x', 'text or a factor without an order', 'ERR_DATA');
  const x = isFactorValue(given) ? given : asFactor(call.runner, given, 'factor');
  const { isLearning, survey } = call.context.scope;
  // New rows are matched by label, and need not hold the reference level.
  if (!isLearning && survey === undefined) return x;
  const ref = call.constant('ref');
  // A chunk of a stream may lack the reference level too. The levels are ordered after the last chunk.
  survey?.noteLevels(call.context, call.node, [x]);
  if (!isLearning) return x;

  const labels = isNumbers(ref) ? [x.levels[call.integer('ref', 1, x.levels.length) - 1]] : labelsOf(call, 'ref', ref);
  if (labels.length !== 1) throw call.mismatch('ref', 'one level');
  const [first] = labels;
  if (!x.levels.includes(first))
    throw call.fault(`${describe(first)} is not a level${suggestion(first, x.levels)}`, 'ERR_DATA');
  return withLevels(call.runner, x, [first, ...x.levels.filter((level) => level !== first)], 'factor');
}

function droplevels(call: Call): Categories {
  const x = call.vector('x');
  if (isNumbers(x)) throw call.mismatch('x', 'a factor', 'ERR_DATA');
  return asFactor(call.runner, x, x.type === 'ordered' ? 'ordered' : 'factor');
}

const refused = ['exclude', 'nmax'];

/** The functions whose result can depend on the order of a factor's levels. */
export const FACTORS: Definitions = {
  C,
  interaction,
  factor: {
    parameters: ['x', 'levels', 'labels', 'exclude', 'ordered', 'nmax'],
    refused,
    apply: (call) => factor(call, false),
  },
  ordered: { parameters: ['x', 'levels', 'labels', 'exclude', 'nmax'], refused, apply: (call) => factor(call, true) },
  'as.factor': { parameters: ['x'], apply: (call) => coerce(call, 'factor') },
  'as.ordered': { parameters: ['x'], apply: (call) => coerce(call, 'ordered') },
  relevel: { parameters: ['x', 'ref'], apply: relevel },
  droplevels: { parameters: ['x', 'exclude'], refused, apply: droplevels },
};
