import { describe } from '../checks/describe.js';
import { inSlices, mapInSlices } from '../data/slices.js';
import { ROW_LABELS } from '../data/table.js';
import { run } from '../native/call.js';
import { Fault } from '../native/csv-kernels.js';
import { requireHeap } from '../native/room.js';
import type { Steps } from '../native/steps.js';
import { findDialect } from './dialect.js';
import { flagStrayQuote, quoteError } from './faults.js';
import { type FirstRows, surveyFirstRows } from './first-rows.js';
import { noteGuesses, type SkippedLine } from './guesses.js';
import { HEAP_BYTES_PER_COLUMN, MAX_COLUMNS, MAX_ROW_BYTES } from './limits.js';
import { afterLine, type LineReader, type Lines, longLineError } from './lines.js';
import type { Reading } from './reading.js';
import type { Head, Sample, Syntax } from './sample.js';
import type { Shape } from './shape.js';
import type { Charset, Decoded } from './text.js';

const HEAD_BYTES = 64 * 1024;
/** The head grows until it has so many lines. */
const HEAD_LINES = 12;
const EXCEL_DELIMITER = /^"?sep=([^\w"\r\n\0.+\-\x80-\xff])"?[,;\t ]*[\r\n]/i;

/** The name of a file's column of row names. No cell can hold it. */
export const ROW_NAMES = '\0row names';

/** What a problem calls a column. */
export const publicName = (name: string | undefined): string | undefined => (name === ROW_NAMES ? ROW_LABELS : name);

/** All that the first lines of a file tell. */
export interface Layout extends FirstRows {
  readonly syntax: Syntax;
  /** For each cell of a row: a distinct name, ROW_NAMES, or undefined for a column with neither name nor values. */
  readonly names: readonly (string | undefined)[];
  /** How many empty cells the header has after those. */
  readonly spareCells: number;
  /** Those of the names whose bytes are no text, with what is wrong. */
  readonly flawedNames: ReadonlyMap<string, Decoded>;
  readonly topLine: number;
  /** The line at which the reader now stands, below the header. */
  readonly bodyLine: number;
}

/**
 * Skips the lines of `skip`, blank lines and comments, of which there may be thousands, as in a VCF file. Returns the
 * number of the next line, and the last line that starts with ##.
 */
