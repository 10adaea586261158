import { streamXlsxRows } from 'hucre/xlsx';
import { MS_PER_DAY } from '../../dates/calendar.js';
import { readIsoDate } from '../../dates/read.js';
import type { TableFile } from '../table-file.js';
import { Grid, Kind } from './grid.js';
import { MAX_CELLS, MAX_ROWS } from './limits.js';
import { EPOCH_1904, serialOfTime } from './serial.js';
import type { Survey } from './survey.js';

const ROWS_PER_REPORT = 256;

interface SheetToRead extends Survey {
  readonly name: string;
  readonly countsFrom1904: boolean;
}

/** The values of one sheet. Text loses the spaces around it, and an error is its text, such as #DIV/0!. */
export async function readGrid(file: TableFile, bytes: Buffer, sheet: SheetToRead): Promise<Grid> {
  const grid = new Grid(file);
  let [lastLine, spanned] = [0, 0];
  // This epoch has no false leap day, so the serial number can be recovered, to tell a time of day from a date.
  for await (const { index, values } of streamXlsxRows(bytes, { sheet: sheet.name, dateSystem: '1904' })) {
    file.signal?.throwIfAborted();
    if (grid.lines.length % ROWS_PER_REPORT === 0)
      file.report(Math.min(1, grid.lines.length / Math.max(1, sheet.rows)));
    const line = index + 1;
    if (!(Number.isInteger(line) && line > lastLine))
      throw file.error(`is damaged: row ${line} follows row ${lastLine} in its sheet`);
    if (line > MAX_ROWS) throw file.error(`has a sheet with more than the limit of ${MAX_ROWS} rows`, 'ERR_TOO_LARGE');
    lastLine = line;
    // The library spends time on each empty cell to the left of one that is stored.
    spanned += values.length;
    if (spanned > MAX_CELLS)
      throw file.error(`has a sheet with more than the limit of ${MAX_CELLS} cells`, 'ERR_TOO_LARGE');

    for (let place = 0; place < values.length; place++) {
      const given = values[place];
      const value = typeof given === 'string' ? given.trim() : given;
      if (value === null || value === '') continue;
      const column = grid.extendTo(line, place);
      const row = grid.lines.length - 1;
      if (typeof value === 'number') column.set(row, Kind.number, value);
      else if (typeof value === 'boolean') column.set(row, Kind.boolean, Number(value));
      else if (typeof value !== 'string') column.set(row, Kind.date, (value.getTime() - EPOCH_1904) / MS_PER_DAY);
      else {
        const date = sheet.hasIsoDates ? readIsoDate(value) : undefined;
        if (date === undefined) column.setText(row, value);
        else column.set(row, Kind.date, serialOfTime(date.time, sheet.countsFrom1904));
      }
    }
  }
  return grid;
}
