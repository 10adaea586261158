// Repairs cells that a sheet displays differently from how it stores them.
import { Pace } from '../../csv/pace.js';
import { inSlices } from '../../data/slices.js';
import { pause, type Steps } from '../../native/steps.js';
import { type Grid, type GridColumn, Kind } from './grid.js';
import type { Survey } from './survey.js';

/** For each column that was repaired, the sheet's row numbers of the repairs. */
export type Lines = Map<GridColumn, number[]>;

function add(lines: Lines, column: GridColumn, line: number): void {
  const known = lines.get(column);
  if (known === undefined) lines.set(column, [line]);
  else known.push(line);
}

/** Empties the cells of formulas that have no result. */
export function* clearUncalculated(grid: Grid, { uncalculated }: Survey): Steps<Lines> {
  const cleared: Lines = new Map();
  yield* inSlices(uncalculated.length, (from, to) => {
    for (const { row: index, col } of uncalculated.slice(from, to)) {
      const [column, row] = [grid.columnAt(col), grid.rowFrom(index + 1)];
      if (column === undefined) continue;
      if (grid.lines[row] === index + 1) column.set(row, Kind.empty);
      add(cleared, column, index + 1);
    }
  });
  return cleared;
}

/**
 * Copies the value of a vertically merged cell, such as a group's label, to each row that it spans and that has data.
 */
export function* fillMerges(grid: Grid, { merges }: Survey): Steps<Lines> {
  const filled: Lines = new Map();
  const pace = new Pace();
  for (const [first, last] of merges) {
    const [column, top] = [grid.columnAt(first.col), grid.rowFrom(first.row + 1)];
    if (column === undefined || grid.lines[top] !== first.row + 1 || column.kind(top) === Kind.empty) continue;
    const end = grid.rowFrom(last.row + 2);
    // LibreOffice can keep values under a merge, and they stay.
    let row = top + 1;
    for (; row < end && column.kind(row) === Kind.empty; row++) column.set(row, column.kind(top), column.value(top));
    if (row > top + 1) add(filled, column, grid.lines[top]);
    if (pace.isDue(row - top)) yield* pause();
  }
  return filled;
}
