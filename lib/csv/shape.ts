import { inSlices } from '../data/slices.js';
import { Form } from '../native/csv-kernels.js';
import { pause, type Steps } from '../native/steps.js';
import { isComment, isLikeName, isNumbered, isProseComment } from './line-kinds.js';
import { SPREADSHEET_ERROR } from './mixtures.js';
import type { Settings } from './options.js';
import type { Row, Sample, Syntax } from './sample.js';

/** How many rows are examined to tell which columns are numeric. */
const VOTING_ROWS = 20;
const YEAR = /^(18|19|20|21)\d\d$/;

/** Where the table lies among a file's first rows. */
export interface Shape {
  /** The position of its first row. Those before are titles. */
  readonly top: number;
  /**
   * What that row is. 'short names' lacks a name for a first column of row names. 'ill-fitting names' does not fit the
   * rows below. 'numbered names' is numbers that are probably names, and 'unclear' is numbers that may be names or
   * data. 'first of two' is the first of two rows of names, and may be a title.
   */
  readonly topRow:
    | 'names'
    | 'short names'
    | 'ill-fitting names'
    | 'data'
    | 'numbered names'
    | 'unclear'
    | 'first of two';
  /** How many rows, from the top one on, have the usual number of cells. */
  readonly fitting: number;
  /** The positions of the columns that hold mostly numbers. */
  readonly numeric: readonly number[];
  /** Whether the top row has words over those numbers, which is good evidence that it is the header. */
  readonly namesNumbers: boolean;
}

const isNumbers = (row: Row): boolean => row.numbers > Math.max(1, row.filled / 2);

/** The commonest number of cells. A tie goes to the count that reaches it later. */
function usualCount(rows: readonly Row[]): number {
  const votes = new Map<number, number>();
  let usual = 1;
  for (const { count } of rows) {
    const total = (votes.get(count) ?? 0) + 1;
    votes.set(count, total);
    if (total >= (votes.get(usual) ?? 0)) usual = count;
  }
  return usual;
}

function isNumeric(voters: readonly Row[], column: number): boolean {
  let [numbers, words] = [0, 0];
  for (const row of voters) if (row.isNumber(column)) numbers++;
  // Testing for words is slower, so do it only where the count of numbers does not decide.
  if (numbers === 0 || 2 * numbers >= voters.length) return numbers > 0;
  for (const row of voters) if (row.isWord(column)) words++;
  return numbers >= words;
}

function* numericColumns(body: readonly Row[], width: number): Steps<number[]> {
  const first = body.findIndex((row) => row.numbers > 0);
  const voters = first < 0 ? [] : body.slice(first).slice(-VOTING_ROWS);
  const columns: number[] = [];
  yield* inSlices(width, (from, to) => {
    for (let column = from; column < to; column++) if (isNumeric(voters, column)) columns.push(column);
  });
  return columns;
}

/**
 * Whether a row of numbers is a header: they are quoted above unquoted ones, follow an empty first cell, are rising
 * years, or are pandas' default names 0, 1, 2.
 */
function areNumberedNames(row: Row, below: Row, numeric: readonly number[]): boolean {
  if (numeric.every((column) => row.isQuoted(column) && !below.isQuoted(column))) return true;
  if (row.isEmpty(0) && (below.isWord(0) || below.raw(0) === '0') && row.filled === row.count - 1) return true;
  const areYears = (of: Row): boolean =>
    numeric.every((column, i) => YEAR.test(of.raw(column)) && (i === 0 || of.raw(column) > of.raw(numeric[i - 1])));
  if (numeric.length > 1 && areYears(row) && !areYears(below)) return true;
  const counts = numeric.length > 2 && numeric.every((column) => row.raw(column) === String(column));
  return counts && numeric.every((column) => below.form(column) & Form.real);
}

