// Which rows a model with absorbed effects keeps, and the order in which its solver wants them.
import type { Check } from '../../checks/check.js';
import { type Design, designOf } from '../../design/design.js';
import { allocate, allocateIndices, columnMajor, unfilledLayout } from '../../matrix/storage.js';
import type { FactorArrays, PerfectFit } from '../../native/effect-kernels.js';
import { kernel, type Steps } from '../../native/steps.js';
import type { Strided } from '../../native/strided.js';

/** Each row's level, from 0, and the number of levels. */
export interface Codes {
  readonly codes: Int32Array;
  readonly count: number;
}

export interface RemovalRules {
  /** Needed unless `perfect` is 'none'. */
  readonly y?: Float64Array | undefined;
  readonly weights?: Float64Array | undefined;
  /** Which responses make a level's effect infinite, and its fit perfect, when all of the level's rows have them. */
  readonly perfect: PerfectFit;
}

/** The effects of the rows that stay, which are sorted by the largest. There may be no effects, and no rows. */
export interface Effects {
  readonly rows: number;
  /** The frame's row for each row; undefined where that is 0, 1, 2, … */
  readonly order: Int32Array | undefined;
  /** In the order given. Every level has a row. */
  readonly groupings: readonly Codes[];
  /** For each effect, the code that was given for each of its levels. */
  readonly keptLevels: readonly Int32Array[];
  /** The index of each effect's first level among all the levels. `levels` is their total. */
  readonly firstLevels: readonly number[];
  readonly levels: number;
  /** How many rows were removed for each reason. */
  readonly removed: { readonly weightless: number; readonly singletons: number; readonly perfect: number };
  readonly arrays: FactorArrays;
  /** The first row of each level of the largest effect, and then the number of rows. */
  readonly starts: Int32Array;
}

function* joined(check: Check, rows: number, groupings: readonly Codes[]): Steps<FactorArrays> {
  const levels = Int32Array.from(groupings, ({ count }) => count);
  if (groupings.length === 1) return [groupings[0].codes, levels];
  const codes = allocateIndices(check, rows * groupings.length);
  for (const [k, grouping] of groupings.entries())
    yield* kernel('gatherCodes', [grouping.codes, undefined, codes.subarray(k * rows, (k + 1) * rows)]);
  return [codes, levels];
}

const largestOf = (levels: Int32Array): number => levels.reduce((most, count) => Math.max(most, count), 0);

/** Removes rows without weight, and then singletons and perfectly fitted levels until none is left. */
export function* arrangeEffects(
  check: Check,
  givenRows: number,
  givenGroupings: readonly Codes[],
  { y, weights, perfect }: RemovalRules,
): Steps<Effects> {
  // Rows of weight 0 must be removed even without effects, so pass one effect with a single level.
  const hasNoEffects = givenGroupings.length === 0;
  const given = yield* joined(
    check,
    givenRows,
    hasNoEffects ? [{ codes: allocateIndices(check, givenRows), count: Math.min(givenRows, 1) }] : givenGroupings,
  );
  const sizes = [givenRows, given[0].length, given[1].length, given[1].reduce((sum, count) => sum + count, 0)];
  const [order, newCodes, counts, kept] = sizes.map((size) => allocateIndices(check, size));
  const starts = allocateIndices(check, largestOf(given[1]) + 1);
  const { rows, hasNewOrder, hasNewCodes, ...removed } = yield* kernel('arrangeEffects', [
    ...given,
    y,
    weights,
    hasNoEffects ? 'none' : perfect,
    hasNoEffects, // Whether to keep singletons: the stand-in level must not remove a lone row.
    order,
    newCodes,
    counts,
    kept,
    starts,
  ]);
  const codes = hasNewCodes ? newCodes.subarray(0, rows * counts.length) : given[0];
  let levels = 0;
  const firstLevels = givenGroupings.map((_, k) => {
    levels += counts[k];
    return levels - counts[k];
  });
  return {
    rows,
    order: hasNewOrder ? order.subarray(0, rows) : undefined,
    groupings: firstLevels.map((_, k) => ({ codes: codes.subarray(k * rows, (k + 1) * rows), count: counts[k] })),
    keptLevels: firstLevels.map((first, k) => kept.subarray(first, first + counts[k])),
    firstLevels,
    levels,
    removed,
    arrays: [codes, counts],
    starts: starts.subarray(0, largestOf(counts) + 1),
  };
}

function* gathered(order: Int32Array | undefined, from: Strided, to: Strided): Steps<Strided> {
  yield* kernel('gatherCells', [from, order, undefined, to]);
  return to;
}

const asColumn = (values: Float64Array): Strided => columnMajor(values, values.length, 1);

// The next three functions put values in the solver's order, and return their input if that order is unchanged.

/** @param into Receives the result, even if the order is unchanged. */
export function* arrangedNumbers(
  check: Check,
  { order, rows }: Effects,
  values: Float64Array,
  into?: Float64Array,
): Steps<Float64Array> {
  if (order === undefined && into === undefined) return values;
  return (yield* gathered(order, asColumn(values), into ? asColumn(into) : unfilledLayout(check, rows, 1))).data;
}

export function* arrangedCodes(check: Check, { order }: Effects, codes: Int32Array): Steps<Int32Array> {
  if (order === undefined) return codes;
  const arranged = allocateIndices(check, order.length);
  yield* kernel('gatherCodes', [codes, order, arranged]);
  return arranged;
}

/** Reorders the columns in place, with `spare` as scratch space. */
function* gatheredInPlace(order: Int32Array, x: Strided, spare: Float64Array): Steps<Strided> {
  const between = asColumn(spare.subarray(0, order.length));
  for (let j = 0; j < x.cols; j++) {
    const column = { ...x, offset: x.offset + j * x.colStride, cols: 1 };
    yield* gathered(undefined, yield* gathered(order, column, between), { ...column, rows: order.length });
  }
  return { ...x, rows: order.length };
}

/** @param spare Room for one column. With it the design's own numbers are overwritten, which saves a copy of them all. */
export function* arrangedDesign(
  check: Check,
  { order, rows }: Effects,
  design: Design,
  spare?: Float64Array,
): Steps<Design> {
  if (order === undefined) return design;
  const [numbers, given] = design.arrays;
  const factors = given.length / design.rows;
  const codes = allocateIndices(check, rows * factors);
  for (let k = 0; k < factors; k++) {
    const from = given.subarray(k * design.rows, (k + 1) * design.rows);
    yield* kernel('gatherCodes', [from, order, codes.subarray(k * rows, (k + 1) * rows)]);
  }
  return designOf(design.columns, {
    numbers: yield* spare
      ? gatheredInPlace(order, numbers, spare)
      : gathered(order, numbers, unfilledLayout(check, rows, numbers.cols)),
    codes,
  });
}

/** A copy in the order of the frame, with NaN for the rows that were removed. */
export function* inFrameOrder(
  check: Check,
  { order }: Effects,
  values: Float64Array,
  frameRows: number,
): Steps<Float64Array> {
  if (order === undefined) return values.slice();
  const result = allocate(check, frameRows, 1).fill(Number.NaN);
  yield* kernel('scatterCells', [asColumn(values), order, undefined, asColumn(result)]);
  return result;
}
