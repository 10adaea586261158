import { type Check, MAX_SIZE } from '../checks/check.js';
import { workBytes } from '../csv/gather.js';
import { compareText, type Recoding, sortLevels } from '../data/levels.js';
import { inSlices, mapInSlices } from '../data/slices.js';
import { requireMemory } from '../native/room.js';
import { kernel, type Steps } from '../native/steps.js';

/** Fewer texts are quicker to sort in JavaScript than to copy for the kernel. */
const MIN_KERNEL_TEXTS = 2048;

/** The distinct texts in English order. The CSV reader's kernel does that several times as fast as `Intl.Collator`. */
export function* sortTexts(check: Check, texts: readonly string[]): Steps<Recoding> {
  const words = texts.length;
  let bytes = 0;
  let isEncodable = true;
  yield* inSlices(words, (from, to) => {
    for (let i = from; i < to; i++) {
      bytes += Buffer.byteLength(texts[i]);
      isEncodable &&= !/\p{Surrogate}/u.test(texts[i]);
    }
  });
  if (words < MIN_KERNEL_TEXTS || bytes > MAX_SIZE || !isEncodable)
    return yield* sortLevels(texts, compareText, String);

  requireMemory(check, 'the table', workBytes({ words, bytes }));
  const [text, starts] = [Buffer.allocUnsafeSlow(bytes), new Int32Array(words + 1)];
  yield* inSlices(words, (from, to) => {
    for (let i = from; i < to; i++) starts[i + 1] = starts[i] + text.write(texts[i], starts[i]);
  });
  const [codes, counts] = [new Int32Array(words), new Int32Array(1)];
  const [levelText, levelEnds] = [new Uint8Array(bytes), new Int32Array(words)];
  yield* kernel('sortCsvLevels', [text, starts, Int32Array.of(0, words), codes, levelText, levelEnds, counts]);
  const levels = new Array<string>(Math.abs(counts[0]));
  const newCodes = yield* mapInSlices(codes, (code, i) => {
    levels[code] = texts[i];
    return code;
  });
  if (counts[0] >= 0) return { levels, newCodes };
  // Beyond ASCII, the kernel leaves them only nearly sorted.
  const collated = yield* sortLevels(levels, compareText, String);
  return { levels: collated.levels, newCodes: yield* mapInSlices(newCodes, (code) => collated.newCodes[code]) };
}
