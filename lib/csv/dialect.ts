import { Fault } from '../native/csv-kernels.js';
import { isLikeName } from './line-kinds.js';
import { afterLine } from './lines.js';
import type { Reading } from './reading.js';
import { type Head, type Row, type Sample, type Syntax, splitHead } from './sample.js';
import { findShape, type Shape } from './shape.js';

/** A tie goes to the earlier delimiter, which is less likely to occur within a cell. */
const DELIMITERS = ['\t', ';', '|', ',', ' '];
const COMMA_NUMBER = /^[+-]?[\d.]+,\d+(e[+-]?\d+)?$/i;

/** One way to split a file into cells. `shape` is undefined where it gives no row. */
export interface Dialect {
  readonly sample: Sample;
  readonly shape: Shape | undefined;
  /** Another delimiter that also splits every row into the same number of cells. */
  readonly alternative?: string;
}

async function tryDelimiter(head: Head, delimiter: string, reading: Reading): Promise<Dialect> {
  const { escape: given, quote } = reading.settings;
  const attempt = async (backslashEscapes: boolean): Promise<Dialect> => {
    const sample = await splitHead(head, { delimiter, backslashEscapes }, reading);
    return {
      sample,
      shape: sample.rows.length > 0 ? await reading.run(findShape(sample, reading.settings)) : undefined,
    };
  };
  if (given !== undefined) return attempt(given === 'backslash');
  const doubled = await attempt(false);
  const isFromR = delimiter === ' ' || doubled.shape?.topRow === 'short names';
  if (!head.bytes.includes(`\\${quote}`)) {
    const syntax: Syntax = { delimiter, backslashEscapes: isFromR };
    return { ...doubled, sample: { ...doubled.sample, syntax } };
  }
  const escaped = await attempt(true);
  const score = ({ sample, shape }: Dialect): number[] => [
    Number(sample.fault === Fault.none || (sample.fault === Fault.openQuote && !head.isWhole)),
    shape?.fitting ?? 0,
  ];
  return best(isFromR ? [escaped, doubled] : [doubled, escaped], score);
}

/** The dialect with the greatest scores, compared in order. A tie goes to the first. */
function best(dialects: readonly Dialect[], score: (dialect: Dialect) => number[]): Dialect {
  return dialects.reduce((leader, rival) => {
    const [held, offered] = [score(leader), score(rival)];
    const first = held.findIndex((value, i) => value !== offered[i]);
    return first >= 0 && offered[first] > held[first] ? rival : leader;
  });
}

const mostlyFits = (sample: Sample, shape: Shape): boolean => 2 * shape.fitting > sample.rows.length - shape.top;

const hasNumbersOnTop = ({ topRow }: Shape): boolean => topRow === 'unclear' || topRow === 'numbered names';

const isSound = (sample: Sample, shape: Shape): boolean =>
  shape.topRow !== 'ill-fitting names' && !hasNumbersOnTop(shape) && mostlyFits(sample, shape);

/** Whether a row has a comma followed by a space outside quotes, as in a title or a name, and unlike a delimiter. */
function hasProseComma({ bytes }: Head, { offset }: Row): boolean {
  return bytes
    .toString('latin1', offset, afterLine(bytes, offset))
    .replace(/"[^"]*"/g, '')
    .includes(', ');
}

/** Whether the delimiter makes a table, rather than occurring in the cells of a single column. */
function makesColumns({ sample, shape }: Dialect, head: Head, isNamedCsv: boolean, mayBeShort: boolean): boolean {
  if (shape === undefined) return false;
  const { rows, syntax } = sample;
  const { top, topRow } = shape;
  const numericColumns = shape.numeric.length;
  if (rows[top].count === 1 && topRow !== 'short names' && !(mayBeShort && topRow === 'data')) return false;
  const isBelowOneCell = top > 0 && rows[top - 1].count === 1 && rows[top].line - rows[top - 1].line === 1;
  if (syntax.delimiter !== ' ') {
    // This is one column: a header above cells such as Smith, John.
    const isProse = numericColumns === 0 && hasProseComma(head, rows[top]);
    if (syntax.delimiter === ',' && isBelowOneCell && isProse) return false;
    // This is one column: a header above cells such as 0|1.
    const isBelowName = top === 1 && isBelowOneCell && isLikeName(rows[0], rows[1]);
    const hasNoNames = hasNumbersOnTop(shape) || (topRow === 'names' && numericColumns === 0);
    if (syntax.delimiter === '|' && isNamedCsv && isBelowName && hasNoNames) return false;
    return top === 0 || (mostlyFits(sample, shape) && (top < rows.length - 1 || !isBelowOneCell));
  }
  if (!mostlyFits(sample, shape) || (isBelowOneCell && hasNumbersOnTop(shape))) return false;
  const hasQuotes = rows[top].isQuoted(0) || sample.fault !== Fault.none;
  return numericColumns > 0 || hasQuotes || (shape.fitting === rows.length && !isNamedCsv);
}

