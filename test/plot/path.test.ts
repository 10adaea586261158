import { cvGlmnet, glmnet } from 'eigenstat';
import { expect, test } from 'vitest';
import { simulate } from '../models/glmnet/support.js';
import { all, heightAt, parse, texts, tickValue } from './read-svg.js';

/** From the data to pixels, by the first and last tick of each axis. */
function scalesOf(svg) {
  const scale = (axis, baseline, transform) => {
    const ticks = all(svg, `${axis}-ticks`)[0].children;
    const [[from, low], [to, high]] = [ticks[0], ticks.at(-1)].map(({ attributes, text }) => [
      Number(attributes[axis]) - baseline,
      transform(tickValue(text)),
    ]);
    return (value) => from + ((transform(value) - low) * (to - from)) / (high - low);
  };
  return { x: scale('x', 0, Math.log), y: scale('y', 4, Number) };
}

const { x, y } = simulate({ p: 3 });

test("each line passes through its column's coefficients, and the legend names it", () => {
  const names = ['<b>', 'a & b', 'c'];
  const path = glmnet(x, y, { names });
  const svg = parse(path.plot());
  const scales = scalesOf(svg);
  const labels = texts(all(svg, 'legend')[0]);
  expect(labels.toSorted()).toEqual(names);
  for (const [k, { attributes }] of all(svg, 'named')[0].children.entries()) {
    const corners = attributes.d
      .split(/[ML]/)
      .slice(1)
      .map((corner) => corner.split(' ').map(Number));
    expect(all(all(svg, 'legend')[0], 'line')[k].attributes.stroke).toBe(attributes.stroke);
    for (const lambda of path.lambda.subarray(0, -1)) {
      const value = path.coefAt(lambda)[1 + names.indexOf(labels[k])];
      if (value !== 0) expect(Math.abs(heightAt(corners, scales.x(lambda)) - scales.y(value))).toBeLessThan(1);
    }
  }
});

test('the errors and the two chosen penalties are in their places', () => {
  const cv = cvGlmnet(x, y);
  const svg = parse(cv.plot());
  const scales = scalesOf(svg);
  const dots = all(all(svg, 'errors')[0], 'circle');
  expect(dots).toHaveLength(cv.lambda.length);
  for (const [k, { attributes }] of dots.entries()) {
    expect(Number(attributes.cx)).toBeCloseTo(scales.x(cv.lambda[k]), 0);
    expect(Number(attributes.cy)).toBeCloseTo(scales.y(cv.error[k]), 0);
  }
  for (const [k, { attributes }] of all(svg, 'chosen')[0].children.entries())
    expect(Number(attributes.x1)).toBeCloseTo(scales.x([cv.lambda1se, cv.lambdaMin][k]), 0);
});

test('a wide ridge path gives a small file, which says what it leaves out', () => {
  const svg = glmnet(...simulate({ n: 20, p: 3000 }).operands, { alpha: 0 }).plot();
  expect(svg.length).toBeLessThan(80_000);
  expect(texts(parse(svg))).toEqual(
    expect.arrayContaining(['and 2,990 more', 'The 200 largest of 3,000 coefficients are drawn.']),
  );
});

test.each([[[0]], [[1]], [[99]], [[1, 1]], [[1, 0.1, 0]], [[1e300, 1e-300]]])('penalties %j can be drawn', (lambda) => {
  const cv = cvGlmnet(x, y, { lambda });
  for (const svg of [cv.plot(), cv.path.plot()]) expect(svg).not.toMatch(/NaN|Infinity|undefined/);
});
