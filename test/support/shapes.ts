// Named matrices that every factorisation of a rectangle must cope with.
import { generate, mapCells, type Rows, scaleColumns, times, transpose, zeros } from './arithmetic.js';
import { dummyDesign, geometric, ofRank, random, wellConditioned } from './samples.js';

/** A name, the matrix, and its rank. */
type Sample = [name: string, make: () => Rows, rank: number];

/** Of full rank and well conditioned. The sizes cross the edges of the kernels' larger blocks. */
export const FULL_RANK: Sample[] = [
  ['one cell', () => [[-7]], 1],
  ['one column', () => random(301, 1), 1],
  ['one row', () => random(1, 301), 1],
  ['161 × 161', () => wellConditioned(161, 161), 161],
  ['259 × 193', () => random(259, 193), 193],
  ['599 × 49', () => random(599, 49), 49],
  ['49 × 385', () => random(49, 385), 49],
  ['cells near 1e200', () => times(random(45, 27), 1e200), 27],
  ['cells near 1e-200', () => times(random(45, 27), 1e-200), 27],
];

export const RANK_DEFICIENT: Sample[] = [
  ['zeros', () => zeros(9, 5), 0],
  ['a constant', () => generate(131, 67, () => 0.1), 1],
  ['dummy columns', () => dummyDesign(210, 35), 35],
  ['dummy rows', () => transpose(dummyDesign(210, 35)), 35],
  ['a square of half rank', () => ofRank(131, 131, 65), 65],
  ['every third column zero', () => mapCells(random(70, 33), (value, _, j) => (j % 3 ? value : 0)), 22],
  ['low rank near 1e200', () => times(ofRank(40, 27, 9), 2 ** 660), 9],
  ['low rank near 1e-200', () => times(ofRank(40, 27, 9), 2 ** -670), 9],
];

/** Of no clear rank. */
export const GRADED: [name: string, make: () => Rows][] = [
  ['graded columns', () => scaleColumns(random(75, 51), geometric(51, 1e-30))],
  ['rising columns', () => scaleColumns(random(75, 51), geometric(51, 1e-30).reverse())],
  ['graded rows', () => transpose(scaleColumns(random(51, 75), geometric(75, 1e-30)))],
  ['columns from 1 to 1e-300', () => scaleColumns(random(60, 41), geometric(41, 1e-300))],
  ['a Hilbert matrix', () => generate(60, 60, (i, j) => 1 / (i + j + 1))],
];
