// A file for each library that readTable loads late.
import { gunzipSync } from 'node:zlib';
import { reference } from '../support/reference.js';

const parquet = reference('tables/parquet');

const unpacked = (recording: string, name: string) =>
  gunzipSync(Buffer.from(reference(`tables/${recording}`)[name], 'base64')).toString('base64');

/** In base64, by the file's name. */
export const SAMPLES = {
  'snappy.parquet': parquet['pyarrow, snappy'].file,
  'gzip.parquet': parquet['pyarrow, gzip'].file,
  'zstd.parquet': parquet['pyarrow, zstd'].file,
  'lz4.parquet': parquet['pyarrow, lz4'].file,
  'factor.parquet': parquet['pyarrow, a factor in row groups'].file,
  'lz4.arrow': unpacked('arrow', 'R'),
  'sheet.xlsx': unpacked('workbooks', 'writexl.xlsx'),
  'rows.jsonl': btoa('{"fromJson": 1}\n{"fromJson": 2}\n'),
};
