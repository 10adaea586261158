// biome-ignore-all lint/suspicious/noControlCharactersInRegex: these patterns match bytes, not text

import { type ByteSource, fromPieces, prepend } from '../files/bytes.js';
import { ARROW_START, PARQUET_START } from '../files/signatures.js';
import { decoded, markedEncoding, unmarkedUtf16, unzip } from '../files/stored-text.js';
import type { Reading } from './reading.js';
import type { Charset } from './text.js';

const SAVE_AS_CSV = 'save it as CSV';
const READ_TABLE = 'read it with readTable';
const UNPACK = 'unpack it first (only gzip is read directly)';

/** Tested on the first bytes, read as Latin-1. */
const OTHER_FORMATS: readonly (readonly [RegExp, string, string])[] = [
  [/^PK\x03\x04.*opendocument\.spreadsheet/s, 'an OpenDocument spreadsheet (.ods)', SAVE_AS_CSV],
  [
    /^PK\x03\x04.*(\[Content_Types\]\.xml|xl\/|_rels\/|docProps\/)/s,
    'an Excel workbook (.xlsx) or its like',
    READ_TABLE,
  ],
  [/^PK(\x03\x04|\x05\x06)/, 'a zip archive, or a workbook such as .xlsx', 'unpack it, or save it as CSV'],
  [/^\xd0\xcf\x11\xe0/, 'an Excel workbook (.xls) or its like', SAVE_AS_CSV],
  [/^BZh\d1AY&SY/, 'compressed with bzip2', UNPACK],
  [/^\xfd7zXZ/, 'compressed with xz', UNPACK],
  [/^\x28\xb5\x2f\xfd/, 'compressed with Zstandard', UNPACK],
  [/^\x1f\x8b/, 'compressed twice', UNPACK],
  [/^.{257}ustar[\0 ]/s, 'a tar archive', UNPACK],
  [PARQUET_START, 'a Parquet file', READ_TABLE],
  [ARROW_START, 'an Arrow file', READ_TABLE],
  [/^(RDX\d\n)?X\n\0\0\0/, 'an R data file (.rds or .RData)', 'write it with write.csv or arrow::write_parquet'],
  [/^\$FL[23]@\(#\)/, 'an SPSS data file (.sav)', SAVE_AS_CSV],
  [/^(<stata_dta>|[\x66-\x73][\x01\x02]\x01\0)/, 'a Stata data file (.dta)', SAVE_AS_CSV],
  [/^(\0{12}\xc2\xea\x81\x60|HEADER RECORD\*{7}LIB)/, 'a SAS data file (.sas7bdat or .xpt)', SAVE_AS_CSV],
  [/^\x89HDF\r\n/, 'an HDF5 file', SAVE_AS_CSV],
  [/^MATLAB \d\.\d MAT-file/, 'a MATLAB file (.mat)', SAVE_AS_CSV],
  [/^Obj\x01/, 'an Avro file', SAVE_AS_CSV],
  [/^\x80[\x04\x05]\x95/, 'a Python pickle', 'write it with to_csv or to_parquet'],
  [/^.{8}DUCK.\0\0\0/s, 'a DuckDB database', 'copy a table to Parquet or CSV'],
  [/^SQLite format 3\0/, 'an SQLite database', 'export a table as CSV'],
  [/^%PDF-/, 'a PDF document', SAVE_AS_CSV],
  [/^(\xff\xfe\0\0|\0\0\xfe\xff)/, 'text in UTF-32', 'save it as UTF-8'],
  [/^(\xef\xbb\xbf)?\s*<(\?xml|!doctype html|html|table)[\s>]/i, 'HTML or XML', SAVE_AS_CSV],
  [/^(\xef\xbb\xbf)?\s*(\[\s*)?\{\s*"[^"\n]*"\s*:/, 'JSON', READ_TABLE],
];

/** Between a word and the end of its cell. */
const ZERO_PADDING = /(?<=\w)\0+(?=["\r\n,;\t|])/g;

async function* toUtf8(texts: AsyncIterable<string>): AsyncGenerator<Buffer> {
  for await (const text of texts) yield Buffer.from(text);
}

function refuseBinary(head: Buffer, encoding: string | undefined, reading: Reading): void {
  const text = encoding?.startsWith('utf-16') ? new TextDecoder(encoding).decode(head) : head.toString('latin1');
  const found = text.replace(ZERO_PADDING, '').match(/[\0-\x08\x0e-\x19]/g) ?? [];
  const controls = found.filter((control) => control !== reading.settings.delimiter).length;
  // A stray control character is left to its cell. In a short table a few of them are a large share.
  const allowed = Math.max(/[,;\t].*[\r\n]/s.test(text.slice(0, 200)) ? 3 : 1, text.length / 50);
  if (controls > allowed) throw reading.fileError('is a binary file, not text');
}

/** A file's text in an encoding that extends ASCII, without its byte-order mark. */
export interface Text {
  readonly source: ByteSource;
  readonly charset: Charset;
}

/** Undoes gzip and any encoding that the tokenizer cannot read, and refuses what is not a text table. */
export async function unpack(stored: ByteSource, reading: Reading): Promise<Text> {
  const { head, rest } = await unzip(stored, (problem) => reading.fileError(problem));
  const start = head.toString('latin1');
  const format = OTHER_FORMATS.find(([pattern]) => pattern.test(start));
  if (format !== undefined) throw reading.fileError(`is ${format[1]}, not delimited text; ${format[2]}`);

  const marked = markedEncoding(head);
  const given = reading.settings.encoding;
  // The label 'utf-16' names no byte order, though TextDecoder takes it for little-endian.
  const encoding = marked ?? (given === undefined || given === 'utf-16le' ? (unmarkedUtf16(head) ?? given) : given);
  refuseBinary(head, encoding, reading);
  const text = prepend(head.subarray(marked === 'utf-8' ? 3 : 0), rest);
  if (encoding === undefined || encoding === 'utf-8' || encoding === 'windows-1252')
    return { source: text, charset: { encoding, isConverted: false } };
  // What cannot be decoded becomes U+FFFD, which is reported later, with its line.
  return { source: fromPieces(toUtf8(decoded(text, encoding))), charset: { encoding, isConverted: true } };
}
