import type { Check } from '../../checks/check.js';
import { describe } from '../../checks/describe.js';
import { Distinct, MISSING } from '../../data/levels.js';
import type { Cells, Field } from '../format.js';
import { numberOfText } from './column-survey.js';
import { digitsOf } from './parse.js';

/** The cells of one column that are not null. */
interface Present {
  readonly rows: number[];
  readonly values: unknown[];
}

function textOf(value: unknown): string {
  if (typeof value === 'boolean') return value ? 'TRUE' : 'FALSE';
  return typeof value === 'object' ? (digitsOf(value as object) ?? '') : String(value);
}

/** Some consecutive rows, as JSON has them. A key that a row lacks takes no room. */
export class Block {
  rows = 0;
  readonly #columns = new Map<number, Present>();

  /** Sets a cell of the row after the last. */
  add(position: number, value: unknown): void {
    let column = this.#columns.get(position);
    if (column === undefined) {
      column = { rows: [], values: [] };
      this.#columns.set(position, column);
    }
    column.rows.push(this.rows);
    column.values.push(value);
  }

  cells(check: Check, position: number, { name, type }: Field): Cells {
    const { rows, values } = this.#columns.get(position) ?? { rows: [], values: [] };
    const areDigits = type === 'integers' && values.some((value) => typeof value === 'object');
    if (type === 'text' || areDigits) {
      const codes = new Int32Array(this.rows).fill(MISSING);
      const distinct = new Distinct<string>(check, `column ${describe(name)}`);
      for (const [i, value] of values.entries()) {
        const isMark = areDigits && typeof value === 'string' && Number.isNaN(numberOfText(value));
        if (!isMark) codes[rows[i]] = distinct.codeOf(textOf(value));
      }
      return { codes, levels: distinct.values };
    }
    const numbers = new Float64Array(this.rows).fill(Number.NaN);
    for (let i = 0; i < values.length; i++) {
      const value = values[i];
      if (typeof value === 'string') numbers[rows[i]] = type === 'booleans' ? Number.NaN : numberOfText(value);
      else numbers[rows[i]] = Number(typeof value === 'object' ? textOf(value) : value);
    }
    return numbers;
  }
}
