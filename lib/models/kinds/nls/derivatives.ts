// Exact derivatives of a lazy column, by the chain rule in reverse: all of them together cost a few times its value.
import { apply, constant, type LazyColumn, ONE, ZERO } from '../../../formula/lazy/columns.js';
import { minus, PARTIALS, type Partials, plus } from '../../../formula/lazy/partials.js';

/** A product for the chain rule, in which 0 times infinity or NaN is 0. So dose^h has its limit at a dose of 0. */
function chain(a: LazyColumn, b: LazyColumn): LazyColumn {
  if (a === ONE || b === ONE) return a === ONE ? b : a;
  return apply('timesOrZero', a, b);
}

/** The derivative of x^y by x. */
function powerByBase(x: LazyColumn, y: LazyColumn): LazyColumn {
  if (y.operation !== 'constant') return chain(y, apply('^', x, minus(y, ONE)));
  return chain(y, y.number === 2 ? x : apply('^', x, constant(y.number - 1)));
}

/** A curve's powers are computed at every step, so they take fewer operations. At a tie, one operand has the slope. */
const RULES: Partials = {
  ...PARTIALS,
  '^': [(_, x, y) => powerByBase(x, y), (f, x) => chain(f, apply('log', x))],
  pmin: [(_, x, y) => apply('<=', x, y), (_, x, y) => apply('>', x, y)],
  pmax: [(_, x, y) => apply('>=', x, y), (_, x, y) => apply('<', x, y)],
  ifelse: [undefined, (_, test) => apply('!=', test, ZERO), (_, test) => apply('==', test, ZERO)],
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
    for (const [k, partial] of RULES[operation]?.entries() ?? []) {
      if (partial === undefined || !varying.has(operands[k])) continue;
      const [earlier, share] = [slopes.get(operands[k]), chain(slope, partial(column, operands[0], operands[1]))];
      slopes.set(operands[k], earlier === undefined ? share : plus(earlier, share));
    }
  }
  return parameters.map((parameter) => slopes.get(parameter) ?? ZERO);
}
