/** The label is in the first cell that is not empty. */
const TOTALS = /^[\s,;|"]*((?:grand |sub-?)?totals?|sum|mean|average):?"? *[,;|\t]/i;
/** How much of a block's end is looked at. */
const TAIL_BYTES = 64 * 1024;

/** Watches the blocks of a file for a last row that looks like a spreadsheet's totals. */
export class TotalsWatch {
  /** As the file spells it; undefined unless the last row so far starts with one. */
  label: string | undefined;

  /** @param rows Whole rows of text. */
  add(rows: Buffer): void {
    const tail = rows.toString('latin1', Math.max(0, rows.length - TAIL_BYTES));
    let end = tail.length;
    while (end > 0 && /[\s,;|]/.test(tail[end - 1])) end--;
    if (end === 0) return;
    const start = Math.max(tail.lastIndexOf('\n', end - 1), tail.lastIndexOf('\r', end - 1)) + 1;
    this.label = TOTALS.exec(tail.slice(start, end))?.[1];
  }
}

export function isTotalsLabel(cell: string): boolean {
  return TOTALS.test(`${cell},`);
}
