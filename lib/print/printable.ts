import { guardMethods } from '../checks/receiver.js';
import { INSPECT } from '../matrix/format.js';

class Report {
  readonly #text: () => string;

  constructor(text: () => string) {
    this.#text = text;
  }

  toString(): string {
    return this.#text();
  }

  [INSPECT](depth: number | null): string {
    return depth !== null && depth < 0 ? '[Report]' : this.#text();
  }

  static {
    guardMethods('Report', Report.prototype, (value) => #text in value);
  }
}

/** A shallow copy of `fields` that `String` and `console.log` show as `text()`, which runs only then. */
export function printable<Fields extends object>(fields: Fields, text: () => string): Fields {
  return Object.assign(new Report(text), fields);
}
