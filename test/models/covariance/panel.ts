import { range } from '../../support/arithmetic.js';

/** Some rows of columns. */
export const pick = (data, rows: readonly number[]) =>
  Object.fromEntries(Object.entries<unknown[]>(data).map(([name, column]) => [name, rows.map((i) => column[i])]));

/** Users who come back, with errors that they share. */
export function panel(rows = 240, users = 40) {
  const each = <Cell>(cell: (i: number) => Cell) => range(rows).map(cell);
  const user = each((i) => (i * 7) % users);
  const x = each((i) => Math.sin(i * i) + Math.cos(user[i]));
  const y = each((i) => 1 + x[i] / 2 + Math.sin(3 * user[i]) + Math.cos(i * i * 1.3));
  return {
    user,
    day: each((i) => i % 31),
    arm: each((i) => 'abc'[user[i] % 3]),
    w: each((i) => 1 + (i % 3)),
    x,
    y,
    hit: y.map((value) => Number(value > 1)),
  };
}
