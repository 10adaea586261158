// Parquet files that claim to be larger than they are.
import { appendFileSync, truncateSync } from 'node:fs';
import { ByteWriter, parquetWriteBuffer } from 'hyparquet-writer';
import { serializeTCompactProtocol } from 'hyparquet-writer/src/thrift.js';
import { file } from './inputs.mjs';

export function longFooter(bytes) {
  const path = file('PAR1\x15');
  truncateSync(path, 4 + bytes);
  const tail = Buffer.from('....PAR1');
  tail.writeUInt32LE(bytes);
  appendFileSync(path, tail);
  return path;
}

/** Its first page's header is overwritten. */
export function parquetPage(bytes, cells) {
  const columnData = [{ name: 'x', data: new Float64Array(100), encoding: 'PLAIN' }];
  const content = new Uint8Array(parquetWriteBuffer({ columnData, codec: 'UNCOMPRESSED' }));
  const header = new ByteWriter();
  serializeTCompactProtocol(header, {
    field_1: 0,
    field_2: bytes,
    field_3: 0,
    field_5: { field_1: cells, field_2: 0 },
  });
  content.set(new Uint8Array(header.getBuffer()), 4);
  return file(content);
}
