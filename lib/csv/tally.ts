import { describe } from '../checks/describe.js';
import { isMissingNumber } from '../data/missing-text.js';
import { type DecimalMark, readNumeral } from '../data/numerals.js';
import { truthFromText } from '../data/truth-text.js';
import { Form } from '../native/csv-kernels.js';
import { DateCells } from './date-cells.js';
import type { Example } from './examples.js';
import { Grouping } from './grouping.js';
import type { UnclearMark } from './marks.js';
import { isPlaceholder, mayMeanZero } from './missing.js';
import { FEW_NUMBERS, FEW_WORDS, isPlainlyText, type Mixture } from './mixtures.js';
import { Units } from './units.js';

/**
 * All but numbers are read as text at first. 'grouped' is for numbers with thousands separators, and 'mixed' for those
 * with words or marks among them that may be mistakes.
 */
export type Kind = 'numbers' | 'text' | 'logical' | 'grouped' | 'dates' | 'mixed';

/** What an option makes of a column. Labels are numbers only where writing them again gives the same text. */
export type Fixed = 'numbers' | 'text' | 'labels' | { readonly dateFormat: string | undefined };

/** Whether the words spell TRUE and FALSE. A single letter alone does not count: F may be a sex, and T an allele. */
function areTruths(words: readonly Example[]): boolean {
  return (
    words.every(({ text }) => !Number.isNaN(truthFromText(text))) && (words.length > 1 || words[0].text.length > 1)
  );
}

/**
 * What a column has held so far, in bounded memory, and what that makes it. Nothing here depends on how the rows were
 * cut into blocks.
 */
export class Tally {
  /** Only for a column that an option makes numeric, since no other is read as amounts. */
  readonly units: Units | undefined;
  readonly dates: DateCells | undefined;
  /** Whether a file has its numbers in quotes, and those of other columns bare. */
  isQuoted = false;
  #unclearMark: UnclearMark | undefined;
  #numbers = 0;
  /** The bits of Form for all its numbers. */
  #forms = 0;
  /** The number of cells that hold words, including numbers with thousands separators. */
  #words = 0;
  #hasPlaceholders = false;
  /** Whether the first word is neither TRUE nor FALSE, in which case the other words need no such test. */
  #startsWithLabel = false;
  #possibleZero: Example | undefined;
  /** The first distinct words, up to FEW_WORDS + 1. */
  #examples: Example[] | undefined;
  #grouping: Grouping | undefined;
  /** The first distinct numbers as they are written, up to FEW_NUMBERS + 1. Only for a column that is read as text. */
  #distinctNumbers: string[] | undefined;

  /** @param fixed The kind that an option has set. */
  constructor(
    readonly name: string,
    readonly fixed: Fixed | undefined,
  ) {
    this.units = fixed === 'numbers' ? new Units() : undefined;
    this.dates = typeof fixed === 'object' ? new DateCells(name, fixed.dateFormat) : undefined;
  }

  /** Counts all of a block's cells as numbers. The methods below subtract those that are words or missing. */
  addCells(count: number, forms: number): void {
    this.#numbers += count;
    this.#forms |= forms;
  }

  countMissing(count: number): void {
    this.#numbers -= count;
  }

  /** Whether `countWords` will do in place of `addWord`, since no more examples are needed. */
  get needsOnlyCounts(): boolean {
    return this.units === undefined && this.#examples !== undefined && this.#examples.length > FEW_WORDS;
  }

  countWords(count: number): void {
    this.#numbers -= count;
    this.#words += count;
  }

