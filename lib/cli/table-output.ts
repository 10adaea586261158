import type { CsvTable } from '../csv/files.js';
import { csvHeader, csvRows, dateText } from '../csv/write.js';
import { isFactor } from '../data/factor.js';
import type { FileColumn } from '../data/problems.js';
import type { Matrix } from '../matrix/matrix.js';
import { stage } from './progress.js';

/** Rows to write. */
export interface Result {
  readonly names: readonly string[];
  readonly columns: readonly FileColumn[];
  /** The input's row names. They are written first and without a heading, as in R. */
  readonly rowNames: CsvTable['rowNames'];
}

export const OUT_HELP = 'tab-separated if it ends in .tsv; compressed if in .gz';

export function columnsOf(matrix: Matrix): Float64Array[] {
  return Array.from({ length: matrix.cols }, (_, j) => matrix.col(j).toFloat64Array());
}

/** @param path Where it will go, which decides the delimiter. */
export function* resultPieces(result: Result, path: string = '', hasHeader: boolean = true): Generator<string> {
  const delimiter = /\.(tsv|tab)(\.gz)?$/i.test(path) ? '\t' : ',';
  const { names, columns, rowNames } = result;
  if (hasHeader) yield csvHeader(rowNames ? ['', ...names] : names, delimiter);
  yield* csvRows(rowNames ? [rowNames, ...columns] : columns, delimiter);
}

/** A whole table, with its progress shown. */
export function* tablePieces(result: Result, path?: string): Generator<string> {
  const [first] = result.columns;
  const rows = (isFactor(first) ? first.codes : first).length;
  const report = stage('Writing');
  let lines = 0;
  for (const piece of resultPieces(result, path)) {
    for (let end = piece.indexOf('\n'); end >= 0; end = piece.indexOf('\n', end + 1)) lines++;
    report(lines / rows);
    yield piece;
  }
}

function plainColumn(column: FileColumn): Float64Array | (string | null)[] {
  if (column instanceof Float64Array) return column;
  return isFactor(column) ? column.toArray() : column.map(dateText);
}

/** The columns by name, for JSON. */
export function resultRecord({ names, columns }: Pick<Result, 'names' | 'columns'>): object {
  return Object.fromEntries(names.map((name, j) => [name, plainColumn(columns[j])]));
}
