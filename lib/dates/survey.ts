import { describe, firstExample } from '../checks/describe.js';
import { type DateOrder, readDate, readingsOf } from './read.js';
import { isoText } from './write.js';

/** Learns from a column's texts, whole or in pieces, whether the day or the month comes first. */
export class DateSurvey {
  /** For each order, an example of a cell that is a valid date only in that order. */
  readonly #unambiguous: Partial<Record<DateOrder, string>> = {};
  #ambiguous: string | undefined;
  #shortYear: string | undefined;

  /** Notes one cell. False where it is a date in neither order. */
  see(text: string): boolean {
    const readings = readingsOf(text);
    if (readings === undefined) return false;
    const { day, month, hasShortYear } = readings;
    if (hasShortYear) this.#shortYear = firstExample(this.#shortYear, text);
    if (month === undefined) this.#unambiguous.day = firstExample(this.#unambiguous.day, text);
    else if (day === undefined) this.#unambiguous.month = firstExample(this.#unambiguous.month, text);
    else if (day !== month) this.#ambiguous = firstExample(this.#ambiguous, text);
    return true;
  }

  /** For `readDate`. Undefined where no cell settles it. */
  get order(): DateOrder | undefined {
    if (this.#unambiguous.day !== undefined) return 'day';
    return this.#unambiguous.month === undefined ? undefined : 'month';
  }

  /** Why the cells cannot be read without a format. It continues a sentence that starts with the column. */
  get fault(): string | undefined {
    const { day, month } = this.#unambiguous;
    if (day !== undefined && month !== undefined)
      return `has the day first in ${describe(day)}, but the month first in ${describe(month)}`;
    if (this.#ambiguous === undefined || this.order !== undefined) return undefined;
    return `has ${describe(this.#ambiguous)}, and no cell that shows whether the day or the month comes first`;
  }

  /** What was guessed, if there is no fault. It continues a sentence in the same way. */
  get guess(): string | undefined {
    const text = this.#shortYear;
    const date = text === undefined ? undefined : readDate(text, this.order);
    if (date === undefined) return undefined;
    return `has years of two digits, which were taken to be from 1969 to 2068: ${describe(text)} is ${isoText(date.time, !date.hasOffset)}`;
  }
}
