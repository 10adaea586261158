// Workbooks and Arrow files that pass a limit.
import { truncateSync } from 'node:fs';
import {
  CompressionType,
  columnFromArray,
  float64,
  list,
  setCompressionCodec,
  tableFromColumns,
  tableToIPC,
} from '@uwdata/flechette';
import { sheet, workbook, workbookParts, zip } from '../tables/workbook-writer.mjs';
import { file, range } from './inputs.mjs';

const SHEET = 'xl/worksheets/sheet1.xml';
const COLUMNS = 2 ** 14;

export const sheetOfSize = (bytes) => file(zip(workbookParts({ Data: sheet([['x'], [1]]) }), { [SHEET]: bytes }));

/** Empty rows shrink about 700 times. */
export const swellingSheet = () =>
  file(workbook({ Data: sheet([['x']]).replace('</sheetData>', `${'<row/>'.repeat(2 ** 22)}</sheetData>`) }));

export const sheetOfCells = (cells) =>
  file(workbook({ Data: sheet([range(COLUMNS), ...range(Math.floor(cells / COLUMNS), (i) => [i])]) }));

export const sheetOfRows = (rows) => file(workbook({ Data: sheet(Object.assign([['x']], { [rows - 1]: [1] })) }));

/** All but its start is a hole, which takes no disk. */
export function longArrow(bytes) {
  const path = file(tableToIPC(tableFromColumns({ x: columnFromArray([1.5]) }), { format: 'file' }));
  truncateSync(path, bytes);
  return path;
}

/** Its one buffer claims that size. */
export function arrowOfSize(bytes) {
  const packed = Buffer.alloc(2 ** 19, 'packed');
  setCompressionCodec(CompressionType.ZSTD, { encode: () => packed, decode: (plain) => plain });
  const table = tableFromColumns({ x: columnFromArray(new Float64Array(2 ** 17)) });
  const content = Buffer.from(tableToIPC(table, { codec: CompressionType.ZSTD }));
  content.writeBigInt64LE(BigInt(bytes), content.indexOf('packed') - 8);
  return file(content);
}

export function nestedArrow(depth) {
  const type = range(depth - 1).reduce((inner) => list(inner), float64());
  return file(tableToIPC(tableFromColumns({ x: columnFromArray([null], type) }), {}));
}
