// The columns of data that name samples.

import type { Check } from '../checks/check.js';
import { describe } from '../checks/describe.js';
import { suggestion } from '../checks/nearest.js';
import type { RawColumn, Table } from '../data/table.js';
import { isoText } from '../dates/write.js';
import { EigenstatError } from '../errors.js';
import type { Steps } from '../native/steps.js';
import { type CopiedColumn, copyColumns, labelsOf } from './copied-table.js';

export interface IdColumn {
  readonly name: string;
  readonly cells: CopiedColumn;
}

/** Each row's id, as text. */
export type Ids = (row: number) => string | undefined;

/** The ids by which rows are matched to samples. Without `own`, they are matched in order. */
export interface RowIds {
  readonly rows: number;
  readonly own: IdColumn | undefined;
  readonly family: IdColumn | undefined;
  /** Without `own`, the columns whose names suggest that they hold ids. */
  readonly likely: readonly IdColumn[];
}

const ID_COLUMN = /^#?(i?id|eid|(sample|subject|person|participant)([_. ]?id)?)$/i;

/** @param option The option that names the column. */
function namedColumn(check: Check, table: Table<RawColumn>, option: string, name: unknown): IdColumn {
  if (typeof name !== 'string') throw check.mismatch('ERR_TYPE', option, "a column's name", name);
  const [cells] = copyColumns(check, table, [name]);
  if (cells !== undefined) return { name, cells };
  const hint = suggestion(name, table.names());
  throw check.error('ERR_DATA', `expected data to have the column ${describe(name)}, which ${option} names${hint}`);
}

/** A column that the formula does not use may hold anything, such as a database's own objects. */
function columnIfReadable(check: Check, table: Table<RawColumn>, name: string): IdColumn[] {
  try {
    return [{ name, cells: copyColumns(check, table, [name])[0] as CopiedColumn }];
  } catch (error) {
    if (error instanceof EigenstatError) return [];
    throw error;
  }
}

/** Copies the columns that the options `id` and `familyId` name. */
export function copyIds(check: Check, table: Table<RawColumn>, id: unknown, familyId: unknown): RowIds {
  const { rows } = table;
  if (id === undefined && familyId === undefined) {
    const likely = table.names().flatMap((name) => (ID_COLUMN.test(name) ? columnIfReadable(check, table, name) : []));
    return { rows, own: undefined, family: undefined, likely };
  }
  const own = namedColumn(check, table, 'id', id);
  const family = familyId === undefined ? undefined : namedColumn(check, table, 'familyId', familyId);
  return { rows, own, family, likely: [] };
}

export function* readIds(check: Check, { cells }: IdColumn): Steps<Ids> {
  if ('values' in cells) {
    const { values } = cells;
    if (cells.kind === 'dates')
      return (row) => (Number.isNaN(values[row]) ? undefined : isoText(values[row], cells.zoning === 'zoneless'));
    return (row) => (Number.isNaN(values[row]) ? undefined : String(cells.long?.exact[row] ?? values[row]));
  }
  const { codes, levels } = cells.kind === 'factor' ? cells.factor : yield* labelsOf(check, cells);
  return (row) => (codes[row] < 0 ? undefined : levels[codes[row]]);
}
