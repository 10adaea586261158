import { ComplexMatrix, Matrix } from 'eigenstat';
import { expect, test } from 'vitest';
import { zeros } from '../support/arithmetic.js';
import { LAYOUTS } from '../support/layouts.js';
import { random } from '../support/samples.js';

test('is column-major with interleaved parts', () => {
  const z = ComplexMatrix.from(
    Matrix.generate(2, 3, (i, j) => 1 + i + 2 * j),
    Matrix.generate(2, 3, (i, j) => -1 - i - 2 * j),
  );
  expect(z).toMatchObject({ rows: 2, cols: 3, data: Float64Array.of(1, -1, 2, -2, 3, -3, 4, -4, 5, -5, 6, -6) });
  expect(z.get(0, 2)).toEqual({ re: 5, im: -5 });
});

test.each(Object.entries(LAYOUTS))('gives back parts that came as %s', (_, place) => {
  const [re, im] = [random(35, 19, 1), random(35, 19, 2)];
  const z = ComplexMatrix.from(place(re), place(im));
  expect([z.real().toArray(), z.imag().toArray()]).toEqual([re, im]);
});

test('has imaginary parts of 0 by default', () => {
  expect(ComplexMatrix.from(random(2, 3)).imag().toArray()).toEqual(zeros(2, 3));
});

test('shares nothing with its source or its parts', () => {
  const source = Matrix.constant(1, 1, 2);
  const z = ComplexMatrix.from(source, source);
  for (const part of [source, z.real(), z.imag()]) part.set(0, 0, 9);
  expect(z.get(0, 0)).toEqual({ re: 2, im: 2 });
});
