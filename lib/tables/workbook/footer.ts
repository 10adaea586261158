// Finds the totals and notes that people write below a table. The cells' types show which rows those are.
import { describe } from '../../checks/describe.js';
import { isTotalsLabel } from '../../csv/totals.js';
import { findInSlices } from '../../data/slices.js';
import { pause, type Steps } from '../../native/steps.js';
import { type Grid, type GridColumn, Kind } from './grid.js';
import type { SheetRemarks } from './remarks.js';

/** More rows than this are another table, or part of this one. */
const MAX_FOOTER_ROWS = 50;
/** How many of a column's first rows show whether it holds text. */
const SAMPLED_ROWS = 20;
/** With fewer rows, one may be the sum of the others by chance. */
const MIN_SUMMED_ROWS = 5;

/** Whether a number is the sum or the mean of those above it, to rounding. */
function sumsUp(column: GridColumn, top: number, end: number, row: number, mayBeMean: boolean): boolean {
  let [sum, count] = [0, 0];
  for (let above = top; above < end; above++) {
    if (column.kind(above) !== Kind.number) continue;
    sum += column.value(above);
    count++;
  }
  const isClose = (value: number): boolean => Math.abs(value - column.value(row)) < 1e-9 * Math.abs(value);
  return isClose(sum) || (mayBeMean && isClose(sum / count));
}

class Footer {
  readonly #columns: readonly GridColumn[];
  readonly #typed: ReadonlySet<GridColumn>;
  readonly #width: number;

  /** @param top The first row of data. */
  constructor(
    private readonly grid: Grid,
    private readonly top: number,
  ) {
    this.#columns = grid.columns;
    const first = Array.from({ length: Math.min(SAMPLED_ROWS, grid.lines.length - top - 1) }, (_, i) => top + i);
    const has = (column: GridColumn, test: (kind: Kind) => boolean) => first.some((row) => test(column.kind(row)));
    this.#width = this.#columns.filter((column) => has(column, (kind) => kind !== Kind.empty)).length;
    this.#typed = new Set(this.#columns.filter((one) => has(one, (kind) => kind !== Kind.empty && kind !== Kind.text)));
  }

  filled(row: number): GridColumn[] {
    return this.#columns.filter((column) => column.kind(row) !== Kind.empty);
  }

  /** Text alone, in at most half of the table's width. */
  isWords(row: number): boolean {
    const filled = this.filled(row);
    return filled.length <= Math.max(1, this.#width / 2) && filled.every((column) => column.kind(row) === Kind.text);
  }

  /** Whether a row of words is no row of data that lacks its other cells. */
  startsNotes(row: number): boolean {
    const { lines } = this.grid;
    const isAfterGap = lines[row] - lines[row - 1] > (row - 1 > this.top ? lines[row - 1] - lines[row - 2] : 1);
    if (isAfterGap) return this.#width > 1 || this.#typed.size > 0;
    return this.#width > 1 && this.filled(row).some((column) => this.#typed.has(column) && /\s/.test(column.text(row)));
  }

  label(row: number): string | undefined {
    const [first] = this.filled(row);
    return first?.kind(row) === Kind.text && isTotalsLabel(first.text(row)) ? first.text(row) : undefined;
  }

  /** For each number in a row, whether it sums up the rows of data above `end`. */
  *sums(row: number, end: number, mayBeMean: boolean): Steps<boolean[]> {
    const results: boolean[] = [];
    for (const column of this.filled(row)) {
      if (column.kind(row) === Kind.number) results.push(sumsUp(column, this.top, end, row, mayBeMean));
      yield* pause();
    }
    return results;
  }
}

/** Drops the notes and the totals below the data, which start at the row `top`. */
export function* dropFooter(grid: Grid, top: number, remarks: SheetRemarks): Steps<void> {
  const { lines } = grid;
  const footer = new Footer(grid, top);
  const highest = Math.max(top + 1, lines.length - MAX_FOOTER_ROWS);

  let notes = lines.length;
  while (notes > highest && footer.isWords(notes - 1)) notes--;
  while (notes < lines.length && !footer.startsNotes(notes) && footer.label(notes - 1) === undefined) notes++;
  let totals = notes;
  while (totals > highest && footer.label(totals - 1) !== undefined) totals--;
  const areTotals = totals < notes && (yield* footer.sums(totals, totals, true)).includes(true);

  const last = notes - 1;
  if (areTotals) {
    const label = describe(footer.label(totals));
    remarks.guess(lines[totals], `is labelled ${label} and sums up the rows above it, so the table ends before it`);
  } else if (totals === notes && last - top >= MIN_SUMMED_ROWS) {
    const sums = yield* footer.sums(last, last, false);
    if (sums.length > 0 && !sums.includes(false))
      remarks.guess(lines[last], 'holds the sums of the rows above it, and is read as data');
  }
  if (notes < lines.length && !areTotals)
    remarks.guess(lines[notes], 'is taken for a note below the table, so the table ends before it');
  lines.length = areTotals ? totals : notes;
}

/** Lists totals within the table, which stay. The CSV reader lists those in the last row. */
export function* noteSubtotals({ lines, columns }: Grid, top: number, remarks: SheetRemarks): Steps<void> {
  const labelOf = (row: number): string => {
    const first = columns.find((column) => column.kind(row) !== Kind.empty);
    return first?.kind(row) === Kind.text ? first.text(row) : '';
  };
  // "Average" may well be a category.
  const isTotal = (label: string): boolean => /total/i.test(label) && isTotalsLabel(label);
  const row = yield* findInSlices({ length: lines.length - 1 }, (_, at) => at >= top && isTotal(labelOf(at)));
  if (row >= 0) remarks.guess(lines[row], `is labelled ${describe(labelOf(row))}, and is read as data`);
}
