import { isAscii, isUtf8 } from 'node:buffer';
import { inSlices } from '../data/slices.js';
import type { Steps } from '../native/steps.js';
import type { Block } from './blocks.js';
import { type Layout, publicName } from './layout.js';
import type { Reading } from './reading.js';
import { CellTexts, type Charset, flagBytes } from './text.js';

/** The distinct texts of each column of a block, in valid UTF-8. Most never become strings. */
export interface Words {
  readonly text: Buffer;
  /** For each word, where it starts in `text`; and last, the size of `text`. */
  readonly starts: Int32Array;
  /** For each column of the file, the position of its first word; and last, the number of words. */
  readonly firsts: Int32Array;
  /** For each word, MISSING if the option `missing` lists it, or else 0. */
  readonly codes: Int8Array;
}

/** Whether every word is sure to decode, without a note, to the text that it has as UTF-8. */
function* isPlainUtf8(text: Buffer, starts: Int32Array, { encoding }: Charset): Steps<boolean> {
  if (text.includes(0)) return false;
  if (isAscii(text)) return true;
  if (encoding === 'windows-1252' || !isUtf8(text) || text.includes('\ufffd')) return false;
  // The text as a whole can be valid UTF-8 even though one letter's bytes are split between two words.
  let isCut = false;
  yield* inSlices(starts.length - 1, (from, to) => {
    for (let word = from; word < to; word++) isCut ||= (text[starts[word]] & 0xc0) === 0x80;
  });
  return !isCut;
}

/** The words as the file has them: by line, and within a line by column. */
function* inFileOrder({ wordLines, lines }: Block): Steps<Int32Array> {
  const next = new Int32Array(lines + 2);
  yield* inSlices(wordLines.length, (from, to) => {
    for (let word = from; word < to; word++) next[wordLines[word] + 1]++;
  });
  for (let line = 1; line < next.length; line++) next[line] += next[line - 1];
  const order = new Int32Array(wordLines.length);
  yield* inSlices(order.length, (from, to) => {
    for (let word = from; word < to; word++) order[next[wordLines[word]]++] = word;
  });
  return order;
}

function* toUtf8(
  block: Block,
  names: Layout['names'],
  charset: Charset,
  reading: Reading,
): Steps<Pick<Words, 'text' | 'starts'>> {
  const { wordStarts, wordLines, firstWords } = block;
  const texts = new CellTexts(block.text, charset, reading);
  const columns = new Int32Array(wordLines.length);
  yield* inSlices(names.length, (from, to) => {
    for (let column = from; column < to; column++) columns.fill(column, firstWords[column], firstWords[column + 1]);
  });
  const decode = (word: number): string => {
    const line = block.line + wordLines[word];
    const decoded = texts.decode(wordStarts[word], wordStarts[word + 1], line);
    flagBytes(decoded, line, publicName(names[columns[word]]), reading);
    return decoded.text;
  };
  const isAsciiWord = (word: number): boolean => {
    for (let at = wordStarts[word]; at < wordStarts[word + 1]; at++)
      if (block.text[at] === 0 || block.text[at] > 0x7f) return false;
    return true;
  };
  // Decode in the file's order, so that an error or a note names the first line that has the problem.
  const order = yield* inFileOrder(block);
  const decoded = new Array<string | undefined>(order.length);
  let size = block.text.length;
  yield* inSlices(order.length, (from, to) => {
    for (const word of order.subarray(from, to)) {
      if (isAsciiWord(word)) continue;
      const text = decode(word);
      decoded[word] = text;
      size += Buffer.byteLength(text) - (wordStarts[word + 1] - wordStarts[word]);
    }
  });

  const [text, starts] = [Buffer.allocUnsafeSlow(size), new Int32Array(wordStarts.length)];
  yield* inSlices(order.length, (from, to) => {
    for (let word = from, end = starts[from]; word < to; word++) {
      const changed = decoded[word];
      if (changed !== undefined) end += text.write(changed, end);
      else for (let at = wordStarts[word]; at < wordStarts[word + 1]; at++) text[end++] = block.text[at];
      starts[word + 1] = end;
    }
  });
  return { text, starts };
}

/** Lists a word that is not text in the file's encoding. No word is marked as missing yet. */
export function* wordsOf(block: Block, names: Layout['names'], charset: Charset, reading: Reading): Steps<Words> {
  const stored = Buffer.from(block.text.buffer, block.text.byteOffset, block.text.length);
  const { text, starts } = (yield* isPlainUtf8(stored, block.wordStarts, charset))
    ? { text: stored, starts: block.wordStarts }
    : yield* toUtf8(block, names, charset, reading);
  return { text, starts, firsts: block.firstWords, codes: new Int8Array(block.wordLines.length) };
}

/** Gives a function that reads texts within a run of UTF-8. Slicing one string is several times as fast as decoding. */
export function textsBetween(bytes: Buffer, from: number, to: number): (start: number, end: number) => string {
  let whole: string | undefined;
  return (start, end) => {
    whole ??= bytes.toString('utf8', from, to);
    return whole.length === to - from ? whole.slice(start - from, end - from) : bytes.toString('utf8', start, end);
  };
}
