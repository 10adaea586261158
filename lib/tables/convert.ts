// From the cells that a file holds to those that the options, or the other files, call for.

import { describe } from '../checks/describe.js';
import { missingNumbers } from '../csv/missing.js';
import { type DateColumn, datesOfCodes, requireRoomForDates } from '../data/date-column.js';
import { gatherNumbers } from '../data/gather.js';
import { type Coded, Distinct, MISSING, recodeInPlace } from '../data/levels.js';
import { isMissingNumber } from '../data/missing-text.js';
import { readNumeral } from '../data/numerals.js';
import { NumericText } from '../data/numeric-text.js';
import { inSlices, mapInSlices } from '../data/slices.js';
import { truthFromText } from '../data/truth-text.js';
import { MAX_TIME, MS_PER_DAY } from '../dates/calendar.js';
import { readIsoDate } from '../dates/read.js';
import { likelyFormat } from '../dates/read-format.js';
import { isoText } from '../dates/write.js';
import type { DateReader } from '../dates/written.js';
import { dateCell } from '../dates/zoneless.js';
import type { Steps } from '../native/steps.js';
import type { Cells, FieldType } from './format.js';
import type { Problems } from './remarks.js';
import { type Context, datesForNumbers } from './table-file.js';

export const isTime = (type: FieldType): boolean => type === 'dates' || type === 'instants';

/** One column of one file. */
export interface Origin {
  readonly name: string;
  readonly label: string;
  readonly type: FieldType;
}

/** The levels that occur, in the order in which they first do. It rewrites the codes. */
function* onlyUsed({ codes, levels }: Coded): Steps<Coded> {
  const newCodes = new Int32Array(levels.length).fill(MISSING);
  const used: string[] = [];
  yield* inSlices(codes.length, (from, to) => {
    for (let row = from; row < to; row++) {
      const code = codes[row];
      if (code === MISSING) continue;
      if (newCodes[code] === MISSING) newCodes[code] = used.push(levels[code]) - 1;
      codes[row] = newCodes[code];
    }
  });
  return { codes, levels: used };
}

function numberText(value: number): string {
  return Number.isFinite(value) ? String(value) : value > 0 ? 'Inf' : '-Inf';
}

/** Converts the batches of one column of one file, for one pass. */
export class Converter {
  /** How many rows came before this batch. */
  #firstRow = 0;
  readonly #missingTexts: ReadonlySet<string>;
  readonly #missingNumbers: Float64Array;
  readonly #numerals: NumericText;

  constructor(
    private readonly context: Context,
    readonly origin: Origin,
    missing: readonly string[],
    private readonly problems: Problems,
  ) {
    this.#missingTexts = new Set(missing);
    this.#missingNumbers = isTime(origin.type)
      ? Float64Array.from(missing, (text) => readIsoDate(text)?.time ?? Number.NaN)
      : missingNumbers(origin.type === 'booleans' ? [] : missing);
    this.#numerals = new NumericText(context.settings.decimal);
  }

  /**
   * The first step for each batch: marks the missing cells. Integers held as digits become numbers if they all fit a
   * double, as they may once the missing ones are gone.
   */
  *take(cells: Cells, firstRow: number): Steps<Cells> {
    this.#firstRow = firstRow;
    const { type } = this.origin;
    if (cells instanceof Float64Array) {
      for (const value of this.#missingNumbers)
        for (let row = 0; row < cells.length; row++) if (cells[row] === value) cells[row] = Number.NaN;
      if (isTime(type)) this.#dropOutOfRangeTimes(cells);
      return cells;
    }
    const kept = this.#missingTexts.size === 0 ? cells : yield* this.#withoutMissing(cells);
    if (type !== 'integers') return kept;
    const used = yield* onlyUsed(kept);
    const values = yield* mapInSlices(used.levels, Number);
    this.#requireRead(used, (code) => /^[+-]?\d+$/.test(used.levels[code]), 'an integer', 'text');
    return values.every(Number.isSafeInteger) ? gatherNumbers(values, used.codes) : used;
  }

  *toText(cells: Cells): Steps<Coded> {
    if (!(cells instanceof Float64Array)) return cells;
    const { type, name } = this.origin;
    const codes = new Int32Array(cells.length);
    const distinct = new Distinct<number>(this.context.check, `column ${describe(name)}`);
    yield* inSlices(cells.length, (from, to) => {
      for (let row = from; row < to; row++)
        codes[row] = Number.isNaN(cells[row]) ? MISSING : distinct.codeOf(cells[row]);
    });
    const levels = yield* mapInSlices(distinct.values, (value) => {
      if (type === 'booleans') return value === 1 ? 'TRUE' : 'FALSE';
      return isTime(type) ? isoText(value, type === 'dates') : numberText(value);
    });
    return { codes, levels };
  }

  /** TRUE and FALSE, however a text file spells them. */
  *toTruths(cells: Cells): Steps<Coded> {
    const coded = cells instanceof Float64Array ? undefined : yield* onlyUsed(cells);
    const truths = coded?.levels.map(truthFromText) ?? [];
    if (coded) this.#requireRead(coded, (code) => !Number.isNaN(truths[code]), 'TRUE or FALSE', 'text');
    const values = coded ? gatherNumbers(truths, coded.codes) : (cells as Float64Array);
    const codes = new Int32Array(values.length);
    for (let row = 0; row < codes.length; row++) codes[row] = Number.isNaN(values[row]) ? MISSING : values[row];
    return { codes, levels: ['FALSE', 'TRUE'] };
  }

  /** A date is its days since 1970, as in a formula. */
  #toDays(times: Float64Array): Float64Array {
    const { name, label } = this.origin;
    if (this.context.presumed.has(name) && !times.every(Number.isNaN))
      throw this.#error(`${label} ${datesForNumbers(name, this.context.optionName)}`);
    return times.map((time) => time / MS_PER_DAY);
  }

