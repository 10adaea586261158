/** A page is unpacked whole. Most writers make pages of 1 MiB, and DuckDB of up to 100 MiB. */
export const MAX_PAGE_BYTES = 2 ** 30;
/** A few bytes can stand for any number of equal cells. */
export const MAX_PAGE_ROWS = 2 ** 26;
/** The footer describes each column of each row group, in about 100 bytes. */
export const MAX_FOOTER_BYTES = 2 ** 26;
