import { fastLmPure } from 'eigenstat';
import { describe, expect, test } from 'vitest';

describe.each(['svd', 'eigen'])('%s, on dependent columns of very different lengths', (method) => {
  test.each([1e-16, 1e-8, 1, 1e6, 1e10, 1e16])('shares a slope in proportion at units of %d', (unit) => {
    const values = [1, 2, 3, 4, 5, 7];
    const y = [2.1, 2.9, 4.2, 5, 5.8, 7.1];
    const [intercept, slope] = fastLmPure(
      values.map((v) => [1, v]),
      y,
    ).coefficients;
    const { coefficients } = fastLmPure(
      values.map((v) => [1, v * unit, 2 * v * unit]),
      y,
      { method },
    );
    const expected = [intercept, slope / 5, (2 * slope) / 5];
    expect([coefficients[0], coefficients[1] * unit, coefficients[2] * unit]).toEqual(
      expected.map((b) => expect.closeTo(b, 12)),
    );
  });

  test.each([1, 1e4, 1e7, 1e10])(
    'fits as well as pivoting does with a total rounded to single precision at %d',
    (unit) => {
      const x = Array.from({ length: 20 }, (_, i) => {
        const [a, b] = [Math.sin(i), Math.cos(3 * i)].map((wave) => Math.fround(unit * (5 + wave)));
        return [1, a, b, Math.fround(a + b)];
      });
      const y = x.map(([, a, b], i) => 1 + (a + b) / unit + 0.1 * Math.sin(7 * i));
      const fit = fastLmPure(x, y, { method });
      expect(fit.rank).toBe(3);
      expect(fit.s).toBeCloseTo(fastLmPure(x, y).s, 5);
    },
  );

  test('splits a long column among two short ones that add up to it', () => {
    // With c = 1e6 (a + b), the least norm has b₃ = 1e6 (b₁ + b₂), and b₁ + 1e6 b₃ = 3, b₂ + 1e6 b₃ = 1.
    const x = [
      [1, 0, 1e6],
      [0, 1, 1e6],
      [1, 1, 2e6],
    ];
    const share = 4e12 / (1 + 2e12);
    const { coefficients } = fastLmPure(x, [3, 1, 4], { method });
    expect([coefficients[0], coefficients[1], coefficients[2] * 1e6]).toEqual(
      [3 - share, 1 - share, share].map((b) => expect.closeTo(b, 9)),
    );
  });
});
