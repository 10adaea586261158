import { inspect } from 'node:util';
import { ComplexMatrix, Matrix } from 'eigenstat';
import { expect, test } from 'vitest';
import { detach } from '../support/layouts.js';

const linesOf = (value) => inspect(value).split('\n');
const wordsOf = (line) => line.trim().split(/\s+/);
const shownColumn = (values) =>
  linesOf(Matrix.fromColumns([values]))
    .slice(2)
    .map((line) => wordsOf(line)[1]);

test('a small matrix shows its shape and every cell, with points aligned', () => {
  const a = Matrix.fromColumns([
    [1, -20],
    [0.5, 12.25],
  ]);
  expect(linesOf(a)).toEqual(['Matrix 2 × 2', '      [,0]   [,1]', '[0,]     1   0.50', '[1,]   -20  12.25']);
  expect(String(a)).toBe(inspect(a));
});

test('a view shows its own cells', () => {
  const view = Matrix.generate(4, 5, (i, j) => 10 * i + j)
    .block(1, 2, 2, 3)
    .transpose();
  expect(inspect(view)).toBe(inspect(Matrix.from(view.toArray())));
  expect(wordsOf(linesOf(view).at(-1))).toEqual(['[2,]', '14', '24']);
});

test.each([
  [
    [Math.PI, -1],
    ['3.14159', '-1.00000'],
  ],
  [[0.1 + 0.2], ['0.3']],
  [[0.9999999], ['1']],
  [
    [100000, 0],
    ['100000', '0'],
  ],
  [
    [1.5e200, 1e-200],
    ['1.5e+200', '1.0e-200'],
  ],
  [
    [1, 1e-9],
    ['1e+00', '1e-09'],
  ],
  [
    [Number.NaN, -Infinity, 2.5],
    ['NaN', '-Infinity', '2.5'],
  ],
])('a column of %o reads %j', (values, expected) => {
  expect(shownColumn(values)).toEqual(expected);
});

test.each([
  [2000, 1500],
  [1_000_000, 1],
  [1, 1_000_000],
])('%i × %i fits a screen, and shows its corners', (rows, cols) => {
  const a = Matrix.zeros(rows, cols);
  a.set(0, 0, 11);
  a.set(rows - 1, cols - 1, 99);
  const lines = linesOf(a);
  expect(lines[0]).toBe(`Matrix ${rows} × ${cols}`);
  expect(lines.length).toBeLessThanOrEqual(24);
  expect(Math.max(...lines.map((line) => line.length))).toBeLessThanOrEqual(80);
  expect(wordsOf(lines[1]).at(-1)).toBe(`[,${cols - 1}]`);
  expect(wordsOf(lines[2]).slice(0, 2)).toEqual(['[0,]', '11']);
  expect(lines.at(-1)).toMatch(new RegExp(`^\\[${rows - 1},\\].* 99$`));
  expect([inspect(a).includes('⋮'), inspect(a).includes('…')]).toEqual([rows > 1, cols > 1]);
});

test('an empty or detached matrix shows its shape', () => {
  expect(inspect(Matrix.zeros(0, 3))).toBe('Matrix 0 × 3');
  const a = Matrix.zeros(2, 3);
  detach(a.data);
  expect(inspect(a)).toBe('Matrix 2 × 3 (detached)');
});

test('a nested matrix is a table, or only its shape beyond the depth', () => {
  const a = Matrix.from([[7, 8]]);
  expect(linesOf({ a }).map(wordsOf)).toContainEqual(['[0,]', '7', '8']);
  expect(inspect([[[a]]])).toBe('[ [ [ [Matrix 1 × 2] ] ] ]');
  expect(inspect([[[a]]], { depth: null })).toContain('[0,]');
});

test('a complex matrix shows both parts', () => {
  expect(linesOf(ComplexMatrix.from([[1, 0.5]], [[-2, 3]])).map(wordsOf)).toEqual([
    ['ComplexMatrix', '1', '×', '2'],
    ['[,0]', '[,1]'],
    ['[0,]', '1-2i', '0.5+3i'],
  ]);
});
