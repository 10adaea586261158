import type { Matrix } from 'eigenstat';
import { call, callsIn, MB, type Work } from '../harness/work.js';
import { normal } from './inputs.js';

const ROWS = 10_000;
const COLS = 1_000;
const BYTES = ROWS * COLS * Float64Array.BYTES_PER_ELEMENT;

const peer = callsIn('arrays');
const common = { size: '10,000 × 1,000', withoutBlas: true, atLeast: { ratio: 1 } };

const columnSums: Work<{ x: Matrix }> = {
  ...common,
  name: 'colwise().sum',
  input: () => ({ x: normal(ROWS, COLS) }),
  ours: ({ x }) => call({ run: () => x.colwise().sum(), answer: (sums) => ({ sums }) }),
  peers: [peer('NumPy', 'x.sum(axis=0)', 'column_sums')],
  tolerance: 1e-12,
  cost: { bytes: BYTES },
};

type TableAndRow = { x: Matrix; row: Float64Array };

function tableAndRow(rows: number): TableAndRow {
  return { x: normal(rows, COLS), row: normal(COLS, 1, 2).data };
}

const subtractRow: Work<TableAndRow> = {
  ...common,
  name: 'rowwise().sub',
  input: () => tableAndRow(ROWS),
  ours: ({ x, row }) => call({ run: () => x.rowwise().sub(row), answer: (difference) => ({ difference }) }),
  peers: [peer('NumPy', 'x - row', 'subtract_row')],
  tolerance: 0,
  aim: { ratio: 1.3 },
  cost: { bytes: 2 * BYTES },
  memory: { bytes: BYTES + MB, label: 'the result and 1 MB', warmUpInput: () => tableAndRow(ROWS / 16) },
};

export const ARRAY_WORKS: readonly Work[] = [columnSums, subtractRow];
