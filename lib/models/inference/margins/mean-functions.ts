// Marginal means as linear functions of the coefficients. A term is averaged over its own axes alone, so the grid of all
// the factors' levels is never built.

import type { Check } from '../../../checks/check.js';
import type { Table } from '../../../data/table.js';
import { sumRows } from '../../../design/design.js';
import { DataColumns } from '../../../formula/data-columns.js';
import { designOfTerms, HeldScope, heldAt, type VariableValue } from '../../../formula/grid/held-scope.js';
import { stored, ZERO } from '../../../formula/lazy/columns.js';
import { memoryOf, recallOffset, recallVariable } from '../../../formula/new-rows.js';
import type { Schema } from '../../../formula/schema.js';
import { allocateIndices, newLayout } from '../../../matrix/storage.js';
import type { Steps } from '../../../native/steps.js';
import type { Strided } from '../../../native/strided.js';
import type { Estimates } from '../../core/estimates.js';
import { listSome } from '../../core/wording.js';
import type { Axis } from './axes.js';

const MAX_MEANS = 100_000;
/** The limit on means times coefficients. */
const MAX_CELLS = 100_000_000;
/** The limit on the rows of the grid that one term is averaged over. */
const MAX_GRID_ROWS = 10_000_000;

export interface MeanFunctions {
  /** A row for each mean, and a column for each coefficient. */
  readonly l: Strided;
  /** What the formula's offsets add to each mean. */
  readonly offsets: Float64Array;
}

/** Terms and offsets, by their positions, that vary along the same axes. */
interface Group {
  readonly axes: Set<Axis>;
  readonly terms: number[];
  readonly offsets: number[];
}

export function cellCount(axes: readonly Axis[]): number {
  return axes.reduce((cells, { count }) => cells * count, 1);
}

/** Where a cell lies along each axis. The first varies fastest. */
export function positionsOf(axes: readonly Axis[], cell: number): number[] {
  let stride = 1;
  return axes.map(({ count }) => {
    const position = Math.floor(cell / stride) % count;
    stride *= count;
    return position;
  });
}

/** The axes that each of the schema's terms depends on. */
function axesOfTerms({ variables, terms }: Schema, axes: readonly Axis[]): Axis[][] {
  const ofVariable = variables.map((): Axis[] => []);
  for (const axis of axes) for (const v of axis.use.variables) ofVariable[v].push(axis);
  return terms.map((term) => [...new Set(term.flatMap(({ variable }) => ofVariable[variable]))]);
}

function groupsOf(schema: Schema, axes: readonly Axis[], offsets: readonly number[]): Group[] {
  const groups = new Map<string, Group>();
  const groupFor = (own: readonly Axis[]): Group => {
    const key = JSON.stringify(own.flatMap(({ use, count }) => (count > 1 ? use.name : [])).sort());
    const group = groups.get(key) ?? { axes: new Set(), terms: [], offsets: [] };
    groups.set(key, group);
    for (const axis of own) group.axes.add(axis);
    return group;
  };
  for (const [t, own] of axesOfTerms(schema, axes).entries())
    if (schema.terms[t].length > 0) groupFor(own).terms.push(t);
  for (const k of offsets) groupFor(axes.filter(({ use }) => use.offsets.includes(k))).offsets.push(k);
  return [...groups.values()];
}

