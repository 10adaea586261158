import { expect, test } from 'vitest';
import { lowess } from '../../lib/plot/lowess.js';
import { expectClose, expectWithin } from '../support/assertions.js';
import { reference } from '../support/reference.js';
import { heightAt, type Pair } from './read-svg.js';

const { small, large } = reference('lowess');

function smoothAt(places: number[], x: ArrayLike<number>, y: ArrayLike<number>, passes: number) {
  const corners = lowess({ x: Float64Array.from(x), y: Float64Array.from(y) }, passes).map((p): Pair => [p.x, p.y]);
  return places.map((place) => heightAt(corners, place));
}

test.each(Object.keys(small))("lowess gives R's curve for %s", (name) => {
  const { x, y, passes, smoothX, smoothY } = small[name];
  expectClose(smoothAt(smoothX, x, y, passes), smoothY, 1e-7);
});

test("lowess stays near R's curve where it bins 50,000 skewed points with wild outliers", () => {
  const x = Array.from({ length: 50_000 }, (_, i) => -Math.log((((i + 1) * 7919) % 50021) / 50021));
  const y = x.map((value, i) => Math.sin(value) + Math.tan(i + 1) / 10);
  expectWithin(smoothAt(large.x, x, y, 3), large.y, 0.02);
});

test.each([1, 5, 5000])('lowess of %i equal points is that point', (count) => {
  expect(lowess({ x: new Float64Array(count).fill(2), y: new Float64Array(count).fill(7) }, 3)).toEqual([
    { x: 2, y: 7 },
  ]);
});
