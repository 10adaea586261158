// Differentiates lazy columns by the rules of calculus. A derivative is a lazy column too, so it costs one native pass.
import { apply, basisColumns, constant, type LazyColumn, ONE, ZERO } from './columns.js';

/** Undefined stands for a derivative that is 0 in every row. */
export type Derivative = LazyColumn | undefined;

const HALF = constant(0.5);
/**
 * The step of central differences, as a fraction of `curvatureScale`. Rounding and truncation then cost about 1e-10.
 */
const BASIS_STEP = 1e-5;

const times = (a: LazyColumn, b: LazyColumn): LazyColumn => apply('*', a, b);
const over = (a: LazyColumn, b: LazyColumn): LazyColumn => apply('/', a, b);
const plus = (a: LazyColumn, b: LazyColumn): LazyColumn => apply('+', a, b);
const minus = (a: LazyColumn, b: LazyColumn): LazyColumn => apply('-', a, b);
const negative = (a: LazyColumn): LazyColumn => apply('negate', a);
const square = (a: LazyColumn): LazyColumn => times(a, a);
const overRoot = (a: LazyColumn): LazyColumn => over(ONE, apply('sqrt', a));
/** 1 where a > b, 0 where a < b, and 1/2 where they are equal. */
const isAbove = (a: LazyColumn, b: LazyColumn): LazyColumn => times(HALF, plus(ONE, apply('sign', minus(a, b))));
/** The product, which is 0 wherever `a` is, even if `b` is infinite or missing there. */
const timesUnlessZero = (a: LazyColumn, b: LazyColumn): LazyColumn =>
  apply('ifelse', apply('==', a, ZERO), ZERO, times(a, b));

type PartialDerivative = (result: LazyColumn, a: LazyColumn, b: LazyColumn) => LazyColumn;

/**
 * Each operation's partial derivatives, one for each operand. An operation that is not listed is piecewise constant.
 */
const PARTIALS: { readonly [Name in LazyColumn['operation']]?: readonly PartialDerivative[] } = {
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
  tanh: [(y) => minus(ONE, square(y))],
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

const BASES = ['polynomials', 'bSplines', 'naturalSplines'] as const;
/** Tests for missing values, which do not count as step functions. */
const PRESENCE_TESTS: readonly string[] = ['is.na', 'is.finite'];

/** The distance over which a basis curves: the spread of a polynomial's data, or the smallest gap between knots. */
function curvatureScale({ operation, table = [], number: width }: LazyColumn): number {
  if (operation === 'polynomials') return Math.sqrt(table[width + 1] / table[width]) / width;
  const knots = Array.from(table).slice(1);
  return Math.min(...knots.slice(1).map((knot, k) => knot - knots[k] || Number.POSITIVE_INFINITY));
}

/** Central differences, over a step that suits the basis whatever the scale of its argument. */
function basisSlopes(basis: LazyColumn, operation: (typeof BASES)[number]): LazyColumn[] {
  const {
    operands: [x],
    table = [],
    number: width,
  } = basis;
  // Where x is large, the step must be large enough for x + step to differ from x.
  const step = apply(
    'pmax',
    constant(BASIS_STEP * curvatureScale(basis)),
    times(apply('abs', x), constant(2 * Number.EPSILON)),
  );
  const [above, below] = [plus(x, step), minus(x, step)];
  const [high, low] = [above, below].map((at) => basisColumns(operation, at, table, width));
  const span = minus(above, below);
  return high.map((column, j) => over(minus(column, low[j]), span));
}

/** The derivatives of any columns with respect to one. */
export class Differentiator {
  /** Whether some column depends on that one through a step, such as a comparison or a rounding. */
  hasSteps = false;
  readonly #known = new Map<LazyColumn, Derivative>();
  readonly #bases = new Map<LazyColumn, LazyColumn[]>();

  /** @param rate The derivative of `variable` itself, which converts its unit. */
  constructor(variable: LazyColumn, rate: number = 1) {
    this.#known.set(variable, rate === 1 ? ONE : constant(rate));
  }

  /** The derivative of a column whose operands have already been differentiated. */
  #derive(column: LazyColumn): Derivative {
    const { operation, operands, number } = column;
    const inner = operands.map((operand) => this.#known.get(operand));
    if (inner.every((derivative) => derivative === undefined)) return undefined;
    const chained = (outer: LazyColumn, k: number): LazyColumn =>
      inner[k] === ONE ? outer : timesUnlessZero(inner[k] as LazyColumn, outer);
    const basis = BASES.find((name) => name === operation);
    if (basis !== undefined) {
      this.#bases.set(column, basisSlopes(column, basis));
      return inner[0];
    }
    if (operation === 'pick') return chained((this.#bases.get(operands[0]) as LazyColumn[])[number], 0);
    if (operation === 'ifelse') return apply('ifelse', operands[0], inner[1] ?? ZERO, inner[2] ?? ZERO);
    const partials = PARTIALS[operation];
    if (partials === undefined) {
      this.hasSteps ||= !PRESENCE_TESTS.includes(operation);
      return undefined;
    }
    return partials
      .flatMap((partial, k) => (inner[k] ? chained(partial(column, operands[0], operands[1]), k) : []))
      .reduce(plus);
  }

  /** The derivative of `root`. It uses an explicit stack, since a long sum would overflow the call stack. */
  of(root: LazyColumn): Derivative {
    const known = this.#known;
    const pending = [root];
    while (pending.length > 0) {
      const column = pending[pending.length - 1];
      const unknown = known.has(column) ? [] : column.operands.filter((operand) => !known.has(operand));
      pending.push(...unknown);
      if (unknown.length > 0) continue;
      pending.pop();
      if (!known.has(column)) known.set(column, this.#derive(column));
    }
    return known.get(root);
  }
}
