import type { Call, Definition } from '../call.js';
import { apply, basisColumns, constant, NA } from '../lazy/columns.js';
import { MAX_BASIS_COLUMNS, MAX_DEGREE } from '../limits.js';
import type { Facts } from '../scope.js';
import { mapCells, type Numbers } from '../values.js';
import { evenlySpaced } from './sequences.js';

const CUBIC = 3;

const ascending = (a: number, b: number): number => a - b;

function givenBoundary(call: Call): number[] | undefined {
  if (!call.has('Boundary.knots')) return undefined;
  const boundary = call.finiteNumbers('Boundary.knots').sort(ascending);
  if (isInterval(boundary)) return boundary;
  throw call.mismatch('Boundary.knots', 'two distinct numbers');
}

function isInterval(ends: readonly number[]): boolean {
  return ends.length === 2 && ends[0] < ends[1] && Number.isFinite(ends[1] - ends[0]);
}

/** Missing outside the interval. */
function within(x: Numbers, [lower, upper]: readonly number[]): Numbers {
  return mapCells(x, (cell) =>
    apply('ifelse', apply('&', apply('>=', cell, constant(lower)), apply('<=', cell, constant(upper))), cell, NA),
  );
}

/** The least of x, its quantiles at `count` even steps, and the greatest. */
function spreadOver(call: Call, x: Numbers, count: number): number[] {
  if (count === 0) return call.sampler.tallies([x])[0].range();
  return call.sampler.quantiles(x, evenlySpaced(0, 1, count + 2)).values;
}

/** @param minColumns Those of the basis without inner knots. */
function learn(call: Call, x: Numbers, minColumns: number): Facts {
  const bounds = givenBoundary(call);
  const given = call.has('knots') ? call.finiteNumbers('knots') : undefined;
  const count = !given && call.has('df') ? Math.max(0, call.integer('df', 0, MAX_BASIS_COLUMNS) - minColumns) : 0;
  const inside = bounds && count > 0 ? within(x, bounds) : x;
  const spread = bounds && count === 0 ? bounds : spreadOver(call, inside, count);
  const boundary = bounds ?? [spread[0], spread[count + 1]];
  if (!isInterval(boundary)) throw call.mismatch('x', 'finite, with at least two distinct values', 'ERR_DATA');
  return { knots: (given ?? spread.slice(1, -1)).sort(ascending), boundary };
}

function splinesOf(
  call: Call,
  kind: 'bSplines' | 'naturalSplines',
  x: Numbers,
  degree: number,
  minColumns: number,
): Numbers {
  const facts = call.remember((unrecorded) => learn(unrecorded, x, minColumns));
  const [knots, boundary] = [call.fact(facts, 'knots'), call.fact(facts, 'boundary', 2)];
  const [lower, upper] = boundary;
  if (knots.length + minColumns > MAX_BASIS_COLUMNS)
    throw call.fault(`expected at most ${MAX_BASIS_COLUMNS} columns in ${call.node.name}()`, 'ERR_TOO_LARGE');
  if (!(lower < upper) || !knots.every((knot, i) => knot >= (knots[i - 1] ?? lower) && knot <= upper))
    throw call.fault(
      `expected the knots of ${call.node.name}() to lie from ${lower} to ${upper}; widen Boundary.knots`,
      'ERR_DATA',
    );
  if (kind === 'naturalSplines' && knots.at(-1) === upper)
    throw call.fault(`expected the knots of ns() to lie below the upper boundary, ${upper}; ask for fewer`, 'ERR_DATA');
  const cells = basisColumns(kind, x.cells[0], [degree, lower, ...knots, upper], knots.length + minColumns);
  return { type: 'numeric', cells, perRow: true, columns: cells.map((_, j) => String(j + 1)) };
}

function applyBs(call: Call): Numbers {
  const x = call.column('x');
  const degree = call.has('degree') ? call.integer('degree', 1, MAX_DEGREE) : CUBIC;
  return splinesOf(call, 'bSplines', x, degree, degree + Number(call.flag('intercept', false)));
}

function applyNs(call: Call): Numbers {
  return splinesOf(call, 'naturalSplines', call.column('x'), CUBIC, 1 + Number(call.flag('intercept', false)));
}

export const bs: Definition = {
  parameters: ['x', 'df', 'knots', 'degree', 'intercept', 'Boundary.knots'],
  apply: applyBs,
};
export const ns: Definition = { parameters: ['x', 'df', 'knots', 'intercept', 'Boundary.knots'], apply: applyNs };
