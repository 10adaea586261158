import type { Check, Unchecked } from '../../checks/check.js';
import { MAX_SIZE } from '../../checks/check.js';
import { lowerBound } from '../../common/lower-bound.js';
import { isArrayLike } from '../../matrix/vectors.js';
import { runSteps } from '../../native/steps.js';
import { DataColumns } from '../data-columns.js';
import { readVector, vectorNumbers } from '../frame-options.js';
import { stored } from '../lazy/columns.js';
import { numbersOf } from '../lazy/fetch.js';
import { isMask, listedRows, maskTruths, requireRowCount, rowsWhere } from '../subset.js';
import type { TextReader } from '../text-reader.js';
import type { Numbers } from '../values.js';

function copyOfVector(check: Check, texts: TextReader, name: string, option: unknown): Float64Array {
  const vector = readVector(check, name, option);
  const data = new DataColumns(check, { rows: vector.length, names: () => [], column: () => undefined });
  return runSteps(check, numbersOf(data.runner, vectorNumbers(data, texts, name, vector))).slice();
}

/** Copies of the options that were given as vectors, which run over the whole stream. */
export class RowVectors {
  readonly #check: Check;
  readonly #vectors = new Map<'weights' | 'offset' | 'subset', Float64Array | Int32Array>();
  readonly #indices: Int32Array | undefined;

  constructor(check: Check, options: Unchecked<'weights' | 'offset' | 'subset'>, texts: TextReader) {
    this.#check = check;
    const isVector = (option: unknown): boolean => option !== undefined && typeof option !== 'string';
    for (const name of ['weights', 'offset'] as const)
      if (isVector(options[name])) this.#vectors.set(name, copyOfVector(check, texts, name, options[name]));
    const { subset } = options;
    if (isArrayLike(subset) && isMask(subset)) this.#vectors.set('subset', maskTruths(check, subset));
    else if (isVector(subset)) this.#indices = listedRows(check, subset, MAX_SIZE).sort();
  }

  /** The part for `rows` rows from `first` on. */
  #slice(name: 'weights' | 'offset' | 'subset', first: number, rows: number): Float64Array | Int32Array | undefined {
    const vector = this.#vectors.get(name);
    if (vector === undefined || first + rows <= vector.length) return vector?.subarray(first, first + rows);
    throw this.#check.error(
      'ERR_SHAPE',
      `expected ${name} to have one element for each row of all the chunks, which is ${first + rows} or more; got ${vector.length}`,
    );
  }

  numbers(name: 'weights' | 'offset', first: number, rows: number): Numbers | undefined {
    const part = this.#slice(name, first, rows);
    return part && { type: 'numeric', cells: [stored(part)], perRow: true };
  }

  /** The rows that `subset` picks from such a part. */
  selected(first: number, rows: number): Int32Array | undefined {
    const truths = this.#slice('subset', first, rows) as Int32Array | undefined;
    if (truths !== undefined) return runSteps(this.#check, rowsWhere(this.#check, truths));
    const indices = this.#indices;
    return indices?.subarray(lowerBound(indices, first), lowerBound(indices, first + rows)).map((row) => row - first);
  }

  /** For when the stream's length is known. */
  requireRows(rows: number): void {
    for (const [name, vector] of this.#vectors) requireRowCount(this.#check, name, vector.length, rows);
    const indices = this.#indices;
    if (indices === undefined) return;
    this.#check.index('each index in subset', indices.at(-1) ?? 0, rows);
    listedRows(this.#check, indices, rows);
  }
}