/** Whether a row of numbers is probably a header: years above other numbers, or any numbers after 'row.names'. */
function mayBeNumberedNames(row: Row, body: readonly Row[], numeric: readonly number[]): boolean {
  if (/^row\.?names$/.test(row.raw(0))) return true;
  const voters = body.slice(0, VOTING_ROWS);
  const isYearOverOthers = (column: number): boolean => {
    const numbers = voters.filter((below) => below.isNumber(column));
    return (
      YEAR.test(row.raw(column)) && 2 * numbers.filter((below) => YEAR.test(below.raw(column))).length < numbers.length
    );
  };
  return numeric.every(isYearOverOthers);
}

/** Whether the rows start with 1, 2, 3 and so on. */
export function areCounted(body: readonly Row[]): boolean {
  return body.every((row, i) => row.raw(0) === String(i + 1));
}

/** Whether `header` is one name short because the rows start with row names, as R's write.table writes them. */
function standsOverRowNames(header: Row, body: readonly Row[], delimiter: string, hasNumbers: boolean): boolean {
  const labels = body.map((row) => row.raw(0));
  if (labels.includes('') || new Set(labels).size < labels.length) return false;
  if (header.isQuoted(0) && body.every((row) => row.isQuoted(0))) return true;
  // An unquoted comma in every row, as in 1,5 or Smith, John, would look the same.
  if (delimiter === ',' || body.length < 2) return false;
  return areCounted(body) || (hasNumbers && (header.filled > 1 || (body[0].isWord(0) && !header.raw(0).includes(' '))));
}

/** What most of the first rows are like, and how each compares. */
class Grid {
  /** The usual number of cells, and how many of them are ever filled: the rest are trailing separators. */
  readonly count: number;
  readonly width: number;
  /** The first row that could belong to the table. */
  readonly first: number;
  /** Empty until `findNumeric` has run. */
  numeric: readonly number[] = [];

  constructor(
    readonly rows: readonly Row[],
    private readonly syntax: Syntax,
    private readonly hasHeader: boolean,
  ) {
    // If even the last row starts with #, then # is part of the first cell, as in #ff0000, and marks no comment.
    const last = rows[rows.length - 1];
    const hasHashRows = isComment(last) && !isProseComment(last, syntax);
    const plain = rows.filter((row) => !(hasHashRows ? isProseComment(row, syntax) : isComment(row)));
    const voters = [plain.filter((row) => row.count > 1), plain].find((some) => some.length > 0) ?? rows;
    this.count = usualCount(voters);
    this.width = Math.max(...voters.map((row) => (row.count === this.count ? row.used : 0)));
    // A comment that fits the table's width does so by chance if the next line is a comment that does not.
    const isInComments = (row: Row, below: Row | undefined): boolean =>
      isProseComment(row, syntax) && below !== undefined && isComment(below) && !this.fits(below);
    this.first = Math.max(
      0,
      rows.findIndex((row, i) => this.fits(row) && !this.isTitle(row) && !isInComments(row, rows[i + 1])),
    );
  }

  *findNumeric(): Steps<void> {
    this.numeric = yield* numericColumns(this.fittingFrom(this.first + 1), this.width);
  }

  fits(row: Row): boolean {
    return row.count === this.count || (row.used >= this.width && row.used <= this.count);
  }

  fittingFrom(start: number): Row[] {
    return this.rows.slice(start).filter((row) => this.fits(row));
  }

  /** A spreadsheet pads a title to the table's width with delimiters, so a title is known by having one filled cell. */
  isTitle(row: Row): boolean {
    if (row.filled > 1 || this.width === 1) return false;
    return !this.fits(row) || (this.hasHeader && row.numbers === 0 && row.used < this.width);
  }

  namesNumbers(row: Row): boolean {
    if (isNumbered(row) && this.numeric.every((column) => column === 0)) return false;
    return this.numeric.some((column) => row.isLabel(column)) && !this.numeric.some((column) => row.isNumber(column));
  }

  isData(row: Row): boolean {
    return this.numeric.some((column) => row.isNumber(column)) && !this.numeric.some((column) => row.isLabel(column));
  }

