import type { Check, Unchecked } from '../checks/check.js';
import { describe } from '../checks/describe.js';
import { hasFields } from '../data/plain-sources.js';
import { formatFault } from '../dates/read-format.js';
import { requireNotDetached } from '../matrix/storage.js';
import { isArrayLike } from '../matrix/vectors.js';
import type { AsyncOptions } from '../native/job.js';

/** The options for a table in a file of any format. */
export interface ReadOptions extends AsyncOptions {
  /** Reads only these columns, in the file's order. Problems in other columns are ignored. */
  columns?: readonly string[] | undefined;
}

/**
 * The options of `readCsv`. Whatever you leave out is detected from the file. If a file is ambiguous, the error names
 * the option that resolves it.
 */
export interface CsvOptions extends ReadOptions {
  /** The ASCII character between cells. A space means any run of spaces and tabs. */
  delimiter?: string | undefined;
  /** The decimal mark. */
  decimal?: '.' | ',' | undefined;
  /** The thousands separator: ',', '.', ' ' or "'". */
  thousands?: string | undefined;
  /** An encoding that `TextDecoder` knows, such as 'iso-8859-2'. A byte-order mark overrides it. */
  encoding?: string | undefined;
  /** The texts that mean a missing value, in any column; `['NA', '']` by default. */
  missing?: readonly string[] | undefined;
  /** Whether the table's first row names its columns. Without a header, they are named V1, V2 and so on. */
  header?: boolean | undefined;
  /** How many lines lie above the table. */
  skip?: number | undefined;
  /** One ASCII character: lines that start with it are ignored. */
  comment?: string | undefined;
  /** The quote character, '"' by default, or '' for none. */
  quote?: string | undefined;
  /**
   * How a quote is written inside a quoted cell. 'double' reads only doubled quotes. 'backslash' also reads a quote
   * after a backslash, as R's `write.table` writes it.
   */
  escape?: 'double' | 'backslash' | undefined;
  /** Whether the first cell of each row is the row's name rather than data. */
  rowNames?: boolean | undefined;
  /** Columns to read as text, whatever they hold. */
  text?: readonly string[] | undefined;
  /**
   * Columns to read as numbers, even if they hold money, percentages, or integers with leading zeros or more than 15
   * digits.
   */
  numeric?: readonly string[] | undefined;
  /** Pads short rows with missing cells. */
  fill?: boolean | undefined;
  /** Throws `ERR_FILE_FORMAT` for anything that `problems` would list, except a guess. */
  strict?: boolean | undefined;
  /**
   * Columns to read as dates. A list of names accepts ISO text, and other forms if the column shows the order of day
   * and month. An object gives each column a format, such as '%d/%m/%Y'.
   */
  dates?: readonly string[] | Readonly<Record<string, string | undefined>> | undefined;
}

export const CSV_OPTIONS = [
  'delimiter',
  'decimal',
  'thousands',
  'encoding',
  'missing',
  'header',
  'skip',
  'comment',
  'quote',
  'escape',
  'rowNames',
  'text',
  'numeric',
  'columns',
  'fill',
  'strict',
  'dates',
] as const satisfies readonly (keyof CsvOptions)[];

/** An option as the caller writes it; with `value`, as set to that. */
export type OptionName = (option: keyof CsvOptions, value?: boolean) => string;

export const libraryOption: OptionName = (option, value) =>
  value === undefined ? option : `the option ${option}: ${value}`;

/** Checked options. `encoding` is the standard name, and `decimal` follows from `thousands`. */
export interface Settings extends CsvOptions {
  readonly missing: readonly string[];
  readonly quote: string;
  readonly text: readonly string[];
  readonly numeric: readonly string[];
  /** Each column's format; undefined where its cells are to show it. */
  readonly dates: Readonly<Record<string, string | undefined>>;
  /** Columns of dates that this text has in ISO form, whatever format `dates` gives for other files. */
  readonly isoDates?: readonly string[];
}

function checkCharacter(check: Check, what: string, value: unknown): string | undefined {
  if (value === undefined || (typeof value === 'string' && /^[^\0\n\r\da-z.+\-\x80-\uffff]$/i.test(value)))
    return value;
  const code = typeof value === 'string' ? 'ERR_VALUE' : 'ERR_TYPE';
  throw check.mismatch(code, what, 'one ASCII character that is no letter, line end or part of a number', value);
}

