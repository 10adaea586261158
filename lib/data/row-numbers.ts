let firstRow = 0;

/**
 * Sets the number of the first row in messages. This is process-wide, so only the command calls it: it counts rows from
 * 1, and may be partway through a file.
 */
export function countRowsFrom(first: number): void {
  firstRow = first;
}

/** What messages and plots call the row at this index of the data. */
export function rowNumber(index: number): number {
  return firstRow + index;
}
