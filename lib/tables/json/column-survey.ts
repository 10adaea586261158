// JSON gives each cell a type of its own, so a column's is known only when all of them have been seen.
import { describe } from '../../checks/describe.js';
import { isPlaceholder, mayMeanZero } from '../../csv/missing.js';
import { FEW_NUMBERS, hasStrayWords, isPlainlyText, type Mixture } from '../../csv/mixtures.js';
import type { Reading } from '../../csv/reading.js';
import { Tally } from '../../csv/tally.js';
import { isMissingNumber } from '../../data/missing-text.js';
import { Form } from '../../native/csv-kernels.js';
import type { Field, Remark, UnsupportedField } from '../format.js';
import type { TableFile } from '../table-file.js';
import { digitsOf } from './parse.js';
import { describePlace, type Place } from './rows.js';

/** Whole numbers up to this may be category codes, as in the CSV reader. */
const MAX_CODE = 50;
/** With a leading zero or with more digits, an integer is an identifier. jsonlite writes an infinite number as text. */
const NUMERAL = /^-?((0|[1-9]\d{0,14})(\.\d+)?(e[+-]?\d+)?|Inf(inity)?)$/i;

type Sort =
  'number' | 'fraction' | 'long' | 'boolean' | 'numeral' | 'mark' | 'dash' | 'word' | 'undecodable' | 'nested';

/** Text in a column of numbers; NaN for a mark of a missing one. */
export function numberOfText(text: string): number {
  return NUMERAL.test(text) ? Number(text.replace(/inf.*/i, 'Infinity')) : Number.NaN;
}

export class ColumnSurvey {
  /** The first cell of each sort. */
  readonly #first: Partial<Record<Sort, Place & { readonly value: unknown }>> = {};
  #numbers = 0;
  #forms = 0;
  /** Up to FEW_NUMBERS + 1. */
  readonly #distinctNumbers = new Set<number>();
  #tally: Tally | undefined;

  constructor(
    readonly name: string,
    private readonly file: TableFile,
    private readonly reading: Reading,
  ) {}

  /** For a value that is not null. */
  see(value: unknown, place: Place): void {
    if (typeof value === 'number') {
      this.#count(value);
      this.#note('number', value, place);
      if (!Number.isSafeInteger(value)) this.#note('fraction', value, place);
    } else if (typeof value === 'string') this.#seeText(value, place);
    else if (typeof value === 'boolean') this.#note('boolean', value, place);
    else this.#note(digitsOf(value as object) === undefined ? 'nested' : 'long', value, place);
  }

  #note(sort: Sort, value: unknown, place: Place): void {
    this.#first[sort] ??= { ...place, value };
  }

  #count(value: number): void {
    this.#numbers++;
    if (this.#distinctNumbers.size <= FEW_NUMBERS) this.#distinctNumbers.add(value);
    this.#forms |= !Number.isInteger(value) ? Form.real : value < 0 || value > MAX_CODE ? Form.large : 0;
  }

  #seeText(text: string, place: Place): void {
    if (text.includes('\ufffd')) this.#note('undecodable', text, place);
    if (this.reading.settings.missing.includes(text) || isMissingNumber(text)) this.#note('mark', text, place);
    else if (isPlaceholder(text)) this.#note(mayMeanZero(text) ? 'dash' : 'mark', text, place);
    else if (NUMERAL.test(text)) {
      this.#count(numberOfText(text));
      this.#note('numeral', text, place);
    } else {
      this.#note('word', text, place);
      this.#tally ??= new Tally(this.name, undefined);
      this.#tally.addCells(1, 0);
      this.#tally.addWord({ text, line: place.row, reading: this.reading, isAtTop: false, decimal: '.' }, 1);
    }
  }

  /** Call it once, when every row has been seen. */
  judge(remarks: Remark[]): Field | UnsupportedField {
    const { name, file } = this;
    const { number, fraction, long, boolean, numeral, mark, dash, word, undecodable, nested } = this.#first;
    if (nested) return { name, type: 'unsupported', holds: Array.isArray(nested.value) ? 'lists' : 'objects' };
    const remark = (cell: Place & { value: unknown }, problem: string, isGuess: boolean, isFault = false): string => {
      const value = (typeof cell.value === 'object' && digitsOf(cell.value as object)) || describe(cell.value);
      const message = `${describePlace(file, cell)} has ${value} in column ${describe(name)}, ${problem}`;
      remarks.push({ column: name, line: cell.line, message, isGuess, isFault });
      return message;
    };
    if (undecodable) remark(undecodable, 'where \ufffd stands for bytes that are not UTF-8', false);

    const { text, numeric, dates } = file.settings;
    const [hasNumbers, hasText] = [number ?? long, numeral ?? mark ?? dash ?? word];
    if (!hasNumbers && !boolean) return { name, type: hasText ? 'text' : 'nulls' };
    if (text.includes(name) || (word && (numeric.includes(name) || Object.hasOwn(dates, name))))
      return { name, type: 'text' };
    const orText = `list the column in ${file.option('text')}`;
    if (boolean) {
      const other = hasNumbers ?? word ?? numeral ?? dash;
      if (other) remark(other, `which holds true or false too, and is read as text; correct it, or ${orText}`, false);
      return { name, type: other ? 'text' : 'booleans' };
    }
    if (word) {
      this.#tally?.addCells(this.#numbers, this.#forms);
      const fixes = `correct it, or list it in ${file.option('missing')} if it means no value, or ${orText}`;
      const mixture = this.#tally?.mixture as Mixture;
      const isText = isPlainlyText(mixture);
      const isStray = !isText && hasStrayWords(mixture, this.#distinctNumbers.size);
      const message = remark(word, `which holds numbers too, and is read as text; ${fixes}`, isText, isStray);
      return { name, type: 'text', fault: isStray ? message : undefined };
    }
    if (numeral) remark(numeral, `which is read as a number, like the others; ${orText} to keep it`, true);
    if (dash) remark(dash, 'which is read as missing, as it is among any numbers; write 0 if it means zero', true);
    if (long && (fraction || this.#forms & Form.real)) {
      remark(long, `which is rounded, since the column has other numbers than integers; ${orText} to keep it`, false);
      return { name, type: 'numbers' };
    }
    return { name, type: long ? 'integers' : 'numbers' };
  }
}
