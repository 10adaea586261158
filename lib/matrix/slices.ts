import { Check } from '../checks/check.js';
import type { Selection } from '../native/array-kernels.js';
import { run } from '../native/call.js';
import type { Strided } from '../native/kernels.js';
import { asOperand, cellsOf, type Operand } from './broadcast.js';
import { resolve } from './selectors.js';
import { requireShape } from './shapes.js';
import { newLayout, requireAttached } from './storage.js';
import { type Progression, type Shape, steppedView } from './views.js';

/** A selection as a view, made by the single indices and sequences, and the lists that then pick from that view. */
interface Slice extends Shape {
  readonly view: Strided;
  readonly rowList: Selection;
  readonly colList: Selection;
}

function split(picked: Progression | Int32Array, count: number): [Progression, Selection] {
  return picked instanceof Int32Array ? [{ first: 0, size: count, step: 1 }, picked] : [picked, undefined];
}

function select(check: Check, a: Strided, rows: unknown, cols: unknown): Slice {
  const [down, rowList] = split(resolve(check, 'rows', rows, a.rows), a.rows);
  const [across, colList] = split(resolve(check, 'cols', cols, a.cols), a.cols);
  const view = steppedView(a, down, across);
  return { view, rowList, colList, rows: rowList?.length ?? view.rows, cols: colList?.length ?? view.cols };
}

export function slice(a: Strided, rows: unknown, cols: unknown): Strided {
  const check = new Check('Matrix.slice');
  const picked = select(check, a, rows, cols);
  if (!picked.rowList && !picked.colList) return picked.view;
  requireAttached(check, 'the matrix', a);
  const copy = newLayout(check, picked.rows, picked.cols);
  run(check, 'gatherCells', picked.view, picked.rowList, picked.colList, copy);
  return copy;
}

function asSource(check: Check, value: unknown, shape: Shape): Operand {
  const source = asOperand(check, 'source', value);
  if (typeof source !== 'number') requireShape(check, 'source', source, shape);
  return source;
}

export function assign(a: Strided, value: unknown): void {
  const check = new Check('Matrix.assign');
  const source = asSource(check, value, a);
  requireAttached(check, 'the matrix', a);
  run(check, 'assignCells', cellsOf(source), a);
}

export function setSlice(a: Strided, rows: unknown, cols: unknown, value: unknown): void {
  const check = new Check('Matrix.setSlice');
  const picked = select(check, a, rows, cols);
  const source = asSource(check, value, picked);
  requireAttached(check, 'the matrix', a);
  if (picked.rowList || picked.colList)
    run(check, 'scatterCells', cellsOf(source), picked.rowList, picked.colList, picked.view);
  else run(check, 'assignCells', cellsOf(source), picked.view);
}
