import { eigen } from 'eigenstat';
import { expect, test } from 'vitest';

/** The largest element of A v − λ v, over all the vectors. */
function worstResidual(a: number[][]) {
  const result = eigen(a, { symmetric: false });
  const complex = (value) => (result.complex ? value : { re: value, im: 0 });
  let worst = 0;
  for (const [k, value] of Array.from(result.values, complex).entries()) {
    const v = a.map((_, i) => complex(result.vectors.get(i, k)));
    for (const [i, row] of a.entries()) {
      const times = (part) => row.reduce((sum, cell, j) => sum + cell * v[j][part], 0);
      const re = times('re') - (value.re * v[i].re - value.im * v[i].im);
      const im = times('im') - (value.re * v[i].im + value.im * v[i].re);
      worst = Math.max(worst, Math.hypot(re, im));
    }
  }
  return worst;
}

test.each([
  [2, 6],
  [3, 1],
])('every %i-square matrix of integers up to ±%i gets true eigenvectors, defective or not', (size, most) => {
  const base = 2 * most + 1;
  const failures = [];
  for (let code = 0; code < base ** (size * size); code++) {
    const cell = (i, j) => (Math.floor(code / base ** (i * size + j)) % base) - most;
    const a = Array.from({ length: size }, (_, i) => Array.from({ length: size }, (_, j) => cell(i, j)));
    if (!(worstResidual(a) < 1e-12)) failures.push(a);
  }
  expect(failures.slice(0, 3)).toEqual([]);
});

test.each([1e32, 1e200])('a cell of %d outside the coupled block does not drown its eigenvalues', (huge) => {
  const { values } = eigen([
    [1, huge, 1],
    [0, 1, 2],
    [0, 3, 4],
  ]);
  expect([...values]).toEqual(
    [(5 + Math.sqrt(33)) / 2, 1, (5 - Math.sqrt(33)) / 2].map((value) => expect.closeTo(value, 13)),
  );
  const [first] = eigen([
    [1, huge, 1],
    [0, 1, 2],
    [0, -3, 4],
  ]).values;
  expect(first).toEqual({ re: expect.closeTo(2.5, 13), im: expect.closeTo(Math.sqrt(15) / 2, 13) });
});