function scores({ sample, shape }: Dialect): number[] {
  if (shape === undefined) return [0];
  return [
    Number(isSound(sample, shape)),
    Number(shape.top === 0 || shape.numeric.length > 0),
    // Spaces are in all kinds of cells, so they are the last resort.
    Number(sample.syntax.delimiter !== ' '),
    shape.numeric.length,
    shape.fitting,
    -shape.top,
  ];
}

function someCell({ used }: Row, test: (column: number) => boolean): boolean {
  for (let column = 0; column < used; column++) if (test(column)) return true;
  return false;
}

/** Whether this dialect splits a header cell that `rival` reads as one quoted name, as in: town "rain, mm". */
function cutsQuotedName({ sample, shape }: Dialect, rival: Dialect): boolean {
  if (shape === undefined || rival.shape === undefined || !isSound(rival.sample, rival.shape)) return false;
  const [own, other] = [sample.rows[shape.top], rival.sample.rows[rival.shape.top]];
  if (own.line !== other.line || someCell(own, (column) => own.isQuoted(column))) return false;
  return someCell(other, (column) => other.isQuoted(column) && other.raw(column).includes(sample.syntax.delimiter));
}

/** Whether this dialect ends a row inside a cell that `rival`, which splits every row evenly, reads as quoted. */
function cutsQuotedLines({ sample }: Dialect, rival: Dialect): boolean {
  const { rows, syntax } = rival.sample;
  if (syntax.delimiter === ' ' || sample.rows.length <= rows.length || rival.shape?.fitting !== rows.length)
    return false;
  const spansLines = (row: Row): boolean => someCell(row, (at) => row.isQuoted(at) && /[\r\n]/.test(row.raw(at)));
  return isSound(rival.sample, rival.shape) && rows.some(spansLines);
}

/** Whether this dialect finds row names only because it splits at spaces a file that `rival` splits evenly at tabs. */
function inventsRowNames({ sample, shape }: Dialect, rival: Dialect): boolean {
  if (sample.syntax.delimiter !== ' ' || shape?.topRow !== 'short names') return false;
  return rival.sample.syntax.delimiter === '\t' && rival.shape?.fitting === rival.sample.rows.length;
}

const hasCommaNumber = (row: Row): boolean => someCell(row, (column) => COMMA_NUMBER.test(row.raw(column)));

/** Whether this dialect splits at the decimal commas of rows that `rival` reads as data, below a header of its own. */
function startsWithinTable({ sample, shape }: Dialect, rival: Dialect): boolean {
  if (shape === undefined || sample.syntax.delimiter !== ',' || rival.shape?.topRow !== 'names') return false;
  const body = rival.sample.rows.slice(rival.shape.top + 1);
  const { line } = sample.rows[shape.top];
  return rival.shape.fitting > body.length && body.some((row) => row.line <= line && hasCommaNumber(row));
}

/** The top row of `rival`, if `rival` gives the same number of cells in every line of this dialect's table. */
function topOfEvenRival({ sample, shape }: Dialect, rival: Dialect): Row | undefined {
  if (shape === undefined || rival.shape === undefined || rival.sample.syntax.delimiter === ' ') return undefined;
  const [top, ...body] = rival.sample.rows.slice(rival.shape.top);
  const isEven = top.count > 1 && body.every((row) => row.count === top.count);
  const coversTable = top.line <= sample.rows[shape.top].line && rival.sample.rows.length >= sample.rows.length;
  return isEven && coversTable ? top : undefined;
}

