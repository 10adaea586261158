import { EigenstatError, errorFrom } from '../errors.js';
import { asPublicShortage } from '../native/room.js';
import type { TableFile } from './table-file.js';

/** Errors that a decoder throws by accident on bad data, and whose messages would tell a user nothing. */
const UNINFORMATIVE_ERRORS = ['TypeError', 'RangeError', 'RuntimeError'];

/**
 * Words what a library threw as damage to the file, and passes any other error on.
 * @param format "Parquet file"
 * @param place "column 'x'"
 */
export function asDamage(thrown: unknown, file: TableFile, format: string, place?: string): unknown {
  const error = asPublicShortage(file.check, thrown);
  const { name, message, syscall }: Partial<NodeJS.ErrnoException> = Object(error);
  if (error instanceof EigenstatError || syscall !== undefined || file.isInterruption(error)) return error;
  // A decoder says "undefined" of a code that is not in its tables.
  const isOpaque = message === undefined || UNINFORMATIVE_ERRORS.includes(name ?? '') || /\bundefined\b/.test(message);
  const cause = isOpaque ? 'its data cannot be decoded' : message;
  const detail = `${file.label} is a damaged ${format} (${place === undefined ? '' : `${place}: `}${cause})`;
  return errorFrom(file.check.name, detail, { code: 'ERR_FILE_FORMAT', cause: error });
}
