// Decides the type of a sheet's column from the cells' own types, which the CSV reader cannot see in their text.

import { describe } from '../../checks/describe.js';
import { groupedValue } from '../../csv/grouping.js';
import type { Reading } from '../../csv/reading.js';
import { inSlices } from '../../data/slices.js';
import { readIsoDate } from '../../dates/read.js';
import { formatReader } from '../../dates/read-format.js';
import { isoText } from '../../dates/write.js';
import type { Steps } from '../../native/steps.js';
import { type Context, datesForNumbers } from '../table-file.js';
import { Census, COMMA_NUMBER } from './census.js';
import { type GridColumn, Kind } from './grid.js';
import type { SheetRemarks } from './remarks.js';
import { serialOfTime } from './serial.js';

/** The rows of data in a sheet, and how they are read. */
export interface Body extends Pick<Context, 'presumed' | 'optionName'> {
  readonly top: number;
  readonly lines: readonly number[];
  readonly countsFrom1904: boolean;
  /** Whether the option `decimal` is given. */
  readonly knowsDecimal: boolean;
  readonly reading: Reading;
  readonly remarks: SheetRemarks;
}

function* forEachRow({ top, lines }: Body, visit: (row: number) => void): Steps<void> {
  yield* inSlices(lines.length - top, (from, to) => {
    for (let row = top + from; row < top + to; row++) visit(row);
  });
}

/**
 * Reports numbers that are stored as text. The CSV reader is set to decimal points, so decimal commas are converted
 * here.
 */
function* settleNumerals(column: GridColumn, name: string, census: Census, body: Body): Steps<void> {
  const { lines, reading, remarks } = body;
  const { decimalComma, unclearComma, numberAsText, word, hasDecimalPoint } = census;
  const hasCommas = decimalComma !== undefined && !body.knowsDecimal;
  if (word !== undefined || (hasCommas && hasDecimalPoint)) return;
  if (hasCommas)
    yield* forEachRow(body, (row) => {
      if (column.kind(row) === Kind.text && COMMA_NUMBER.test(column.text(row)))
        column.set(row, Kind.number, groupedValue(column.text(row), ','));
    });
  else if (unclearComma !== undefined && !body.knowsDecimal) {
    const has = `has ${describe(column.text(unclearComma))} stored as text in column ${describe(name)}`;
    const remedy = `set ${reading.option('decimal')} to settle that`;
    remarks.guess(lines[unclearComma], `${has}, whose comma is taken to group thousands; ${remedy}`, name);
    return;
  }
  const first = hasCommas ? decimalComma : numberAsText;
  if (first === undefined || reading.settings.numeric.includes(name)) return;
  const has = `has a number${hasCommas ? ' with a decimal comma' : ''} stored as text in column ${describe(name)}`;
  remarks.guess(
    lines[first],
    `${has}, which is read as numbers; list it in ${reading.option('text')} to keep it so`,
    name,
  );
}

/** Whether a column of the sheet is to be read as dates. Its cells are changed to suit, and guesses are listed. */
export function* settleColumn(column: GridColumn, name: string, body: Body): Steps<boolean> {
  const { lines, reading, remarks, countsFrom1904 } = body;
  const { text, numeric, dates, missing } = reading.settings;
  if (text.includes(name)) return false;
  const isListed = Object.hasOwn(dates, name);
  const format = isListed ? dates[name] : undefined;
  const readText = format === undefined ? readIsoDate : formatReader(format);
  const census = new Census(column, missing, readText);
  yield* forEachRow(body, (row) => census.add(row));
  const { date, other } = census;
  if (date === undefined) {
    if (!isListed) yield* settleNumerals(column, name, census, body);
    return false;
  }

  if (body.presumed.has(name) && !census.areTimes) throw reading.fileError(datesForNumbers(name, body.optionName));
  const inColumn = `in column ${describe(name)}`;
  if (numeric.includes(name) || (census.areTimes && !isListed)) {
    yield* forEachRow(body, (row) => {
      if (column.kind(row) === Kind.date) column.set(row, Kind.number, column.value(row));
    });
    const remedy = `list the column in ${reading.option('text')} to keep it`;
    if (!numeric.includes(name))
      remarks.guess(lines[date], `has a time ${inColumn}, which is read in days, so 06:00 is 0.25; ${remedy}`, name);
    return false;
  }
  if (other !== undefined && !isListed) {
    // A date among numbers is a stray word, which the CSV reader reports.
    if (census.dates >= census.others) {
      const cell = column.kind(other) === Kind.text ? describe(column.text(other)) : column.value(other);
      const remedy = `correct it, or list it in ${reading.option('missing')}, or list the column in ${reading.option('dates')}`;
      remarks.fault(lines[other], `has ${cell} among the dates ${inColumn}, which is read as text; ${remedy}`, name);
    }
    return false;
  }
  yield* forEachRow(body, (row) => {
    if (column.kind(row) !== Kind.text) return;
    const written = readText(column.text(row));
    // Text with an offset is an instant, which the CSV reader reads itself.
    if (written?.hasOffset) column.setText(row, isoText(written.time, false));
    else if (written !== undefined) column.set(row, Kind.date, serialOfTime(written.time, countsFrom1904));
    else if (census.isMissing(column.text(row))) column.set(row, Kind.empty);
  });
  return true;
}
