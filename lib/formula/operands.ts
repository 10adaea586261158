import { describe } from '../checks/describe.js';
import { rowName } from '../data/chunk-check.js';
import { neighbourOf, numberToText } from '../data/number-text.js';
import { mapInSlices } from '../data/slices.js';
import { spellingHint } from '../data/spelling.js';
import { areTruths, truthFromText } from '../data/truth-text.js';
import type { Steps } from '../native/steps.js';
import type { Context } from './call.js';
import { collated, findUnseen, positionsIn, recoded } from './categories.js';
import { constantsOf } from './lazy/fetch.js';
import type { Runner } from './lazy/runner.js';
import { excerpt, type Span } from './syntax/source.js';
import type { Node } from './syntax/tree.js';
import { describeNoNumbers, readAsNumbers } from './text-numbers.js';
import { type Categories, isNumbers, isSingle, LOGICAL_LEVELS, type Numbers, type Value } from './values.js';

/** What becomes of a row with a level that the model has not seen. */
export const UNSEEN_POLICIES = ['error', 'missing'] as const;
export type UnseenPolicy = (typeof UNSEEN_POLICIES)[number];

/** @param what The operator or function that needs them. */
export function requireNumbers({ source, scope }: Context, at: Span, what: string, value: Value): Numbers {
  const numbers = readAsNumbers(scope, value);
  if (numbers !== undefined) return numbers;
  throw source.fault(at, `expected numbers for ${what}; got ${describeNoNumbers(scope.runner, value)}`, 'ERR_DATA');
}

/** The element of a constant that is one number, and otherwise NaN. */
export function singleNumber(runner: Runner, value: Value): number {
  return isNumbers(value) && isSingle(value) ? constantsOf(runner, value)[0] : Number.NaN;
}

/** A computed fraction, such as a logarithm, as numberToText writes it. */
const LONG_FRACTION = /^-?\d{1,6}\.\d{9,}(?:e-\d+)?$/;

/** An integer of 16 digits or more, in full as a bigint's label has it, or with the exponent of a number's. */
const LONG_INTEGER = /^-?(?:\d{16,21}|\d(?:\.\d+)?e\+(?:1[5-9]|20))$/;

/**
 * Other labels that may mean the same number. The last bit of log() and similar functions differs between systems,
 * which can change the 15th digit of a long fraction. A long integer may come as a number or as a bigint.
 */
function otherSpellings(label: string): string[] {
  const value = Number(label);
  if (LONG_FRACTION.test(label)) return [neighbourOf(value, -1), neighbourOf(value, 1)];
  const spellings = LONG_INTEGER.test(label) && Number.isInteger(value) ? [numberToText(value), value.toFixed()] : [];
  return spellings.includes(label) && Number(spellings[0]) === value ? spellings : [];
}

/** A boolean's label as `levels` spell it, where they are a file's words for true and false, such as 'true' and 'false'. */
function truthSpellings(label: string, levels: readonly string[]): string[] {
  if (!LOGICAL_LEVELS.includes(label) || !areTruths(levels)) return [];
  const spellings = levels.filter((level) => truthFromText(level) === truthFromText(label));
  return spellings.length === 1 ? spellings : [];
}

/** Where each label is among `levels`, or NaN. */
function* fittedPositions(levels: readonly string[], labels: readonly string[]): Steps<number[]> {
  const positions = yield* positionsIn(levels, labels);
  if (!positions.includes(Number.NaN)) return positions;
  const others = yield* mapInSlices(labels, (label, code) =>
    Number.isNaN(positions[code]) ? [...otherSpellings(label), ...truthSpellings(label, levels)] : [],
  );
  const positionsOf = function* (k: number): Steps<number[]> {
    return yield* positionsIn(levels, yield* mapInSlices(labels, (label, code) => others[code][k] ?? label));
  };
  const [first, second] = [yield* positionsOf(0), yield* positionsOf(1)];
  return yield* mapInSlices(first, (position, code) => (Number.isNaN(position) ? second[code] : position));
}

/** Recodes `x`, the value of `expression` for new rows, to the levels that the model was fitted with. */
export function* underFittedLevels(
  runner: Runner,
  expression: string,
  x: Categories,
  levels: readonly string[],
  unseen: UnseenPolicy = 'error',
): Steps<Categories> {
  const positions = yield* fittedPositions(levels, x.levels);
  const found = unseen === 'missing' ? undefined : yield* findUnseen(runner, x, positions);
  if (found === undefined) return recoded(x, positions, levels, x.type);
  const [level, row] = found;
  const shown = levels.slice(0, 10).map(describe).join(', ') + (levels.length > 10 ? ', …' : '');
  const hint = spellingHint(levels, level) ?? ". To predict NaN for such rows, set unseen to 'missing'";
  throw runner.check.error(
    'ERR_DATA',
    `expected ${excerpt(expression)} to have levels that the model was fitted with (${shown}); got ${describe(level)} in ${rowName(runner.check, row)}${hint}`,
  );
}

/** `x` under the levels that it had when the model was fitted, for an expression that depends on their positions. */
export function withRememberedLevels(context: Context, node: Node, x: Categories): Categories {
  const { source, scope } = context;
  const { runner, survey } = scope;
  const text = source.textOf(node);
  // For a comparison, the caller has already noted the levels of both sides.
  if (node.kind === 'call') survey?.noteLevels(context, node, [x]);
  const own = scope.isLearning ? collated(runner, x) : x;
  const { levels = [] } = scope.facts(text, () => ({ levels: survey?.allLevels(context, node) ?? own.levels }));
  if (levels === own.levels) return own;
  const unseen = scope.isLearning ? 'missing' : scope.unseen;
  return runner.compute(underFittedLevels(runner, text, own, levels, unseen), x.perRow);
}
