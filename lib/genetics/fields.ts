import { isAscii } from 'node:buffer';
import { open } from 'node:fs/promises';
import type { Check } from '../checks/check.js';
import { checkCsvOptions } from '../csv/options.js';
import { Reading } from '../csv/reading.js';
import { StoredFile } from '../csv/source.js';
import { CellTexts } from '../csv/text.js';
import { unpack } from '../csv/unpack.js';
import { fill } from '../files/bytes.js';
import { run } from '../native/call.js';
import { requireHeap, watchGrowth } from '../native/room.js';
import { FieldBlock, LINE_END } from './field-block.js';

/** Also the limit on a line's length, which must allow for the allele of a long insertion. */
const BLOCK_BYTES = 1 << 20;
/** The heap that a line's fields take, in addition to their characters. */
const BYTES_PER_LINE = 80;
const [LINE_FEED, RETURN] = [0x0a, 0x0d];
/** The zero byte, which is refused, and the rare kinds of space. */
const ODD_BYTES = [0x00, 0x0b, 0x0c];

/** The end of the last whole line. A final carriage return may be half of a CRLF, so it is held back. */
function endOfLines(block: Buffer): number {
  return 1 + Math.max(block.lastIndexOf(LINE_FEED), block.lastIndexOf(RETURN, -2));
}

/** The lines in UTF-8, trimmed of whitespace of any kind, although only tabs and plain spaces separate fields. */
function trimmedLines(text: string): Buffer {
  const lines = text.split(LINE_END).map((line) => line.trim());
  return Buffer.from(lines.join('\n'));
}

/**
 * Calls `visit` for each block of a text file's lines. It returns the number of rows whose fields it kept. These files
 * have no quotes, header or missing values, so they share only their decoding with CSV.
 */
export async function forEachBlock(check: Check, path: string, visit: (block: FieldBlock) => number): Promise<void> {
  const reading = new Reading(check, checkCsvOptions(check, {}, String), path, String, undefined);
  const stored = await StoredFile.at(path, (problem) => reading.fileError(problem));
  const file = await stored.open(undefined, undefined);
  const keep = watchGrowth(check, `the names in ${path}`, requireHeap);
  let line = 1;
  try {
    const { source, charset } = await unpack(file, reading);
    const buffer = Buffer.allocUnsafe(BLOCK_BYTES);
    for (let held = 0, isLast = false; !isLast; ) {
      const block = await fill(source, buffer, held);
      isLast = block.length < BLOCK_BYTES;
      const end = isLast ? block.length : endOfLines(block);
      if (end === 0 && !isLast) throw check.error('ERR_TOO_LARGE', `line ${line} of ${path} is over 1 MB long`);
      let text = block.subarray(0, end);
      if (!isAscii(text) || ODD_BYTES.some((byte) => text.includes(byte))) {
        const decoded = new CellTexts(text, charset, reading).decode(0, end, line);
        if (decoded.flaw !== undefined) throw reading.lineError(line, decoded.flaw);
        text = trimmedLines(decoded.text);
      }
      const fields = new FieldBlock(check, text, (offset, problem) => reading.lineError(line + offset, problem));
      const kept = fields.rows > 0 ? visit(fields) : 0;
      // Count the whole block, since one kept string holds on to the text of its whole column.
      if (kept > 0) keep(end + kept * BYTES_PER_LINE);
      line += fields.lineEnds;
      held = block.copy(buffer, 0, end);
    }
  } finally {
    await file.close();
  }
}

/** Counts the lines of the file as it is stored, which is many times quicker than parsing them. */
export async function countLines(check: Check, path: string): Promise<number> {
  const file = await open(path);
  try {
    const buffer = Buffer.allocUnsafe(BLOCK_BYTES);
    // The blocks overlap by the last byte, which the kernel does not count.
    for (let lines = 1, position = 0; ; position += BLOCK_BYTES - 1) {
      const { bytesRead } = await file.read(buffer, 0, BLOCK_BYTES, position);
      lines += run(check, 'countCsvLines', buffer.subarray(0, bytesRead)) - 1;
      if (bytesRead < BLOCK_BYTES) return lines;
    }
  } finally {
    await file.close();
  }
}

/** An empty field, or a name with a space, would move the fields after it into other columns. */
export function unevenFields(count: number, usual: number): string {
  return `has ${count} fields, where the first line has ${usual}; no field may be empty or hold a space`;
}
