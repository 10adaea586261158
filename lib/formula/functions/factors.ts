import { describe } from '../../checks/describe.js';
import { suggestion } from '../../checks/nearest.js';
import { usedLevels } from '../../data/levels.js';
import type { Call, Definitions } from '../call.js';
import { rememberedLevels } from '../operands.js';
import {
  asCategories,
  type Categories,
  isFactorValue,
  isNumbers,
  positionsIn,
  recode,
  textsOf,
  type Value,
  withLevels,
} from '../values.js';

export function labelsOf(call: Call, name: string, value: Value = call.constant(name)): string[] {
  const labels = textsOf(asCategories(value));
  if (labels.every((label) => label !== undefined)) return labels;
  throw call.mismatch(name, 'without NA');
}

/** Renames the levels. Those that share a label become one. */
export function relabelled(x: Categories, labels: readonly string[]): Categories {
  const levels = [...new Set(labels)];
  return { ...x, codes: recode(x.codes, positionsIn(levels, labels)), levels };
}

function withoutUnusedLevels(x: Categories, type: Categories['type']): Categories {
  const levels = usedLevels(x);
  return levels === x.levels ? { ...x, type } : withLevels(x, levels, type);
}

function givenLevels(call: Call): string[] {
  const levels = labelsOf(call, 'levels');
  if (new Set(levels).size < levels.length) throw call.mismatch('levels', 'distinct');
  return levels;
}

function factor(call: Call, isAlwaysOrdered: boolean): Categories {
  const x = asCategories(call.vector('x'));
  const type = isAlwaysOrdered || call.flag('ordered', x.type === 'ordered') ? 'ordered' : 'factor';
  const plain = call.has('levels') ? withLevels(x, givenLevels(call), type) : withoutUnusedLevels(x, type);
  if (!call.has('labels')) return plain;

  // Labels go by position, which new rows cannot tell by themselves.
  const levels = call.has('levels') ? plain.levels : rememberedLevels(call.context, call.node, plain);
  const labels = labelsOf(call, 'labels');
  if (labels.length !== levels.length && labels.length !== 1)
    throw call.mismatch('labels', `one label for each of the ${levels.length} levels`, 'ERR_DATA');
  const fullLabels = labels.length === levels.length ? labels : levels.map((_, i) => `${labels[0]}${i + 1}`);
  return relabelled(withLevels(plain, levels, type), fullLabels);
}

function asFactor(call: Call, type: 'factor' | 'ordered'): Categories {
  const x = call.vector('x');
  if (x.type === 'ordered' || x.type === type) return x;
  return withoutUnusedLevels(asCategories(x), type);
}

function relevel(call: Call): Categories {
  const given = call.vector('x');
  if (isNumbers(given) || given.type === 'ordered')
    throw call.mismatch('x', 'text or a factor without an order', 'ERR_DATA');
  const x = isFactorValue(given) ? given : withoutUnusedLevels(given, 'factor');
  const { isLearning, survey } = call.context.scope;
  // New rows are matched by label, and need not hold the reference level.
  if (!isLearning && survey === undefined) return x;
  const ref = call.constant('ref');
  // Nor need a chunk of a stream; the order is settled at its end.
  survey?.noteLevels(call.context, call.node, [x]);
  if (!isLearning) return x;

  const labels = isNumbers(ref) ? [x.levels[call.integer('ref', 1, x.levels.length) - 1]] : labelsOf(call, 'ref', ref);
  if (labels.length !== 1) throw call.mismatch('ref', 'one level');
  const [first] = labels;
  if (!x.levels.includes(first))
    throw call.fault(`${describe(first)} is not a level${suggestion(first, x.levels)}`, 'ERR_DATA');
  return withLevels(x, [first, ...x.levels.filter((level) => level !== first)], 'factor');
}

function droplevels(call: Call): Categories {
  const x = call.vector('x');
  if (isNumbers(x)) throw call.mismatch('x', 'a factor', 'ERR_DATA');
  return withoutUnusedLevels(x, x.type === 'ordered' ? 'ordered' : 'factor');
}

const refused = ['exclude', 'nmax'];

export const FACTORS: Definitions = {
  factor: {
    parameters: ['x', 'levels', 'labels', 'exclude', 'ordered', 'nmax'],
    refused,
    apply: (call) => factor(call, false),
  },
  ordered: { parameters: ['x', 'levels', 'labels', 'exclude', 'nmax'], refused, apply: (call) => factor(call, true) },
  'as.factor': { parameters: ['x'], apply: (call) => asFactor(call, 'factor') },
  'as.ordered': { parameters: ['x'], apply: (call) => asFactor(call, 'ordered') },
  relevel: { parameters: ['x', 'ref'], apply: relevel },
  droplevels: { parameters: ['x', 'exclude'], refused, apply: droplevels },
};
