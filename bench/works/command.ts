import type { CoefficientRow } from 'eigenstat';
import type { Job, PeerRun } from '../harness/job.js';
import { benchPath } from '../harness/processes.js';
import { MB, type PeerName } from '../harness/work.js';
import { CSV_FILE, NUMERIC_COLS, writeNumbers } from './csv.js';

const ROWS = 1_000_000;

function inR(peer: PeerName, reader: string): PeerRun {
  return {
    peer,
    label: `${reader} and lm`,
    args: [benchPath('works/command.R'), reader, CSV_FILE],
    answer(stdout) {
      const numbers = Float64Array.from(stdout.trim().split(' '), Number);
      return { coefficients: numbers.slice(0, NUMERIC_COLS), se: numbers.slice(NUMERIC_COLS) };
    },
  };
}

export const commandJob: Job = {
  name: 'eigenstat lm',
  size: 'a CSV of 1,000,000 × 20',
  prepare: (folder, factor) => writeNumbers(folder, ROWS, factor),
  ours: {
    args: ['lm', 'y ~ .', CSV_FILE, '--json'],
    answer(stdout) {
      const { coefficients }: { coefficients: CoefficientRow[] } = JSON.parse(stdout);
      return {
        coefficients: Float64Array.from(coefficients, (row) => row.estimate),
        se: Float64Array.from(coefficients, (row) => row.stdError),
      };
    },
  },
  peers: [inR('base R', 'read.csv'), inR('data.table', 'fread')],
  tolerance: 1e-9,
  atLeast: { ratio: 5, against: 'base R' },
  aim: { ratio: 1, against: 'data.table' },
  mostBytes: 300 * MB,
};
