import { scratchCodes, scratchNumbers } from '../data/scratch.js';
import { kernel, type Steps } from '../native/steps.js';
import { type Cells, numbersOf } from './lazy/fetch.js';
import type { Runner } from './lazy/runner.js';
import { Tally } from './tally.js';

/** Quantiles of the values that are not missing. */
export interface Quantiles {
  readonly values: number[];
  readonly missing: number;
}

/** Of orthogonal polynomials, as native/core/expressions/summaries.h defines them. */
export interface Recurrence {
  readonly alpha: number[];
  readonly norm2: number[];
}

/**
 * The statistics that a function may learn from a column. They cover all the rows, even when the column is one chunk of
 * a stream. Each call in a formula may use the sampler at most once.
 */
export interface Sampler {
  tallies(columns: readonly Cells[]): Tally[];
  quantiles(column: Cells, probabilities: readonly number[]): Quantiles;
  /** Of finite columns; undefined for one that has no more distinct values than `degree`. */
  recurrences(columns: readonly Cells[], degree: number): (Recurrence | undefined)[];
}

/** Counts from 1, so that rounding errors match R's. */
function quantilePosition(count: number, probability: number): number {
  return 1 + (count - 1) * probability;
}

/** The ranks, from 0 and ascending, between which the quantiles lie. */
export function ranksFor(count: number, probabilities: readonly number[]): number[] {
  const positions = count === 0 ? [] : probabilities.map((probability) => quantilePosition(count, probability));
  const ranks = positions.flatMap((position) => [Math.floor(position) - 1, Math.ceil(position) - 1]);
  return [...new Set(ranks)].sort((a, b) => a - b);
}

/** R's default, type 7, of `count` values, from those at the ranks that `ranksFor` gave. */
export function interpolateQuantiles(
  count: number,
  byRank: ReadonlyMap<number, number>,
  probabilities: readonly number[],
): number[] {
  return probabilities.map((probability) => {
    const position = quantilePosition(count, probability);
    const [below, above] = [Math.floor(position), Math.ceil(position)].map((k) => byRank.get(k - 1) ?? Number.NaN);
    const weight = position - Math.floor(position);
    return below === above ? below : (1 - weight) * below + weight * above;
  });
}

function* talliesOf(runner: Runner, columns: readonly Cells[]): Steps<Tally[]> {
  const tallies: Tally[] = [];
  for (const column of columns)
    tallies.push(yield* new Tally().include(runner.check, yield* numbersOf(runner, column)));
  return tallies;
}

function* quantilesOf(runner: Runner, column: Cells, probabilities: readonly number[]): Steps<Quantiles> {
  const { check } = runner;
  const values = yield* numbersOf(runner, column);
  const { count, missing } = yield* new Tally().include(check, values);
  const ranks = ranksFor(count, probabilities);
  const [wanted, found] = [scratchCodes(check, ranks.length), scratchNumbers(check, ranks.length)];
  wanted.set(ranks);
  yield* kernel('selectRanks', [values, wanted, found]);
  const byRank = new Map(ranks.map((rank, k) => [rank, found[k]]));
  return { values: interpolateQuantiles(count, byRank, probabilities), missing };
}

function* recurrencesOf(runner: Runner, columns: readonly Cells[], degree: number): Steps<(Recurrence | undefined)[]> {
  const recurrences: (Recurrence | undefined)[] = [];
  for (const column of columns) {
    const [alpha, norm2] = [scratchNumbers(runner.check, degree), scratchNumbers(runner.check, degree + 1)];
    const reached = yield* kernel('learnRecurrence', [yield* numbersOf(runner, column), alpha, norm2]);
    recurrences.push(reached === degree ? { alpha: Array.from(alpha), norm2: Array.from(norm2) } : undefined);
  }
  return recurrences;
}

/** For columns that hold all their rows, and for constants. */
export function samplerInMemory(runner: Runner): Sampler {
  return {
    tallies: (columns) =>
      runner.compute(
        talliesOf(runner, columns),
        columns.some(({ perRow }) => perRow),
      ),
    quantiles: (column, probabilities) => runner.compute(quantilesOf(runner, column, probabilities), column.perRow),
    recurrences: (columns, degree) => runner.compute(recurrencesOf(runner, columns, degree)),
  };
}