async function skipPreamble(reader: LineReader, reading: Reading): Promise<[number, SkippedLine | undefined]> {
  const { skip, comment } = reading.settings;
  let passed: SkippedLine | undefined;
  const passes = (bytes: Buffer, at: number, line: number): boolean => {
    const start = bytes.toString('latin1', at, at + 3);
    if (line <= (skip ?? 0) || /^[\r\n]/.test(start) || start[0] === comment) return true;
    // A column may be named ##.
    if (skip !== undefined || !/^##(?![,;])/.test(start)) return false;
    passed = { text: bytes.toString('latin1', at, afterLine(bytes, at)), line };
    return true;
  };
  for (let line = 1; ; ) {
    const lines = await reader.next(HEAD_BYTES);
    if (lines === undefined) throw longLineError(reading, line);
    const { bytes, isLast } = lines;
    let at = 0;
    for (; at < bytes.length && passes(bytes, at, line); line++) at = afterLine(bytes, at);
    reader.putBack(bytes.subarray(at));
    reader.recycle(lines);
    if (at < bytes.length || isLast) return [line, passed];
  }
}

async function readHead(reader: LineReader, line: number, reading: Reading): Promise<Lines> {
  for (let size = HEAD_BYTES; ; size *= 2) {
    const lines = await reader.next(size);
    if (lines === undefined) throw longLineError(reading, line);
    if (lines.isLast || size >= MAX_ROW_BYTES || run(reading.check, 'countCsvLines', lines.bytes) >= HEAD_LINES)
      return lines;
    reader.putBack(lines.bytes);
  }
}

/** As R's make.unique: the second `a` becomes `a.1`. */
export function* makeUnique(names: (string | undefined)[]): Steps<(string | undefined)[]> {
  const taken = new Set<string | undefined>();
  yield* inSlices(names.length, (from, to) => {
    for (let column = from; column < to; column++) taken.add(names[column]);
  });
  if (taken.size === names.length) return names;
  const repeats = new Map<string, number>();
  return yield* mapInSlices(names, (name) => {
    if (name === undefined) return name;
    let repeat = repeats.get(name) ?? 0;
    while (repeat > 0 && taken.has(`${name}.${repeat}`)) repeat++;
    repeats.set(name, repeat + 1);
    const unique = repeat === 0 ? name : `${name}.${repeat}`;
    taken.add(unique);
    return unique;
  });
}

function* nameColumns(
  { rows }: Sample,
  { top, topRow }: Shape,
  flawed: Map<string, Decoded>,
  reading: Reading,
): Steps<(string | undefined)[]> {
  const { rowNames } = reading.settings;
  const header = rows[top];
  const shift = topRow === 'short names' ? 1 : 0;
  const body = rows.slice(top + 1);
  const mayGrow = reading.settings.fill && topRow === 'data';
  const used = Math.min(
    mayGrow ? Number.POSITIVE_INFINITY : header.count,
    Math.max(header.used, ...body.map((row) => row.used - shift)),
  );
  if (used > MAX_COLUMNS)
    throw reading.lineError(header.line, `has more than the limit of ${MAX_COLUMNS} columns`, 'ERR_TOO_LARGE');
  requireHeap(reading.check, `the ${used} columns of ${reading.label}`, used * HEAP_BYTES_PER_COLUMN);
  const startsWithLabel =
    shift === 1 || (rowNames ?? (topRow !== 'data' && header.isEmpty(0) && body.some((row) => !row.isEmpty(0))));
  return yield* makeUnique(
    yield* mapInSlices({ length: used + shift }, (_, column) => {
      if (column === 0 && startsWithLabel) return ROW_NAMES;
      const fallback = `V${column + (startsWithLabel ? 0 : 1)}`;
      if (topRow === 'data') return fallback;
      const name = header.decode(column - shift);
      if (name.flaw !== undefined) flawed.set(name.text, name);
      return name.text || (body.some((row) => !row.isEmpty(column)) ? fallback : undefined);
    }),
  );
}

function requireClearTop({ rows }: Sample, { top, topRow }: Shape, reading: Reading): void {
  const row = rows[top];
  if (topRow === 'unclear') {
    let column = 0;
    while (!row.isNumber(column)) column++;
    throw reading.lineError(
      row.line,
      `has numbers such as ${describe(row.text(column))} where the names of columns should be; ` +
        `give ${reading.optionName('header', false)} if they are data, or ${reading.optionName('header', true)} if they are names`,
    );
  }
  if (topRow === 'first of two') {
    const below = rows[top + 1];
    throw reading.lineError(
      below.line,
      `has words such as ${describe(below.text(below.used - 1))} above numbers, as ${reading.at(row.line)} has; ` +
        `set ${reading.option('skip')} to ${below.line - 1} if the table starts there, or to ${row.line - 1} if they are data, ` +
        'or remove the line if it holds units',
    );
  }
}

/** Works out a file's layout, and leaves `reader` at its first row of data. */
export async function findLayout(
  reader: LineReader,
  charset: Charset,
  isNamedCsv: boolean,
  reading: Reading,
): Promise<Layout> {
  const [line, passed] = await skipPreamble(reader, reading);
  const { bytes, isLast } = await readHead(reader, line, reading);
  const declared = EXCEL_DELIMITER.exec(bytes.toString('latin1', 0, 1024))?.[1];
  const head: Head =
    declared === undefined
      ? { bytes, line, isWhole: isLast, charset }
      : { bytes: bytes.subarray(afterLine(bytes, 0)), line: line + 1, isWhole: isLast, charset };
  const delimiter = reading.settings.delimiter ?? declared;
  let dialect = await findDialect(head, delimiter, isNamedCsv, reading);
  const strayQuoteLine = dialect.sample.fault === Fault.textAfterQuote ? dialect.sample.faultLine : undefined;
  if (strayQuoteLine !== undefined)
    dialect = await findDialect({ ...head, keepsStrayQuotes: true }, delimiter, isNamedCsv, reading);
  const { sample, shape } = dialect;
  if (shape === undefined) {
    if (sample.fault !== Fault.none) throw quoteError(reading, sample.fault, sample.faultLine);
    if (!isLast) throw reading.fileError(`has no value in its first lines; set ${reading.option('skip')} to pass them`);
    throw reading.fileError(
      reading.settings.skip ? `is empty below the lines of ${reading.option('skip')}` : 'is empty',
    );
  }
  const top = sample.rows[shape.top];
  requireClearTop(sample, shape, reading);
  const flawedNames = new Map<string, Decoded>();
  const names = await reading.run(nameColumns(sample, shape, flawedNames, reading));
  await reading.run(noteGuesses({ ...dialect, shape }, names[0] === ROW_NAMES, passed, reading));
  const body = sample.rows.slice(shape.top + (shape.topRow === 'data' ? 0 : 1));
  // A quoted name may hold line ends.
  let [offset, bodyLine] = [top.offset, top.line];
  if (shape.topRow !== 'data') {
    bodyLine += top.lineCount;
    for (let at = top.line; at < bodyLine; at++) offset = afterLine(head.bytes, offset);
  }
  if (strayQuoteLine === top.line && bodyLine > top.line && reading.settings.columns === undefined)
    flagStrayQuote(reading, strayQuoteLine, undefined);
  reader.putBack(head.bytes.subarray(offset));
  return {
    syntax: sample.syntax,
    names,
    spareCells: Math.max(0, top.count - names.length),
    flawedNames,
    topLine: top.line,
    bodyLine,
    ...(await reading.run(surveyFirstRows(body, names, reading))),
  };
}
