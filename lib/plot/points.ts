/** Finite coordinates, in two arrays of one length. */
export interface Points {
  readonly x: Float64Array;
  readonly y: Float64Array;
}

/** Points that remember their rows, which ascend. */
export interface RowPoints extends Points {
  /** Undefined where no row was left out. */
  readonly rows: Int32Array | undefined;
}

export const rowOf = ({ rows }: RowPoints, position: number): number =>
  rows === undefined ? position : rows[position];

/** The rows where both coordinates are finite. If that is all of them, the arrays are shared. */
export function finitePoints(xs: Float64Array, ys: Float64Array): RowPoints {
  let count = 0;
  for (let row = 0; row < xs.length; row++) if (Number.isFinite(xs[row]) && Number.isFinite(ys[row])) count++;
  if (count === xs.length) return { x: xs, y: ys, rows: undefined };

  const x = new Float64Array(count);
  const y = new Float64Array(count);
  const rows = new Int32Array(count);
  for (let row = 0, kept = 0; kept < count; row++) {
    if (!Number.isFinite(xs[row]) || !Number.isFinite(ys[row])) continue;
    x[kept] = xs[row];
    y[kept] = ys[row];
    rows[kept++] = row;
  }
  return { x, y, rows };
}

/** 1, 2, …, `count`. */
export function rowNumbers(count: number): Float64Array {
  const numbers = new Float64Array(count);
  for (let i = 0; i < count; i++) numbers[i] = i + 1;
  return numbers;
}

/** The positions of the `count` points whose rows' `values` are largest in magnitude. Earlier rows win ties. */
export function mostExtreme(points: RowPoints, values: Float64Array, count: number): number[] {
  const sizeAt = (position: number): number => Math.abs(values[rowOf(points, position)]);
  const best: number[] = [];
  let toBeat = -1;
  for (let position = 0; position < points.x.length; position++) {
    const size = sizeAt(position);
    if (!(size > toBeat)) continue;
    let place = Math.min(best.length, count - 1);
    for (; place > 0 && sizeAt(best[place - 1]) < size; place--) best[place] = best[place - 1];
    best[place] = position;
    if (best.length === count) toBeat = sizeAt(best[count - 1]);
  }
  return best;
}
