import { Matrix } from 'eigenstat';

/** An unbalanced panel in no order, whose workers stay within one of two markets, each with its own firms. */
export function panel(rows = 240, seed = 1, workers = Math.ceil(rows / 8)) {
  const draw = (k, distribution?) => Array.from(Matrix.random(rows, 1, { seed: 10 * seed + k, distribution }).data);
  const levels = (k, count) => draw(k, 'uniform').map((share) => Math.floor(share * count));
  const worker = levels(0, workers);
  const firm = levels(1, 3).map((level, i) => `${'ab'[worker[i] % 2]}${level}`);
  const [year, x, z, shock] = [levels(2, 4).map((level) => 2020 + level), draw(3), draw(4), draw(5)];
  const grade = levels(6, 3).map((level) => ['low', 'mid', 'top'][level]);
  const w = draw(7, 'uniform').map((share) => share + 0.5);
  const price = draw(8).map((noise, i) => z[i] + (shock[i] + noise) / 2);
  const y = x.map((value, i) => value - price[i] + (worker[i] % 3) + (year[i] % 2) + shock[i]);
  const count = y.map((value) => 1 + Math.floor(Math.exp(value / 3)));
  return { worker, firm, year, grade, x, z, w, price, y, count };
}

export const rowOf = (data: object, i: number) =>
  Object.fromEntries(Object.entries(data).map(([name, column]) => [name, column[i]]));
