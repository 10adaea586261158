// Opens a command's files for the columns that its formula and flags use.
import { Check } from '../checks/check.js';
import { describe } from '../checks/describe.js';
import { nearest } from '../checks/nearest.js';
import type { Data } from '../data/table.js';
import { namesUsed } from '../formula/columns-used.js';
import type { TableFiles } from '../tables/table-files.js';
import { listNames } from './columns.js';
import { checkDestinations } from './destinations.js';
import { Tables } from './inputs.js';
import { modelData } from './model-data.js';
import type { ModelFlags } from './model-flags.js';
import { expandWildcards } from './windows-shell.js';

type FormulaParser = Parameters<typeof namesUsed>[3];

/**
 * Replaces each unknown name by the nearest column's, so that this column is read and the fit's error can suggest it.
 */
export function withNearest(names: ReadonlySet<string>, header: readonly string[]): Set<string> {
  const known = new Set(header);
  return new Set([...names].map((name) => (known.has(name) ? name : (nearest(name, header) ?? name))));
}

/** Otherwise the fit would say that the data lack the column, or take a name such as T or 2020 for a constant. */
function requireChosen(used: ReadonlySet<string>, header: readonly string[], columns: readonly string[]): void {
  const chosen = new Set(columns);
  const unread = header.filter((name) => used.has(name) && !chosen.has(name));
  if (unread.length > 0) throw new Error(`expected --columns to list ${listNames(unread)} too, which the model uses`);
}

export interface Opening {
  /** The parser, for a kind with its own formula syntax. */
  readonly parse?: FormulaParser;
  /** Columns to read besides those that the formula and the flags use. */
  readonly alsoRead?: readonly string[];
  /** Names in the formula that are not columns. */
  readonly parameters?: readonly string[];
}

/** Checks all that can be checked without the rows, and opens the files for the columns that the model reads. */
export async function openForModel(
  formula: string,
  patterns: readonly string[],
  flags: ModelFlags,
  { parse, alsoRead = [], parameters = [] }: Opening = {},
): Promise<{ tables: Tables; files: TableFiles }> {
  // Without quotes, a shell passes `y ~ x` as three arguments.
  if (!formula.includes('~'))
    throw new Error(
      `expected a formula with '~', in quotes and before the files, as in "y ~ x"; got ${describe(formula)}`,
    );
  const named = namesUsed(new Check('formula'), formula, flags, parse);
  const used = new Set([...named, ...alsoRead]);
  const paths = patterns.flatMap(expandWildcards);
  const { save, plot, pathPlot, out, columns } = flags;
  await checkDestinations({ '--save': save, '--plot': plot, '--path-plot': pathPlot, '--out': out }, paths);
  const tables = await Tables.at(paths, flags);
  if (columns !== undefined) {
    const header = await tables.header();
    requireChosen(
      used,
      header.filter((name) => !parameters.includes(name)),
      columns,
    );
  }
  const wanted = used.has('.') ? undefined : withNearest(used, await tables.header());
  return { tables, files: tables.open({ columns, wanted: (name) => wanted?.has(name) ?? true, dropsRowNames: true }) };
}

/** All the rows of the columns that a formula and its flags use. */
export async function readRows(formula: string, patterns: readonly string[], flags: ModelFlags): Promise<Data> {
  const { files } = await openForModel(formula, patterns, flags);
  return modelData(await files.readAll());
}