/** The mean of each of the group's columns, and then of its offsets, with a column for each cell of `kept`. */
function* averageGroup(check: Check, schema: Schema, group: Group, kept: readonly Axis[]): Steps<Strided> {
  const ordered = [...[...group.axes].filter((axis) => !kept.includes(axis)), ...kept];
  const rows = cellCount(ordered);
  if (rows > MAX_GRID_ROWS) {
    const names = listSome(ordered.flatMap(({ use, count }) => (count > 1 ? use.name : [])));
    throw check.error(
      'ERR_TOO_LARGE',
      `expected a term to have at most ${MAX_GRID_ROWS} combinations of values; ${names} have ${rows}. Hold some with the option at`,
    );
  }
  const memory = memoryOf(check, schema);
  let stride = 1;
  const held = ordered.map(({ use, values, count }) => {
    const positions = allocateIndices(check, count > 1 ? rows : 0);
    for (let i = 0; i < positions.length; i++) positions[i] = Math.floor(i / stride) % count;
    stride *= count;
    return [use.name, heldAt(use, memory, values, count > 1 ? stored(positions) : ZERO)] as const;
  });
  const noColumns: Table = { rows, names: () => [], column: () => undefined };
  const data = new DataColumns(check, noColumns);
  // interaction(a, b) has no level for a pair that the data lack, so such a mean is not estimable.
  const scope = new HeldScope(data, memory, new Map(held), 'missing');

  const known = new Map<number, VariableValue>();
  for (const { variable: v } of group.terms.flatMap((t) => schema.terms[t]))
    if (!known.has(v))
      known.set(v, { variable: schema.variables[v], value: yield* recallVariable(scope, memory, schema.variables[v]) });
  const terms = group.terms.map((t) =>
    schema.terms[t].map(({ variable, contrasts }) => ({ of: known.get(variable) as VariableValue, contrasts })),
  );
  for (const k of group.offsets) {
    const expression = schema.offsets[k] as string;
    terms.push([
      { of: { variable: { expression }, value: yield* recallOffset(scope, memory, expression) }, contrasts: undefined },
    ]);
  }
  const sums = yield* sumRows(check, yield* designOfTerms(data, undefined, terms), undefined, {
    runs: cellCount(kept),
  });
  const averaged = rows / sums.cols;
  for (let k = 0; k < sums.data.length; k++) sums.data[k] /= averaged;
  return sums;
}

/** The design's columns that each term owns. */
export function columnsOfTerms({ terms, assign }: Schema): number[][] {
  const columns = terms.map((): number[] => []);
  for (const [j, owner] of assign.entries()) if (owner > 0) columns[owner - 1].push(j);
  return columns;
}

/**
 * A mean for each cell of the axes `focal`, with equal weights along the other `axes`.
 * @param offsets Those of the schema's offsets that count.
 */
export function* meanFunctions(
  check: Check,
  estimates: Estimates,
  axes: readonly Axis[],
  focal: readonly Axis[],
  offsets: readonly number[],
): Steps<MeanFunctions> {
  const { schema, names } = estimates;
  const count = cellCount(focal);
  if (count > MAX_MEANS || count * names.length > MAX_CELLS)
    throw check.error(
      'ERR_TOO_LARGE',
      `expected at most ${MAX_MEANS} means, and at most ${MAX_CELLS} means times coefficients; got ${count} means of ${names.length} coefficients`,
    );
  const result = { l: newLayout(check, count, names.length), offsets: new Float64Array(count) };
  const columnAt = (j: number): Float64Array => result.l.data.subarray(j * count, (j + 1) * count);
  if (schema.hasIntercept) columnAt(0).fill(1);

  const columns = columnsOfTerms(schema);
  const cells = Array.from({ length: count }, (_, cell) => positionsOf(focal, cell));
  for (const group of groupsOf(schema, axes, offsets)) {
    const means = yield* averageGroup(
      check,
      schema,
      group,
      focal.filter((axis) => group.axes.has(axis)),
    );
    const runs = cells.map((cell) =>
      focal.reduceRight((run, axis, a) => (group.axes.has(axis) ? run * axis.count + cell[a] : run), 0),
    );
    const targets = [
      ...group.terms.flatMap((t) => columns[t]).map(columnAt),
      ...group.offsets.map(() => result.offsets),
    ];
    for (const [j, target] of targets.entries())
      for (let i = 0; i < count; i++) target[i] += means.data[j + runs[i] * means.rows];
  }
  return result;
}

/** Says where the means hide that the focal predictors' effects depend on others. */
export function interactionWarnings(
  schema: Schema,
  axes: readonly Axis[],
  focal: readonly Axis[],
  isChosen: (axis: Axis) => boolean,
): string[] {
  const involved = axesOfTerms(schema, axes).filter((own) => own.some((axis) => focal.includes(axis)));
  const others = [...new Set(involved.flat())].filter((axis) => !focal.includes(axis));
  const subject = `the effect of ${listSome(focal.map(({ use }) => use.name))} depends on`;
  const named = (list: readonly Axis[]): string => listSome(list.map(({ use }) => use.name));
  const averaged = others.filter(({ count }) => count > 1);
  const held = others.filter((axis) => axis.count === 1 && !isChosen(axis));
  return [
    ...(averaged.length > 0
      ? [`${subject} ${named(averaged)}, so these results are averaged over an interaction and may mislead`]
      : []),
    ...(held.length > 0 ? [`${subject} ${named(held)}, so these results hold only at the mean of ${named(held)}`] : []),
  ];
}
