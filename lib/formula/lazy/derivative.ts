// Differentiates lazy columns by the rules of calculus. A derivative is a lazy column too, so it costs one native pass.
import { apply, basisColumns, constant, type LazyColumn, ONE, ZERO } from './columns.js';
import { minus, over, PARTIALS, plus, times, timesUnlessZero } from './partials.js';

/** Undefined stands for a derivative that is 0 in every row. */
export type Derivative = LazyColumn | undefined;

/**
 * The step of central differences, as a fraction of `curvatureScale`. Rounding and truncation then cost about 1e-10.
 */
const BASIS_STEP = 1e-5;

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
      .flatMap((partial, k) => (partial && inner[k] ? chained(partial(column, operands[0], operands[1]), k) : []))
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
