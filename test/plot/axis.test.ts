import fc from 'fast-check';
import { expect, test } from 'vitest';
import { linearAxis, rowAxis } from '../../lib/plot/axis.js';
import { textWidth } from '../../lib/plot/svg.js';
import { forAll } from '../support/properties.js';
import { tickValue } from './read-svg.js';

test.each<[number, number, string, string]>([
  [0, 1, 'x', '0.0 0.2 0.4 0.6 0.8 1.0'],
  [-2e-12, 3e-12, 'x', '−2e−12 −1e−12 0 1e−12 2e−12 3e−12'],
  [0, 5e12, 'x', '0 1e12 2e12 3e12 4e12 5e12'],
  [1e12, 1e12 + 5, 'x − 1e12', '0 1 2 3 4 5'],
  [-123456.5, -123456, 'x + 123456', '−0.5 −0.4 −0.3 −0.2 −0.1 0.0'],
  [0, 0, 'x', '−1.0 −0.5 0.0 0.5 1.0'],
  [10, 10 + 2e-15, 'x', '8 9 10 11 12'],
])('the axis from %d to %d', (low, high, title, labels) => {
  const axis = linearAxis('x', [low, high]);
  expect([axis.title, axis.ticks.map(({ label }) => label).join(' ')]).toEqual([title, labels]);
});

test('rows have whole ticks', () => {
  expect(rowAxis('Row', 3).ticks.map(({ label }) => label)).toEqual(['1', '2', '3']);
});

test('ticks tell the truth and fit, at any magnitude and narrowness', () => {
  const digits = fc.integer({ min: -9999, max: 9999 });
  const model = { start: digits, width: digits, power: fc.integer({ min: -30, max: 30 }), narrowness: fc.nat(17) };
  forAll(
    model,
    ({ start, width, power, narrowness }) => {
      const least = start * 10 ** power;
      const { title, low, high, ticks } = linearAxis('0', [
        least,
        least + Math.abs(width) * 10 ** (power - narrowness),
      ]);
      const [, sign, distance = '0'] = title.split(' ');
      const origin = (sign === '+' ? -1 : 1) * tickValue(distance);
      expect(ticks.length).toBeGreaterThanOrEqual(2);
      const spacing = (400 * (ticks[1].value - ticks[0].value)) / (high - low);
      for (const { value, label } of ticks) {
        expect(Math.abs(origin + tickValue(label) - value)).toBeLessThan((high - low) / 1000);
        expect(Math.abs(value - (low + high) / 2)).toBeLessThan(0.51 * (high - low));
        expect(textWidth(label, 11)).toBeLessThan(Math.min(spacing, 54));
      }
    },
    2000,
  );
});
