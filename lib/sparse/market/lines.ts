import { open } from 'node:fs/promises';
import { fromPieces, PIECE_BYTES } from '../../files/bytes.js';
import type { Refuse } from '../../files/gzip.js';
import { storedText } from '../../files/stored-text.js';

/** The format allows 1,024. */
const LONGEST_LINE = 2 ** 20;

/** Where the last whole line ends. A final CR may be half of a CRLF. */
function endOfLines(text: string): number {
  const feed = text.lastIndexOf('\n');
  return 1 + (feed >= 0 ? feed : text.slice(0, -1).lastIndexOf('\r'));
}

/** The text of a file, gzipped or not, in runs of whole lines. */
export async function* runsOfLines(path: string, refuse: Refuse): AsyncGenerator<string> {
  const stream = (await open(path)).createReadStream({ highWaterMark: PIECE_BYTES });
  try {
    let pending = '';
    for await (const piece of storedText(fromPieces(stream), refuse)) {
      pending += piece;
      const end = endOfLines(pending);
      yield pending.slice(0, end);
      pending = pending.slice(end);
      if (pending.length > LONGEST_LINE) throw refuse(`has a line longer than the limit of ${LONGEST_LINE} characters`);
    }
    yield pending;
  } finally {
    stream.destroy();
  }
}
