/** A row's bytes, with any quoted line ends. It bounds what an unclosed quote or a file without line ends can cost. */
export const MAX_ROW_BYTES = 32 * 2 ** 20;
export const MAX_COLUMNS = 1_000_000;
/** For a column's name, tallies and result. */
export const HEAP_BYTES_PER_COLUMN = 1600;

export const MAX_ROW_TEXT = `${MAX_ROW_BYTES / 2 ** 20} MiB`;
