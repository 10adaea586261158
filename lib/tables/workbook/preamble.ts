// Finds notes above a table, such as "Author" beside "Ann" or a title with a date, which as text look like rows.
import { type Grid, Kind } from './grid.js';

const MAX_PREAMBLE_ROWS = 30;

const isTyped = (kind: Kind): boolean => kind !== Kind.empty && kind !== Kind.text;

/** The row of names below such notes, if there are any. Titles of one cell are left to the CSV reader. */
export function rowBelowPreamble(grid: Grid): number | undefined {
  const { lines, columns } = grid;
  const kindsIn = (row: number): Kind[] => columns.map((column) => column.kind(row));
  let [widest, hasTyped] = [0, false];
  for (let row = 0; row < Math.min(MAX_PREAMBLE_ROWS, lines.length - 1); row++) {
    const [kinds, below] = [kindsIn(row), kindsIn(row + 1)];
    const filled = kinds.filter((kind) => kind !== Kind.empty);
    if (widest > 1 && !filled.some(isTyped)) {
      const named = kinds.filter((kind, k) => kind === Kind.text && isTyped(below[k])).length;
      const isAfterGap = lines[row] - lines[row - 1] > 1;
      const isWider = filled.length > widest && named > 0 && (isAfterGap || (hasTyped && named > 1));
      if (isWider || (isAfterGap && widest === 2 && named === 2)) return row;
    }
    // A note starts with its label, as a row of numbers does not.
    if (isTyped(filled[0])) return undefined;
    widest = Math.max(widest, filled.length);
    hasTyped ||= filled.some(isTyped);
  }
  return undefined;
}
