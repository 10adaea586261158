import { EigenstatError, Matrix } from 'eigenstat';
import { expect } from 'vitest';
import { ascending, gram, identity, largest, multiply, type Rows, range, rowByRow, transpose } from './arithmetic.js';

type Numbers = number | ArrayLike<number> | Rows | Matrix;

function flatten(value: Numbers): { shape: number[]; cells: number[] } {
  if (typeof value === 'number') return { shape: [], cells: [value] };
  const items = value instanceof Matrix ? value.toArray() : Array.from<number | number[]>(value);
  const [first] = items;
  if (!Array.isArray(first)) return { shape: [items.length], cells: items };
  return { shape: [items.length, first.length], cells: rowByRow(items) };
}

function compare(actual: Numbers, expected: Numbers, allowance: (cells: number[]) => (cell: number) => number) {
  const [got, wanted] = [flatten(actual), flatten(expected)];
  expect(got.shape, 'shape').toEqual(wanted.shape);
  const allowed = allowance(wanted.cells);
  const wrong = wanted.cells.findIndex((cell, k) =>
    Number.isFinite(cell) ? !(Math.abs(got.cells[k] - cell) <= allowed(cell)) : !Object.is(got.cells[k], cell),
  );
  if (wrong < 0) return;
  const [, cols] = wanted.shape;
  const place = cols ? `(${Math.floor(wrong / cols)}, ${wrong % cols})` : wrong;
  const cell = wanted.cells[wrong];
  expect.fail(`cell ${place} is ${got.cells[wrong]}, expected ${cell} ± ${allowed(cell)}`);
}

/** Equal within `tolerance` times the largest expected cell. NaN and infinities must be in the same places. */
export function expectClose(actual: Numbers, expected: Numbers, tolerance = 1e-13) {
  compare(actual, expected, (cells) => {
    const allowed = tolerance * largest(cells.filter(Number.isFinite));
    return () => allowed;
  });
}

/** Each cell is right to `tolerance` of its own size, however small beside the others. */
export function expectEachClose(actual: Numbers, expected: Numbers, tolerance = 1e-13) {
  compare(actual, expected, () => (cell) => tolerance * Math.abs(cell));
}

/** Equal within an absolute distance. */
export function expectWithin(actual: Numbers, expected: Numbers, distance: number) {
  compare(actual, expected, () => () => distance);
}

/** The same numbers, taking −0 for 0. */
export const expectExactly = (actual: Numbers, expected: Numbers) => expectWithin(actual, expected, 0);

export const expectOrthonormalColumns = (q: Rows) => expectClose(gram(q), identity(q[0].length));

export const expectPermutation = (indices: Int32Array, length: number) =>
  expect(ascending(indices)).toEqual(range(length));

/** The four conditions of Moore and Penrose, which only the pseudo-inverse meets. */
export function expectPseudoInverse(inverse: Rows, a: Rows, tolerance = 1e-11) {
  const [left, right] = [multiply(inverse, a), multiply(a, inverse)];
  expectClose(multiply(a, left), a, tolerance);
  expectClose(multiply(left, inverse), inverse, tolerance);
  expectClose(left, transpose(left), tolerance);
  expectClose(right, transpose(right), tolerance);
}

/** What a message must hold: each string as a whole word, each pattern anywhere. */
export type Mention = string | RegExp;

export function expectError(error: unknown, code: string, ...mentions: Mention[]) {
  if (!(error instanceof EigenstatError)) expect.fail(`expected an EigenstatError with ${code}, got ${error}`);
  expect(error.code, error.message).toBe(code);
  for (const mention of mentions) {
    expect(error.message).toMatch(typeof mention === 'string' ? wholeWord(mention) : mention);
  }
}

const wholeWord = (text: string) => new RegExp(`(?<!\\w)${text.replace(/[^\w ]/g, '\\$&')}(?!\\w)`);

export function expectRefusal(call: () => unknown, code: string, ...mentions: Mention[]) {
  try {
    call();
  } catch (error) {
    return expectError(error, code, ...mentions);
  }
  expect.fail(`expected ${code}, but nothing was thrown`);
}

/** The reason of a promise that must reject. */
export const rejectionOf = (promise: Promise<unknown>) =>
  promise.then(
    () => expect.fail('expected a rejection'),
    (reason) => reason,
  );
