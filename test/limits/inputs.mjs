// Large inputs that are cheap to make.

import { execFileSync, spawn } from 'node:child_process';
import { appendFileSync, truncateSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { gzipSync } from 'node:zlib';
import { Matrix } from 'eigenstat';
import { SparseMatrix } from 'eigenstat/sparse';

/** This process has one of its own. */
export const folder = tmpdir();

export const range = (length, value = (i) => i) => Array.from({ length }, (_, i) => value(i));
export const counting = (length, period = length) => new Float64Array(length).map((_, i) => i % period);
export const random = (rows, cols) => Matrix.random(rows, cols, { seed: 1 });

/** A case that has nothing to prepare. */
export const calling = (attempt) => (size) => () => attempt(size);

/** A case whose input is made before the clock starts. */
export const given = (make, attempt) => async (size) => {
  const input = await make(size);
  return () => attempt(input);
};

export function file(content, name = 'input') {
  const path = join(folder, name);
  writeFileSync(path, content);
  return path;
}

/** `head`, then `count` copies of `piece`. */
export function longFile(head, piece, count, name) {
  const path = file(head, name);
  const perWrite = Math.ceil(2 ** 20 / piece.length);
  const block = Buffer.from(piece.repeat(perWrite));
  for (let left = count; left > 0; left -= perWrite) appendFileSync(path, block.subarray(0, left * piece.length));
  return path;
}

/** A file of a few megabytes that unpacks to `head` and a gigabyte of `piece`. */
export function gzipBomb(head, piece, name) {
  const megabyte = gzipSync(piece.repeat(Math.ceil(2 ** 20 / piece.length)));
  return file(Buffer.concat([gzipSync(head), ...range(1024, () => megabyte)]), name);
}

/** A named pipe that repeats `line`, until its reader closes it. */
export function endlessPipe(line) {
  const path = join(folder, 'pipe');
  execFileSync('mkfifo', [path]);
  spawn('sh', ['-c', 'exec yes "$1" > "$2"', 'sh', line, path], { stdio: 'ignore' });
  return path;
}

export const marketHead = (size) => `%%MatrixMarket matrix coordinate real general\n${size}\n`;

export const [FAM_LINE, BIM_LINE] = ['f i 0 0 0 1\n', '1 v 0 1 A G\n'];

/** The prefix of a PLINK file set. Its .bed is a hole, which takes no disk, and may claim more variants than are named. */
export function cohort(samples, variants, claimed = variants) {
  longFile('', FAM_LINE, samples, 'cohort.fam');
  longFile('', BIM_LINE, variants, 'cohort.bim');
  truncateSync(file(Uint8Array.of(0x6c, 0x1b, 1), 'cohort.bed'), 3 + Math.ceil(samples / 4) * claimed);
  return join(folder, 'cohort');
}

export function endlessCohort(famLine) {
  const prefix = cohort(1, 1);
  gzipBomb(famLine, famLine, 'cohort.fam');
  return prefix;
}

export function sparseOnes(rows, cols, count, rowOf, colOf) {
  const [row, col] = [rowOf, colOf].map((place) => new Int32Array(count).map((_, k) => place(k)));
  return SparseMatrix.fromTriplets(rows, cols, { row, col, value: new Float64Array(count).fill(1) });
}
