import type { Check } from '../checks/check.js';
import type { Matrix } from '../matrix/matrix.js';
import { newMatrix } from '../matrix/operands.js';
import { columnMajor } from '../matrix/storage.js';
import { run } from '../native/call.js';
import type { Strided } from '../native/kernels.js';
import { polynomialContrasts } from './contrasts.js';
import { unseenLevelProblem } from './operands.js';
import type { Layout, SchemaVariable, TermPart } from './schema.js';
import { excerpt } from './syntax/source.js';
import {
  asCategories,
  type Categories,
  isNumbers,
  type Numbers,
  positionsIn,
  usedLevels,
  type Value,
  widthOf,
} from './values.js';

/** A factor's codes, with the place of each among the model's levels. */
interface Placed {
  readonly codes: Int32Array;
  readonly positions: Int32Array;
}

export interface Filled {
  readonly x: Matrix;
  /** The first term with a cell that is not finite, and its first such row of x. */
  readonly fault: { readonly term: number; readonly row: number } | undefined;
}

export function partWidth({ levels, width }: SchemaVariable, { contrasts }: TermPart): number {
  if (levels === undefined) return width ?? 1;
  return contrasts === 'none' ? levels.length : levels.length - 1;
}

export function termWidth(variables: readonly SchemaVariable[], term: readonly TermPart[]): number {
  return term.length === 0 ? 0 : term.reduce((width, part) => width * partWidth(variables[part.variable], part), 1);
}

function place(
  check: Check,
  expression: string,
  levels: readonly string[],
  value: Categories,
  rows: Int32Array | undefined,
): Placed {
  const positions = new Int32Array(value.levels.length);
  if (value.levels === levels) {
    for (let code = 0; code < positions.length; code++) positions[code] = code;
    return { codes: value.codes, positions };
  }
  positions.set(positionsIn(levels, value.levels));
  if (positions.includes(-1)) {
    const used = usedLevels(value, rows);
    const unseen = positionsIn(levels, used).indexOf(-1);
    if (unseen >= 0) throw check.error('ERR_DATA', unseenLevelProblem(expression, used[unseen], levels));
  }
  return { codes: value.codes, positions };
}

function prepare(
  check: Check,
  variable: SchemaVariable,
  value: Value,
  dataRows: number,
  rows: Int32Array | undefined,
): Placed | Strided {
  const { expression, levels, width = 1 } = variable;
  if ((value.type === 'numeric') !== (levels === undefined) || widthOf(value) !== width)
    throw check.error(
      'ERR_DATA',
      `expected ${excerpt(expression)} to have the type and width that the model was fitted with`,
    );
  if (levels === undefined && isNumbers(value)) return columnMajor(value.values, dataRows, width);
  return place(check, expression, levels ?? [], asCategories(value), rows);
}

/**
 * The model matrix of `values`, one for each of the layout's variables.
 * @param rows Those of the `dataRows` that it takes; all by default.
 */
export function fillDesign(
  check: Check,
  layout: Layout,
  values: readonly Value[],
  dataRows: number,
  rows?: Int32Array,
): Filled {
  const { variables, terms, hasIntercept } = layout;
  const sources = variables.map((variable, v) => prepare(check, variable, values[v], dataRows, rows));
  const x = newMatrix(check, rows?.length ?? dataRows, layout.names.length);
  if (x.rows === 0) return { x, fault: undefined };
  run(check, 'startDesign', x, hasIntercept);

  let fault: Filled['fault'];
  let column = Number(hasIntercept);
  for (let term = 0; term < terms.length; term++) {
    const cols = termWidth(variables, terms[term]);
    const block = { data: x.data, offset: column * x.rows, rows: x.rows, cols, rowStride: 1, colStride: x.rows };
    let repeat = 1;
    let row = -1;
    for (const part of terms[term]) {
      const source = sources[part.variable];
      const write = part === terms[term][0] ? 'set' : 'multiply';
      if ('codes' in source) {
        const { contrasts = 'none' } = part;
        const levels = variables[part.variable].levels?.length ?? 0;
        const polynomials = contrasts === 'poly' ? polynomialContrasts(levels) : undefined;
        row = run(
          check,
          'fillLevels',
          source.codes,
          source.positions,
          levels,
          contrasts,
          polynomials,
          rows,
          repeat,
          write,
          block,
        );
      } else {
        row = run(check, 'fillNumbers', source, rows, repeat, write, block);
      }
      repeat *= partWidth(variables[part.variable], part);
    }
    if (row >= 0) fault ??= { term, row };
    column += cols;
  }
  return { x, fault };
}

export function notFiniteError(check: Check, label: string, dataRow: number, got: string): Error {
  return check.error('ERR_NOT_FINITE', `expected ${excerpt(label)} to be finite; got ${got} in row ${dataRow} of data`);
}

/** A copy of `rows` of a variable, in which no value is missing. Refuses an infinite one. */
export function gatherFinite(check: Check, label: string, value: Numbers, rows: Int32Array | undefined): Matrix {
  const width = widthOf(value);
  const source = columnMajor(value.values, value.values.length / width, width);
  const result = newMatrix(check, rows?.length ?? source.rows, width);
  const row = run(check, 'fillNumbers', source, rows, 1, 'set', result);
  if (row < 0) return result;
  throw notFiniteError(check, label, rows?.[row] ?? row, nonFiniteCell(result, row));
}

/** The cell of `row` that is not finite, as text. An infinity is preferred, since a NaN there is only its product with 0. */
export function nonFiniteCell(
  matrix: Matrix,
  row: number,
  firstColumn: number = 0,
  cols: number = matrix.cols,
): string {
  const cells = Array.from({ length: cols }, (_, j) => matrix.get(row, firstColumn + j));
  return String(cells.find((cell) => Math.abs(cell) === Number.POSITIVE_INFINITY) ?? Number.NaN);
}
