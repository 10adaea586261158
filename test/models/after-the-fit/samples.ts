import { range } from '../../support/arithmetic.js';

/** Unbalanced data that no model fits exactly. */
export function sample(rows = 60) {
  const each = <Cell>(cell: (i: number) => Cell) => range(rows).map(cell);
  return {
    y: each((i) => 5 + Math.sin(i * i) + (i % 3) + 0.5 * Math.cos(i)),
    hit: each((i) => Number(Math.sin(3 * i * i) + 0.5 * Math.cos(i) > 0)),
    x: each((i) => 2 + Math.cos(i)),
    z: each((i) => 1.5 + Math.sin(2.3 * i)),
    g: each((i) => 'abc'[i % 3]),
    h: each((i) => (i % 7 < 3 ? 'u' : 'v')),
    id: each((i) => i % 8),
  };
}

/** The same without any row in the cell c:v. */
export function withEmptyCell(rows = 60) {
  const data = sample(rows);
  return { ...data, h: data.h.map((level, i) => (data.g[i] === 'c' ? 'u' : level)) };
}

export const field = (table, name: string) => table.rows.map((row) => row[name]);
export const mean = (values: ArrayLike<number>) =>
  Array.from(values).reduce((total, value) => total + value) / values.length;
