// A sheet as comma-separated text, for the CSV reader's rules. A typed cell is spelt so that it has only one reading.
import { MS_PER_DAY } from '../../dates/calendar.js';
import { isoText } from '../../dates/write.js';
import { PIECE_BYTES } from '../../files/bytes.js';
import { type Grid, type GridColumn, Kind } from './grid.js';
import { timeOfSerial } from './serial.js';

/** The CSV reader takes a longer integer for an identifier. */
const MIN_LONG_INTEGER = 1e15;
/** Quotes also keep text from passing for a comment, a declared delimiter, or the start of another kind of file. */
const PLAIN_TEXT = /^(?![#[{<%]|sep=)[^",\r\n]*$/i;
/** What Excel shows for a date that it cannot. */
const NO_DATE = '#####';
const LAST_SERIAL = 2_958_466;

export interface Spelling {
  readonly decimal: '.' | ',';
  readonly countsFrom1904: boolean;
  /** So many of the sheet's first rows are written as blank lines. */
  readonly skip: number;
}

/** Text that has line ends is quoted, and so takes more lines than one. */
export class SheetText {
  /** For each row that takes several lines: its number in the sheet, and its last line in the text. */
  #tallRows: [row: number, lastLine: number][] = [];

  constructor(
    private readonly grid: Grid,
    private readonly spelling: Spelling,
  ) {}

  /** The number in the sheet of the row to which a line that has been written belongs. */
  rowOf(line: number): number {
    const next = this.#tallRows.findIndex(([, lastLine]) => lastLine >= line);
    const [row, lastLine] = this.#tallRows[(next < 0 ? this.#tallRows.length : next) - 1] ?? [0, 0];
    return Math.min(row + line - lastLine, this.#tallRows[next]?.[0] ?? Number.POSITIVE_INFINITY);
  }

  /** As it is read, without quotes. */
  cell(column: GridColumn, row: number): string {
    const value = column.value(row);
    switch (column.kind(row)) {
      case Kind.empty:
        return '';
      case Kind.text:
        return column.text(row);
      case Kind.boolean:
        return value === 1 ? 'TRUE' : 'FALSE';
      case Kind.number: {
        const text = Math.abs(value) < MIN_LONG_INTEGER ? String(value) : value.toExponential();
        return this.spelling.decimal === '.' ? text : text.replace('.', ',');
      }
      case Kind.date:
        if (value >= 0 && value < 1) return isoText(Math.round(value * MS_PER_DAY), false).slice(11, -1);
        return Math.abs(value) < LAST_SERIAL
          ? isoText(timeOfSerial(value, this.spelling.countsFrom1904), true)
          : NO_DATE;
    }
  }

  *pieces(): Generator<Buffer> {
    const { lines, columns } = this.grid;
    this.#tallRows = [];
    let [text, lastLine, extraLines] = ['', 0, 0];
    for (let row = this.grid.rowFrom(this.spelling.skip + 1); row < lines.length; row++) {
      text += '\n'.repeat(lines[row] - lastLine - 1);
      lastLine = lines[row];
      const extraBefore = extraLines;
      for (let position = 0; position < columns.length; position++) {
        let cell = this.cell(columns[position], row);
        if (columns[position].kind(row) === Kind.text ? !PLAIN_TEXT.test(cell) : cell.includes(',')) {
          extraLines += cell.match(/\r\n?|\n/g)?.length ?? 0;
          cell = `"${cell.replaceAll('"', '""')}"`;
        }
        text += cell + (position === columns.length - 1 ? '\n' : ',');
        if (text.length < PIECE_BYTES) continue;
        yield Buffer.from(text);
        text = '';
      }
      if (extraLines > extraBefore) this.#tallRows.push([lastLine, lastLine + extraLines]);
    }
    yield Buffer.from(text);
  }
}
