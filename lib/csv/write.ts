import { isFactor } from '../data/factor.js';
import type { FileColumn } from '../data/problems.js';
import { isoText } from '../dates/write.js';
import { isZoneless } from '../dates/zoneless.js';

/** Null and undefined are missing. */
export type CsvColumn = FileColumn | readonly (string | null | undefined)[];

/** About how many cells make one piece. */
const PIECE_CELLS = 16_384;
/** A spreadsheet evaluates a cell that starts like this as a formula, even in quotes or after blanks. */
const FORMULA = /^(\s*[=+\-@＝＋－＠]|[\t\r])/;
/** A lone sign, or a signed number, is harmless. */
const HARMLESS = /^[+-](\d+(\.\d*)?(e[+-]?\d+)?)?$/i;
/** Any delimiter that a reader might guess, and what it would trim, or take for a comment or a missing value. */
const NEEDS_QUOTES = /["\n\r,;|\s]|^#|^(NA)?$/;

/** The shortest text that reads back as the same number, with R's NA and Inf. */
function numberCell(value: number): string {
  if (Math.abs(value) < 1e15) return String(value);
  if (Number.isNaN(value)) return 'NA';
  // Sixteen plain digits would be read as an identifier.
  if (Number.isFinite(value)) return value.toExponential();
  return value > 0 ? 'Inf' : '-Inf';
}

function textCell(text: string | null | undefined, delimiter: string, isName: boolean = false): string {
  if (text === null || text === undefined) return 'NA';
  const safe = FORMULA.test(text) && !HARMLESS.test(text) ? `'${text}` : text;
  // Quotes tell a reader that a number at the top is a name.
  const needsQuotes = NEEDS_QUOTES.test(safe) || safe.includes(delimiter) || (isName && /^[\d.+-]/.test(safe));
  return needsQuotes ? `"${safe.replaceAll('"', '""')}"` : safe;
}

/** ISO text, which has a zone only if the date has. */
export function dateText(date: Date | null): string | null {
  return date && isoText(date.getTime(), isZoneless(date));
}

function cellsOf(column: CsvColumn, delimiter: string): (row: number) => string {
  if (column instanceof Float64Array) return (row) => numberCell(column[row]);
  if (!isFactor(column)) {
    return (row) => {
      const cell = column[row];
      return textCell(cell instanceof Date ? dateText(cell) : cell, delimiter);
    };
  }
  const levels = column.levels.map((level) => textCell(level, delimiter));
  return (row) => levels[column.codes[row]] ?? 'NA';
}

/** The line of names. An empty first name marks a column of row names, as in R's write.csv. */
export function csvHeader(names: readonly string[], delimiter: string = ','): string {
  return `${names.map((name) => textCell(name, delimiter, true)).join(delimiter)}\n`;
}

/** The rows of columns of one length, in pieces of whole lines. Text that a spreadsheet would run gets a leading '. */
export function* csvRows(columns: readonly CsvColumn[], delimiter: string = ','): Generator<string> {
  if (columns.length === 0) return;
  const rows = (isFactor(columns[0]) ? columns[0].codes : columns[0]).length;
  const cells = columns.map((column) => cellsOf(column, delimiter));
  const step = Math.ceil(PIECE_CELLS / columns.length);
  for (let first = 0; first < rows; first += step) {
    let piece = '';
    for (let row = first; row < Math.min(first + step, rows); row++) {
      piece += cells[0](row);
      for (let column = 1; column < cells.length; column++) piece += delimiter + cells[column](row);
      piece += '\n';
    }
    yield piece;
  }
}
