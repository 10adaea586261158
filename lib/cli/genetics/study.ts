import { isDeepStrictEqual } from 'node:util';
import { Check } from '../../checks/check.js';
import { describe } from '../../checks/describe.js';
import { isFactor } from '../../data/factor.js';
import { gatherFactor, gatherNumbers } from '../../data/gather.js';
import type { FileColumn } from '../../data/problems.js';
import type { Data } from '../../data/table.js';
import { columnsUsed } from '../../formula/columns-used.js';
import { missingStatusIn } from '../../genetics/missing-codes.js';
import type { Samples } from '../../genetics/names.js';
import { type ResponseColumns, responseColumns } from '../../genetics/response.js';
import type { TableInput } from '../../tables/source.js';
import { listNames, requireNames } from '../columns.js';
import { modelData } from '../model-data.js';
import { withNearest } from '../model-files.js';
import { caseCodeNotes, recodeCases } from './case-control.js';
import { applyMissingCodes } from './missing-codes.js';
import { SampleFile, type SampleFlags, type SampleTable } from './sample-file.js';

interface StudyFlags extends SampleFlags {
  readonly family: string;
}

/** What a formula asks of the files. */
export interface Needs {
  /** Undefined where a dot takes every column. */
  readonly names: ReadonlySet<string> | undefined;
  readonly response: ResponseColumns;
}

/** The phenotypes with the covariates beside them, as `assoc` takes them. */
export interface Study {
  readonly data: Data;
  readonly id: string;
  readonly familyId: string | undefined;
  /** How many samples each file has a row for. */
  readonly files: readonly { readonly file: string; readonly rows: number; readonly matched: number }[];
  readonly notes: readonly string[];
}

export function needsOf(formula: string): Needs {
  const check = new Check('formula');
  return { names: columnsUsed(check, formula), response: responseColumns(check, formula) };
}

function gather(column: FileColumn, rows: Int32Array): FileColumn {
  if (Array.isArray(column)) return Array.from(rows, (row) => column[row] ?? null);
  return isFactor(column) ? gatherFactor(column, rows) : gatherNumbers(column, rows);
}

/** For each row of `table`, the same sample's row in `other`, or -1. */
function rowsIn(other: SampleTable, table: SampleTable, sampleCount: number): Int32Array {
  const bySample = new Int32Array(sampleCount).fill(-1);
  for (const [k, sample] of other.matches.samples.entries()) bySample[sample] = other.matches.rows[k];
  const rows = new Int32Array(table.rows).fill(-1);
  for (const [k, row] of table.matches.rows.entries()) rows[row] = bySample[table.matches.samples[k]];
  return rows;
}

/** Adds the named columns of `other`. One that both have must agree, as where one file is given twice. */
function join(table: SampleTable, other: SampleTable, names: readonly string[], sampleCount: number): void {
  const rows = rowsIn(other, table, sampleCount);
  const shared = table.matches.rows.filter((row) => rows[row] >= 0);
  const cellsOf = (column: FileColumn): unknown[] => {
    const cells = gather(column, shared);
    return isFactor(cells) ? cells.toArray() : Array.from<unknown>(cells);
  };
  for (const name of names) {
    const [own, added] = [table.columns.get(name), gather(other.columns.get(name) as FileColumn, rows)];
    if (own === undefined) table.columns.set(name, added);
    else if (!isDeepStrictEqual(cellsOf(own), cellsOf(added)))
      throw new Error(`expected the column ${describe(name)} in one file; both have it, with different values`);
  }
}

/** Recodes the response's columns where they hold controls and cases, and gives the notes. */
function decodeResponse(
  files: readonly SampleFile[],
  { columns, logical, matches: { rows } }: SampleTable,
  { names, whole, status }: ResponseColumns,
  flags: StudyFlags,
): string[] {
  const notes: string[] = [];
  const isLogistic = flags.family === 'binomial';
  for (const name of names) {
    const column = columns.get(name);
    const file = files.find((some) => some.names.includes(name));
    if (column === undefined || Array.isArray(column) || file === undefined || logical.includes(name)) continue;
    const hasCodes = flags.missingCodes === undefined ? file.isPlink : flags.missingCodes === 'plink';
    if (isLogistic && name === whole) columns.set(name, recodeCases(name, column, rows, hasCodes, notes));
    else if (name === status)
      columns.set(name, applyMissingCodes(name, column, missingStatusIn(column, rows), file.isPlink, flags, notes));
    else if (hasCodes) notes.push(...caseCodeNotes(name, column, rows, isLogistic));
  }
  return notes;
}

/** @param inputs The phenotypes, and then the covariates if they have a file. */
export async function readStudy(
  inputs: readonly TableInput[],
  samples: Samples,
  needs: Needs,
  flags: StudyFlags,
): Promise<Study> {
  const files: SampleFile[] = [];
  for (const [k, input] of inputs.entries())
    files.push(await SampleFile.open(input, flags, samples, k === 0 ? 'PHENO' : 'COVAR'));
  const available = [...new Set(files.flatMap(({ names }) => names))];
  requireUsedFlags(files, available, flags);
  const used = needs.names && withNearest(needs.names, available);
  const wanted = files.map(({ names }) => names.filter((name) => used?.has(name) ?? true));
  // PLINK would adjust for every covariate in the file, so a formula that uses none is probably a mistake.
  if (wanted[1]?.every((name) => needs.response.names.has(name)))
    throw new Error(
      `expected the formula to use a column of ${files[1].label} as a covariate; it has ${listNames(files[1].names)}`,
    );

  const tables: SampleTable[] = [];
  for (const [k, file] of files.entries()) tables.push(await file.read(wanted[k], samples));
  const [table, covariates] = tables;
  if (covariates !== undefined)
    join(
      table,
      covariates,
      wanted[1].filter((name) => covariates.columns.has(name)),
      samples.iid.length,
    );
  const logical = tables.flatMap((some) => some.logical);
  const notes = new Set(tables.flatMap((some) => some.notes));
  const dotted = used === undefined ? available.filter((name) => !needs.response.names.has(name)) : [];
  if (dotted.length > 0) notes.add(`the dot stands for ${listNames(dotted)}`);
  const responseNotes = decodeResponse(files, { ...table, logical }, needs.response, flags);
  return {
    data: modelData({ columns: Object.fromEntries(table.columns), logical }),
    id: files[0].id,
    familyId: files[0].familyId,
    files: tables.map(({ rows, matches }, k) => ({ file: files[k].label, rows, matched: matches.rows.length })),
    notes: [...notes, ...responseNotes],
  };
}

/** Checks that each column that a flag names is in at least one of the two files. */
function requireUsedFlags(files: readonly SampleFile[], available: readonly string[], flags: SampleFlags): void {
  const { id, text = [], numeric = [], dates = {} } = flags;
  const known = [...new Set([...files.flatMap((file) => [file.familyId ?? file.id, file.id]), ...available])];
  if (id !== undefined && !files.some((file) => file.id === `#${id}`)) requireNames('--id', [id], known);
  requireNames('--text', text, known);
  requireNames('--numeric', numeric, available);
  requireNames('--dates', Object.keys(dates), available);
}
