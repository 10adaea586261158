import { isPlaceholder } from '../../csv/missing.js';
import { isMissingNumber } from '../../data/missing-text.js';
import type { DateReader } from '../../dates/written.js';
import { type GridColumn, Kind } from './grid.js';

/** Dates that all lie in the epoch's first year, and not all at midnight, are times of day or durations. */
const FIRST_YEAR_DAYS = 366;
/** The CSV reader keeps an integer with a leading zero, or with more digits, as text. */
const PLAIN_NUMBER = /^[+-]?((0|[1-9]\d{0,14})|\d*\.\d+|\d+\.)(e[+-]?\d+)?$/i;
/** Such as 12,5 or 1.200,5. */
export const COMMA_NUMBER = /^[+-]?(\d+|[1-9]\d{0,2}([.'’\s])\d{3}(\2\d{3})*),\d+$/;
const GROUPED_NUMBER = /^[+-]?[1-9]\d{0,2},\d{3}$/;

/**
 * What one column's data rows hold. The singular fields, such as `date` and `word`, give the first row with such a
 * cell.
 */
export class Census {
  dates = 0;
  date: number | undefined;
  /** Neither dates nor missing. */
  others = 0;
  other: number | undefined;
  numberAsText: number | undefined;
  /** A number as text whose comma cannot group thousands. */
  decimalComma: number | undefined;
  unclearComma: number | undefined;
  hasDecimalPoint = false;
  word: number | undefined;
  #areEarly = true;
  #hasClock = false;

  constructor(
    private readonly column: GridColumn,
    private readonly missing: readonly string[],
    private readonly readDate: DateReader,
  ) {}

  get areTimes(): boolean {
    return this.#areEarly && this.#hasClock;
  }

  isMissing(text: string): boolean {
    return this.missing.includes(text) || isMissingNumber(text) || isPlaceholder(text);
  }

  add(row: number): void {
    const kind = this.column.kind(row);
    if (kind === Kind.date) this.#addDate(row, this.column.value(row));
    else if (kind === Kind.text ? this.#addText(row, this.column.text(row)) : kind !== Kind.empty) {
      this.others++;
      this.other ??= row;
    }
  }

  #addDate(row: number, serial: number): void {
    this.dates++;
    this.date ??= row;
    this.#areEarly &&= Math.abs(serial) < FIRST_YEAR_DAYS;
    this.#hasClock ||= serial < 1 || !Number.isInteger(serial);
  }

  /** Gives whether it is neither a date nor missing. */
  #addText(row: number, text: string): boolean {
    // A column that has a word and no date is text already, so skip the tests below.
    if (this.word !== undefined && this.dates === 0) return true;
    if (this.isMissing(text) || this.readDate(text) !== undefined) return false;
    if (PLAIN_NUMBER.test(text)) {
      this.numberAsText ??= row;
      this.hasDecimalPoint ||= text.includes('.');
    } else if (!COMMA_NUMBER.test(text)) this.word ??= row;
    else if (GROUPED_NUMBER.test(text)) this.unclearComma ??= row;
    else this.decimalComma ??= row;
    return true;
  }
}
