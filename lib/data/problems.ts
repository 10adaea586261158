import { Check } from '../checks/check.js';
import { refuseExtra } from '../checks/extra-arguments.js';
import type { Factor } from './factor.js';
import { hasFields } from './plain-sources.js';

/** The columns of a file, by name: numbers, text or dates. */
export type Table = Record<string, Float64Array | Factor | (Date | null)[]>;

/** @internal */
export type FileColumn = Table[string];

/** A guess that the reader made about a file, or a flaw that it found in the file. */
export interface Problem {
  /** The column's name. It is absent if the problem concerns the whole file. */
  column?: string;
  /** The first line that shows the problem, counting from 1. */
  line?: number;
  /** What was found, how it was read, and the option that changes that. */
  message: string;
}

/** Keyed by table, and also by column, so that a table built from a file's columns keeps their problems. */
const listed = new WeakMap<object, Problem[]>();

/**
 * Has `problems` give `found` for a table that was just read.
 * @internal
 */
export function withProblems<Columns extends Table>(table: Columns, found: readonly Problem[]): Columns {
  if (found.length > 0) listed.set(table, [...found]);
  for (const problem of found) {
    if (problem.column === undefined || !Object.hasOwn(table, problem.column)) continue;
    const column = table[problem.column];
    listed.set(column, [...(listed.get(column) ?? []), problem]);
  }
  return table;
}

/**
 * Lists the guesses that were made and the flaws that were found while reading a table, such as a word among numbers. A
 * table that you build from a file's columns keeps the problems of those columns.
 * @example
 * for (const { message } of problems(await readCsv('trees.csv'))) console.log(message);
 */
export function problems(table: Table): Problem[] {
  refuseExtra('problems', 1, arguments);
  const isTable = hasFields(table) && Object.values(table).every((column) => typeof column === 'object');
  if (!isTable) throw new Check('problems').mismatch('ERR_TYPE', 'table', 'columns by name', table);
  const found = listed.get(table) ?? Object.values(table).flatMap((column) => listed.get(column) ?? []);
  return found.map((problem) => ({ ...problem }));
}
