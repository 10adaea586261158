// Joins a column's batches into its final form.
import type { Check } from '../checks/check.js';
import { describe } from '../checks/describe.js';
import type { DateColumn } from '../data/date-column.js';
import { type Factor, factorOf } from '../data/factor.js';
import { type Coded, Distinct, MISSING, recodeInPlace } from '../data/levels.js';
import { inSlices, mapInSlices } from '../data/slices.js';
import { allocate, allocateIndices } from '../matrix/storage.js';
import { pause, type Steps } from '../native/steps.js';
import { sortTexts } from './sort-texts.js';

/** A level that no row has had so far. */
const UNSEEN = -2;

export interface Builder<Part, Column> {
  add(part: Part): Steps<void>;
  /** The rows since the last call. */
  take(): Steps<Column>;
}

/** Concatenates the parts and empties the list. A single part is returned without a copy. */
function* join<Cells extends Float64Array | Int32Array>(
  parts: Cells[],
  allocateCells: (length: number) => Cells,
): Steps<Cells> {
  if (parts.length === 1) return parts.pop() as Cells;
  const whole = allocateCells(parts.reduce((sum, { length }) => sum + length, 0));
  let at = 0;
  for (const part of parts.splice(0)) {
    whole.set(part, at);
    at += part.length;
    yield* pause();
  }
  return whole;
}

export class NumberBuilder implements Builder<Float64Array, Float64Array> {
  readonly #parts: Float64Array[] = [];
  #filled = 0;

  /** @param rows Of the whole column, if it is taken whole and they are known. */
  constructor(
    private readonly check: Check,
    private readonly rows: number | undefined,
  ) {}

  *add(part: Float64Array): Steps<void> {
    if (part.length === 0) return;
    if (this.rows === undefined || this.rows === part.length) {
      this.#parts.push(part);
      return;
    }
    this.#parts[0] ??= allocate(this.check, this.rows, 1);
    this.#parts[0].set(part, this.#filled);
    this.#filled += part.length;
    yield* pause();
  }

  take(): Steps<Float64Array> {
    return join(this.#parts, (length) => allocate(this.check, length, 1));
  }
}

export class DateBuilder implements Builder<DateColumn, DateColumn> {
  #dates: DateColumn = [];

  *add(part: DateColumn): Steps<void> {
    if (this.#dates.length === 0) this.#dates = part;
    else yield* inSlices(part.length, (from, to) => this.#dates.push(...part.slice(from, to)));
  }

  *take(): Steps<DateColumn> {
    yield* pause();
    const dates = this.#dates;
    this.#dates = [];
    return dates;
  }
}

/** Text gets the levels that occur, sorted, as from a CSV file. A factor keeps all of its own, in their order. */
export class FactorBuilder implements Builder<Coded, Factor> {
  readonly #parts: Int32Array[] = [];
  #distinct: Distinct<string>;
  /** Batches often share their levels, which are then looked up only once. */
  #last: { readonly levels: readonly string[]; readonly newCodes: Int32Array } | undefined;
  #rows = 0;
  #given: readonly string[] = [];

  /** @param firstLevels Of a factor, whichever batch comes first. */
  constructor(
    private readonly check: Check,
    private readonly name: string,
    private readonly type: 'text' | 'categories' | 'ordered',
    firstLevels: readonly string[] = [],
  ) {
    this.#distinct = this.#newDistinct();
    for (const level of firstLevels) this.#distinct.codeOf(level);
  }

  #newDistinct(): Distinct<string> {
    return new Distinct(this.check, `column ${describe(this.name)}`);
  }

  *add({ codes, levels }: Coded): Steps<void> {
    const distinct = this.#distinct;
    if (this.#last?.levels !== levels) {
      const newCodes =
        this.type === 'text'
          ? new Int32Array(levels.length).fill(UNSEEN)
          : Int32Array.from(yield* mapInSlices(levels, (level) => distinct.codeOf(level)));
      this.#last = { levels, newCodes };
    }
    const { newCodes } = this.#last;
    const seen = this.#rows;
    this.#rows += codes.length;
    yield* inSlices(codes.length, (from, to) => {
      for (let row = from; row < to; row++) {
        const code = codes[row];
        if (code === MISSING) continue;
        if (newCodes[code] === UNSEEN) newCodes[code] = distinct.positionOf(levels[code], seen + row);
        codes[row] = newCodes[code];
      }
    });
    this.#parts.push(codes);
  }

  *take(): Steps<Factor> {
    const codes = yield* join(this.#parts, (length) => allocateIndices(this.check, length));
    const { values } = this.#distinct;
    if (this.type !== 'text') {
      if (this.#given.length !== values.length) this.#given = values.slice();
      return factorOf(codes, this.#given, this.type === 'ordered');
    }
    [this.#distinct, this.#last, this.#rows] = [this.#newDistinct(), undefined, 0];
    const { levels, newCodes } = yield* sortTexts(this.check, values);
    yield* inSlices(codes.length, (from, to) => recodeInPlace(codes.subarray(from, to), newCodes));
    return factorOf(codes, levels, false, true);
  }
}
