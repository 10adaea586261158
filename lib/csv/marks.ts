import { describe } from '../checks/describe.js';
import type { DecimalMark } from '../data/numerals.js';
import { Form, Spelling } from '../native/csv-kernels.js';
import type { Block } from './blocks.js';
import type { Layout } from './layout.js';
import type { Finding } from './mixtures.js';
import type { Reading } from './reading.js';

export interface Cell {
  readonly text: string;
  readonly line: number;
}

/** A check that is run only if its column proves to be numeric. It throws, or lists a problem. */
export type Doubt = () => void;

/** Why the numbers of a column cannot be taken as the kernel has read them. */
export interface UnclearMark extends Finding {
  readonly example: Cell & Finding['example'];
  /** The decimal mark, where the file shows that the other one groups digits. */
  readonly decimal: DecimalMark | undefined;
  /** Whether a formula would read the column's text with its default decimal mark, and give no warning. */
  readonly misleadsFormulas: boolean;
}

/** The decimal mark that numbers of these forms show, if they show just one. */
export function shownMark(forms: number): DecimalMark | undefined {
  const sure = forms & (Form.surePoint | Form.sureComma);
  return sure === Form.surePoint ? '.' : sure === Form.sureComma ? ',' : undefined;
}

export function hasMarks({ spellings }: Block, column: number): boolean {
  return (spellings[column * Spelling.size + Spelling.forms] & (Form.point | Form.comma)) !== 0;
}

/**
 * Tracks the decimal marks in one column of one file. The kernel reads both 1.234 and 1,234 as decimals, and this class
 * checks afterwards whether the file supports that.
 */
export class Marks {
  #forms = 0;
  #point: Cell | undefined;
  #comma: Cell | undefined;

  add({ spellings, source, line }: Block, column: number): void {
    const at = column * Spelling.size;
    const fresh = spellings[at + Spelling.forms] & ~this.#forms;
    this.#forms |= fresh;
    const cell = (lineField: number, offsetField: number): Cell => {
      const start = source.toString('latin1', spellings[at + offsetField], spellings[at + offsetField] + 40);
      return { text: /[+-]?\d*[.,]\d*/.exec(start)?.[0] ?? start.trim(), line: line + spellings[at + lineField] };
    };
    if (fresh & Form.point) this.#point = cell(Spelling.pointLine, Spelling.pointOffset);
    if (fresh & Form.comma) this.#comma = cell(Spelling.commaLine, Spelling.commaOffset);
  }

  /** Whether some number has a mark that cannot group thousands. */
  get isProven(): boolean {
    return (this.#forms & (Form.surePoint | Form.sureComma)) !== 0;
  }

  firstWith(mark: DecimalMark): Cell | undefined {
    return mark === '.' ? this.#point : this.#comma;
  }

  /**
   * A note that a comma was taken for the decimal mark, where that is a guess. Use it only if `unclear` found nothing.
   */
  doubt(name: string, layout: Layout, reading: Reading): Doubt | undefined {
    const comma = this.#comma;
    if (reading.settings.decimal !== undefined || comma === undefined) return undefined;
    // In a comma-separated file, 1,2 may be a list. In others, a number whose comma must be decimal settles it.
    if (layout.syntax.delimiter !== ',' && (this.#forms | layout.forms) & Form.sureComma) return undefined;
    const problem =
      `has ${describe(comma.text)} in column ${describe(name)}, whose comma is read as a decimal mark; ` +
      `set ${reading.option('decimal')} or ${reading.option('thousands')} to ',', or list the column in ${reading.option('text')}`;
    return () => reading.note('decimal', comma.line, problem, name);
  }

  /** Why the column's numbers cannot be trusted, if so. */
  unclear(name: string, layout: Layout, reading: Reading): UnclearMark | undefined {
    const [point, comma] = [this.#point, this.#comma];
    const first = point ?? comma;
    if (reading.settings.decimal !== undefined || first === undefined) return undefined;
    // Return early in the usual case, since building a message would take longer than reading the column.
    if (comma === undefined && this.isProven) return undefined;
    const { delimiter } = layout.syntax;
    const forms = layout.forms | (this.isProven ? 0 : layout.groupedForms);
    const column = `column ${describe(name)}`;
    const orText = `or list the column in ${reading.option('text')}`;
    const finding = (cell: Cell, problem: string, decimal?: DecimalMark): UnclearMark => ({
      example: { ...cell, reading },
      problem: `has ${describe(cell.text)} in ${column}, ${problem}, ${orText}`,
      decimal,
      misleadsFormulas: comma === undefined,
    });
    const shown = shownMark(this.isProven ? this.#forms : forms);
    if (point !== undefined && comma !== undefined) {
      const [earlier, later] = point.line < comma.line ? [point, comma] : [comma, point];
      const grouped = shown && (shown === '.' ? comma : point);
      const other = (grouped ?? later) === later ? earlier : later;
      const fix = `use one decimal mark, or set ${reading.option('thousands')} if the other groups digits`;
      return finding(grouped ?? later, `but ${reading.at(other.line)} has ${describe(other.text)}; ${fix}`, shown);
    }
    const [sure, otherSure] = point === undefined ? [Form.sureComma, Form.surePoint] : [Form.surePoint, Form.sureComma];
    const isContradicted = (forms & otherSure) !== 0;
    if (this.#forms & sure) {
      // Among commas and decimal points, a quoted 1,2 is more likely a list.
      if (!(delimiter === ',' && comma !== undefined && isContradicted)) return undefined;
      return finding(first, 'but other columns have decimal points; use one decimal mark');
    }
    const isCustomary = (delimiter === ';') === (comma !== undefined);
    if (!isContradicted && (isCustomary || forms & sure)) return undefined;
    const mark = describe(point === undefined ? ',' : '.');
    const fix = `set ${reading.option('decimal')} or ${reading.option('thousands')} to ${mark}`;
    return finding(first, `where ${mark} may mark decimals or thousands; ${fix}`, shown);
  }
}
