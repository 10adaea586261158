import { requireExact } from '../data/long-integers.js';
import { COMPARISONS, calculate } from './arithmetic.js';
import type { Context } from './call.js';
import { asCategories } from './categories.js';
import { compareValues, isAmong } from './comparisons.js';
import { alignDates, dateArithmetic, warnOfDayCounts } from './dates/operators.js';
import { sequence } from './functions/sequences.js';
import { apply, ZERO } from './lazy/columns.js';
import { requireNumbers, singleNumber } from './operands.js';
import type { Span } from './syntax/source.js';
import type { ChainNode, Link, UnaryNode } from './syntax/tree.js';
import { isEquality } from './text-comparisons.js';
import { isNumbers, mapCells, type Numbers, type Value } from './values.js';

function range({ source, scope }: Context, at: Span, left: Value, right: Value): Numbers {
  const [from, to] = [left, right].map((end) => {
    const number = singleNumber(scope.runner, end);
    if (Number.isFinite(number)) return number;
    throw source.fault(at, "within a function, ':' needs a single number on each side, as in 1:3");
  });
  return sequence(source, at, from, to, to < from ? -1 : 1);
}

/** Compares long integers with text by their exact digits. Any other use requires that a double holds them exactly. */
function withExactIntegers({ scope: { runner } }: Context, { operator }: Link, operands: readonly Value[]): Value[] {
  const isByLabel = isEquality(operator) && !operands.every(isNumbers);
  return operands.map((x) => {
    if (!isNumbers(x) || x.long === undefined) return x;
    if (isByLabel) return asCategories(runner, x);
    requireExact(runner.check, x.long);
    return x;
  });
}

function compare(context: Context, node: ChainNode, link: Link, operands: readonly Value[]): Value {
  warnOfDayCounts(context, node, operands);
  const [left, right] = alignDates(context.scope, operands)?.times ?? operands;
  return (link.operator === '%in%' ? isAmong : compareValues)(context, node, link, left, right);
}

export function applyBinary(context: Context, node: ChainNode, link: Link, first: Value, second: Value): Value {
  const { source } = context;
  const { operator, at } = link;
  if (operator === '||') throw source.fault(at, "'||' is not supported; use '|' within I()");
  const [left, right] = withExactIntegers(context, link, [first, second]);
  if (operator === '%in%' || COMPARISONS.includes(operator)) return compare(context, node, link, [left, right]);
  if (operator === ':') return range(context, at, left, right);
  const ofDates = dateArithmetic(context, link, left, right);
  if (ofDates !== undefined) return ofDates;
  const a = requireNumbers(context, { start: node.start, end: at.end }, `'${operator}'`, left);
  const b = requireNumbers(context, link.operand, `'${operator}'`, right);
  return calculate(source, at, operator, a, b);
}

export function applyUnary(context: Context, { operator, operand }: UnaryNode, value: Value): Value {
  const x = requireNumbers(context, operand, `'${operator}'`, value);
  if (operator === '!') return mapCells(x, (truth) => apply('==', truth, ZERO), 'logical');
  return operator === '-' ? mapCells(x, (cell) => apply('negate', cell)) : { ...x, type: 'numeric' };
}
