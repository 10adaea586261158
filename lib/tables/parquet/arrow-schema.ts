// Loaded only for a file whose columns may need it.
import { type Field, tableFromIPC } from '@uwdata/flechette';
import { frame } from '../arrow/framing.js';
import type { TableFile } from '../table-file.js';

export { Type } from '@uwdata/flechette';

const END_OF_STREAM = Buffer.from('ffffffff00000000', 'hex');

/** @param note A message of Arrow in base64, which is checked as a stream of it alone would be. */
export async function arrowFields(file: TableFile, note: string): Promise<Field[]> {
  const { pieces } = await file.run(frame(file, Buffer.concat([Buffer.from(note, 'base64'), END_OF_STREAM])));
  return tableFromIPC(pieces).schema.fields;
}