  /** Whether a row has a word in each of several numeric columns, as no row below it has. */
  isSecondHeader(at: number): boolean {
    const { numeric } = this;
    const [row, ...below] = this.rows.slice(at);
    if (numeric.length < 2 || below.length === 0 || !this.fits(row)) return false;
    const isWordy = (other: Row): boolean => numeric.every((column) => other.isWord(column));
    return numeric.every((column) => row.isLabel(column)) && !below.some(isWordy);
  }

  /** Whether the row's words in the numeric columns are stray ones: all alike, as ** is, or a spreadsheet's errors. */
  hasStrayWords(row: Row): boolean {
    const first = row.raw(this.numeric[0]);
    return this.numeric.every((column) => row.raw(column) === first || SPREADSHEET_ERROR.test(row.raw(column)));
  }

  /** Whether a line of the table's width is a comment, and not a row or a header whose first cell starts with #. */
  isSkippedComment(at: number): boolean {
    const { rows, syntax } = this;
    const row = rows[at];
    if (!isComment(row)) return false;
    if (!this.fits(row)) return true;
    const below = this.fittingFrom(at + 1);
    if (isProseComment(row, syntax)) return below.some((other) => !isProseComment(other, syntax));
    const firstPlain = below.findIndex((other) => !isComment(other));
    const upToPlain = firstPlain < 0 ? below : below.slice(0, firstPlain + 1);
    const endsAbovePlain = firstPlain >= 0 && !below.slice(firstPlain).some(isComment);
    // In a file of one column every comment has the table's width, so the width is no evidence.
    if (this.width === 1 && endsAbovePlain) return true;
    if (this.hasHeader) return upToPlain.some((other) => this.namesNumbers(other));
    if (this.numeric.length > 0) return this.numeric.some((column) => row.isWord(column));
    return endsAbovePlain;
  }

  /**
   * In a table of text, a header whose last name is empty can look like a title that a spreadsheet has padded. Returns
   * the position of such a header, if there is one just above `top`.
   */
  headerWithoutLastName(top: number): number | undefined {
    const { rows } = this;
    if (this.numeric.length > 0) return undefined;
    let at = top;
    while (
      at > 0 &&
      rows[at - 1].count === this.count &&
      rows[at].line - rows[at - 1].line === 1 &&
      !isComment(rows[at - 1])
    )
      at--;
    const row = rows[at];
    return at < top && row.filled === 1 && row.used === this.width - 1 && isLikeName(row, rows[at + 1])
      ? at
      : undefined;
  }

  /**
   * The position of the first row below the titles. A line of the table's width counts as a title only with further
   * evidence, such as a blank line after it.
   */
  belowTitles(): number {
    const { rows, width } = this;
    let top = this.first;
    if (!this.hasHeader) {
      while (top < rows.length - 1 && this.isSkippedComment(top)) top++;
      return top;
    }
    for (let next = top + 1; next < rows.length; next++) {
      const [row, below, after] = [rows[top], rows[next], rows[next + 1] as Row | undefined];
      if (this.isData(row) || (this.fits(below) && this.isData(below))) break;
      if (!this.fits(below) && below.used === width - 1 && below.isQuoted(0) && after?.isQuoted(0)) return next + 1;
      if (!this.fits(below) || this.isTitle(below) || (row.used < width && below.used < width)) continue;
      const isAfterGap = below.line - row.line > (after === undefined ? 1 : after.line - below.line);
      const isLessLikeNames = !this.namesNumbers(row) || (below.isQuoted(0) && !row.isQuoted(0));
      const isSetApart =
        isComment(row) || row.used < below.used || isAfterGap || (isLessLikeNames && this.isSecondHeader(next));
      const isHeader = isSetApart && this.namesNumbers(below) && (below.filled >= row.filled || below.isEmpty(0));
      if (!isHeader && !(isComment(below) && this.isSkippedComment(top))) break;
      top = next;
    }
    return top;
  }
}

