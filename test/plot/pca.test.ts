import { expect, test } from 'vitest';
import { Matrix } from '../../lib/matrix/matrix.js';
import { pcaPlot } from '../../lib/plot/pca.js';
import { all, type Pair, parse, readPanel, texts } from './read-svg.js';

const SCORES: Pair[] = [
  [-4, 1],
  [1, -2],
  [3, 1],
];

const panelsOf = (sdev: number[], scores: Matrix) =>
  all(parse(pcaPlot({ sdev: Float64Array.from(sdev), scores })), 'panel');

function expectPoints(panel: ReturnType<typeof readPanel>, expected: Pair[]) {
  expect(panel.points().map((point, i) => panel.pixelsApart(point, expected[i]) < 0.25)).toEqual(
    expected.map(() => true),
  );
}

test.each([1, 1e-200, 1e200])('the bars are shares of the variance, in units of %d', (unit) => {
  const [scree] = panelsOf([4 * unit, 2 * unit, 0], Matrix.from(SCORES));
  expect(texts(all(scree, 'labels')[0])).toEqual(['80.0%', '20.0%', '0.0%']);
  const [first, second] = all(scree, 'bars')[0].children.map(({ attributes }) => Number(attributes.height));
  expect(first / second).toBeCloseTo(4, 1);
});

test('the scores are the first two columns, in any layout', () => {
  const columns = [SCORES.map(([x]) => x), SCORES.map(([, y]) => y), [9, 9, 9]];
  for (const scores of [Matrix.fromColumns(columns), Matrix.from(columns).transpose()]) {
    const [, panel] = panelsOf([4, 2, 0], scores);
    expectPoints(readPanel(panel), SCORES);
    expect(texts(panel)).toEqual(expect.arrayContaining(['PC1 (80.0%)', 'PC2 (20.0%)']));
  }
});

test('one component is drawn against row order', () => {
  const [, panel] = panelsOf([4, 2], Matrix.fromColumns([[-4, 1, 3]]));
  expectPoints(
    readPanel(panel),
    SCORES.map(([x], i) => [i + 1, x]),
  );
});

test('ten bars are drawn, as shares of all the components', () => {
  const [scree] = panelsOf(Array(50).fill(1), Matrix.from(SCORES));
  expect(texts(all(scree, 'labels')[0])).toEqual(Array(10).fill('2.0%'));
  expect(texts(scree)).toContain('Component (first 10 of 50)');
});

test('constant data have no variance to share', () => {
  const [scree] = panelsOf([0, 0], Matrix.zeros(3, 2));
  expect(texts(all(scree, 'labels')[0])).toEqual(['0.0%', '0.0%']);
});

test('many scores become cells, darker where crowded, and a lone outlier stays', () => {
  const place = (row: number): Pair => (row === 777 ? [10, 10] : row < 50 ? [5, 0] : [0, 0]);
  const scores = Matrix.generate(100_000, 2, (row, col) => place(row)[col]);
  const panel = readPanel(panelsOf([1, 1], scores)[1]);
  const lightToDark = [place(777), place(0), place(50)];
  expect(panel.cells().map(({ at }, i) => panel.pixelsApart(at, lightToDark[i]) < 2)).toEqual([true, true, true]);
  expect(panel.cells().map(({ shade }) => shade)).toEqual([0, 1, 2]);
});
