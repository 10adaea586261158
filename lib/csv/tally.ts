import { describe } from '../checks/describe.js';
import { isMissingNumber } from '../data/missing-text.js';
import { type DecimalMark, readNumeral } from '../data/numerals.js';
import { truthFromText } from '../data/truth-text.js';
import { Form } from '../native/csv-kernels.js';
import { isPlaceholder, mayMeanZero } from './missing.js';
import type { Reading } from './reading.js';
import { Units } from './units.js';

/** More distinct words than this are no slips. */
const FEW_WORDS = 20;
/** Words are rare where there are so many numbers for each. */
const RARE = 100;
/** A word in one cell alone, among so many numbers, is no category. */
const LONELY = 10;

const SPREADSHEET_ERROR = /^#(DIV\/0!|VALUE!|REF!|NUM!|NULL!|NAME\?|#+$)/;
const CHROMOSOME = /^(X|Y|XY|MT?|W|Z|PAR[12])$/i;
const IDENTIFIER = /^\p{L}\D*\d/u;
const GROUPED = /^[+−-]?[1-9]\d{0,2}([,.'’ \xa0\u202f])(?:\d{2,3}\1)*\d{3}((?!\1)[.,]\d+)?$/;

/** A logical column is read as text is. */
export type Kind = 'numbers' | 'text' | 'logical';

/** What an option makes of a column. Labels are numbers only where writing them again gives the same text. */
export type Fixed = Kind | 'labels';

/** A cell that an error may quote. */
export interface Example {
  readonly text: string;
  readonly line: number;
  readonly reading: Reading;
  /** Whether it is straight below the header. */
  readonly isAtTop: boolean;
  /** The decimal mark that its file is taken to have. */
  readonly decimal: DecimalMark;
}

/** The option `thousands` that would make a number of `text`. */
function thousandsOf(text: string): string | undefined {
  return GROUPED.exec(text.trim())?.[1].replace('’', "'").replace(/\s/, ' ');
}

/** Whether only the option `numeric` would make a number of `text`. */
function isAmount(text: string): boolean {
  const numeral = readNumeral(text);
  return numeral !== undefined && (numeral.unit !== '' || /[)-]$/.test(text.trim()));
}

const isGrouped = ({ text }: Example): boolean => thousandsOf(text) !== undefined;

/** A lone letter proves nothing: a column of F may be sexes, and one of T alleles. */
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
  #numbers = 0;
  /** The bits of Form for all its numbers. */
  #forms = 0;
  #words = 0;
  #hasPlaceholders = false;
  /** Whether the first word is neither a truth nor a grouped number, which spares most columns a look at the rest. */
  #startsWithLabel = false;
  #possibleZero: Example | undefined;
  /** The first distinct words, up to one more than a few. */
  #examples: Example[] | undefined;

  /** @param fixed The kind that an option has set. */
  constructor(
    readonly name: string,
    private readonly fixed: Fixed | undefined,
  ) {
    this.units = fixed === 'numbers' ? new Units() : undefined;
  }

  /** Counts a block's cells as numbers. Each method below takes back those that are none. */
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
    const examples = this.#examples;
    if (examples === undefined) {
      this.#examples = [example];
      this.#startsWithLabel = Number.isNaN(truthFromText(example.text)) && !isGrouped(example);
    } else if (examples.length <= FEW_WORDS && !examples.some(({ text }) => text === example.text)) {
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

  /** 'spoilt' is for numbers with words among them that cannot be taken for categories or identifiers. */
  get kind(): Kind | 'spoilt' {
    const words = this.#examples;
    if (this.fixed === 'labels')
      return words !== undefined || this.#hasPlaceholders || this.#forms & (Form.real | Form.identifier)
        ? 'text'
        : 'numbers';
    if (this.fixed !== undefined) return this.fixed === 'numbers' && words !== undefined ? 'spoilt' : this.fixed;
    const areIntegers = (this.#forms & Form.real) === 0;
    if (areIntegers && this.#forms & Form.identifier) return 'text';
    if (words === undefined) return this.#numbers === 0 && this.#hasPlaceholders ? 'text' : 'numbers';
    if (this.#numbers === 0 && this.#startsWithLabel) return 'text';
    if (this.#numbers === 0 && areTruths(words)) return 'logical';

    // Addresses such as 192.168.100.200, and telephone numbers, are grouped too.
    if (words.every(isGrouped) && (this.#numbers > 0 || words.some(({ text }) => /[,'’]|^\S*\s.*\./.test(text))))
      return 'spoilt';
    // A word such as <LOD may outnumber the measurements.
    const isCensored = words.length <= FEW_WORDS && this.#numbers >= Math.max(RARE, this.#words / 10);
    if (this.#words >= this.#numbers && !isCensored) return 'text';
    if (!areIntegers || words.some(isGrouped)) return 'spoilt';
    if (words.some(({ text }) => this.#isHeader(text) || SPREADSHEET_ERROR.test(text))) return 'spoilt';
    const areCodes = (this.#forms & Form.large) === 0;
    if (areCodes && words.some(({ text }) => CHROMOSOME.test(text))) return 'text';
    const areIdentifiers = words.filter(({ text }) => IDENTIFIER.test(text)).length > words.length / 2;
    if (areIdentifiers && words.length > FEW_WORDS) return 'text';
    if (!areIdentifiers && this.#words === 1 && this.#numbers >= LONELY) return 'spoilt';
    return (areCodes || areIdentifiers) && this.#numbers < RARE * this.#words ? 'text' : 'spoilt';
  }

  /** Files that were joined end to end repeat their header, and its byte-order mark. */
  #isHeader(text: string): boolean {
    return text.replace('\ufeff', '') === this.name;
  }

  /** The first cell that is no number. */
  get firstWord(): Example | undefined {
    return this.#examples?.[0];
  }

  /** For a numeric column. */
  notePossibleZero(): void {
    if (this.#possibleZero === undefined) return;
    const { text, line, reading } = this.#possibleZero;
    reading.note(
      `missing ${text}`,
      line,
      `has ${describe(text)} in column ${describe(this.name)}, which is read as missing, as it is among any numbers; ` +
        `write 0 if it means zero, or list it in ${reading.option('missing')}`,
    );
  }

  /** For a text column. A formula reads its amounts by custom, knowing neither the file nor the option `decimal`. */
  noteContraryAmounts(): void {
    if (this.fixed !== undefined || this.#examples === undefined) return;
    const isOpenToCustom = ({ text }: Example): boolean => {
      const numeral = readNumeral(text);
      return numeral !== undefined && (numeral.decimal === undefined || numeral.ambiguity !== undefined);
    };
    if (!this.#examples.some(({ text }) => /[.,]/.test(text)) || !this.#examples.every(isOpenToCustom)) return;
    const contrary = this.#examples.find(({ text, decimal }) => (readNumeral(text)?.decimal ?? decimal) !== decimal);
    if (contrary === undefined) return;
    const { text, line, reading, decimal } = contrary;
    const [custom, meant] = [undefined, decimal].map((mark) => readNumeral(text, mark)?.value);
    reading.note(
      `decimal ${this.name}`,
      line,
      `has ${describe(text)} in column ${describe(this.name)}, which stays text, so a formula may read it as ${custom}; ` +
        `if it means ${meant}, list the column in ${reading.option('numeric')}`,
    );
  }

  /** For a spoilt column. */
  error(): Error {
    const examples = this.#examples as Example[];
    const [{ text, line, reading, isAtTop }] = examples;
    const column = `column ${describe(this.name)}`;
    const orText = `list the column in ${reading.option('text')}`;
    const amount = examples.find((example) => isAmount(example.text));
    if (amount !== undefined) {
      return amount.reading.lineError(
        amount.line,
        `has ${describe(amount.text)} in ${column}, which looks like an amount; ` +
          `list the column in ${reading.option('numeric')} to read it as one, or in ${reading.option('text')}`,
      );
    }
    const thousands = thousandsOf(text);
    if (thousands !== undefined && reading.settings.thousands === undefined) {
      return reading.lineError(
        line,
        `has ${describe(text)} in ${column}, which looks like a number with thousands separators; ` +
          `set ${reading.option('thousands')} to ${thousands === "'" ? `"'"` : describe(thousands)}, or ${orText}`,
      );
    }
    const others = this.#words > 1 ? ` and ${this.#words - 1} more ${this.#words > 2 ? 'words' : 'word'}` : '';
    const fixes = [`correct it, or list it in ${reading.option('missing')} if it means no value`];
    if (this.fixed === undefined) fixes.push(orText);
    if (isAtTop) fixes.push(`set ${reading.option('skip')} if the table starts on this line`);
    if (this.#isHeader(text)) fixes.unshift('remove this repeated header');
    else if (/^[+-]?\d*[.,]\d+$/.test(text)) fixes.push(`change ${reading.option('decimal')}`);
    return reading.lineError(
      line,
      `has ${describe(text)} in ${column}, which holds ${this.#numbers} ${this.#numbers === 1 ? 'number' : 'numbers'}${others}; ${fixes.join(', or ')}`,
    );
  }
}
