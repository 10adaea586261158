import { describe } from '../checks/describe.js';
import type { Numeral } from '../data/numerals.js';
import type { Example } from './examples.js';

/** Detects mixed units in a column of amounts, across all the files. Zero is the same in any unit, so it is ignored. */
export class Units {
  #first: [Example, Numeral] | undefined;
  #other: Example | undefined;
  #hasPlain = false;

  addAmount(example: Example, numeral: Numeral): void {
    if (numeral.value === 0) return;
    if (numeral.unit === '') this.#hasPlain = true;
    else if (this.#first === undefined) this.#first = [example, numeral];
    else if (numeral.unit !== this.#first[1].unit) this.#other ??= example;
  }

  /** @param values With NaN for each cell that is no plain number. */
  addPlain(values: Float64Array): void {
    this.#hasPlain ||= values.some((value) => Math.abs(value) > 0);
  }

  /**
   * An amount without its currency is only a missing format; a number beside percentages may be on either scale.
   * @param isPresumed Whether the user did not ask for amounts, so that any unit may be a surprise.
   */
  noteDoubts(name: string, isPresumed: boolean): void {
    if (this.#first === undefined) return;
    const [first, { unit, value }] = this.#first;
    const { text, line, reading } = this.#other ?? first;
    const has = `has ${describe(text)} in column ${describe(name)}`;
    if (this.#other !== undefined) {
      const place = `${reading.at(first.line)}${first.reading === reading ? '' : ` of ${first.reading.label}`}`;
      reading.note(
        `units ${name}`,
        line,
        `${has}, but ${place} has ${describe(first.text)}; units are not converted`,
        name,
      );
    } else if (unit === '%' && this.#hasPlain) {
      reading.note(`units ${name}`, line, `${has}, which is read as ${value}, beside numbers that have no %`, name);
    } else if (isPresumed) {
      reading.note(`units ${name}`, line, `${has}, which is read as ${value}; units are not converted`, name);
    }
  }
}
