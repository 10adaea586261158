// Numbers with thousands separators, where no option has said what the separator is.
import { type DecimalMark, otherMark, readNumeral } from '../data/numerals.js';
import { Form } from '../native/csv-kernels.js';
import type { Example } from './examples.js';

/** In India, groups before the last have two digits. */
const GROUPED = /^[+−-]?[1-9]\d{0,2}([,.'’ \xa0\u202f])(?:\d{2,3}\1)*\d{3}(?:(?!\1)([.,])\d+)?$/;
const NETWORK_ADDRESS = /^\d+(\.\d+){3}$/;

export const looksGrouped = (text: string): boolean => GROUPED.test(text);

const isMark = (separator: string): separator is DecimalMark => separator === '.' || separator === ',';

/**
 * The Form bits of plain numbers that contradict this decimal mark. A number such as 87,250 does not, since its comma
 * may be the thousands separator.
 */
function formsAgainst(decimal: DecimalMark, separator: string): number {
  if (isMark(separator)) return decimal === '.' ? Form.sureComma : Form.surePoint;
  return decimal === '.' ? Form.comma : Form.point;
}

/** The cells of one column that look like grouped numbers. */
export class Grouping {
  cells = 0;
  #decimal: DecimalMark | undefined;
  #isUniform = true;
  #isProven = false;
  #mayBeNumeric = false;

  private constructor(
    readonly first: Example,
    private readonly separator: string,
  ) {}

  /** Adds a cell to what is `known`. Undefined where it is no grouped number. */
  static add(known: Grouping | undefined, example: Example, count: number): Grouping | undefined {
    const text = example.text.trim();
    const [, written, mark] = GROUPED.exec(text) ?? [];
    if (written === undefined) return undefined;
    const separator = written.replace('’', "'").replace(/\s/, ' ');
    const grouping = known ?? new Grouping(example, separator);
    const decimal = isMark(separator) ? otherMark(separator) : (mark as DecimalMark | undefined);
    const { settings } = example.reading;
    grouping.cells += count;
    grouping.#decimal ??= decimal ?? settings.decimal;
    grouping.#isUniform &&=
      separator === grouping.separator &&
      settings.thousands === undefined &&
      [grouping.#decimal, settings.decimal].every((other) => !decimal || !other || other === decimal);
    grouping.#isProven ||= mark !== undefined || ",'".includes(separator);
    grouping.#mayBeNumeric ||= separator === '.' && example.decimal === ',' && !NETWORK_ADDRESS.test(text);
    return grouping;
  }

  /** Whether some cell must be a number, and cannot be a telephone number, an IP address or a version. */
  get isProven(): boolean {
    return this.#isProven;
  }

  /** Whether the cells count as numbers even if the column has no plain number. */
  get standsAlone(): boolean {
    return this.#isProven || this.#mayBeNumeric;
  }

  /** The one decimal mark that fits these cells and plain numbers of these forms, if there is one. */
  decimalBeside(forms: number): DecimalMark | undefined {
    const decimal = this.#decimal ?? (forms & Form.comma ? ',' : '.');
    return this.#isUniform && (forms & formsAgainst(decimal, this.separator)) === 0 ? decimal : undefined;
  }
}

/** The value of a cell in a column of grouped and plain numbers; NaN for the mark of a missing one. */
export function groupedValue(text: string, decimal: DecimalMark): number {
  const plain = text.replaceAll(otherMark(decimal), '').replace(/['’\s]/g, '');
  return readNumeral(plain.replace(',', '.').replace('−', '-'), '.')?.value ?? Number.NaN;
}
