import { Matrix, survfit } from 'eigenstat';
import { expect, test } from 'vitest';
import { expectWithin } from '../support/assertions.js';
import { all, parse, texts, tickValue } from './read-svg.js';

const data = { time: [10, 20, 30, 40], left: [true, false, true, true] };
const numbersIn = (path) => path.attributes.d.match(/-?[\d.]+/g).map(Number);

/** Turns pixels along an axis into the units of its labels. */
function scaleOf(svg, axis, baseline) {
  const ticks = all(svg, `${axis}-ticks`)[0].children;
  const [[from, low], [to, high]] = [ticks[0], ticks.at(-1)].map(({ attributes, text }) => [
    attributes[axis] - baseline,
    tickValue(text),
  ]);
  return (pixel) => low + ((pixel - from) * (high - low)) / (to - from);
}

test('a curve steps at its events, with a mark where a row is censored, above the numbers at risk', () => {
  const fit = survfit('Surv(time, left) ~ 1', data);
  const svg = parse(fit.plot({ title: 'Churn', timeLabel: 'Days' }));
  const [x, y] = [scaleOf(svg, 'x', 0), scaleOf(svg, 'y', 4)];
  const coordinates = (kind, axis) => numbersIn(all(svg, kind)[0].children[0]).filter((_, i) => i % 2 === axis);
  expectWithin(coordinates('curves', 0).map(x), [0, 10, 30, 40, 40], 0.05);
  expectWithin(coordinates('curves', 1).map(y), [1, 0.75, 0.375, 0, 0], 0.002);
  expectWithin([x(coordinates('censoring', 0)[0])], [20], 0.05);
  const bandHeights = all(svg, 'bands')[0]
    .children[0].attributes.d.match(/(?<=V)[\d.]+/g)
    .map(Number)
    .map(y);
  expectWithin([Math.min(...bandHeights)], [fit.curves[0].lower[2]], 0.002);
  const ticks = texts(all(svg, 'x-ticks')[0]).map(tickValue);
  expect(texts(all(svg, 'at-risk')[0])).toEqual(
    ticks.map((tick) => String(data.time.filter((time) => time >= tick).length)),
  );
  expect(texts(svg)).toEqual(expect.arrayContaining(['Churn', 'Days', 'All']));
});

test('labels stay text, and long ones keep the ends that tell them apart', () => {
  const plan = ['<script>"&\u0000', `${'long '.repeat(5000)}one`, `${'long '.repeat(5000)}two`, '__proto__'];
  const text = survfit('Surv(time, left) ~ plan', { ...data, plan }).plot();
  const svg = parse(text);
  expect(all(svg, 'script')).toEqual([]);
  expect(texts(all(svg, 'legend')[0])).toEqual([
    'plan=__proto__',
    'plan=<script>"&',
    expect.stringMatching(/….*one$/),
    expect.stringMatching(/….*two$/),
  ]);
  expect(text.length).toBeLessThan(10_000);
});

test('many rows and groups make a small file, which says what it leaves out', () => {
  const time = Matrix.random(100_000, 1, { seed: 1, distribution: 'uniform' }).data;
  const fit = survfit('Surv(time, left) ~ g', {
    time,
    left: time.map((_, i) => Number(i % 3 > 0)),
    g: time.map((_, i) => i % 35),
  });
  const text = fit.plot();
  const svg = parse(text);
  expect(text.length).toBeLessThan(300_000);
  const looks = all(svg, 'curves')[0].children.map(
    ({ attributes }) => attributes.stroke + attributes['stroke-dasharray'],
  );
  expect(new Set(looks).size).toBe(30);
  expect(texts(all(svg, 'legend')[0]).at(-1)).toBe('and 5 more');
  expect(all(svg, 'bands')).toEqual([]);
  expect(all(parse(fit.plot({ bands: true })), 'bands')[0].children).toHaveLength(30);
});

test.each([[[0]], [[-5, 3]], [[1e-300]], [[1e300, 1.5e308]]])('the times %j give finite coordinates', (time) => {
  expect(all(parse(survfit('Surv(time) ~ 1', { time }).plot()), 'curves')[0].children).toHaveLength(1);
});