  *toNumbers(cells: Cells): Steps<Float64Array> {
    if (cells instanceof Float64Array) return isTime(this.origin.type) ? this.#toDays(cells) : cells;
    const used = yield* onlyUsed(cells);
    if (this.origin.type === 'integers') return gatherNumbers(yield* mapInSlices(used.levels, Number), used.codes);
    const numerals = this.#numerals;
    const values = yield* numerals.readInSlices(used.levels);
    const isRead = (code: number): boolean => !Number.isNaN(values[code]) || isMissingNumber(used.levels[code]);
    this.#requireRead(used, isRead, 'a number', 'missing');
    if (numerals.wasMisread)
      throw this.#error(`${this.#subject} shows its decimal mark only late; set ${this.#option('decimal')}`);
    return gatherNumbers(values, used.codes);
  }

  /** @param read For cells that are not dates already. */
  *toDates(cells: Cells, read: DateReader | undefined): Steps<DateColumn> {
    const { type, name } = this.origin;
    const rows = (cells instanceof Float64Array ? cells : cells.codes).length;
    requireRoomForDates(this.context.check, name, rows);
    if (read === undefined)
      return yield* mapInSlices(cells as Float64Array, (time) => dateCell(time, type === 'dates'));
    const used = yield* this.usedTexts(cells);
    const dates = yield* mapInSlices(used.levels, (text) => read(text));
    const isRead = (code: number): boolean => dates[code] !== undefined || isMissingNumber(used.levels[code]);
    this.#requireRead(used, isRead, 'a date in the expected form', 'dates');
    return yield* datesOfCodes(used.codes, dates);
  }

  *usedTexts(cells: Cells): Steps<Coded> {
    return yield* onlyUsed(yield* this.toText(cells));
  }

  /** For when the file has been read. */
  finish(): void {
    for (const concern of this.#numerals.concerns()) this.#remark(concern, true);
    const { amount } = this.#numerals;
    if (amount === undefined || !this.context.presumed.has(this.origin.name)) return;
    const value = readNumeral(amount, this.#numerals.decimal)?.value;
    this.#remark(`has ${describe(amount)}, which is read as ${value}; units are not converted`, true);
  }

  get #subject(): string {
    return `column ${describe(this.origin.name)} of ${this.origin.label}`;
  }

  #option(name: 'dates' | 'decimal' | 'missing' | 'text'): string {
    return `the option ${this.context.optionName(name)}`;
  }

  #error(message: string): Error {
    return this.context.check.error('ERR_FILE_FORMAT', message);
  }

  #remark(problem: string, isGuess: boolean): void {
    this.problems.add({ column: this.origin.name, message: `${this.#subject} ${problem}`, isGuess });
  }

  /** DuckDB and PostgreSQL have the dates infinity and -infinity. */
  #dropOutOfRangeTimes(times: Float64Array): void {
    let isFound = false;
    for (let row = 0; row < times.length; row++) {
      if (!(Math.abs(times[row]) > MAX_TIME)) continue;
      times[row] = Number.NaN;
      isFound = true;
    }
    if (isFound)
      this.#remark('has dates beyond the range of a Date, such as infinity, which are read as missing', false);
  }

  *#withoutMissing({ codes, levels }: Coded): Steps<Coded> {
    const kept: string[] = [];
    const newCodes = yield* mapInSlices(levels, (level) =>
      this.#missingTexts.has(level) ? MISSING : kept.push(level) - 1,
    );
    return kept.length === levels.length ? { codes, levels } : { codes: recodeInPlace(codes, newCodes), levels: kept };
  }

  /**
   * Throws for the first level that could not be read. Levels must be in order of appearance, so that the error names
   * the first bad cell.
   */
  #requireRead(
    { codes, levels }: Coded,
    isRead: (code: number) => boolean,
    wanted: string,
    fix: 'dates' | 'missing' | 'text',
  ): void {
    const code = levels.findIndex((_, k) => !isRead(k));
    if (code < 0) return;
    const { name, label } = this.origin;
    let advice =
      fix === 'text'
        ? `list the column in ${this.#option(fix)}`
        : `list it in ${this.#option('missing')} if it means no value`;
    if (fix === 'dates')
      advice += `, or give its format, such as '${likelyFormat(levels[code])}', in ${this.#option(fix)}`;
    throw this.#error(
      `row ${this.#firstRow + codes.indexOf(code) + 1} of ${label} has ${describe(levels[code])} in column ` +
        `${describe(name)}, which is not ${wanted}; correct it, or ${advice}`,
    );
  }
}
