import type { Operation } from '../native/expression-kernels.js';
import { apply, type LazyColumn } from './lazy/columns.js';
import type { FormulaText, Span } from './syntax/source.js';
import { isNumbers, type Numbers, type Value } from './values.js';

const ARITHMETIC = ['+', '-', '*', '/', '^', '%%', '%/%'];
export const COMPARISONS = ['==', '!=', '<', '<=', '>', '>='];

/** The shape of an element-wise result. */
export interface Shape {
  /** The number of columns, or of elements for a vector of constants. */
  readonly length: number;
  readonly perRow: boolean;
  readonly columns: readonly string[] | undefined;
}

/** Shorter operands repeat, as in R, but a vector of constants is not spread over the rows: that is rarely meant. */
export function commonShape(source: FormulaText, at: Span, operands: readonly Value[]): Shape {
  const perRow = operands.some((operand) => operand.perRow);
  let length = 0;
  let columns: readonly string[] | undefined;
  for (const operand of operands) {
    const size = operand.cells.length;
    if (!operand.perRow && (size === 0 || (perRow && size > 1)))
      throw source.fault(
        at,
        `expected a column or a single value; got ${size} values, which are not recycled. To test for any of them, use %in%`,
      );
    length = Math.max(length, size);
    if (!isNumbers(operand) || operand.columns === undefined) continue;
    if (columns !== undefined && columns.length !== size)
      throw source.fault(at, `expected matrices of one width; got ${columns.length} and ${size} columns`);
    columns ??= operand.columns;
  }
  return { length, perRow, columns };
}

/** Element k of a value. A short value is recycled, as in R. */
export function cellOf({ cells }: Value, k: number): LazyColumn {
  return cells[k % cells.length];
}

export function combine(
  source: FormulaText,
  at: Span,
  a: Value,
  b: Value,
  operation: (x: LazyColumn, y: LazyColumn) => LazyColumn,
  type: Numbers['type'] = 'numeric',
): Numbers {
  const { length, perRow, columns } = commonShape(source, at, [a, b]);
  const cells: LazyColumn[] = [];
  for (let k = 0; k < length; k++) cells.push(operation(cellOf(a, k), cellOf(b, k)));
  return { type, cells, perRow, columns };
}

/** Arithmetic, a comparison or logic, element by element. Text and factors stand for their codes. */
export function calculate(source: FormulaText, at: Span, operator: string, a: Value, b: Value): Numbers {
  const type = ARITHMETIC.includes(operator) ? 'numeric' : 'logical';
  return combine(source, at, a, b, (x, y) => apply(operator as Operation, x, y), type);
}
