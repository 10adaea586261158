import { Matrix } from 'eigenstat';

/** A matrix, and a vector that its factors are applied to, to give an answer that no convention changes. */
export type System = { a: Matrix; b: Float64Array };

export function normal(rows: number, cols: number, seed: number = 1): Matrix {
  return Matrix.random(rows, cols, { seed });
}

/** Its eigenvalues are distinct, and spread over ±2√n. */
export function symmetric(n: number): Matrix {
  const a = normal(n, n);
  const { data } = a;
  for (let j = 0; j < n; j++) for (let i = 0; i < j; i++) data[i + j * n] = data[j + i * n];
  return a;
}

/** Well conditioned, with an uneven diagonal so that a method that pivots has rows to exchange. */
export function positiveDefinite(n: number): Matrix {
  const a = symmetric(n);
  const shifts = Matrix.random(n, 1, { seed: 2, distribution: 'uniform' }).data;
  for (let i = 0; i < n; i++) a.set(i, i, (4 + 4 * shifts[i]) * Math.sqrt(n));
  return a;
}

export function systemOf(a: Matrix): System {
  return { a, b: normal(a.cols, 1, 3).data };
}
