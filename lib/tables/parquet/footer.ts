import type { FileMetaData } from 'hyparquet';
import { parquetMetadata } from 'hyparquet/src/metadata.js';
import { requireHeap } from '../../native/room.js';
import type { TableFile } from '../table-file.js';
import { MAX_FOOTER_BYTES } from './limits.js';

/** The footer's length, and the mark that ends the file. */
const TAIL_BYTES = 8;
const MARK_BYTES = 4;
/** For the objects that the footer becomes. */
const HEAP_PER_BYTE = 40;

const ENCRYPTED = 'is an encrypted Parquet file; decrypt it first';

export async function readFooter(file: TableFile): Promise<FileMetaData> {
  const tail = await file.read(Math.max(MARK_BYTES, file.size - TAIL_BYTES), TAIL_BYTES);
  const mark = tail.toString('latin1', MARK_BYTES);
  if (mark === 'PARE' || file.head.toString('latin1', 0, MARK_BYTES) === 'PARE') throw file.error(ENCRYPTED);
  if (mark !== 'PAR1')
    throw file.error('is a Parquet file that is cut short (truncated), or still being written: it lacks its footer');
  const length = tail.readUInt32LE(0);
  if (length > file.size - TAIL_BYTES - MARK_BYTES) throw new Error('its footer is longer than the file');
  if (length > MAX_FOOTER_BYTES)
    throw file.error(
      `has a footer of more than ${MAX_FOOTER_BYTES} bytes; write it with larger row groups`,
      'ERR_TOO_LARGE',
    );
  requireHeap(file.check, `the footer of ${file.label}`, HEAP_PER_BYTE * length);
  const { buffer } = await file.read(file.size - TAIL_BYTES - length, length + TAIL_BYTES);
  try {
    return parquetMetadata(new Uint8Array(buffer));
  } catch (cause) {
    throw new Error('its footer cannot be read', { cause });
  }
}