  /** For text that is known to be no mark of a missing number. */
  addWord(example: Example, count: number): void {
    this.countWords(count);
    const { text } = example;
    const mayBeGrouped = this.fixed === undefined && text.length > 4 && !(text[0] >= 'A' && text[0] <= 'z');
    const grouping = mayBeGrouped ? Grouping.add(this.#grouping, example, count) : undefined;
    const examples = this.#examples;
    if (grouping !== undefined) {
      this.#grouping = grouping;
    } else if (examples === undefined) {
      this.#examples = [example];
      this.#startsWithLabel = Number.isNaN(truthFromText(text));
    } else if (examples.length <= FEW_WORDS && !examples.some((known) => known.text === text)) {
      examples.push(example);
    }
  }

  /** For any text that the option `missing` does not list. */
  addText(example: Example, count: number): void {
    const { text } = example;
    if (isPlaceholder(text)) {
      this.#hasPlaceholders = true;
      if (mayMeanZero(text)) this.#possibleZero ??= example;
      this.countMissing(count);
    } else if (isMissingNumber(text)) {
      this.countMissing(count);
    } else {
      this.addWord(example, count);
    }
  }

  /** Records an unclear decimal mark in one file. If two files disagree, the column's mark is unknown. */
  addUnclearMark(mark: UnclearMark): void {
    const known = this.#unclearMark ?? mark;
    this.#unclearMark = known.decimal === mark.decimal ? known : { ...known, decimal: undefined };
  }

  get unclearMark(): UnclearMark | undefined {
    return this.#unclearMark;
  }

  get distinctNumbers(): number {
    return this.#distinctNumbers?.length ?? 0;
  }

  get needsNumbers(): boolean {
    return this.fixed === undefined && this.distinctNumbers <= FEW_NUMBERS;
  }

  /** For a number in a column that is read as text. */
  addNumber(text: string): void {
    this.#distinctNumbers ??= [];
    if (!this.#distinctNumbers.includes(text)) this.#distinctNumbers.push(text);
  }

  /**
   * The numbers with thousands separators, unless they are more likely labels. Undefined too if the column has many
   * other words, since they are then not all tracked.
   */
  get grouping(): Grouping | undefined {
    const grouping = this.needsOnlyCounts ? undefined : this.#grouping;
    return grouping?.standsAlone || this.#numbers > 0 ? grouping : undefined;
  }

  /** The decimal mark that fits all the cells of a column with thousands separators, if there is one. */
  get groupedDecimal(): DecimalMark | undefined {
    return this.#grouping ? this.#grouping.decimalBeside(this.#forms) : this.#unclearMark?.decimal;
  }

  /** Undefined without a word. */
  get mixture(): Mixture | undefined {
    if (this.#examples === undefined) return undefined;
    const grouped = this.grouping?.cells ?? 0;
    return {
      name: this.name,
      numbers: this.#numbers + grouped,
      words: this.#words - grouped,
      examples: this.#examples,
      areIntegers: (this.#forms & Form.real) === 0 && grouped === 0,
      areSmall: (this.#forms & Form.large) === 0,
    };
  }

  get kind(): Kind {
    const words = this.#examples;
    if (this.fixed === 'labels')
      return words !== undefined || this.#hasPlaceholders || this.#forms & (Form.real | Form.identifier)
        ? 'text'
        : 'numbers';
    if (this.fixed !== undefined) return typeof this.fixed === 'object' ? 'dates' : this.fixed;
    if ((this.#forms & Form.real) === 0 && this.#forms & Form.identifier) return 'text';
    if (this.#numbers === 0 && this.grouping === undefined) {
      if (this.#words === 0) return this.#hasPlaceholders ? 'text' : 'numbers';
      return words && !this.#startsWithLabel && !this.#grouping && areTruths(words) ? 'logical' : 'text';
    }
    if (words !== undefined) return isPlainlyText(this.mixture as Mixture) ? 'text' : 'mixed';
    if (this.#grouping === undefined && this.unclearMark === undefined) return 'numbers';
    return this.groupedDecimal === undefined ? 'mixed' : 'grouped';
  }

  /** An example of a cell that is not a plain number: the first word, or else the first number with separators. */
  get firstWord(): Example | undefined {
    return this.#examples?.[0] ?? this.#grouping?.first;
  }

  /** Lists a dash or a 'none' in a numeric column, which was read as missing but may mean zero. */
  notePossibleZero(): void {
    if (this.#possibleZero === undefined) return;
    const { text, line, reading } = this.#possibleZero;
    reading.note(
      `missing ${text}`,
      line,
      `has ${describe(text)} in column ${describe(this.name)}, which is read as missing, as it is among any numbers; ` +
        `write 0 if it means zero, or list it in ${reading.option('missing')}`,
      this.name,
    );
  }

  /** Lists amounts in a text column that a formula would misread, since it does not know the file's decimal mark. */
  noteContraryAmounts(): void {
    if (this.fixed !== undefined || this.#examples === undefined) return;
    const lacksClearMark = ({ text }: Example): boolean => {
      const numeral = readNumeral(text);
      return numeral !== undefined && (numeral.decimal === undefined || numeral.ambiguity !== undefined);
    };
    if (!this.#examples.some(({ text }) => /[.,]/.test(text)) || !this.#examples.every(lacksClearMark)) return;
    const contrary = this.#examples.find(({ text, decimal }) => (readNumeral(text)?.decimal ?? decimal) !== decimal);
    if (contrary === undefined) return;
    const { text, line, reading, decimal } = contrary;
    const [custom, meant] = [undefined, decimal].map((mark) => readNumeral(text, mark)?.value);
    reading.note(
      `decimal ${this.name}`,
      line,
      `has ${describe(text)} in column ${describe(this.name)}, which stays text, so a formula may read it as ${custom}; ` +
        `if it means ${meant}, list the column in ${reading.option('numeric')}`,
      this.name,
    );
  }
}
