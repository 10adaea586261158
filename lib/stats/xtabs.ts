import { Check } from '../checks/check.js';
import { refuseExtra } from '../checks/extra-arguments.js';
import type { Data } from '../data/table.js';
import { newLayout } from '../matrix/storage.js';
import { run } from '../native/call.js';
import { requireHeap } from '../native/room.js';
import { formatCounts } from '../print/data-summary.js';
import { withWarnings } from '../print/plain-json.js';
import { printable } from '../print/printable.js';
import { warningLines } from '../print/sections.js';
import { MAX_TABLE_CELLS } from './limits.js';
import { FORMULA_OPTIONS, type FormulaRowOptions, readVariables } from './variables.js';

/** A table of counts, which prints as R's does. `chisqTest` and `fisherTest` take it as it is. */
export interface CrossTable {
  /** The levels of the first variable. */
  rows: string[];
  /** The levels of the second variable. A table of one variable has the one column 'Freq'. */
  columns: string[];
  /** The counts, as an array for each row. */
  counts: number[][];
  /** Warnings about the data, which a test of the table repeats. */
  readonly warnings: readonly string[];
}

const HEAP_BYTES_PER_ROW = 64;

/** What a test needs to know of the formula that made a table. */
export interface TableOrigin {
  /** The names of the variables that classify the rows. */
  readonly names: readonly string[];
  /** The name of the formula's left side, where that holds only 0 and 1, as a yes-or-no outcome does. */
  readonly summedOutcome: string | undefined;
}

const origins = new WeakMap<object, TableOrigin>();

/**
 * Undefined unless `xtabs` made the table.
 * @internal
 */
export function originOf(table: object): TableOrigin | undefined {
  return origins.get(table);
}

function isYesOrNo(values: Float64Array): boolean {
  for (let i = 0; i < values.length; i++) if (values[i] > 0 && values[i] !== 1) return false;
  return values.includes(0);
}

/**
 * Cross-tabulates, as R's `xtabs`: '~ a + b' counts rows, and 'n ~ a + b' adds up n. A row whose a or b is missing is
 * left out, and a missing n makes its cell NaN.
 * @example
 * xtabs('~ wool + tension', warpbreaks).counts; // [[9, 9, 9], [9, 9, 9]]
 */
export function xtabs(formula: string, data: Data, options?: FormulaRowOptions | undefined): CrossTable {
  refuseExtra('xtabs', 3, arguments);
  const check = new Check('xtabs', 'data');
  const shape = {
    examples: "'~ a + b', 'n ~ a + b' or '~ a'",
    needsResponse: false,
    groups: [1, 2],
    keepsLevels: true,
  } as const;
  const { response, groups, warnings } = readVariables(
    check,
    formula,
    data,
    check.options(options, FORMULA_OPTIONS),
    shape,
  );
  const [down, across] = [groups[0], groups.at(1)];
  const [height, width] = [down.levels.length, across?.levels.length ?? 1];
  if (height * width > MAX_TABLE_CELLS)
    throw check.error(
      'ERR_TOO_LARGE',
      `expected a table of at most ${MAX_TABLE_CELLS} cells; got ${height} × ${width}`,
    );
  requireHeap(check, 'the table', height * (HEAP_BYTES_PER_ROW + width * Float64Array.BYTES_PER_ELEMENT));
  const cells = newLayout(check, height, width);
  run(check, 'crossTabulate', down.codes, across?.codes, response?.values, cells);
  if (response !== undefined && cells.data.some(Number.isNaN))
    warnings.push(
      `${response.name} is missing in some rows, and so are their cells; a subset can leave those rows out`,
    );

  const rows = [...down.levels];
  const columns = across ? [...across.levels] : ['Freq'];
  const table = { rows, columns, counts: rows.map((_, i) => columns.map((_, j) => cells.data[i + j * height])) };
  const names = groups.map(({ name }) => name);
  const text = (): string => [formatCounts(table, names), ...warningLines(warnings)].join('\n');
  const result = withWarnings(printable(table, text), warnings);
  origins.set(result, { names, summedOutcome: response && isYesOrNo(response.values) ? response.name : undefined });
  return result;
}
