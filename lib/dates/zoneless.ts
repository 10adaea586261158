// A day or a clock time from a file often has no zone. Its Date holds the written fields as UTC, and is marked, so that
// it keeps its day and hour in any zone. The mark is on each Date, so that it survives filtering or slicing a column.

import { Adopter } from '../checks/brand.js';

/** A private field leaves the Date equal to any other of its time. A WeakSet would slow each garbage collection. */
class Mark extends Adopter {
  readonly #isZoneless = true;

  static isOn(date: object): boolean {
    return #isZoneless in date && date.#isZoneless;
  }
}

/** A cell of a column of dates: null for NaN, and for a time beyond a Date's range. */
export function dateCell(time: number, isZoneless: boolean): Date | null {
  const date = new Date(Math.floor(time));
  if (Number.isNaN(date.getTime())) return null;
  if (isZoneless) new Mark(date);
  return date;
}

export function isZoneless(date: Date): boolean {
  return Mark.isOn(date);
}
