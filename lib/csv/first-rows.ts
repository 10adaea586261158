import { readNumeral } from '../data/numerals.js';
import { inSlices, mapInSlices } from '../data/slices.js';
import { Form } from '../native/csv-kernels.js';
import { pause, type Steps } from '../native/steps.js';
import type { Reading } from './reading.js';
import type { Row } from './sample.js';

/** How many rows are examined to tell whether a column's numbers are in quotes. */
const VOTING_ROWS = 12;

type Names = readonly (string | undefined)[];

/** What the cells of a file's first rows tell of its columns. */
export interface FirstRows {
  /** The Form bits of all the numbers seen, and of the amounts in the columns that `numeric` lists. */
  readonly forms: number;
  /** The Form bits of the decimal marks that are implied by numbers with thousands separators. */
  readonly groupedForms: number;
  /** For each cell of a row, whether the first value below it suggests text. Only speed depends on it. */
  readonly looksLikeText: readonly boolean[];
  /** The cells of a row whose numbers are in quotes while others are bare, as R writes a factor. */
  readonly quotedNumbers: ReadonlySet<number>;
}

/** The Form bit of an amount's decimal mark, or 0 if it has none or is ambiguous. */
function amountForm(text: string): number {
  const { decimal, ambiguity } = readNumeral(text) ?? {};
  if (decimal === undefined || ambiguity !== undefined) return 0;
  return decimal === '.' ? Form.surePoint : Form.sureComma;
}

function* formsOf(rows: readonly Row[], names: Names, { settings }: Reading): Steps<number> {
  const numeric = new Set<string | undefined>(settings.numeric);
  const listed = numeric.size === 0 ? [] : [...names.keys()].filter((column) => numeric.has(names[column]));
  let forms = 0;
  for (const row of rows) {
    forms |= row.forms;
    yield* inSlices(listed.length, (from, to) => {
      for (const column of listed.slice(from, to)) if (!row.isNumber(column)) forms |= amountForm(row.text(column));
    });
    if (listed.length > 0) yield* pause();
  }
  return forms;
}

/**
 * The Form bits implied by numbers with thousands separators. Only cells with a comma count, since those with points
 * alone may be IP addresses.
 */
function* formsOfGrouped(rows: readonly Row[], width: number): Steps<number> {
  const mixed = rows.filter((row) => row.numbers < row.filled);
  let forms = 0;
  yield* inSlices(mixed.length > 0 ? width : 0, (from, to) => {
    for (let column = from; column < to; column++) {
      if (mixed.some((row) => row.isLabel(column))) continue;
      for (const row of mixed)
        if (row.isWord(column) && row.raw(column).includes(',')) forms |= amountForm(row.raw(column));
    }
  });
  return forms;
}

function looksLikeText(rows: readonly Row[], column: number): boolean {
  for (const row of rows) {
    if (row.isNumber(column)) return (row.form(column) & Form.identifier) !== 0;
    if (row.isWord(column)) return true;
  }
  return false;
}

function* findQuotedNumbers(rows: readonly Row[], width: number): Steps<Set<number>> {
  const quoted = new Set<number>();
  let hasBare = false;
  const voters = rows.filter((row) => row.numbers > 1).slice(0, VOTING_ROWS);
  yield* inSlices(voters[0]?.hasQuotes ? width : 0, (from, to) => {
    for (let column = from; column < to; column++) {
      const row = voters.find((some) => some.isNumber(column));
      if (row?.isQuoted(column)) quoted.add(column);
      else hasBare ||= row !== undefined;
    }
  });
  return hasBare ? quoted : new Set();
}

export function* surveyFirstRows(rows: readonly Row[], names: Names, reading: Reading): Steps<FirstRows> {
  return {
    forms: yield* formsOf(rows, names, reading),
    groupedForms: yield* formsOfGrouped(rows, names.length),
    looksLikeText: yield* mapInSlices(names, (_, column) => looksLikeText(rows, column)),
    quotedNumbers: yield* findQuotedNumbers(rows, names.length),
  };
}
