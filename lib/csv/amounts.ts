// Money, percentages and accounting negatives, in the columns that the option `numeric` lists. The kernel reads the
// plain numbers of such a column, and hands over the other cells.
import { describe } from '../checks/describe.js';
import { type DecimalMark, isCurrency, type Numeral, otherMark, readNumeral } from '../data/numerals.js';
import type { Layout } from './layout.js';
import { type Cell, type Doubt, type Marks, shownMark } from './marks.js';
import type { Reading } from './reading.js';

/** The decimal mark for ambiguous cells such as 1,234. It is chosen before any block is read, so that all agree. */
export function likelyMark(layout: Layout, { settings }: Reading): DecimalMark {
  return settings.decimal ?? shownMark(layout.forms) ?? (layout.syntax.delimiter === ';' ? ',' : '.');
}

/** Reads the amounts in one column of one file, and checks afterwards that their decimal marks are consistent. */
export class Amounts {
  readonly #likely: DecimalMark;
  /** The first amount that was read with each decimal mark. */
  readonly #first = new Map<DecimalMark, Cell>();
  #isProven = false;
  /** The first ambiguous amount on which custom and the file disagree, and the first for which the evidence is weak. */
  #unclear: Cell | undefined;
  #guessed: Cell | undefined;
  #againstOptions: [Cell, 'decimal' | 'thousands'] | undefined;

  constructor(
    private readonly name: string,
    private readonly layout: Layout,
    private readonly reading: Reading,
  ) {
    this.#likely = likelyMark(layout, reading);
  }

  /** Undefined for a cell that is no amount. */
  read(cell: Cell): Numeral | undefined {
    const numeral = readNumeral(cell.text, this.#likely);
    if (numeral?.decimal === undefined) return numeral;
    if (!this.#first.has(numeral.decimal)) this.#first.set(numeral.decimal, cell);
    this.#compareWithOptions(cell, numeral.decimal);
    if (numeral.ambiguity === undefined) this.#isProven = true;
    else this.#noteAmbiguous(cell);
    return numeral;
  }

  #compareWithOptions(cell: Cell, mark: DecimalMark): void {
    const { decimal = mark, thousands } = this.reading.settings;
    const group = otherMark(mark);
    if (mark !== decimal) this.#againstOptions ??= [cell, 'decimal'];
    else if (thousands !== undefined && thousands !== group && /\d([.,])\d/.exec(cell.text)?.[1] === group)
      this.#againstOptions ??= [cell, 'thousands'];
  }

  #noteAmbiguous(cell: Cell): void {
    const alone = readNumeral(cell.text) as Numeral;
    const [agrees, isCustomary] = [alone.decimal === this.#likely, alone.ambiguity === 'customary'];
    const isShown = shownMark(this.layout.forms) !== undefined;
    // An amount such as $1.200 is never safe, since it can mean 1,200 pesos.
    const isSafe = isCustomary && !(isCurrency(alone.unit) && cell.text.includes('.'));
    if (!agrees && (isCustomary || !isShown)) this.#unclear ??= cell;
    else if (!agrees || !(isSafe || isShown)) this.#guessed ??= cell;
  }

  #has({ text }: Cell): string {
    return `has ${describe(text)} in column ${describe(this.name)}`;
  }

  /** @param plain The marks of the column's plain numbers. */
  doubt(plain: Marks): Doubt | undefined {
    const error = this.#error(plain);
    if (error !== undefined) {
      return () => {
        throw error;
      };
    }
    const cell = this.#guessed;
    if (cell === undefined || this.#isSettled(plain)) return undefined;
    const { reading } = this;
    const problem =
      `${this.#has(cell)}, whose mark may stand for thousands or decimals, and is read as ` +
      `${readNumeral(cell.text, this.#likely)?.value}; set ${reading.option('decimal')} to confirm or change that`;
    return () => reading.note(`decimal ${this.name}`, cell.line, problem, this.name);
  }

  #isSettled(plain: Marks): boolean {
    return this.reading.settings.decimal !== undefined || this.#isProven || plain.isProven;
  }

  #error(plain: Marks): Error | undefined {
    const { reading } = this;
    if (this.#againstOptions !== undefined) {
      const [cell, option] = this.#againstOptions;
      const given = describe(reading.settings[option]);
      const subject = option === 'decimal' ? 'the decimal mark is' : 'thousands are grouped by';
      const remedy = `correct it, or change that with ${reading.option(option)}`;
      return reading.lineError(cell.line, `${this.#has(cell)}, but ${subject} ${given}; ${remedy}`);
    }
    for (const [mark, cell] of this.#first) {
      const other = this.#first.get(otherMark(mark)) ?? plain.firstWith(otherMark(mark));
      if (other === undefined) continue;
      const [earlier, later] = cell.line < other.line ? [cell, other] : [other, cell];
      return reading.lineError(
        later.line,
        `${this.#has(later)}, but ${reading.at(earlier.line)} has ${describe(earlier.text)}; ` +
          `use one decimal mark, or set ${reading.option('decimal')} if one of these marks groups digits`,
      );
    }
    if (this.#unclear === undefined || this.#isSettled(plain)) return undefined;
    return reading.lineError(
      this.#unclear.line,
      `${this.#has(this.#unclear)}, whose mark may stand for thousands or decimals; set ${reading.option('decimal')} to '.' or ','`,
    );
  }
}
