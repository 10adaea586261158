// A library reads the cells of a sheet. They are then written as text, so that titles, names, missing marks and stray
// words are judged as in a CSV file.
import { describe } from '../../checks/describe.js';
import { findLayout, type Layout, ROW_NAMES } from '../../csv/layout.js';
import { LineReader } from '../../csv/lines.js';
import { Reading } from '../../csv/reading.js';
import { findInSlices } from '../../data/slices.js';
import { fromPieces } from '../../files/bytes.js';
import { requireMemory, watchGrowth } from '../../native/room.js';
import { pause, type Steps } from '../../native/steps.js';
import type { DelimitedTable, TableFormat } from '../format.js';
import type { TableFile } from '../table-file.js';
import { Archive } from './archive.js';
import { chooseSheet } from './choose-sheet.js';
import { type Body, settleColumn } from './column-types.js';
import { readContents } from './contents.js';
import { dropFooter, noteSubtotals } from './footer.js';
import { type Grid, Kind } from './grid.js';
import { describeCompoundFile } from './other-files.js';
import { rowBelowPreamble } from './preamble.js';
import { readGrid } from './read-grid.js';
import { SheetRemarks } from './remarks.js';
import { clearUncalculated, fillMerges, type Lines } from './repairs.js';
import { SheetText } from './sheet-text.js';
import { surveySheet } from './survey.js';

function layoutOf(text: SheetText, reading: Reading): Promise<Layout> {
  async function* pieces(): AsyncGenerator<Buffer> {
    yield* text.pieces();
  }
  return findLayout(new LineReader(fromPieces(pieces())), { encoding: 'utf-8', isConverted: false }, true, reading);
}

function rowsToSkip(file: TableFile, grid: Grid, remarks: SheetRemarks): number {
  const { skip, header } = file.settings;
  const names = skip === undefined && header !== false ? rowBelowPreamble(grid) : undefined;
  if (names === undefined) return skip ?? 0;
  const problem = `is left out as a note, and the table is read from row ${grid.lines[names]}`;
  remarks.guess(grid.lines[0], `${problem}; set ${file.option('skip')} to say how many rows lie above it`);
  return grid.lines[names] - 1;
}

/** The CSV reader looks at the first rows alone, and would refuse a value further down in a column that has no name. */
function* nameLateColumns(grid: Grid, { names }: Layout, header: number, top: number, blank: string): Steps<void> {
  for (const [position, column] of grid.columns.entries()) {
    if (names[position] !== undefined) continue;
    const late = yield* findInSlices(grid.lines, (_, row) => row >= top && column.kind(row) !== Kind.empty);
    if (late >= 0) column.setText(header, header < top ? `V${position + 1}` : blank);
  }
}

/** Gives the columns to read as dates. */
function* settleColumns(grid: Grid, layout: Layout, body: Body, cleared: Lines, merged: Lines): Steps<string[]> {
  const { remarks, lines, top, reading } = body;
  const wanted = reading.settings.columns && new Set(reading.settings.columns);
  const isInBody = (line: number): boolean => line >= lines[top] && line <= lines[lines.length - 1];
  const dates: string[] = [];
  for (const [position, column] of grid.columns.entries()) {
    const name = layout.names[position];
    if (name === undefined || name === ROW_NAMES || wanted?.has(name) === false) continue;
    const formula = cleared.get(column)?.find(isInBody);
    if (formula !== undefined) {
      const has = `has a formula in column ${describe(name)} that was saved without its result, and is read as missing`;
      remarks.fault(formula, `${has}; calculate the workbook in Excel or LibreOffice, and save it again`, name);
    }
    const merge = merged.get(column)?.find(isInBody);
    if (merge !== undefined)
      remarks.guess(
        merge,
        `has a merged cell in column ${describe(name)}, whose value is given to each of its rows`,
        name,
      );
    if (yield* settleColumn(column, name, body)) dates.push(name);
    yield* pause();
  }
  return dates;
}

function* write(file: TableFile, text: SheetText): Steps<Buffer[]> {
  const keep = watchGrowth(file.check, file.label, requireMemory);
  const pieces: Buffer[] = [];
  for (const piece of text.pieces()) {
    keep(piece.length);
    pieces.push(piece);
    yield* pause();
  }
  return pieces;
}

async function open(file: TableFile): Promise<DelimitedTable> {
  const bytes = await file.all();
  if (bytes.toString('latin1', 0, 2) !== 'PK') throw file.error(describeCompoundFile(bytes));
  const archive = await Archive.of(file, bytes);
  const book = await readContents(file, archive);
  const { countsFrom1904 } = book;
  const sheet = await chooseSheet(file, archive, book.sheets);
  const survey = await surveySheet(file, archive, sheet.part, book);
  const grid = await readGrid(file, bytes, { ...survey, name: sheet.name, countsFrom1904 });
  const cleared = await file.run(clearUncalculated(grid, survey));
  const merged = await file.run(fillMerges(grid, survey));

  const { decimal = '.', missing } = file.settings;
  const syntax = {
    delimiter: ',',
    encoding: 'utf-8',
    escape: 'double',
    decimal,
    missing: [...missing, '', '#N/A'],
  } as const;
  const label = book.sheets.length > 1 ? `sheet ${describe(sheet.name)} of ${file.label}` : file.label;
  const remarks = new SheetRemarks(label);
  const text = new SheetText(grid, { decimal, countsFrom1904, skip: rowsToSkip(file, grid, remarks) });
  const rowOf = (line: number): number => text.rowOf(line);
  const settings = { ...file.settings, ...syntax };
  const reading = new Reading(file.check, settings, label, file.optionName, file.signal, { unit: 'row', rowOf });

  const first = await layoutOf(text, reading);
  const [header, top] = [first.topLine, first.bodyLine].map((line) => grid.rowFrom(rowOf(line)));
  await file.run(dropFooter(grid, top, remarks));
  await file.run(noteSubtotals(grid, top, remarks));
  await file.run(nameLateColumns(grid, first, header, top, missing.find((mark) => mark !== '') ?? 'NA'));
  const knowsDecimal = file.settings.decimal !== undefined;
  const { presumed, optionName } = file;
  const body = { top, lines: grid.lines, countsFrom1904, knowsDecimal, reading, remarks, presumed, optionName };
  const isoDates = await file.run(settleColumns(grid, await layoutOf(text, reading), body, cleared, merged));
  const content = await file.run(write(file, text));
  return {
    input: { path: '', label, content, unit: 'row', rowOf, settings: { ...syntax, isoDates } },
    remarks: [...(sheet.guess ? [sheet.guess] : []), ...remarks.list],
  };
}

export const workbook: TableFormat = {
  options: ['sheet', 'skip', 'header', 'rowNames', 'decimal', 'thousands'],
  open,
};
