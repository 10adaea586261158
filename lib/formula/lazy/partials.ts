// The rules of calculus for each operation on lazy columns.
import { apply, constant, type LazyColumn, ONE, ZERO } from './columns.js';

const HALF = constant(0.5);

export const times = (a: LazyColumn, b: LazyColumn): LazyColumn => apply('*', a, b);
export const over = (a: LazyColumn, b: LazyColumn): LazyColumn => apply('/', a, b);
export const plus = (a: LazyColumn, b: LazyColumn): LazyColumn => apply('+', a, b);
export const minus = (a: LazyColumn, b: LazyColumn): LazyColumn => apply('-', a, b);
const negative = (a: LazyColumn): LazyColumn => apply('negate', a);
const square = (a: LazyColumn): LazyColumn => times(a, a);
const overRoot = (a: LazyColumn): LazyColumn => over(ONE, apply('sqrt', a));
/** 1 where a > b, 0 where a < b, and 1/2 where they are equal. */
const isAbove = (a: LazyColumn, b: LazyColumn): LazyColumn => times(HALF, plus(ONE, apply('sign', minus(a, b))));
/** The product, which is 0 wherever `a` is, even if `b` is infinite or missing there. */
export const timesUnlessZero = (a: LazyColumn, b: LazyColumn): LazyColumn =>
  apply('ifelse', apply('==', a, ZERO), ZERO, times(a, b));

/** The derivative of an operation's `result` by one of its operands, which are `a` and `b`. */
type PartialDerivative = (result: LazyColumn, a: LazyColumn, b: LazyColumn) => LazyColumn;

export type Partials = { readonly [Name in LazyColumn['operation']]?: readonly (PartialDerivative | undefined)[] };

/**
 * Each operation's partial derivatives, one for each operand. An operation that is not listed is piecewise constant.
 */
export const PARTIALS: Partials = {
  negate: [() => constant(-1)],
  abs: [(_, x) => apply('sign', x)],
  sqrt: [(y) => over(HALF, y)],
  exp: [(y) => y],
  expm1: [(_, x) => apply('exp', x)],
  log: [(_, x) => over(ONE, x)],
  log2: [(_, x) => over(constant(Math.LOG2E), x)],
  log10: [(_, x) => over(constant(Math.LOG10E), x)],
  log1p: [(_, x) => over(ONE, plus(ONE, x))],
  sin: [(_, x) => apply('cos', x)],
  cos: [(_, x) => negative(apply('sin', x))],
  tan: [(y) => plus(ONE, square(y))],
  asin: [(_, x) => overRoot(minus(ONE, square(x)))],
  acos: [(_, x) => negative(overRoot(minus(ONE, square(x))))],
  atan: [(_, x) => over(ONE, plus(ONE, square(x)))],
  sinh: [(_, x) => apply('cosh', x)],
  cosh: [(_, x) => apply('sinh', x)],
  tanh: [(_, x) => over(ONE, square(apply('cosh', x)))],
  asinh: [(_, x) => overRoot(plus(square(x), ONE))],
  acosh: [(_, x) => overRoot(minus(square(x), ONE))],
  atanh: [(_, x) => over(ONE, minus(ONE, square(x)))],
  '+': [() => ONE, () => ONE],
  '-': [() => ONE, () => constant(-1)],
  '*': [(_, _a, b) => b, (_, a) => a],
  '/': [(_, _a, b) => over(ONE, b), (y, _a, b) => negative(over(y, b))],
  '^': [(_, a, b) => timesUnlessZero(b, apply('^', a, minus(b, ONE))), (y, a) => timesUnlessZero(y, apply('log', a))],
  '%%': [() => ONE, (_, a, b) => negative(apply('%/%', a, b))],
  pmin: [(_, a, b) => isAbove(b, a), (_, a, b) => isAbove(a, b)],
  pmax: [(_, a, b) => isAbove(a, b), (_, a, b) => isAbove(b, a)],
  atan2: [(_, a, b) => over(b, plus(square(a), square(b))), (_, a, b) => negative(over(a, plus(square(a), square(b))))],
  logToBase: [
    (_, x, base) => over(ONE, times(x, apply('log', base))),
    (y, _x, base) => negative(over(y, times(base, apply('log', base)))),
  ],
};
