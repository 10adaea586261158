import fc from 'fast-check';
import { expect, test } from 'vitest';
import { fixedText, scientificText } from '../../lib/print/decimal.js';
import { formatGeneral, formatNumbers } from '../../lib/print/numbers.js';
import { formatPValues, significanceStars } from '../../lib/print/p-values.js';
import { round, signif, zapSmall } from '../../lib/print/rounding.js';
import { reference } from '../support/reference.js';

const cases = reference('print/numbers');

test.each(Object.keys(cases))('rounds and formats as R does: %s', (name) => {
  const { digits, p, ...expected } = cases[name];
  const values: number[] = expected.values;
  // Adding 0 drops the sign of a zero, which never prints.
  const unsigned = (numbers: number[]): number[] => numbers.map((value) => value + 0);
  expect({
    values,
    format: formatNumbers(values, digits),
    general: values.map((value) => formatGeneral(value, digits)),
    round: unsigned(values.map((value) => round(value, digits))),
    signif: values.map((value) => signif(value, digits)),
    zapped: unsigned(zapSmall(values, digits)),
    pText: formatPValues(p, digits),
  }).toEqual({ ...expected, round: unsigned(expected.round), zapped: unsigned(expected.zapped) });
});

test('only an exact tie goes to the even digit', () => {
  expect([0.125, 0.375, -0.625, 0.12500000000000003].map((value) => fixedText(value, 2))).toEqual([
    '0.12',
    '0.38',
    '-0.62',
    '0.13',
  ]);
  expect([0.5, 1.5, 2.5].map((value) => fixedText(value, 0))).toEqual(['0', '2', '2']);
  expect([25, 35, 95].map((value) => scientificText(value, 0))).toEqual(['2e+01', '4e+01', '1e+02']);
});

test('a number too large for toFixed is still written in full', () => {
  expect(fixedText(2 ** 70, 1)).toBe('1180591620717411303424.0');
});

test('each mark of significance includes its bound, but 0.1 alone earns no column', () => {
  expect(significanceStars([0.001, 0.01, 0.05, 0.1, 0.11, Number.NaN])?.join('|')).toBe('***|** |*  |.  |   |   ');
  expect(significanceStars([0.1, Number.NaN])).toBeUndefined();
});

test('any numbers come out at one width, and right to the digits asked', () => {
  const finite = fc.double({ min: -1e308, max: 1e308, noNaN: true });
  fc.assert(
    fc.property(fc.array(finite, { minLength: 1 }), fc.integer({ min: 1, max: 7 }), (values, digits) => {
      const texts = formatNumbers(values, digits);
      for (const [i, value] of values.entries()) {
        expect(texts[i]).toHaveLength(texts[0].length);
        expect(Math.abs(Number(texts[i]) - value)).toBeLessThanOrEqual(Math.abs(value) * (5.001 * 10 ** -digits));
      }
    }),
    { seed: 1 },
  );
});
