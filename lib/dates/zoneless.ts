// A day or a clock time from a file often has no zone. Its Date holds the written fields as UTC, and bears a mark, by which
// it keeps its day and its hour in any zone. Each Date has its own, so that the mark outlasts a filter or a slice.

/** A constructor that returns an object makes it the `this` of a subclass. */
class Existing {
  constructor(date: Date) {
    // biome-ignore lint/correctness/noConstructorReturn: this is how a field is added to an object that exists.
    return date;
  }
}

/** A private field leaves the Date equal to any other of its time. A WeakSet would slow each garbage collection. */
class Mark extends Existing {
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
