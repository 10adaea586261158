import { guardMethods } from '../checks/receiver.js';
import { INSPECT } from '../matrix/format.js';
import { plainJson, withWarnings } from './plain-json.js';

class Report {
  readonly #text: () => string;

  constructor(text: () => string) {
    this.#text = text;
  }

  toString(): string {
    return this.#text();
  }

  toJSON(): object {
    return plainJson(this as object);
  }

  [INSPECT](depth: number | null): string {
    return depth !== null && depth < 0 ? '[Report]' : this.#text();
  }

  static {
    guardMethods('Report', Report.prototype, (value) => #text in value);
  }
}

/**
 * A shallow copy of `fields` that `String` and `console.log` show as `text()`, which runs only then. Its JSON has arrays
 * of plain numbers, and the warnings.
 */
export function printable<Fields extends object>(
  fields: Fields,
  text: () => string,
  warnings?: readonly string[],
): Fields {
  const report = Object.assign(new Report(text), fields);
  return warnings === undefined ? report : withWarnings(report, warnings);
}
