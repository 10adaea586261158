// What a line near the top of a file looks like by itself, before it is compared with the rows below.
import type { Row, Syntax } from './sample.js';

/** Whether it starts as #1 does, with a number sign. */
export function isNumbered(row: Row): boolean {
  return /^#\d+$/.test(row.raw(0));
}

/** Whether a line starts like a comment. It may still be a header, such as #FID, or a row, such as #ff0000. */
export function isComment(row: Row): boolean {
  return row.raw(0).startsWith('#') && !row.isQuoted(0) && row.isWord(0);
}

/** Whether a line is a comment of several words, and so unlikely to be a cell that starts with #. */
export function isProseComment(row: Row, { delimiter }: Syntax): boolean {
  return isComment(row) && (delimiter === ' ' ? /^#+$/ : /\s/).test(row.raw(0));
}

/**
 * Whether a line's only cell is more like a column's name than like a title. A title has a capital, and either several
 * words or names without a capital below it.
 */
export function isLikeName(row: Row, below: Row): boolean {
  const text = row.raw(row.used - 1);
  if (isComment(row) || text.endsWith(':')) return false;
  return /^[a-z]/.test(text) || !(/\s/.test(text) || /^[a-z]/.test(below.raw(row.used - 1)));
}
