// The detected layout is only the likeliest one. Each guess that would lose or move cells if it were wrong is reported,
// with the option that settles it.
import { describe } from '../checks/describe.js';
import { findInSlices } from '../data/slices.js';
import { Form } from '../native/csv-kernels.js';
import type { Steps } from '../native/steps.js';
import type { Dialect } from './dialect.js';
import { delimiterName } from './faults.js';
import { isComment, isProseComment } from './line-kinds.js';
import type { Reading } from './reading.js';
import type { Row, Sample } from './sample.js';
import { areCounted, type Shape } from './shape.js';

/** A line starting with ##, which was skipped before the delimiter was known. */
export interface SkippedLine {
  readonly text: string;
  readonly line: number;
}

/** The first line above the table that may belong to it, or to another table. */
function doubtfulTitle({ rows, syntax }: Sample, shape: Shape, passed: SkippedLine | undefined): number | undefined {
  const { top, namesNumbers } = shape;
  const { count, line } = rows[top];
  if (!namesNumbers && count > 1 && passed?.text.split(syntax.delimiter).length === count) return passed.line;
  const titles = rows.slice(0, top);
  const isDoubtful = (row: Row, i: number): boolean => {
    const isProse = isProseComment(row, syntax);
    if (row.count === count && row.filled > 1) return !(isProse && shape.numeric.length > 0);
    if (isComment(row)) return !isProse && count === 1 && !namesNumbers;
    const isInRun = row.filled > 1 && syntax.delimiter !== ' ' && row.count === titles[i + 1]?.count;
    return (isInRun && titles[i + 1].filled > 1) || (!namesNumbers && line - row.line === top - i);
  };
  return titles.find(isDoubtful)?.line;
}

function noteTitles(sample: Sample, shape: Shape, passed: SkippedLine | undefined, reading: Reading): void {
  const { rows, syntax } = sample;
  const [row, below] = [rows[shape.top], rows[shape.top + 1] as Row | undefined];
  const skip = reading.option('skip');
  const title = doubtfulTitle(sample, shape, passed);
  if (title !== undefined) {
    const problem = `is left out as a title or a comment, and the table is read from ${reading.at(row.line)}`;
    reading.note('titles', title, `${problem}; set ${skip} to say how many lines lie above it`);
    return;
  }
  if (below === undefined || shape.namesNumbers) return;
  const mayBeComment =
    isComment(row) && (shape.topRow === 'data' || row.count === 1 || isProseComment(row, syntax) || isComment(below));
  const isLikeComment = mayBeComment && !rows.slice(shape.top).every(isComment);
  if (!isLikeComment && !(shape.topRow === 'names' && row.filled === 1 && row.used < below.used)) return;
  const problem = `may be a ${isLikeComment ? 'comment' : 'title'}, but is read as the top of the table`;
  reading.note('titles', row.line, `${problem}; set ${skip} to say how many lines lie above it`);
}

/** The first column in which `row` has an amount of the same unit as the one below. */
function* amountAboveAmount(row: Row, below: Row | undefined): Steps<number | undefined> {
  const isSame = (_: unknown, column: number): boolean => {
    const unit = below?.unit(column) ?? '';
    return unit !== '' && unit === row.unit(column);
  };
  const column = yield* findInSlices({ length: row.used }, isSame);
  return column < 0 ? undefined : column;
}

/** The position of a header cell that could also be data: a year, a missing-value marker or an amount. */
function* doubtfulName({ rows }: Sample, { top, topRow, numeric }: Shape): Steps<number | undefined> {
  const row = rows[top];
  if (topRow === 'numbered names') return numeric.find((column) => row.isNumber(column));
  if (topRow !== 'names' || numeric.some((column) => row.isWord(column) || row.isNumber(column))) return undefined;
  return (
    numeric.find((some) => !row.isEmpty(some) && !row.isQuoted(some)) ?? (yield* amountAboveAmount(row, rows[top + 1]))
  );
}

function* noteHeader(sample: Sample, shape: Shape, reading: Reading): Steps<void> {
  const row = sample.rows[shape.top];
  const column = yield* doubtfulName(sample, shape);
  if (column === undefined) return;
  const problem = `has ${describe(row.text(column))} above numbers, and is read as the names of the columns`;
  reading.note(
    'header',
    row.line,
    `${problem}; set ${reading.option('header')} to false if it is data, or to true if not`,
  );
}

function noteRowNames({ rows, syntax }: Sample, { top, topRow }: Shape, reading: Reading): void {
  const body = rows.slice(top + 1);
  if (body.length === 0 || body[0].isQuoted(0) || areCounted(body)) return;
  const areNumbers = body.every((row) => row.isNumber(0));
  const option = reading.option('rowNames');
  if (topRow === 'short names' && (areNumbers || syntax.delimiter === ' ')) {
    const problem = 'has one name fewer than the rows have cells, so their first cells are read as row names';
    reading.note(
      'rowNames',
      rows[top].line,
      `${problem}; add the name that is lacking, or set ${option} to confirm it`,
    );
  } else if (areNumbers && body.some((row) => row.form(0) & Form.real)) {
    const problem = 'has no name for the first column, whose numbers are read as row names';
    reading.note('rowNames', rows[top].line, `${problem}; name the column, or set ${option} to confirm it`);
  }
}

export function* noteGuesses(
  { sample, shape, alternative }: Dialect & { readonly shape: Shape },
  hasRowNames: boolean,
  passed: SkippedLine | undefined,
  reading: Reading,
): Steps<void> {
  const { skip, header, rowNames } = reading.settings;
  if (alternative !== undefined) {
    const [chosen, other] = [sample.syntax.delimiter, alternative].map(delimiterName);
    const problem = `is split at ${chosen}, though ${other} would split every row evenly too`;
    reading.note('delimiter', sample.rows[shape.top].line, `${problem}; set ${reading.option('delimiter')} to choose`);
  }
  if (skip === undefined) noteTitles(sample, shape, passed, reading);
  if (header === undefined) yield* noteHeader(sample, shape, reading);
  if (rowNames === undefined && hasRowNames) noteRowNames(sample, shape, reading);
}
