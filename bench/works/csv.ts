import { appendFileSync } from 'node:fs';
import { join } from 'node:path';
import { type Factor, Matrix, matmul, readCsv } from 'eigenstat';
import { call, callsIn, pauseOf, type Work } from '../harness/work.js';

export const CSV_FILE = 'data.csv';
export const NUMERIC_COLS = 20;
const BLOCK_ROWS = 10_000;
const LONG_ROWS = 250_000;
const [WIDE_ROWS, WIDE_COLS] = [100, 100_000];
/** As in csv.R. */
const LABELS = ['red', 'green', 'blue', 'grey'];

const peer = callsIn('csv');

/** Rows of y and normal predictors, with about the 15 digits of R's write.csv. */
function block(seed: number): Buffer {
  const cells = Matrix.random(BLOCK_ROWS, NUMERIC_COLS, { seed });
  const slopes = Matrix.random(NUMERIC_COLS - 1, 1, { seed: 0 });
  cells.col(0).assign(cells.col(0).add(matmul(cells.block(0, 1, BLOCK_ROWS, NUMERIC_COLS - 1), slopes)));
  const lines = cells.toArray().map((row) => `${row.map((value) => Math.round(value * 1e14) / 1e14).join(',')}\n`);
  return Buffer.from(lines.join(''));
}

/** The rows are there `copies` times, since printing more numbers would take far longer than the measurement. */
export async function writeNumbers(folder: string, rows: number, copies: number): Promise<void> {
  const path = join(folder, CSV_FILE);
  appendFileSync(path, `${Array.from({ length: NUMERIC_COLS }, (_, j) => (j === 0 ? '"y"' : `"x${j}"`)).join(',')}\n`);
  for (let seed = 1; seed <= rows / BLOCK_ROWS; seed++) {
    const text = block(seed);
    for (let copy = 0; copy < copies; copy++) appendFileSync(path, text);
  }
}

async function writeLabels(folder: string): Promise<void> {
  const path = join(folder, CSV_FILE);
  appendFileSync(path, `${Array.from({ length: WIDE_COLS }, (_, j) => `q${j + 1}`).join(',')}\n`);
  for (let seed = 1; seed <= WIDE_ROWS; seed++) {
    const shares = Matrix.random(WIDE_COLS, 1, { seed, distribution: 'uniform' }).data;
    appendFileSync(path, `${Array.from(shares, (share) => LABELS[Math.floor(share * LABELS.length)]).join(',')}\n`);
  }
}

/** Each label's place in `LABELS` times its row's number, so that a wrong or misplaced cell changes the sum. */
function weightedSum({ codes, levels }: Factor): number {
  const places = levels.map((level) => LABELS.indexOf(level) + 1);
  return codes.reduce((sum, code, row) => sum + places[code] * (row + 1), 0);
}

const longWork: Work = {
  name: 'long readCsv',
  size: '250,000 rows × 20 numeric columns',
  input: () => ({}),
  prepare: (folder) => writeNumbers(folder, LONG_ROWS, 1),
  ours: () =>
    call({
      run: () => readCsv(CSV_FILE),
      answer(table) {
        const cells = Matrix.zeros(LONG_ROWS, NUMERIC_COLS);
        for (const [j, column] of Object.values(table).entries()) cells.data.set(column as Float64Array, j * LONG_ROWS);
        return { cells };
      },
    }),
  peers: [peer('data.table', 'fread', 'numbers')],
  // fread may round the last bit wrongly.
  tolerance: 1e-15,
  atLeast: { ratio: 1 },
};

const wideWork: Work = {
  name: 'wide readCsv',
  size: '100 rows × 100,000 text columns',
  input: () => ({}),
  prepare: writeLabels,
  ours: () =>
    call({
      run: () => readCsv(CSV_FILE),
      answer: (table) => ({ sums: Float64Array.from(Object.values(table) as Factor[], weightedSum) }),
    }),
  peers: [peer('data.table', 'fread', 'labels')],
  tolerance: 0,
  atLeast: { ratio: 1 },
};

export const CSV_WORKS: readonly Work[] = [longWork, wideWork];
export const csvPauseWork: Work = pauseOf({ ...wideWork, name: 'wide readCsv pause' });
