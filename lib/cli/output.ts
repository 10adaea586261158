import { writeFileSync } from 'node:fs';
import { Socket } from 'node:net';
import type { Pieces } from '../files/write-whole.js';
import { hideProgress } from './progress.js';

/** Escapes control characters, since text from a file can reach a message and must not control the terminal. */
function withoutControls(text: string): string {
  return text.replace(/(?![\n\t])\p{Cc}/gu, (control) => `\\x${control.charCodeAt(0).toString(16).padStart(2, '0')}`);
}

/** Prints a line on standard error. */
export function tell(message: string): void {
  hideProgress();
  process.stderr.write(`${withoutControls(message)}\n`);
}

export function tellWarnings(warnings: readonly string[]): void {
  for (const warning of warnings) tell(`Warning: ${warning}`);
}

const heldBack: string[] = [];

/** Holds a note back until the command succeeds, since an error would repeat it. */
export function tellOnSuccess(message: string): void {
  heldBack.push(message);
}

export function tellHeldBack(): void {
  for (const message of heldBack.splice(0)) tell(message);
}

/**
 * Where standard output is a file, Node's stream ignores a partial write. `writeFileSync` writes the rest, and so
 * reports a full disk. Pipes and terminals are sockets, which handle partial writes themselves.
 */
async function write(piece: string | Uint8Array): Promise<void> {
  const { fd } = process.stdout;
  if (!(process.stdout instanceof Socket))
    return writeFileSync(fd, typeof piece === 'string' ? Buffer.from(piece) : piece);
  await new Promise<void>((resolve, reject) => {
    process.stdout.write(piece, (error) => (error ? reject(error) : resolve()));
  });
}

/** Writes to standard output, no faster than it is read. */
export async function print(pieces: Pieces): Promise<void> {
  for await (const piece of pieces) {
    if (process.stdout.isTTY) hideProgress();
    await write(piece);
  }
}

/** Text for people, as pieces. */
export function textPieces(...paragraphs: string[]): string[] {
  return [`${withoutControls(paragraphs.join('\n\n'))}\n`];
}