function* findEvenShape({ rows, syntax }: Sample, { header, skip, rowNames }: Settings): Steps<Shape> {
  const grid = new Grid(rows, syntax, header !== false);
  yield* grid.findNumeric();
  const { numeric, width } = grid;
  const shapeAt = (at: number, topRow: Shape['topRow']): Shape => ({
    top: at,
    topRow,
    fitting: grid.fittingFrom(at).length + (topRow === 'short names' ? 1 : 0),
    numeric,
    namesNumbers: topRow === 'short names' ? numeric.length > 0 : grid.namesNumbers(rows[at]),
  });
  const top = skip === undefined ? grid.belowTitles() : Math.min(grid.first, 1);
  yield* pause();
  const [row, above] = [rows[top], rows[top - 1] as Row | undefined];
  const firstWide = skip === undefined ? rows.findIndex((some) => some.filled > 1 && !isComment(some)) : 0;
  const hasWideAbove = firstWide >= 0 && firstWide < top;
  if (header === false) return shapeAt(hasWideAbove ? firstWide : top, 'data');

  const isData = grid.isData(row);
  const areNames =
    grid.namesNumbers(row) || (isData && top < rows.length - 1 && areNumberedNames(row, rows[top + 1], numeric));
  if (skip === undefined && !isData && grid.isSecondHeader(top + 1) && !grid.hasStrayWords(rows[top + 1]))
    return shapeAt(top, 'first of two');
  if (areNames && (skip === undefined || top === 0)) {
    // Rows of numbers above the header are not titles, but another table.
    return hasWideAbove && rows.slice(0, top).some(isNumbers)
      ? shapeAt(firstWide, 'ill-fitting names')
      : shapeAt(top, 'names');
  }
  const unnamed = skip === undefined && !rowNames ? grid.headerWithoutLastName(top) : undefined;
  if (unnamed !== undefined) return shapeAt(unnamed, 'names');
  if (above?.used === width - 1 && rowNames !== false) {
    if (rowNames || standsOverRowNames(above, grid.fittingFrom(top), syntax.delimiter, numeric.length > 0))
      return shapeAt(top - 1, 'short names');
  }
  // A row above that might be the header is dropped only where a blank line sets it apart.
  const isAfterGap = above !== undefined && row.line - above.line > 1 && top < rows.length - 1;
  if (hasWideAbove && (isData || !isAfterGap || skip !== undefined)) return shapeAt(firstWide, 'ill-fitting names');
  if (!isData || header !== undefined) return shapeAt(top, 'names');
  return shapeAt(top, mayBeNumberedNames(row, rows.slice(top + 1), numeric) ? 'numbered names' : 'unclear');
}

/**
 * With the option `fill`, rows may be short. So the table may start higher up, at a row of data or at a header that is
 * wide enough to name every cell.
 */
function withShortRows({ rows }: Sample, shape: Shape, { header, skip }: Settings): Shape {
  if (header !== false && shape.topRow === 'names' && shape.namesNumbers) return shape;
  const widest = Math.max(...rows.map((row) => row.used));
  const mayStart = (row: Row): boolean =>
    !isComment(row) && (header === false || (row.count >= widest && row.numbers === 0));
  const top = rows.slice(0, skip === undefined ? shape.top + 1 : 1).findIndex(mayStart);
  if (top < 0 || (top === shape.top && shape.topRow !== 'ill-fitting names')) return shape;
  // A row of one cell is no evidence for the delimiter.
  const fitting = rows.slice(top).filter((row) => row.count > 1).length;
  return { ...shape, top, topRow: header === false ? 'data' : 'names', fitting };
}

/** Finds the table in at least one row. With `skip`, no row is taken for a title. */
export function* findShape(sample: Sample, settings: Settings): Steps<Shape> {
  const shape = yield* findEvenShape(sample, settings);
  return settings.fill ? withShortRows(sample, shape, settings) : shape;
}
