/** Of one part of the archive, unpacked. */
export const MAX_PART_BYTES = 2 ** 31;
/** The XML of a real sheet is 5 to 30 times its packed size. */
export const MAX_EXPANSION = 200;
/** A smaller part may expand by any factor. */
export const SMALL_PART_BYTES = 16 * 2 ** 20;
/** The rows that hold a value times the columns that do. */
export const MAX_CELLS = 50_000_000;
/** Excel's own. */
export const MAX_ROWS = 2 ** 20;
