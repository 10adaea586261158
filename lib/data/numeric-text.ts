import { describe, firstExample } from '../checks/describe.js';
import type { Steps } from '../native/steps.js';
import { isMissingNumber } from './missing-text.js';
import { type DecimalMark, isCurrency, type Numeral, readNumeral } from './numerals.js';
import { inSlices, withoutPauses } from './slices.js';

/** Enough to show two units beside plain numbers. */
const MAX_UNITS_LISTED = 3;

/** Whether `text` is neither a numeral nor the mark of a missing number. */
export function isWord(text: string): boolean {
  return readNumeral(text) === undefined && !isMissingNumber(text);
}

/** Whether the texts are numerals, but for marks of missing numbers. */
export function isNumericText(texts: readonly string[]): boolean {
  return !texts.some(isWord) && !texts.every(isMissingNumber);
}

/** Reads the cells of one column as numbers, whole or in pieces, and keeps what they showed in bounded memory. */
export class NumericText {
  /** A cell that is neither a numeral nor missing. */
  word: string | undefined;
  hasNumerals = false;
  /** Whether some text marks a missing number, as 'NaN' does. */
  hasMissingMarks = false;
  /** Whether a later piece has shown that an earlier one was read with the wrong decimal mark. */
  wasMisread = false;
  readonly #given: DecimalMark | undefined;
  /** For each decimal mark, a cell that can be read with no other. */
  readonly #unambiguous = new Map<DecimalMark, string>();
  /** The marks that ambiguous cells were read with. */
  readonly #assumed = new Set<DecimalMark>();
  #doubtful: string | undefined;
  /** Money such as $1.200. Beside whole amounts such as $950, its point may well group thousands. */
  #thousandths: string | undefined;
  #hasWholeMoney = false;
  #rounded: string | undefined;
  /** An example cell for each unit. Zero is the same in any unit, so it is not counted. */
  readonly #units = new Map<string, string>();

  /** @param decimal The decimal mark, where it is known from elsewhere. */
  constructor(decimal?: DecimalMark) {
    this.#given = decimal;
  }

  get #knownDecimal(): DecimalMark | undefined {
    return this.#given ?? (this.#unambiguous.size === 1 ? [...this.#unambiguous.keys()][0] : undefined);
  }

  /** The mark with which to read further cells of the same source. */
  get decimal(): DecimalMark | undefined {
    return this.#knownDecimal ?? (this.#assumed.size === 1 ? [...this.#assumed][0] : undefined);
  }

  /** A cell, such as '1,234', whose value is a guess. */
  get doubt(): string | undefined {
    if (this.#knownDecimal !== undefined) return undefined;
    return this.#doubtful ?? (this.#hasWholeMoney ? this.#thousandths : undefined);
  }

  /** Whether some integers are too long for a double, so that comparing them as text is more exact. */
  get hasRounded(): boolean {
    return this.#rounded !== undefined;
  }

  /** Sorted, with '' for plain numbers. */
  get units(): string[] {
    return [...this.#units.keys()].sort();
  }

  /** A cell that is money or a percentage. */
  get amount(): string | undefined {
    return [...this.#units].find(([unit]) => unit !== '')?.[1];
  }

  /**
   * A cell whose unit does not fit the `known` units. Plain numbers and money may replace each other, but percentages
   * may replace neither, since 5 could mean 5% or 500%.
   */
  cellOutside(known: readonly string[]): string | undefined {
    const { units } = this;
    const currencies = known.some(isCurrency) ? known : units.filter(isCurrency).slice(0, 1);
    const isPlain = known.some((unit) => unit !== '%');
    const fits = (unit: string): boolean =>
      known.includes(unit) || (isPlain && (unit === '' || currencies.includes(unit)));
    const other = units.find((unit) => !fits(unit));
    return other === undefined ? undefined : this.#units.get(other);
  }

  #note(text: string, { value, unit, decimal, ambiguity }: Numeral): void {
    this.hasNumerals = true;
    if (ambiguity === 'doubtful') this.#doubtful = firstExample(this.#doubtful, text);
    if (isCurrency(unit) && value !== 0) {
      this.#hasWholeMoney ||= decimal === undefined;
      if (ambiguity === 'customary' && text.includes('.')) this.#thousandths = firstExample(this.#thousandths, text);
    }
    if (decimal !== undefined && ambiguity === undefined)
      this.#unambiguous.set(decimal, firstExample(this.#unambiguous.get(decimal), text));
    if (value !== 0) this.#units.set(unit, firstExample(this.#units.get(unit), text));
    if (Math.abs(value) >= 2 ** 53 && /^-?\d{1,30}$/.test(text) && BigInt(text) !== BigInt(value))
      this.#rounded = firstExample(this.#rounded, text);
  }

  /** NaN for a missing cell and for a word. */
  read(texts: ArrayLike<string | null | undefined>): Float64Array {
    return withoutPauses(this.readInSlices(texts));
  }

  /** @param onWord Gets each cell that is a word. */
  *readInSlices(texts: ArrayLike<string | null | undefined>, onWord?: (word: string) => void): Steps<Float64Array> {
    const values = new Float64Array(texts.length);
    const ambiguous: number[] = [];
    yield* inSlices(values.length, (from, to) => {
      for (let i = from; i < to; i++) {
        const text = texts[i];
        values[i] = Number.NaN;
        if (typeof text !== 'string') continue;
        const numeral = readNumeral(text);
        if (numeral !== undefined) {
          this.#note(text, numeral);
          values[i] = numeral.value;
          if (numeral.ambiguity !== undefined) ambiguous.push(i);
        } else if (isMissingNumber(text)) {
          this.hasMissingMarks = true;
        } else {
          this.word = firstExample(this.word, text);
          onWord?.(text);
        }
      }
    });

    const known = this.#knownDecimal;
    if (known !== undefined && [...this.#assumed].some((mark) => mark !== known)) {
      this.wasMisread = true;
      this.#assumed.clear();
    }
    yield* inSlices(ambiguous.length, (from, to) => {
      for (const i of ambiguous.slice(from, to)) {
        const { value, decimal } = readNumeral(texts[i] as string, known) as Required<Numeral>;
        values[i] = value;
        this.#assumed.add(decimal);
      }
    });
    return values;
  }

  /** Reasons to doubt the numbers. Each is the rest of a sentence that starts with the column's name. */
  concerns(): string[] {
    const concerns: string[] = [];
    const pair = (examples: Map<string, string>): string =>
      [...examples.values()].sort().slice(0, MAX_UNITS_LISTED).map(describe).join(' and ');
    const { doubt } = this;
    if (doubt !== undefined) {
      const value = readNumeral(doubt)?.value;
      concerns.push(
        `has ${describe(doubt)}, whose mark may stand for thousands or decimals; it was read as ${value}. ` +
          'To choose, convert the column to numbers first, or read its file with the options numeric and decimal',
      );
    }
    if (this.#unambiguous.size > 1)
      concerns.push(`mixes decimal points and decimal commas, as in ${pair(this.#unambiguous)}`);
    // Plain numbers may be mixed with money, but not with percentages, where 5 could mean 5% or 500%.
    const units = new Map([...this.#units].filter(([unit]) => unit !== '' || this.#units.has('%')));
    if (units.size > 1) concerns.push(`mixes units, as in ${pair(units)}`);
    if (this.#rounded !== undefined)
      concerns.push(`has integers that were rounded to fit a double, such as ${describe(this.#rounded)}`);
    return concerns;
  }
}
