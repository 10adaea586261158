// Columns that hold both numbers and words. docs/csv.md gives these rules as a table.
import { counted, describe } from '../checks/describe.js';
import { readNumeral } from '../data/numerals.js';
import type { Example } from './examples.js';

/** A column with more distinct words than this does not hold them by mistake. */
export const FEW_WORDS = 20;
/** A column with at most this many distinct numbers, often repeated, may hold category codes. */
export const FEW_NUMBERS = 10;
const REPEATS = 3;
/** Words count as rare where there are at least this many numbers for each. */
const NUMBERS_PER_RARE_WORD = 100;
/** A single word among at least this many numbers is a stray, and not a category. */
const NUMBERS_PER_LONE_WORD = 10;
/** Words can be a category only if there are at most this many numbers for each. */
const NUMBERS_PER_CATEGORY_CELL = 20;

export const SPREADSHEET_ERROR = /^#(DIV\/0!|VALUE!|REF!|NUM!|NULL!|NAME\?|#+$)/;
const CHROMOSOME = /^(X|Y|XY|MT?|W|Z|PAR[12])$/i;
const STARTS_AS_IDENTIFIER = /^\p{L}\D*\d/u;
/** Codes such as 107A. It excludes typos such as 3o and 12l, and numbers with units such as 5K and 20g. */
const LETTERED_NUMBER = /^\d+[-_.]?(?![IKLMOghklmosx])[A-Za-z]$/;
/** C536, A/5 21171, or 4f2a. */
const CODE = /^(\p{Lu}[\p{Lu}\d./_ -]*\d[\w.-]*|\d+[A-Za-z]+\d\w*)$/u;
const RANGE = /\d ?(-|–|to) ?\D?\d/;

/** A summary of a column that holds both numbers and words. */
export interface Mixture {
  readonly name: string;
  /** How many cells hold numbers, and how many words. */
  readonly numbers: number;
  readonly words: number;
  /** The first distinct words, up to FEW_WORDS + 1. */
  readonly examples: readonly Example[];
  readonly areIntegers: boolean;
  /** Whether all the numbers are from 0 to 50. */
  readonly areSmall: boolean;
}

/** Files that were joined end to end repeat their header, and its byte-order mark. */
const isHeader = (text: string, name: string): boolean => text.replace('\ufeff', '') === name;

const hasHeaderOrErrorCells = ({ examples, name }: Mixture): boolean =>
  examples.some(({ text }) => isHeader(text, name) || SPREADSHEET_ERROR.test(text));

const areMostly = ({ examples }: Mixture, test: (text: string) => boolean): boolean =>
  examples.filter(({ text }) => test(text)).length > examples.length / 2;

/** Whether nothing about the column suggests a mistake. */
export function isPlainlyText(mixture: Mixture): boolean {
  const { numbers, words, examples, areIntegers, areSmall } = mixture;
  // Censored measurements, such as <LOD, may outnumber the numbers, and the column is still meant as numeric.
  const isCensored = examples.length <= FEW_WORDS && numbers >= Math.max(NUMBERS_PER_RARE_WORD, words / 10);
  if (words >= numbers && !isCensored) return true;
  if (!areIntegers || hasHeaderOrErrorCells(mixture)) return false;
  if (areSmall && examples.some(({ text }) => CHROMOSOME.test(text))) return true;
  const areIdentifiers = areMostly(mixture, (text) => STARTS_AS_IDENTIFIER.test(text));
  if (areIdentifiers && examples.length > FEW_WORDS) return true;
  if (!areIdentifiers && words === 1 && numbers >= NUMBERS_PER_LONE_WORD) return false;
  return (areSmall || areIdentifiers) && numbers < NUMBERS_PER_RARE_WORD * words;
}

/** Whether only the option `numeric` would make a number of `text`. */
function isAmount(text: string): boolean {
  const numeral = readNumeral(text);
  return numeral !== undefined && (numeral.unit !== '' || /[)-]$/.test(text.trim()));
}

/**
 * For a column that is not plainly text: whether it looks like measurements with stray words, and not like ids, brackets
 * or a few categories. Amounts are numeric text, which a formula reads by itself.
 * @param distinctNumbers Counted up to one more than a few.
 * @param isQuoted Whether its writer took the numbers for text.
 */
export function hasStrayWords(mixture: Mixture, distinctNumbers: number, isQuoted: boolean = false): boolean {
  const { numbers, words, examples, areIntegers } = mixture;
  if (hasHeaderOrErrorCells(mixture)) return true;
  if (examples.length <= FEW_WORDS && examples.every(({ text }) => isAmount(text))) return false;
  const areCodes = areMostly(mixture, (text) => LETTERED_NUMBER.test(text) || CODE.test(text));
  if (areCodes && (areIntegers || examples.length > FEW_WORDS)) return false;
  const areCategories = distinctNumbers <= FEW_NUMBERS && numbers >= REPEATS * distinctNumbers;
  if (words === 1 || numbers > NUMBERS_PER_CATEGORY_CELL * words) return !(areCategories && isQuoted);
  return !areCategories && !areMostly(mixture, (text) => RANGE.test(text));
}

/** The cell that a message quotes, and the rest of a sentence that starts with its line. */
export interface Finding {
  readonly example: Pick<Example, 'line' | 'reading'>;
  readonly problem: string;
}

function describeCells({ name, numbers, words, examples: [{ text }] }: Mixture): string {
  const others = words > 1 ? ` and ${counted(words - 1, 'more word')}` : '';
  const holds = numbers === 0 ? 'no number' : `${counted(numbers, 'number')}${others}`;
  return `has ${describe(text)} in column ${describe(name)}, which holds ${holds}`;
}

/** For a column whose words are no mistake. */
export function describeCategories(mixture: Mixture): Finding {
  const [example] = mixture.examples;
  const problem = `${describeCells(mixture)}, and is taken for categories; list it in ${example.reading.option('text')} to confirm that`;
  return { example, problem };
}

/** @param isListed Whether the option `numeric` lists the column. */
export function describeStrayWords(mixture: Mixture, isListed: boolean): Finding {
  const { name, examples } = mixture;
  const [example] = examples;
  const { text, reading, isAtTop } = example;
  const amount = isListed ? undefined : examples.find((some) => isAmount(some.text));
  if (amount !== undefined && examples.every((some) => isAmount(some.text))) {
    const problem =
      `has ${describe(amount.text)} in column ${describe(name)}, which looks like an amount; ` +
      `list the column in ${reading.option('numeric')} to read it as one, or in ${reading.option('text')}`;
    return { example: amount, problem };
  }
  const stray = examples.find((some) => !isAmount(some.text)) ?? example;
  const fixes = [`correct it, or list it in ${reading.option('missing')} if it means no value`];
  if (!isListed) fixes.push(`list the column in ${reading.option('text')}`);
  if (isAtTop) fixes.push(`set ${reading.option('skip')} if the table starts on this ${reading.unit}`);
  if (isHeader(text, name)) fixes.unshift('remove this repeated header');
  else if (/^[+-]?\d*[.,]\d+$/.test(text)) fixes.push(`change ${reading.option('decimal')}`);
  return { example: stray, problem: `${describeCells({ ...mixture, examples: [stray] })}; ${fixes.join(', or ')}` };
}