/** Whether this dialect splits lists, such as 0|1 or red;green, that `rival` reads as single cells. */
function cutsLists(dialect: Dialect, rival: Dialect, head: Head, isNamedCsv: boolean): boolean {
  const { sample, shape } = dialect;
  const [own, other] = [sample.syntax.delimiter, rival.sample.syntax.delimiter];
  const header = topOfEvenRival(dialect, rival);
  if (shape === undefined || header === undefined || !'|;'.includes(own) || other === '|') return false;
  const top = sample.rows[shape.top];
  if (other === ',' && hasProseComma(head, header)) return false;
  if (header.line < top.line || top.count === 1) return rival.shape?.topRow === 'names';
  return isNamedCsv && own === '|' && other === ',' && !hasCommaNumber(top);
}

function givesWayTo(dialect: Dialect, rival: Dialect, head: Head, isNamedCsv: boolean): boolean {
  const flaws = [cutsQuotedName, cutsQuotedLines, inventsRowNames, startsWithinTable, cutsLists];
  return rival !== dialect && flaws.some((flaw) => flaw(dialect, rival, head, isNamedCsv));
}

function withAlternative(chosen: Dialect, tables: readonly Dialect[]): Dialect {
  const { sample, shape } = chosen;
  // Between semicolons or tabs, the commas in a top row of numbers are nearly always decimal marks.
  if (shape !== undefined && ';\t'.includes(sample.syntax.delimiter) && hasCommaNumber(sample.rows[shape.top]))
    return chosen;
  const rival = tables.find((other) => other !== chosen && topOfEvenRival(chosen, other) !== undefined);
  return { ...chosen, alternative: rival?.sample.syntax.delimiter };
}

/**
 * Whether the file is one column of numbers with commas: a header, then numerals of which over a fifth have a comma.
 * One comma is enough below a quoted header, as R's write.csv2 writes it.
 */
function isColumnOfCommaNumbers({ sample, shape }: Dialect): boolean {
  if (shape === undefined || sample.rows[shape.top].raw(0).includes(',')) return false;
  const body = sample.rows.slice(shape.top + 1);
  const isNumeral = (row: Row): boolean => COMMA_NUMBER.test(row.raw(0)) || row.unit(0) !== '';
  const withComma = body.filter((row) => row.raw(0).includes(',') && isNumeral(row)).length;
  const others = body.filter((row) => row.isWord(0) && !isNumeral(row));
  const least = sample.rows[shape.top].isQuoted(0) ? 0 : Math.max(1, body.length / 5);
  return withComma > least && others.length === 0;
}

/** Splits the head at each delimiter that it holds, and takes the one that gives the most convincing table. */
export async function findDialect(
  head: Head,
  delimiter: string | undefined,
  isNamedCsv: boolean,
  reading: Reading,
): Promise<Dialect> {
  if (delimiter !== undefined) return tryDelimiter(head, delimiter, reading);
  const { decimal, comment, fill = false } = reading.settings;
  const present = DELIMITERS.filter((character) => character !== comment && head.bytes.includes(character));
  const tried: Dialect[] = [];
  for (const character of present) tried.push(await tryDelimiter(head, character, reading));
  const blank = tried.find(({ sample, shape }) => shape === undefined && sample.fault === Fault.none);
  if (blank !== undefined) return blank;
  const tables = tried.filter((dialect) => makesColumns(dialect, head, isNamedCsv, fill));
  const flawless = tables.filter((dialect) => !tables.some((rival) => givesWayTo(dialect, rival, head, isNamedCsv)));
  const chosen = flawless.length > 0 ? withAlternative(best(flawless, scores), tables) : undefined;
  if (chosen !== undefined && chosen.sample.syntax.delimiter !== ',') return chosen;

  // The file may have one column. Commas then still split cells, so that a row with an extra cell is noticed.
  const whole = await tryDelimiter(head, '', reading);
  const isOneWithCommas = decimal === ',' ? chosen?.shape?.topRow !== 'names' : isColumnOfCommaNumbers(whole);
  if (isOneWithCommas && whole.sample.fault === Fault.none) return whole;
  if (chosen !== undefined) return chosen;
  if (whole.shape === undefined) return tryDelimiter(head, ',', reading);
  return { ...whole, sample: { ...whole.sample, syntax: { ...whole.sample.syntax, delimiter: ',' } } };
}
