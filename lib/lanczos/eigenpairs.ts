import type { Check } from '../checks/check.js';
import type { Matrix } from '../matrix/matrix.js';
import { newMatrix, unfilledMatrix } from '../matrix/operands.js';
import { kernel, part, type Steps } from '../native/steps.js';
import { columnsOf, type Goal, RANGE, rankOf, type SymmetricMap } from './problem.js';
import { Search, Stalled } from './search.js';

export interface Eigenpairs {
  values: Float64Array;
  vectors: Matrix;
}

/** The relative difference that rounding can cause between two searches' estimates of one eigenvalue. */
const ROUNDING = 1e-10;

/** Up to this size, a search that converges slowly is replaced by a full decomposition. */
const MAX_WHOLE_SIZE = 1000;

/** Moves the columns that `order` lists to the front, and gives their values. */
function* arrange(check: Check, vectors: Matrix, values: readonly number[], order: readonly number[]): Steps<number[]> {
  if (order.some((from, to) => from !== to)) {
    const mix = newMatrix(check, values.length, order.length);
    for (const [to, from] of order.entries()) mix.set(from, to, 1);
    yield* part(0, 0, kernel('recombine', [columnsOf(vectors, 0, values.length), mix]));
  }
  return order.map((from) => values[from]);
}

function orderBy(values: readonly number[], rank: (value: number) => number): number[] {
  return [...values.keys()].sort((i, j) => rank(values[i]) - rank(values[j]));
}

/** Sorts the pairs by descending value, in place, and makes each vector's largest element positive. */
export function* sortAndFixSigns(check: Check, { values, vectors }: Eigenpairs): Steps<Eigenpairs> {
  const list = [...values];
  values.set(
    yield* arrange(
      check,
      vectors,
      list,
      orderBy(list, (value) => -value),
    ),
  );
  yield* part(0, 0, kernel('fixSigns', [vectors, undefined]));
  return { values, vectors };
}

/**
 * Repeats the search, orthogonally to the eigenvectors found so far, until none can be missing. One search can miss
 * eigenvalues in two ways. It finds at most as many copies of a repeated eigenvalue as its block has vectors. And it
 * cannot resolve eigenvalues far smaller than its largest, which a goal with `graded` needs.
 */
function* searchUntilComplete(check: Check, map: SymmetricMap, goal: Goal, search: Search): Steps<Eigenpairs> {
  const { count, tolerance, graded } = goal;
  const floor = (): number => (graded ? 0 : RANGE * Math.max(-search.seen.lowest, search.seen.highest, 0));
  const rank = (value: number): number => rankOf(value, goal.which);
  const isBetter = (value: number, other: number, slack: number): boolean =>
    rank(other) - rank(value) > slack * Math.max(Math.abs(value), floor()) + search.negligible;
  // Eigenvalues this close together behave like copies of a repeated one, so some may be missed.
  const closeness = Math.max(Math.min(tolerance / RANGE, Math.sqrt(tolerance)), ROUNDING);

  let found: number[] = [];
  for (let isComplete = false; !isComplete; ) {
    const locked = found.length;
    search.negligible = graded
      ? graded.noise * Math.max(Math.abs(found[0] ?? 0), graded.magnitude)
      : tolerance * floor();
    let values = [...(yield* search.run(locked, locked < count ? count - locked : map.width))];
    if (graded && Math.abs(values[0]) > search.negligible) {
      const { length } = values;
      const least = graded.range * Math.abs(values[0]);
      values = values.filter((value) => Math.abs(value) >= least);
      if (values.length < length || graded.alwaysPurifies) yield* search.purify(locked, values.length);
    }
    const all = [...found, ...values];
    found = yield* arrange(check, search.basis, all, orderBy(all, rank).slice(0, count));
    if (found.length < count) continue;

    const isInside = (value: number): boolean => isBetter(value, found[count - 1], Math.max(tolerance, ROUNDING));
    const fillsBlock = (value: number, i: number): boolean =>
      i + map.width <= values.length && !isBetter(value, values[i + map.width - 1], closeness);
    const mayHaveMore =
      locked < count ? values.some((value, i) => fillsBlock(value, i) && isInside(value)) : values.every(isInside);
    isComplete = search.isWhole || !mayHaveMore;
  }
  const vectors = unfilledMatrix(check, map.size, count);
  yield* part(0, 0, kernel('copy', [columnsOf(search.basis, 0, count), vectors]));
  return { values: Float64Array.from(found), vectors };
}

/** The wanted eigenpairs, the best first. */
export function* findEigenpairs(check: Check, map: SymmetricMap, goal: Goal): Steps<Eigenpairs> {
  const isSmall = map.size <= MAX_WHOLE_SIZE;
  // For a small matrix, stop after twice as many products as the full decomposition needs.
  const maxSteps = isSmall ? Math.ceil((2 * map.size) / map.width) : goal.maxSteps;
  try {
    return yield* searchUntilComplete(check, map, goal, new Search(check, map, { ...goal, maxSteps }, false));
  } catch (thrown) {
    if (!(thrown instanceof Stalled)) throw thrown;
    if (isSmall) return yield* searchUntilComplete(check, map, goal, new Search(check, map, goal, true));
    const got = `${thrown.error.toPrecision(2)} after ${maxSteps} steps`;
    throw check.error(
      'ERR_NO_CONVERGENCE',
      `expected a residual below ${goal.tolerance}; got ${got}, so ${goal.advice}`,
    );
  }
}
