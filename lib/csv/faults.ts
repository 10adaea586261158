import { counted, describe } from '../checks/describe.js';
import { Fault } from '../native/csv-kernels.js';
import type { Reading } from './reading.js';

const DELIMITER_NAMES = new Map([
  [',', 'commas'],
  [';', 'semicolons'],
  ['\t', 'tabs'],
  [' ', 'spaces'],
]);

export function delimiterName(delimiter: string): string {
  return DELIMITER_NAMES.get(delimiter) ?? describe(delimiter);
}

export function quoteError(reading: Reading, fault: number, line: number, within: string = ''): Error {
  const asText = `set ${reading.option('quote')} to '' if quotes are plain text`;
  if (fault === Fault.openQuote)
    return reading.lineError(line, `opens a quote that is never closed${within}; close it, or ${asText}`);
  return reading.lineError(
    line,
    'has a quoted cell that is not closed, or that goes on after its closing quote; ' +
      `double the quotes inside it, set ${reading.option('escape')} to 'backslash' if they are written \\", or ${asText}`,
  );
}

export function flagStrayQuote(reading: Reading, line: number, column: string | undefined): void {
  const place = column === undefined ? '' : ` in column ${describe(column)}`;
  const problem =
    `has a quoted cell${place} that goes on after its closing quote; double the quotes inside it, ` +
    `or set ${reading.option('escape')} to 'backslash' if they are written \\"`;
  reading.flag('quotes', line, problem, column, 'Such quotes are read as text');
}

/** `column` counts from 0. */
export function flagUnnamedValue(reading: Reading, line: number, column: number, topLine: number): void {
  const problem = `has a value in column ${column + 1}, which has no name on ${reading.at(topLine)} and is empty at first; name it`;
  reading.flag('unnamed', line, problem, undefined, 'Such columns are left out');
}

/** What a row is measured against. */
export interface Expected {
  readonly delimiter: string;
  readonly cells: number;
  /** The line that set the number of cells. */
  readonly line: number;
}

/** `cells` is as the kernel's faultCells. `isFirst` is for the first row of data, where the layout is most in doubt. */
export function rowError(
  reading: Reading,
  expected: Expected,
  fault: number,
  line: number,
  cells: number,
  isFirst: boolean,
): Error {
  if (fault === Fault.openQuote || fault === Fault.textAfterQuote) return quoteError(reading, fault, line);
  const fixes = [fault === Fault.longRow ? 'quote any cell that holds the delimiter' : 'complete or remove the row'];
  const set = (option: Parameters<Reading['option']>[0], condition: string): number =>
    fixes.push(`set ${reading.option(option)} if ${condition}`);
  if (fault === Fault.shortRow) set('fill', 'its last cells are missing');
  if (isFirst && cells === expected.cells + 1) set('rowNames', 'each row starts with its name');
  if (isFirst) set('skip', `the table does not start on ${reading.at(expected.line)}`);
  else if (fault === Fault.shortRow) set('comment', 'it is a comment');
  if (expected.cells === 1) set('decimal', 'the comma is a decimal mark');
  set('delimiter', `cells are not split at ${delimiterName(expected.delimiter)}`);
  return reading.lineError(
    line,
    `has ${counted(cells, 'cell')}, but ${reading.at(expected.line)} calls for ${expected.cells}; ${fixes.join(', or ')}`,
  );
}
