import { gzipSync } from 'node:zlib';
import type { Draw } from './draw.js';

/** What trips up any reader of text. */
const AWKWARD = [...' \t\n\r"\'\\,;.-+#%0e\0\x1a\x7fé\u00a0\u2028\ufeff😀', '\r\n', 'NA', '1e999', '-0', '__proto__'];

const RUN_LENGTH = 100_000;

function edited(draw: Draw, text: string, tokens: readonly string[]): string {
  // A word or a line at a time gets further into a parser than a character does.
  const parts = draw.either(
    () => text.split(/\b/),
    () => text.split(/(?<=\n)/),
    () => [...text],
  );
  const position = () => draw.integer(0, Math.max(0, parts.length - 1));
  const [at, token] = [position(), () => draw.pick(draw.oneIn(3) ? AWKWARD : tokens)];
  return draw
    .either(
      () => parts.toSpliced(at, 1),
      () => parts.toSpliced(at, 1, token()),
      () => parts.toSpliced(at, 0, token()),
      () => parts.toSpliced(at, 1, parts[position()]),
      () => parts.toSpliced(at, 0, ...parts.slice(position()).slice(0, draw.integer(1, 6))),
      () => (draw.oneIn(3) ? parts.slice(0, at) : [...parts, token()]),
    )
    .join('');
}

/** With a long run of one thing, which shows work that grows faster than the input, and recursion without a bound. */
function stretched(draw: Draw, text: string, tokens: readonly string[]): string {
  const at = draw.integer(0, text.length);
  const part = draw.oneIn(3) ? draw.pick([...AWKWARD, ...tokens]) : text.slice(at, at + draw.pick([1, 2, 3, 5, 9]));
  return text.slice(0, at) + part.repeat(RUN_LENGTH / (part.length || 1)) + text.slice(at);
}

/** After a few edits, which bring in `tokens` of the format. */
export function mutated(draw: Draw, text: string, tokens: readonly string[]): string {
  let result = text;
  for (let edits = draw.pick([1, 1, 1, 2, 3, 6]); edits > 0; edits--) result = edited(draw, result, tokens);
  return draw.oneIn(50) ? stretched(draw, result, tokens) : result;
}

/** With a byte changed, lost or gained, or cut short. */
export function damaged(draw: Draw, bytes: Buffer): Buffer {
  const at = draw.integer(0, bytes.length);
  const [before, byte] = [bytes.subarray(0, at), Buffer.of(draw.integer(0, 255))];
  return Buffer.concat(
    draw.either(
      () => [before, byte, bytes.subarray(at + 1)],
      () => [before, bytes.subarray(at + 1)],
      () => [before, byte, bytes.subarray(at)],
      () => [before],
    ),
  );
}

/** In one of the ways that every reader must take. */
export function stored(draw: Draw, text: string): Buffer {
  if (!draw.oneIn(3)) return Buffer.from(text);
  const bytes = draw.either(
    () => Buffer.from(text),
    () => Buffer.from(`\ufeff${text}`),
    () => Buffer.from(`\ufeff${text}`, 'utf16le'),
    () => Buffer.from(`\ufeff${text}`, 'utf16le').swap16(),
  );
  if (draw.oneIn(2)) return bytes;
  // As bgzip and cat make them.
  const cut = draw.oneIn(2) ? draw.integer(0, bytes.length) : 0;
  return cut === 0 ? gzipSync(bytes) : Buffer.concat([gzipSync(bytes.subarray(0, cut)), gzipSync(bytes.subarray(cut))]);
}

export const withLineEnds = (draw: Draw, lines: readonly string[]) => {
  const end = draw.pick(['\n', '\r\n', '\r']);
  return lines.join(end) + (draw.oneIn(4) ? '' : end);
};
