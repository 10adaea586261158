// Exact derivatives of a lazy column, by the chain rule in reverse: all of them together cost a few times its value.
import { apply, constant, type LazyColumn, ONE, ZERO } from '../../../formula/lazy/columns.js';
import type { Operation } from '../../../native/expression-kernels.js';

type Binary = (a: LazyColumn, b: LazyColumn) => LazyColumn;

const [plus, minus, times, over] = (['+', '-', '*', '/'] as const).map(
  (sign): Binary =>
    (a, b) =>
      apply(sign, a, b),
);
const negate = (x: LazyColumn): LazyColumn => apply('negate', x);
const square = (x: LazyColumn): LazyColumn => times(x, x);
const overRoot = (x: LazyColumn): LazyColumn => over(ONE, apply('sqrt', x));

/** A product for the chain rule, in which 0 times infinity or NaN is 0. So dose^h has its limit at a dose of 0. */
function chain(a: LazyColumn, b: LazyColumn): LazyColumn {
  if (a === ONE || b === ONE) return a === ONE ? b : a;
  return apply('timesOrZero', a, b);
}

function bySquareOrPower(x: LazyColumn, y: LazyColumn): LazyColumn {
  if (y.operation !== 'constant') return chain(y, apply('^', x, minus(y, ONE)));
  return chain(y, y.number === 2 ? x : apply('^', x, constant(y.number - 1)));
}

/** Gives the derivative of the value `f` by each operand. Operations that are flat between their jumps have no rule. */
type Rule = (f: LazyColumn, x: LazyColumn, y: LazyColumn) => readonly (LazyColumn | undefined)[];

const RULES: Partial<Record<Operation | 'pick', Rule>> = {
  negate: () => [constant(-1)],
  abs: (_, x) => [apply('sign', x)],
  sqrt: (f) => [over(constant(0.5), f)],
  exp: (f) => [f],
  expm1: (_, x) => [apply('exp', x)],
  log: (_, x) => [over(ONE, x)],
  log2: (_, x) => [over(constant(Math.LOG2E), x)],
  log10: (_, x) => [over(constant(Math.LOG10E), x)],
  log1p: (_, x) => [over(ONE, plus(ONE, x))],
  sin: (_, x) => [apply('cos', x)],
  cos: (_, x) => [negate(apply('sin', x))],
  tan: (f) => [plus(ONE, square(f))],
  asin: (_, x) => [overRoot(minus(ONE, square(x)))],
  acos: (_, x) => [negate(overRoot(minus(ONE, square(x))))],
  atan: (_, x) => [over(ONE, plus(ONE, square(x)))],
  sinh: (_, x) => [apply('cosh', x)],
  cosh: (_, x) => [apply('sinh', x)],
  tanh: (_, x) => [over(ONE, square(apply('cosh', x)))],
  asinh: (_, x) => [overRoot(plus(square(x), ONE))],
  acosh: (_, x) => [overRoot(minus(square(x), ONE))],
  atanh: (_, x) => [over(ONE, minus(ONE, square(x)))],
  '+': () => [ONE, ONE],
  '-': () => [ONE, constant(-1)],
  '*': (_, x, y) => [y, x],
  '/': (f, _, y) => [over(ONE, y), negate(over(f, y))],
  '^': (f, x, y) => [bySquareOrPower(x, y), chain(f, apply('log', x))],
  '%%': (_, x, y) => [ONE, negate(apply('%/%', x, y))],
  pmin: (_, x, y) => [apply('<=', x, y), apply('>', x, y)],
  pmax: (_, x, y) => [apply('>=', x, y), apply('<', x, y)],
  atan2: (_, y, x) => [x, negate(y)].map((part) => over(part, plus(square(x), square(y)))),
  logToBase: (f, x, base) => [over(ONE, x), negate(over(f, base))].map((part) => over(part, apply('log', base))),
  ifelse: (_, test) => [undefined, apply('!=', test, ZERO), apply('==', test, ZERO)],
};

/** The columns in topological order, operands first. It does not recurse, since a long sum makes a deep tree. */
function inOrder(root: LazyColumn): LazyColumn[] {
  const done = new Set<LazyColumn>();
  for (const pending = [root]; pending.length > 0; ) {
    const column = pending[pending.length - 1];
    const waiting = column.operands.filter((operand) => !done.has(operand));
    if (waiting.length > 0) pending.push(...waiting);
    else done.add(pending.pop() as LazyColumn);
  }
  return [...done];
}

/** The derivative of `value` by each of `parameters`, which are among the columns that it is made of. */
export function derivativesOf(value: LazyColumn, parameters: readonly LazyColumn[]): LazyColumn[] {
  const columns = inOrder(value);
  const varying = new Set(parameters);
  for (const column of columns) if (column.operands.some((operand) => varying.has(operand))) varying.add(column);

  const slopes = new Map([[value, ONE]]);
  for (const column of columns.reverse()) {
    const [slope, { operation, operands }] = [slopes.get(column), column];
    if (slope === undefined) continue;
    for (const [k, partial] of RULES[operation]?.(column, operands[0], operands[1]).entries() ?? []) {
      if (partial === undefined || !varying.has(operands[k])) continue;
      const [earlier, share] = [slopes.get(operands[k]), chain(slope, partial)];
      slopes.set(operands[k], earlier === undefined ? share : plus(earlier, share));
    }
  }
  return parameters.map((parameter) => slopes.get(parameter) ?? ZERO);
}