function checkStrings(check: Check, what: string, value: unknown): string[] | undefined {
  if (value === undefined) return undefined;
  if (!isArrayLike(value)) throw check.mismatch('ERR_TYPE', what, 'an array of strings', value);
  requireNotDetached(check, what, value);
  return Array.from(value as ArrayLike<unknown>, (item, i) => {
    if (typeof item === 'string') return item;
    throw check.mismatch('ERR_TYPE', `${what}[${i}]`, 'a string', item);
  });
}

function checkEncoding(check: Check, what: string, value: unknown): string | undefined {
  if (value === undefined) return undefined;
  if (typeof value !== 'string') throw check.mismatch('ERR_TYPE', what, 'a string', value);
  try {
    // Node's own spelling, and R's and Python's.
    return new TextDecoder(value.replace(/^utf16/i, 'utf-16').replace(/^latin-/i, 'latin')).encoding;
  } catch {
    throw check.mismatch('ERR_VALUE', what, "a known encoding, such as 'utf-8', 'latin1' or 'shift_jis'", value);
  }
}

function checkDates(check: Check, what: string, value: unknown): Settings['dates'] {
  if (value === undefined || isArrayLike(value))
    return Object.fromEntries((checkStrings(check, what, value) ?? []).map((name) => [name, undefined]));
  if (!hasFields(value)) throw check.mismatch('ERR_TYPE', what, 'an array of names, or formats by name', value);
  const formats = Object.entries(value).map(([name, format]) => {
    if (format === undefined) return [name, format];
    const subject = `the format of ${describe(name)} in ${what}`;
    if (typeof format !== 'string') throw check.mismatch('ERR_TYPE', subject, "a string such as '%d/%m/%Y'", format);
    const fault = formatFault(format);
    if (fault !== undefined) throw check.error('ERR_VALUE', `${subject} ${fault}`);
    return [name, format];
  });
  return Object.fromEntries(formats);
}

export function checkCsvOptions(check: Check, given: Unchecked<keyof CsvOptions>, name: OptionName): Settings {
  const thousands = check.choice(name('thousands'), given.thousands, [',', '.', ' ', "'"]);
  const otherMark = thousands === ',' ? '.' : thousands === '.' ? ',' : undefined;
  const settings: Settings = {
    delimiter: checkCharacter(check, name('delimiter'), given.delimiter),
    decimal: check.choice(name('decimal'), given.decimal, ['.', ',']) ?? otherMark,
    thousands,
    encoding: checkEncoding(check, name('encoding'), given.encoding),
    missing: checkStrings(check, name('missing'), given.missing) ?? ['NA', ''],
    header: check.flag(name('header'), given.header),
    skip: given.skip === undefined ? undefined : check.size(name('skip'), given.skip),
    comment: checkCharacter(check, name('comment'), given.comment),
    quote: check.choice(name('quote'), given.quote, ['"', "'", '']) ?? '"',
    escape: check.choice(name('escape'), given.escape, ['double', 'backslash']),
    rowNames: check.flag(name('rowNames'), given.rowNames),
    text: checkStrings(check, name('text'), given.text) ?? [],
    numeric: checkStrings(check, name('numeric'), given.numeric) ?? [],
    columns: checkStrings(check, name('columns'), given.columns),
    fill: check.flag(name('fill'), given.fill),
    strict: check.flag(name('strict'), given.strict),
    dates: checkDates(check, name('dates'), given.dates),
  };
  const clash = (a: keyof CsvOptions, b: keyof CsvOptions, value: unknown): Error =>
    check.error('ERR_VALUE', `expected ${name(a)} and ${name(b)} to differ; got ${describe(value)} in both`);
  for (const [a, b] of [
    ['decimal', 'thousands'],
    ['delimiter', 'quote'],
    ['delimiter', 'comment'],
    ['comment', 'quote'],
  ] as const) {
    if (settings[a] !== undefined && settings[a] === settings[b]) throw clash(a, b, settings[a]);
  }
  const text = new Set(settings.text);
  const inBoth = settings.numeric.find((column) => text.has(column));
  if (inBoth !== undefined) throw clash('text', 'numeric', inBoth);
  for (const option of ['text', 'numeric'] as const) {
    const date = settings[option].find((column) => Object.hasOwn(settings.dates, column));
    if (date !== undefined) throw clash(option, 'dates', date);
  }
  return settings;
}
