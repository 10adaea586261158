// Matrix arithmetic on arrays of rows, by the definitions and without the library.

export type Rows = number[][];

export const range = (length: number) => new Array(length).fill(0).map((_, i) => i);
export const ascending = (values: ArrayLike<number>) => Array.from(values).sort((a, b) => a - b);
export const descending = (values: ArrayLike<number>) => ascending(values).reverse();
export const sum = (values: number[]) => values.reduce((total, value) => total + value, 0);
export const largest = (values: number[]) => values.reduce((most, value) => Math.max(most, Math.abs(value)), 0);

export function generate(rows: number, cols: number, cell: (i: number, j: number) => number): Rows {
  const columns = range(cols);
  return range(rows).map((i) => columns.map((j) => cell(i, j)));
}

export const zeros = (rows: number, cols: number) => generate(rows, cols, () => 0);
export const identity = (size: number) => generate(size, size, (i, j) => Number(i === j));
export const diagonal = (values: ArrayLike<number>) =>
  generate(values.length, values.length, (i, j) => (i === j ? values[i] : 0));
export const asColumn = (values: ArrayLike<number>) => Array.from(values, (value) => [value]);

/** The cells in one array, many times faster than `flat` gives them. */
export function rowByRow(a: Rows) {
  const cells: number[] = [];
  for (const row of a) for (const value of row) cells.push(value);
  return cells;
}

export const mapCells = (a: Rows, f: (value: number, i: number, j: number) => number) =>
  a.map((row, i) => row.map((value, j) => f(value, i, j)));
export const transpose = (a: Rows) => generate(a[0].length, a.length, (i, j) => a[j][i]);
export const times = (a: Rows, factor: number) => mapCells(a, (value) => value * factor);
export const add = (a: Rows, b: Rows) => mapCells(a, (value, i, j) => value + b[i][j]);
export const subtract = (a: Rows, b: Rows) => mapCells(a, (value, i, j) => value - b[i][j]);
export const scaleColumns = (a: Rows, factors: ArrayLike<number>) => mapCells(a, (value, _, j) => value * factors[j]);
export const upperTriangle = (a: Rows) => mapCells(a, (value, i, j) => (i <= j ? value : 0));
export const lowerTriangle = (a: Rows) => mapCells(a, (value, i, j) => (i >= j ? value : 0));

export const column = (a: Rows, j: number) => a.map((row) => row[j]);
export const diagonalOf = (a: Rows) => range(Math.min(a.length, a[0].length)).map((i) => a[i][i]);
export const pickRows = (a: Rows, indices: ArrayLike<number>) => Array.from(indices, (i) => a[i]);
export const pickColumns = (a: Rows, indices: ArrayLike<number>) => a.map((row) => Array.from(indices, (j) => row[j]));
export const firstColumns = (a: Rows, count: number) => a.map((row) => row.slice(0, count));

export function dot(a: ArrayLike<number>, b: ArrayLike<number>) {
  let total = 0;
  for (let k = 0; k < a.length; k++) total += a[k] * b[k];
  return total;
}

export function multiply(a: Rows, b: Rows): Rows {
  if (a[0].length !== b.length) throw new Error(`cannot multiply ${a[0].length} columns by ${b.length} rows`);
  const columns = transpose(b).map((values) => new Float64Array(values));
  return a.map((values) => {
    const row = new Float64Array(values);
    return columns.map((other) => dot(row, other));
  });
}

export const multiplyVector = (a: Rows, x: ArrayLike<number>) => a.map((row) => dot(row, x));
export const gram = (a: Rows) => multiply(transpose(a), a);

/** U diag(d) Vᵀ. */
export const compose = (u: Rows, d: ArrayLike<number>, v: Rows) => multiply(scaleColumns(u, d), transpose(v));

/** The largest sum of a column's absolute values. */
export const oneNorm = (a: Rows) => largest(transpose(a).map((values) => sum(values.map(Math.abs))));

/** `a` with each column turned to point the way of that column of `model`. */
export const withSignsOf = (model: Rows, a: Rows) =>
  scaleColumns(
    a,
    range(a[0].length).map((j) => Math.sign(dot(column(model, j), column(a, j)))),
  );
