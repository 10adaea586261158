import type { CsvTable } from '../csv/files.js';
import { isPlaceholder } from '../csv/missing.js';
import type { Factor } from '../data/factor.js';
import { isMissingNumber } from '../data/missing-text.js';
import type { Column, Data } from '../data/table.js';
import { truthFromText } from '../data/truth-text.js';

/** A column with any other word stays as it is, for the model to refuse. */
function asBooleans(column: Factor): Column {
  const { codes, levels } = column;
  const truths = levels.map(truthFromText).map((truth) => (Number.isNaN(truth) ? undefined : truth === 1));
  if (levels.some((level, i) => truths[i] === undefined && !isMissingNumber(level) && !isPlaceholder(level)))
    return column;
  const booleans = new Array<boolean | undefined>(codes.length);
  for (let row = 0; row < codes.length; row++) if (codes[row] >= 0) booleans[row] = truths[codes[row]];
  return booleans;
}

/**
 * Data whose columns keep the order of `names`. A plain object lists names such as 2020 first, which would reorder the
 * terms of a dot, or the loadings.
 */
export function inOrder(names: readonly string[], columns: Record<string, Column>): Data {
  return new Proxy(columns, { ownKeys: () => names });
}

/**
 * A table as a model's data. As in R's read.csv, TRUE and FALSE become logical; as a factor they would count as 2 and
 * 1.
 */
export function modelData({
  columns,
  logical,
  names = Object.keys(columns),
}: Pick<CsvTable, 'columns' | 'logical'> & { names?: readonly string[] }): Data {
  const booleans = logical.map((name) => [name, asBooleans(columns[name] as Factor)]);
  return inOrder(names, { ...columns, ...Object.fromEntries(booleans) });
}
