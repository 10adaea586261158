import { describe } from '../checks/describe.js';
import { type DateOrder, readDate, readingsOf } from './read.js';
import { isoText } from './write.js';

/** The least by code unit, so that an example does not depend on the order of the rows. */
function least(known: string | undefined, text: string): string {
  return known === undefined || text < known ? text : known;
}

/** Learns from a column's texts, whole or in pieces, whether the day or the month comes first. */
export class DateSurvey {
  /** For each order, a cell that is a date in no other. */
  readonly #proofs: Partial<Record<DateOrder, string>> = {};
  #ambiguous: string | undefined;
  #shortYear: string | undefined;

  /** Notes one cell. False where it is a date in neither order. */
  see(text: string): boolean {
    const readings = readingsOf(text);
    if (readings === undefined) return false;
    const { day, month, hasShortYear } = readings;
    if (hasShortYear) this.#shortYear = least(this.#shortYear, text);
    if (month === undefined) this.#proofs.day = least(this.#proofs.day, text);
    else if (day === undefined) this.#proofs.month = least(this.#proofs.month, text);
    else if (day !== month) this.#ambiguous = least(this.#ambiguous, text);
    return true;
  }

  /** For `readDate`. Undefined where no cell settles it. */
  get order(): DateOrder | undefined {
    if (this.#proofs.day !== undefined) return 'day';
    return this.#proofs.month === undefined ? undefined : 'month';
  }

  /** Why the cells cannot be read without a format. It continues a sentence that starts with the column. */
  get fault(): string | undefined {
    const { day, month } = this.#proofs;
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
