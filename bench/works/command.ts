import type { CoefficientRow } from 'eigenstat';
import type { Job, PeerRun, Run } from '../harness/job.js';
import { benchPath, type Command, execute } from '../harness/processes.js';
import { MB, type PeerName } from '../harness/work.js';
import { CSV_FILE, NUMERIC_COLS, writeNumbers } from './csv.js';
import { PARQUET_FILE } from './parquet.js';

const ROWS = 1_000_000;

function inR(peer: PeerName, reader: string, file: string): PeerRun {
  return {
    peer,
    label: `${reader} and lm`,
    args: [benchPath('works/command.R'), reader, file],
    answer(stdout) {
      const numbers = Float64Array.from(stdout.trim().split(' '), Number);
      return { coefficients: numbers.slice(0, NUMERIC_COLS), se: numbers.slice(NUMERIC_COLS) };
    },
  };
}

function ourRun(file: string): Run {
  return {
    args: ['lm', 'y ~ .', file, '--json'],
    answer(stdout) {
      const { coefficients }: { coefficients: CoefficientRow[] } = JSON.parse(stdout);
      return {
        coefficients: Float64Array.from(coefficients, (row) => row.estimate),
        se: Float64Array.from(coefficients, (row) => row.stdError),
      };
    },
  };
}

export const commandJob: Job = {
  name: 'eigenstat lm',
  size: 'a CSV of 1,000,000 × 20',
  prepare: (folder, factor) => writeNumbers(folder, ROWS, factor),
  ours: ourRun(CSV_FILE),
  peers: [inR('base R', 'read.csv', CSV_FILE), inR('data.table', 'fread', CSV_FILE)],
  tolerance: 1e-9,
  atLeast: { ratio: 5, against: 'base R' },
  aim: { ratio: 1, against: 'data.table' },
  maxBytes: 300 * MB,
};

export const parquetJob: Job = {
  name: 'eigenstat lm on Parquet',
  size: '1,000,000 × 20',
  writer: 'arrow',
  async prepare(folder, factor, writer) {
    const args = [benchPath('works/write-parquet.R'), PARQUET_FILE, `${factor * ROWS}`, `${NUMERIC_COLS}`];
    await execute({ ...(writer as Command), args }, [], folder);
  },
  ours: ourRun(PARQUET_FILE),
  peers: [inR('arrow', 'read_parquet', PARQUET_FILE)],
  tolerance: 1e-9,
  atLeast: { ratio: 2 },
  maxBytes: 300 * MB,
};
