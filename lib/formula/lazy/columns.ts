import type { ColumnArray, Operation } from '../../native/expression-kernels.js';

/**
 * How to compute a number for each row. Making one touches no row; `evaluateRows` runs many in one pass. NaN is
 * missing, also among codes.
 */
export interface LazyColumn {
  /** 'pick' is one column of a basis. */
  readonly operation: Operation | 'pick';
  readonly operands: readonly LazyColumn[];
  /** A constant's value, the column to load or pick, or the width of a basis. */
  readonly number: number;
  /** Column-major. It may be the caller's own, so nothing writes to it. */
  readonly array: ColumnArray | undefined;
  readonly table: ArrayLike<number> | undefined;
}

const NO_OPERANDS: readonly LazyColumn[] = [];

/** Every lazy column is made here, so that V8 gives them one hidden class and compiling them stays fast. */
function lazyColumn(
  operation: LazyColumn['operation'],
  operands: readonly LazyColumn[],
  number: number = 0,
  array?: ColumnArray,
  table?: ArrayLike<number>,
): LazyColumn {
  return { operation, operands, number, array, table };
}

export function constant(value: number): LazyColumn {
  return lazyColumn('constant', NO_OPERANDS, value);
}

export const [ZERO, ONE, NA] = [0, 1, Number.NaN].map(constant);

export function stored(array: ColumnArray, column: number = 0): LazyColumn {
  return lazyColumn('load', NO_OPERANDS, column, array);
}

export function storedColumns(array: ColumnArray, width: number, first: number = 0): LazyColumn[] {
  return width === 1 ? [stored(array, first)] : Array.from({ length: width }, (_, j) => stored(array, first + j));
}

export function apply(operation: Operation, ...operands: LazyColumn[]): LazyColumn {
  return lazyColumn(operation, operands);
}

/** native/core/expressions/operations.h says what each does with its table. */
export function withTable(
  operation: 'lookUp' | 'match' | 'countBelow' | 'countUpTo',
  x: LazyColumn,
  table: ArrayLike<number>,
): LazyColumn {
  return lazyColumn(operation, [x], 0, undefined, table);
}

/** The columns of a basis, whose table native/core/expressions/bases.h describes. */
export function basisColumns(
  operation: 'polynomials' | 'bSplines' | 'naturalSplines',
  x: LazyColumn,
  table: ArrayLike<number>,
  width: number,
): LazyColumn[] {
  const basis = [lazyColumn(operation, [x], width, undefined, table)];
  return Array.from({ length: width }, (_, j) => lazyColumn('pick', basis, j));
}
