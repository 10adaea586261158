import { markedEncoding, unmarkedUtf16 } from '../../files/stored-text.js';

const OBJECT = /^(\[\s*)?\{\s*("([^"\\\n]|\\.)*"\s*:|\}\s*([,\]{]|$))/;
const LIST_OF_LISTS = /^\[\s*(\[\s*("|(-?[\d.]+|null|true|false)\s*,)|\]\s*$)/;
/** A cell such as `{"a":1}` may start a line of delimited text. */
const FIRST_CELL = /^\{[^{}\n]*\}[,;\t|] *[^\s{]/;
/** Comments, or Markdown's fence. JSON has neither, but its reader can say so. */
const PREAMBLE = /^(?:(?:#|\/\/|```).*\r?\n\s*)+/;

/** The start of a file, without the space before its first value. */
export function startOf(head: Buffer): string {
  return new TextDecoder(markedEncoding(head) ?? unmarkedUtf16(head) ?? 'utf-8').decode(head).trimStart();
}

function isList(line: string): boolean {
  try {
    return Array.isArray(JSON.parse(line));
  } catch {
    return false;
  }
}

export function looksLikeJson(head: Buffer): boolean {
  const start = startOf(head);
  const rest = start.replace(PREAMBLE, '');
  if (OBJECT.test(rest)) return !FIRST_CELL.test(rest);
  return LIST_OF_LISTS.test(start) || (start[0] === '[' && start.includes(',') && isList(start.split('\n', 1)[0]));
}
