import assert from 'node:assert/strict';
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { readMatrixMarket, type SparseMatrix, writeMatrixMarket } from 'eigenstat/sparse';
import { PIECE_BYTES } from '../../../lib/files/bytes.js';
import type { Trial } from '../support/campaign.js';
import type { Draw } from '../support/draw.js';
import { damaged, mutated, stored, withLineEnds } from '../support/mutate.js';
import { isRefusal, requireClear } from '../support/oracles.js';

const TOKENS = (
  'matrix array coordinate real integer pattern complex general symmetric skew-symmetric hermitian % %% 0 1 2 7 -1 ' +
  '1.0 1e0 2147483647 2147483648 4294967297 9007199254740993 nan -inf Infinity 1d2 1.5-100 1e-400 0x1 D Q + .'
).split(' ');

/** The cells of an array file, in its order. */
function* cellsOf(symmetry: string, rows: number, cols: number) {
  for (let col = 1; col <= cols; col++) {
    const top = symmetry === 'general' ? 1 : col + Number(symmetry === 'skew-symmetric');
    for (let row = top; row <= rows; row++) yield [row, col];
  }
}

function validFile(draw: Draw): string {
  const field = draw.pick(['real', 'integer', 'pattern']);
  const isArray = field !== 'pattern' && draw.oneIn(3);
  const symmetry = draw.pick(['general', 'symmetric', field === 'pattern' ? 'general' : 'skew-symmetric']);
  const rows = draw.integer(0, 6);
  const cols = symmetry === 'general' ? draw.integer(0, 6) : rows;
  const real = () =>
    draw.either(
      () => String(draw.number()),
      () =>
        draw
          .number()
          .toExponential(draw.integer(1, 25))
          .replace('e', draw.pick([...'eEdD'])),
      () => draw.pick(['nan', '-Inf', '+.5', '5.', '-0', '1.0-100']),
    );
  const value = () => (field === 'pattern' ? [] : [field === 'real' ? real() : draw.integer(-99, 99)]);
  const cells = [...cellsOf(symmetry, rows, cols)];
  const isUpper = symmetry !== 'general' && draw.oneIn(4);
  const place = () => (isUpper ? draw.pick(cells).toReversed() : draw.pick(cells));
  const entries = isArray ? cells.map(value) : draw.list(0, cells.length, () => [...place(), ...value()]);
  const gap = draw.pick([' ', '\t', '   ']);
  const line = (words: unknown[]) => [
    ...(draw.oneIn(8) ? [draw.pick(['', '% é', gap])] : []),
    words.join(gap) + (draw.oneIn(8) ? draw.pick([gap, ' % remark']) : ''),
  ];
  const banner = `%%MatrixMarket matrix ${isArray ? 'array' : 'coordinate'} ${field} ${symmetry}`;
  const size = isArray ? [rows, cols] : [rows, cols, entries.length];
  return withLineEnds(draw, [banner, ...[size, ...entries].flatMap(line)]);
}

function plainNumber(word: string): number {
  if (/^[+-]?nan$/.test(word)) return Number.NaN;
  const value = Number(word.replace(/inf(inity)?/, 'Infinity').replace(/[dq]|(?<=[\d.])(?=[+-])/, 'e'));
  assert.ok(!Number.isNaN(value) && !/[xob]/.test(word), `accepted the number ${word}`);
  return value;
}

function wordsOf(text: string): string[][] {
  const lines = text.toLowerCase().split(/[\r\n]/);
  const [banner = '', ...rest] = lines.filter((line) => line.trim() !== '');
  return [banner, ...rest.map((line) => line.split('%')[0])]
    .filter((line) => line.trim() !== '')
    .map((line) => line.trim().split(/\s+/));
}

/** A reader that shares nothing with ours. It throws where a file should have been refused. */
function plainlyRead(text: string) {
  const [[, , format, field, symmetry], ...lines] = wordsOf(text);
  const [[rows, cols, count], ...entries] = lines.map((words) => words.map(plainNumber));
  const places = format === 'array' ? [...cellsOf(symmetry, rows, cols)] : undefined;
  assert.equal(entries.length, places?.length ?? count);
  const cells: Record<string, number> = {};
  const add = (key: string, value: number) => {
    cells[key] = key in cells ? cells[key] + value : value;
  };
  for (const [k, entry] of entries.entries()) {
    const [row, col, value = 1, ...rest] = [...(places?.[k] ?? []), ...entry];
    assert.ok(rest.length === 0 && entry.length === (places ? 1 : field === 'pattern' ? 2 : 3));
    if (places && value === 0) continue;
    add(`${row} ${col}`, value);
    if (symmetry !== 'general' && row !== col) add(`${col} ${row}`, symmetry === 'skew-symmetric' ? -value : value);
  }
  return { rows, cols, cells };
}

const plain = (a: SparseMatrix) => ({
  rows: a.rows,
  cols: a.cols,
  cells: Object.fromEntries(Array.from(a.entries(), ([row, col, value]) => [`${row + 1} ${col + 1}`, value])),
});

export async function tryMatrixMarket({ draw, folder, show }: Trial) {
  const path = join(folder, 'a.mtx');
  const read = (bytes: Buffer) => {
    writeFileSync(path, bytes);
    return readMatrixMarket(path).catch((error) =>
      requireClear(error, ['ERR_FILE_FORMAT', 'ERR_TOO_LARGE'], /a\.mtx.*(line \d|gzip)/),
    );
  };
  const isValid = draw.oneIn(4);
  const text = show('text', isValid ? validFile(draw) : mutated(draw, validFile(draw), TOKENS));
  // Even empty columns take memory and time.
  const cols = Number(wordsOf(text)[1]?.[1]);
  if (cols > 1e5 && cols <= 2 ** 28) return false;

  const bytes = stored(draw, text);
  if (draw.oneIn(10)) return !isRefusal(await read(show('bytes', damaged(draw, bytes))));
  const result = await read(show('bytes', bytes));
  if (isRefusal(result)) assert.ok(!isValid, result.message);
  else assert.deepEqual(plain(result), plainlyRead(text));

  // Zero bytes near the start make a file look like UTF-16, which they do not once they are moved.
  if (draw.oneIn(10) && text.startsWith('%%') && !text.includes('\0')) {
    // Spaces in front move the end of the first piece into the text.
    const cut = show('cut', draw.integer(0, text.length));
    const moved = await read(Buffer.from(' '.repeat(PIECE_BYTES - cut) + text));
    const direct = await read(Buffer.from(text));
    assert.deepEqual(isRefusal(moved) ? moved : plain(moved), isRefusal(direct) ? direct : plain(direct));
  }
  if (isRefusal(result)) return false;
  if (draw.oneIn(10)) {
    await writeMatrixMarket(path, result);
    assert.deepEqual(plain(await readMatrixMarket(path)), plain(result));
  }
  return true;
}
