// The tables that chisqTest and fisherTest take.

import { Brand } from '../checks/brand.js';
import type { Check } from '../checks/check.js';
import { readInstance } from '../matrix/arguments.js';
import type { MatrixLike } from '../matrix/matrix.js';
import { isArrayLike } from '../matrix/vectors.js';
import { readMixedValues, type Values } from './values.js';
import { type CrossTable, originOf, type TableOrigin } from './xtabs.js';

/** A table of counts: a Matrix, an array of rows, or the result of `xtabs`. */
export type Counts = MatrixLike | readonly Values[] | Pick<CrossTable, 'counts'>;

export const SMALL_COUNTS_WARNING = 'Chi-squared approximation may be incorrect';
/** Below this expected count, R gives that warning. */
export const SMALL_COUNT = 5;

export interface CountTable extends Pick<TableOrigin, 'summedOutcome'> {
  /** Finite and not negative. A vector is one row. */
  readonly rows: readonly Float64Array[];
  readonly dataName: string;
  readonly warnings: string[];
}

function rowsOf(check: Check, given: unknown, warnings: string[]): Float64Array[] {
  if (Brand.has(given, 'Matrix') || !isArrayLike(given)) {
    const { data, offset, rows, cols, rowStride, colStride } = readInstance(
      check,
      'counts',
      given,
      'a table or a vector',
    );
    return Array.from({ length: rows }, (_, i) =>
      Float64Array.from({ length: cols }, (_, j) => data[offset + i * rowStride + j * colStride]),
    );
  }
  if (!Array.isArray(given) || !isArrayLike(given[0])) return [readMixedValues(check, 'counts', given, warnings)];
  const rows: Float64Array[] = [];
  for (let i = 0; i < given.length; i++) rows.push(readMixedValues(check, `counts[${i}]`, given[i], warnings));
  return rows;
}

/** Call this before reading the options, or the data that follow a formula would be taken for them. */
export function refuseFormula(check: Check, counts: unknown): void {
  if (typeof counts !== 'string') return;
  throw check.mismatch('ERR_TYPE', 'counts', "a table, such as xtabs('~ a + b', data) gives", counts);
}

export function readCounts(check: Check, given: unknown): CountTable {
  const table = typeof given === 'object' && given !== null && 'counts' in given ? (given as CrossTable) : undefined;
  const origin = table && originOf(table);
  const warnings = origin === undefined ? [] : [...(table?.warnings ?? [])];
  const rows = rowsOf(check, table ? table.counts : given, warnings);
  if (!rows[0]?.length) throw check.error('ERR_SHAPE', 'expected counts to have cells; got none');
  for (const [i, row] of rows.entries()) {
    if (row.length !== rows[0].length)
      throw check.error(
        'ERR_SHAPE',
        `expected row ${i} of counts to have length ${rows[0].length}, as row 0 has; got ${row.length}`,
      );
    const j = row.findIndex((count) => !(count >= 0 && Number.isFinite(count)));
    if (j < 0) continue;
    // Quote the table's own warning, which names the column. The cell's position would not help the user.
    if (origin !== undefined && Number.isNaN(row[j]) && warnings.length > 0)
      throw check.error('ERR_NOT_FINITE', `expected a count in every cell; ${warnings.at(-1)}`);
    const cell = rows.length > 1 ? `counts[${i}][${j}]` : `counts[${j}]`;
    throw check.mismatch(row[j] < 0 ? 'ERR_VALUE' : 'ERR_NOT_FINITE', cell, 'finite and not negative', row[j]);
  }
  return { rows, dataName: origin?.names.join(' and ') ?? 'counts', summedOutcome: origin?.summedOutcome, warnings };
}

export function sum(values: Float64Array): number {
  return values.reduce((total, value) => total + value, 0);
}
