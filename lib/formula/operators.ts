import type { Context } from './call.js';
import { sequence } from './functions/sequences.js';
import { combine, ranksIn, rememberedLevels, requireNumbers } from './operands.js';
import type { Source, Span } from './syntax/source.js';
import type { ChainNode, Link, UnaryNode } from './syntax/tree.js';
import {
  asCategories,
  type Categories,
  isNumbers,
  jointLevels,
  lookUp,
  mapNumbers,
  type Numbers,
  textsOf,
  type Value,
} from './values.js';

type Operation = (x: number, y: number) => number;

/** Takes the sign of the divisor. */
function modulo(x: number, y: number): number {
  const remainder = x % y;
  return remainder !== 0 && remainder < 0 !== y < 0 ? remainder + y : remainder + 0;
}

/** Agrees with `modulo` even where x / y rounds up to a whole number. */
function quotient(x: number, y: number): number {
  if (!Number.isFinite(x / y)) return x / y;
  if (!Number.isFinite(y)) return x !== 0 && x < 0 !== y < 0 ? -1 : 0;
  return Math.round((x - modulo(x, y)) / y);
}

export function power(x: number, y: number): number {
  if (y === 2) return x * x;
  return x === 1 ? 1 : x ** y;
}

const ARITHMETIC: Readonly<Record<string, Operation>> = {
  '+': (x, y) => x + y,
  '-': (x, y) => x - y,
  '*': (x, y) => x * y,
  '/': (x, y) => x / y,
  '^': power,
  '%%': modulo,
  '%/%': quotient,
};

/** The truth of a comparison, which is unknown where either side is missing. */
export function known(x: number, y: number, truth: boolean): number {
  return Number.isNaN(x) || Number.isNaN(y) ? Number.NaN : Number(truth);
}

const COMPARISONS: Readonly<Record<string, Operation>> = {
  '==': (x, y) => known(x, y, x === y),
  '!=': (x, y) => known(x, y, x !== y),
  '<': (x, y) => known(x, y, x < y),
  '<=': (x, y) => known(x, y, x <= y),
  '>': (x, y) => known(x, y, x > y),
  '>=': (x, y) => known(x, y, x >= y),
};

/** NA & FALSE is FALSE, and NA | TRUE is TRUE. */
const LOGIC: Readonly<Record<string, Operation>> = {
  '&': (x, y) => (x === 0 || y === 0 ? 0 : known(x, y, true)),
  '|': (x, y) => (Math.abs(x) > 0 || Math.abs(y) > 0 ? 1 : known(x, y, false)),
};

function categoriesOf(source: Source, at: Span, value: Value): Categories {
  if (isNumbers(value) && value.columns !== undefined) throw source.fault(at, 'a matrix cannot be compared with text');
  return asCategories(value);
}

/** The order in which the labels of two operands compare. */
function orderOf(
  context: Context,
  node: ChainNode,
  { operator, at }: Link,
  left: Value,
  right: Value,
): readonly string[] | undefined {
  const { source, scope } = context;
  if (operator === '==' || operator === '!=') return undefined;
  if (left.type === 'factor' || right.type === 'factor')
    throw source.fault(at, `expected an ordered factor for '${operator}'; got one without an order`, 'ERR_DATA');
  if (left.type === 'ordered' && right.type === 'ordered' && scope.isLearning) {
    if (left.levels.length !== right.levels.length || left.levels.some((level, i) => level !== right.levels[i]))
      throw source.fault(at, `expected the same levels on both sides of '${operator}'`, 'ERR_DATA');
  }
  let order: readonly string[] | undefined;
  for (const side of [left, right]) if (side.type === 'ordered') order = rememberedLevels(context, node, side);
  return order;
}

function compare(context: Context, node: ChainNode, link: Link, left: Value, right: Value): Numbers {
  const { source } = context;
  const operation = COMPARISONS[link.operator];
  if (isNumbers(left) && isNumbers(right)) return combine(source, link.at, left, right, operation, 'logical');
  const [a, b] = [categoriesOf(source, link.at, left), categoriesOf(source, link.at, right)];
  const order = orderOf(context, node, link, left, right) ?? jointLevels(a, b);
  return combine(source, link.at, ranksIn(order, a), ranksIn(order, b), operation, 'logical');
}

/** x %in% set. A missing value matches a missing one. */
function isAmong(source: Source, { operand, at }: Link, x: Value, set: Value): Numbers {
  if (set.perRow) throw source.fault(operand, "expected constants after '%in%', such as c(1, 2); got a column");
  if (isNumbers(x) && x.columns !== undefined) throw source.fault(at, "expected a vector before '%in%'; got a matrix");
  if (isNumbers(x) && isNumbers(set)) {
    const members = new Set(set.values);
    return mapNumbers(x, (value) => Number(members.has(value)), 'logical');
  }
  const members = new Set(textsOf(asCategories(set)));
  const categories = asCategories(x);
  const truths = categories.levels.map((level) => Number(members.has(level)));
  return lookUp(categories, truths, 'logical', Number(members.has(undefined)));
}

function range(source: Source, at: Span, left: Value, right: Value): Numbers {
  const [from, to] = [left, right].map((end) => {
    if (isNumbers(end) && !end.perRow && end.values.length === 1 && Number.isFinite(end.values[0]))
      return end.values[0];
    throw source.fault(at, "within a function, ':' needs a single number on each side, as in 1:3");
  });
  return sequence(source, at, from, to, to < from ? -1 : 1);
}

export function applyBinary(context: Context, node: ChainNode, link: Link, left: Value, right: Value): Value {
  const { source } = context;
  const { operator, at } = link;
  if (operator === '%in%') return isAmong(source, link, left, right);
  if (operator === ':') return range(source, at, left, right);
  if (operator in COMPARISONS) return compare(context, node, link, left, right);
  const a = requireNumbers(source, { start: node.start, end: at.end }, `'${operator}'`, left);
  const b = requireNumbers(source, link.operand, `'${operator}'`, right);
  if (operator in LOGIC) return combine(source, at, a, b, LOGIC[operator], 'logical');
  return combine(source, at, a, b, ARITHMETIC[operator]);
}

export function applyUnary({ source }: Context, { operator, operand }: UnaryNode, value: Value): Value {
  const x = requireNumbers(source, operand, `'${operator}'`, value);
  if (operator === '!') return mapNumbers(x, (truth) => known(truth, 0, truth === 0), 'logical');
  return operator === '-' ? mapNumbers(x, (number) => -number) : { ...x, type: 'numeric' };
}
