import { Check } from '../checks/check.js';
import type { Strided } from '../native/kernels.js';

// Layouts that share the cells of another.

export interface Shape {
  readonly rows: number;
  readonly cols: number;
}

/** `size` positions from `first`, `step` apart. */
export interface Progression {
  readonly first: number;
  readonly size: number;
  readonly step: number;
}

/** For a cell that is known to lie inside `a`. */
export function cellAt(a: Strided, row: number, col: number): number {
  return a.data[a.offset + row * a.rowStride + col * a.colStride];
}

export function transposed({ data, offset, rows, cols, rowStride, colStride }: Strided): Strided {
  return { data, offset, rows: cols, cols: rows, rowStride: colStride, colStride: rowStride };
}

/** For a block that is known to lie inside `a`. */
export function blockOf(a: Strided, row: number, col: number, rows: number, cols: number): Strided {
  const { data, offset, rowStride, colStride } = a;
  return { data, offset: offset + row * rowStride + col * colStride, rows, cols, rowStride, colStride };
}

export function steppedView(a: Strided, down: Progression, across: Progression): Strided {
  const { data, offset, rows, cols } = blockOf(a, down.first, across.first, down.size, across.size);
  return { data, offset, rows, cols, rowStride: a.rowStride * down.step, colStride: a.colStride * across.step };
}

export function checkedBlock(a: Strided, row: unknown, col: unknown, rows: unknown, cols: unknown): Strided {
  const check = new Check('Matrix.block');
  const top = check.integer('row', row, 0, a.rows);
  const left = check.integer('col', col, 0, a.cols);
  return blockOf(
    a,
    top,
    left,
    check.integer('rows', rows, 0, a.rows - top),
    check.integer('cols', cols, 0, a.cols - left),
  );
}

/** A view of a diagonal, as one column. */
export function diagonalOf(a: Strided, shift: unknown): Strided {
  const above = new Check('Matrix.diagonal').integer('offset', shift, -a.rows, a.cols);
  const [row, col] = [Math.max(-above, 0), Math.max(above, 0)];
  const { data, offset, rows, colStride } = blockOf(a, row, col, Math.min(a.rows - row, a.cols - col), 1);
  return { data, offset, rows, cols: 1, rowStride: a.rowStride + colStride, colStride };
}
