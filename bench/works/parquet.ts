import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { Factor, Matrix, readTable, type Table } from 'eigenstat';
import { call, callsIn, pauseOf, type Work } from '../harness/work.js';

export const PARQUET_FILE = 'data.parquet';
const ROWS = 1_000_000;

async function writeRowGroup(folder: string): Promise<void> {
  const { parquetWriteBuffer } = await import('hyparquet-writer');
  const shares = Array.from(Matrix.random(ROWS, 1, { seed: 1, distribution: 'uniform' }).data);
  const columnData = [
    { name: 'x', type: 'DOUBLE' as const, data: shares.map((share, row) => (row % 10 === 0 ? null : 1000 * share)) },
    { name: 'count', type: 'INT64' as const, data: shares.map((share) => BigInt(Math.floor(5000 * share))) },
    { name: 'group', type: 'STRING' as const, data: shares.map((share) => `g${Math.floor(1000 * share)}`) },
  ];
  writeFileSync(join(folder, PARQUET_FILE), new Uint8Array(parquetWriteBuffer({ columnData, rowGroupSize: ROWS })));
}

/** As in parquet.R. */
function weightedSum(column: Table[string]): number {
  const values =
    column instanceof Factor
      ? Float64Array.from(column.codes, (code) => Number(column.levels[code].slice(1)))
      : (column as Float64Array);
  return values.reduce((sum, value, row) => sum + (Number.isNaN(value) ? 0 : value * (row + 1)), 0);
}

export const parquetPauseWork: Work = pauseOf({
  name: 'Parquet pause',
  size: 'readTable on one row group of 1,000,000 rows: doubles with nulls, integers and text',
  input: () => ({}),
  prepare: writeRowGroup,
  ours: () =>
    call({
      run: () => readTable(PARQUET_FILE),
      answer: (table) => ({ sums: Float64Array.from(Object.values(table), weightedSum) }),
    }),
  peers: [callsIn('parquet')('arrow', 'read_parquet', 'sums')],
  tolerance: 1e-11,
});
