import type { Check } from '../checks/check.js';
import { rowName } from '../data/chunk-check.js';
import { usedLevels } from '../data/levels.js';
import type { Matrix } from '../matrix/matrix.js';
import { newMatrix } from '../matrix/operands.js';
import { columnMajor, requireNotDetached } from '../matrix/storage.js';
import { run } from '../native/call.js';
import type { Strided } from '../native/kernels.js';
import { polynomialContrasts } from './contrasts.js';
import { unseenLevelProblem } from './operands.js';
import type { Layout, SchemaVariable, TermPart } from './schema.js';
import { excerpt } from './syntax/source.js';
import { asCategories, type Categories, isNumbers, type Numbers, positionsIn, type Value, widthOf } from './values.js';

/** A factor's codes, with the place of each among the model's levels. */
interface Placed {
  readonly codes: Int32Array;
  readonly positions: Int32Array;
}

/** All that decides the cells of a model matrix. */
export type Columns = Pick<Layout, 'hasIntercept' | 'variables' | 'terms'>;

/** The first term with a cell that is not finite, its first such row of the data, and that cell. */
export interface Fault {
  readonly term: number;
  readonly dataRow: number;
  readonly got: string;
}

export function partWidth({ levels, width }: SchemaVariable, { contrasts }: TermPart): number {
  if (levels === undefined) return width ?? 1;
  return contrasts === 'none' ? levels.length : levels.length - 1;
}

export function termWidth(variables: readonly SchemaVariable[], term: readonly TermPart[]): number {
  return term.length === 0 ? 0 : term.reduce((width, part) => width * partWidth(variables[part.variable], part), 1);
}

export function columnCount({ hasIntercept, variables, terms }: Columns): number {
  return terms.reduce((count, term) => count + termWidth(variables, term), Number(hasIntercept));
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

/** Writes the model matrix of `values`, one for each of the variables, whole or a run of rows at a time. */
export class DesignFiller {
  readonly #check: Check;
  readonly #columns: Columns;
  readonly #sources: readonly (Placed | Strided)[];
  readonly #rows: Int32Array | undefined;

  /** @param rows Those of the `dataRows` that it takes; all by default. */
  constructor(check: Check, columns: Columns, values: readonly Value[], dataRows: number, rows?: Int32Array) {
    this.#check = check;
    this.#columns = columns;
    this.#sources = columns.variables.map((variable, v) => prepare(check, variable, values[v], dataRows, rows));
    this.#rows = rows;
  }

  /** Fills the column-major `x` with the rows from `first` on. */
  fill(x: Strided, first: number): Fault | undefined {
    const { variables, terms, hasIntercept } = this.#columns;
    const { data, offset, rows, colStride } = x;
    run(this.#check, 'startDesign', x, hasIntercept);
    let fault: Fault | undefined;
    let column = Number(hasIntercept);
    for (let term = 0; term < terms.length; term++) {
      const cols = termWidth(variables, terms[term]);
      const block = { data, offset: offset + column * colStride, rows, cols, rowStride: 1, colStride };
      let repeat = 1;
      let row = -1;
      for (const part of terms[term]) {
        row = this.#fillPart(part, first, repeat, part === terms[term][0] ? 'set' : 'multiply', block);
        repeat *= partWidth(variables[part.variable], part);
      }
      if (row >= 0)
        fault ??= { term, dataRow: this.#rows?.[first + row] ?? first + row, got: nonFiniteCell(block, row) };
      column += cols;
    }
    return fault;
  }

  /** Gives the first row of `block` that is not finite, or −1. */
  #fillPart(part: TermPart, first: number, repeat: number, write: 'set' | 'multiply', block: Strided): number {
    const source = this.#sources[part.variable];
    const end = first + block.rows;
    const rows = this.#rows?.subarray(first, end);
    if (!('codes' in source)) {
      const numbers = rows || block.rows === source.rows ? source : { ...source, offset: first, rows: block.rows };
      return run(this.#check, 'fillNumbers', numbers, rows, repeat, write, block);
    }
    const { contrasts = 'none' } = part;
    const levels = this.#columns.variables[part.variable].levels?.length ?? 0;
    const polynomials = contrasts === 'poly' ? polynomialContrasts(levels) : undefined;
    requireNotDetached(this.#check, 'a factor of data', source.codes);
    const codes = rows ? source.codes : source.codes.subarray(first, end);
    return run(
      this.#check,
      'fillLevels',
      codes,
      source.positions,
      levels,
      contrasts,
      polynomials,
      rows,
      repeat,
      write,
      block,
    );
  }
}

/** A new model matrix, as DesignFiller writes it. */
export function fillDesign(
  check: Check,
  columns: Columns,
  values: readonly Value[],
  dataRows: number,
  rows?: Int32Array,
): { x: Matrix; fault: Fault | undefined } {
  const filler = new DesignFiller(check, columns, values, dataRows, rows);
  const x = newMatrix(check, rows?.length ?? dataRows, columnCount(columns));
  return { x, fault: x.rows === 0 ? undefined : filler.fill(x, 0) };
}

function notFiniteError(check: Check, label: string, dataRow: number, got: string): Error {
  const place = `${rowName(check, dataRow)} of data`;
  return check.error('ERR_NOT_FINITE', `expected ${excerpt(label)} to be finite; got ${got} in ${place}`);
}

export function designFaultError(check: Check, termLabels: readonly string[], { term, dataRow, got }: Fault): Error {
  return notFiniteError(check, termLabels[term], dataRow, got);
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
function nonFiniteCell({ data, offset, cols, colStride }: Strided, row: number): string {
  const cells = Array.from({ length: cols }, (_, j) => data[offset + row + j * colStride]);
  return String(cells.find((cell) => Math.abs(cell) === Number.POSITIVE_INFINITY) ?? Number.NaN);
}
