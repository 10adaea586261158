import { coefficientPlot, glm, lm, modelFromJSON } from 'eigenstat';
import { expect, test } from 'vitest';
import { sample } from '../models/after-the-fit/samples.js';
import { expectRefusal, expectWithin } from '../support/assertions.js';
import { all, parse, texts, tickValue } from './read-svg.js';

const data = sample();
const namesIn = (svg: string) => all(parse(svg), 'estimate').map((row) => all(row, 'title')[0].text);

/** Each interval's ends and point, read off the axis as a person would. */
function readIntervals(svg: string, transform = (value: number) => value) {
  const figure = parse(svg);
  const ticks = all(all(figure, 'x-ticks')[0], 'text').map(({ text, attributes }) => [
    Number(attributes.x),
    transform(tickValue(text)),
  ]);
  const [[left, low], [right, high]] = [ticks[0], ticks.at(-1)];
  return all(figure, 'estimate').flatMap((row) => {
    const [{ x1, x2 }, { cx }] = ['line', 'circle'].map((name) => all(row, name)[0].attributes);
    return [x1, cx, x2].map((x) => low + ((Number(x) - left) * (high - low)) / (right - left));
  });
}

const intervalsOf = (model, options) =>
  model
    .tidy(options)
    .slice(1)
    .flatMap(({ lower, estimate, upper }) => [lower, estimate, upper]);

test("it draws tidy's intervals", () => {
  const model = lm('y ~ x + g', data);
  const options = { vcov: { clusterBy: data.id }, level: 0.8 };
  const svg = coefficientPlot(model, options);
  expectWithin(readIntervals(svg), intervalsOf(model, options), 0.003);
  expect(texts(parse(svg)).join('\n')).toMatch(/80% interval\nStandard errors: .*cluster/i);
});

test.each([1, 0.2, 0.02, 0.002])('it puts ratios on a logarithmic axis, for a unit of %d', (unit) => {
  const model = glm(`hit ~ I(${unit} * x) + g`, data, { family: 'binomial' });
  const expected = intervalsOf(model, {});
  expectWithin(
    readIntervals(coefficientPlot(model, { exponentiate: true }), Math.log),
    expected,
    Math.max(...expected) / 200,
  );
});

test('it takes coefficients and whole terms in the order given, and a compact saved model', () => {
  const model = lm('y ~ x + g + I(2 * x)', data);
  expect(namesIn(coefficientPlot(model))).toEqual(['x', 'gb', 'gc']);
  expect(namesIn(coefficientPlot(model, { terms: ['g', '(Intercept)'] }))).toEqual(['gb', 'gc', '(Intercept)']);
  expect(coefficientPlot(modelFromJSON(model.toJSON({ compact: true })))).toBe(coefficientPlot(model));
  expect(namesIn(coefficientPlot(lm('y ~ 1', data)))).toEqual(['(Intercept)']);
});

test("users' text stays text, and long names keep both their ends", () => {
  const levels = ['!', '<script>&"', `${'long '.repeat(100)}end`];
  const svg = coefficientPlot(lm('y ~ g', { y: data.y, g: data.y.map((_, i) => levels[i % 3]) }), { title: '</svg>' });
  expect(namesIn(svg)).toEqual(levels.slice(1).map((level) => `g${level}`));
  expect(
    texts(all(parse(svg), 'estimate')[1])
      .slice(0, 3)
      .join(''),
  ).toMatch(/^glong long .*….* end$/);
  expect(svg).not.toContain('<script');
});

test('an estimate without an error is a point', () => {
  const figure = parse(coefficientPlot(lm('y ~ x', { x: [0, 1], y: [1, 3] })));
  expect([all(figure, 'circle').length, all(figure, 'line').length]).toEqual([1, 0]);
});

test('it refuses unknown terms and an empty choice', () => {
  const model = lm('y ~ x + g', data);
  expectRefusal(() => coefficientPlot(model, { terms: ['X'] }), 'ERR_VALUE', 'coefficientPlot', /did you mean 'x'/);
  expectRefusal(() => coefficientPlot(model, { terms: [] }), 'ERR_VALUE', /got none/);
});
