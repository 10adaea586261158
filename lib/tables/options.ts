import type { Check, Unchecked } from '../checks/check.js';
import { CSV_OPTIONS, type CsvOptions, checkCsvOptions, libraryOption, type Settings } from '../csv/options.js';

/** The options of `readTable`. An option that does not apply to the file's format is an error. */
export interface TableOptions extends CsvOptions {
  /** Which sheet of a workbook to read: its name, or its position counting from 1. */
  sheet?: string | number | undefined;
}

/** @internal */
export const TABLE_OPTIONS = [...CSV_OPTIONS, 'sheet'] as const;

/**
 * An option as the caller writes it; with `value`, as set to that.
 * @internal
 */
export type TableOptionName = (option: keyof TableOptions, value?: boolean) => string;

/** @internal */
export const libraryName: TableOptionName = (option, value) =>
  option === 'sheet' ? option : libraryOption(option, value);

/** @internal */
export interface TableSettings extends Settings {
  readonly sheet: string | number | undefined;
}

function checkSheet(check: Check, what: string, sheet: unknown): string | number | undefined {
  if (sheet === undefined || typeof sheet === 'string') return sheet;
  if (Number.isSafeInteger(sheet) && (sheet as number) >= 1) return sheet as number;
  const code = typeof sheet === 'number' ? 'ERR_VALUE' : 'ERR_TYPE';
  throw check.mismatch(code, what, "a sheet's name, or its position counting from 1", sheet);
}

/** @internal */
export function checkTableOptions(
  check: Check,
  given: Unchecked<keyof TableOptions>,
  name: TableOptionName,
): TableSettings {
  return { ...checkCsvOptions(check, given, name), sheet: checkSheet(check, name('sheet'), given.sheet) };
}
