import { Check } from '../checks/check.js';
import { describe } from '../checks/describe.js';
import { arraysFitHeap } from '../matrix/convert.js';
import { requireNotDetached } from '../matrix/storage.js';
import { toCell } from '../matrix/vectors.js';
import { isList } from './arguments.js';
import { type Axes, checkMethod, type Dense, describeDimensions, MAX_RANK, newDense, sizeOf } from './dense.js';
import { type Axis, viewOf } from './view.js';

/** A number, or arrays of numbers to some depth. */
export type Nested = number | readonly Nested[];

/** A heap can hold more empty arrays than this only by repeating one, and walking them would take minutes. */
const MAX_EMPTY_ARRAYS = 2 ** 26;

/** The lengths of the first array at each depth. */
function dimensionsOf(check: Check, nested: unknown): Axes {
  const path: ArrayLike<unknown>[] = [];
  for (let level = nested; isList(level); level = level[0]) {
    requireNotDetached(check, 'nested', level);
    if (path.includes(level)) throw check.error('ERR_SHAPE', 'expected nested to end in numbers; it contains itself');
    if (path.push(level) > MAX_RANK)
      throw check.error('ERR_SHAPE', `expected nested to be at most ${MAX_RANK} arrays deep, the highest rank`);
  }
  return path.map(({ length }) => length);
}

/** How many arrays the nested form of a tensor has at each depth. */
function arrayCounts(dimensions: Axes): number[] {
  return dimensions.map((_, depth) => sizeOf(dimensions.slice(0, depth)));
}

export function fromNested(nested: unknown): Dense {
  const check = new Check('Tensor.from');
  if (typeof nested !== 'number' && !isList(nested))
    throw check.mismatch('ERR_TYPE', 'nested', 'a number or nested arrays of numbers', nested);
  const result = newDense(check, dimensionsOf(check, nested));
  const { data, axes } = viewOf(result);
  if (data.length === 0 && Math.max(...arrayCounts(result.dimensions)) > MAX_EMPTY_ARRAYS)
    throw check.error('ERR_TOO_LARGE', `expected nested to hold at most ${MAX_EMPTY_ARRAYS} empty arrays`);

  const index = axes.map(() => 0);
  const name = (positions: Axes): string => `nested${positions.map((i) => `[${i}]`).join('')}`;
  const entryError = (depth: number, wanted: string, value: unknown): Error => {
    const isRagged = isList(value) || typeof value === 'number';
    const got = isList(value) ? `an array of length ${value.length}` : describe(value);
    const path = index.slice(0, depth);
    const model = isRagged ? `, as ${name(path.map(() => 0))} is` : '';
    return check.error(
      isRagged ? 'ERR_SHAPE' : 'ERR_TYPE',
      `expected ${name(path)} to be ${wanted}${model}; got ${got}`,
    );
  };
  const write = (value: unknown, depth: number, position: number): void => {
    if (depth === axes.length) {
      const element = toCell(value);
      if (element === undefined) throw entryError(depth, 'a number', value);
      data[position] = element;
      return;
    }
    const { size, stride } = axes[depth];
    if (!isList(value) || value.length !== size) throw entryError(depth, `an array of length ${size}`, value);
    for (let i = 0; i < size; i++) {
      index[depth] = i;
      write(value[i], depth + 1, position + i * stride);
    }
  };
  write(nested, 0, 0);
  return result;
}

function nest(data: Float64Array, axes: readonly Axis[], depth: number, position: number): Nested {
  if (depth === axes.length) return data[position];
  const { size, stride } = axes[depth];
  const items = new Array<Nested>(size);
  for (let i = 0; i < size; i++) items[i] = nest(data, axes, depth + 1, position + i * stride);
  return items;
}

export function toNested(a: Dense): Nested {
  const check = checkMethod('toArray', a);
  const counts = arrayCounts(a.dimensions);
  const arrays = counts.reduce((sum, count) => sum + count, 0);
  const longest = Math.max(0, ...a.dimensions.filter((_, depth) => counts[depth] > 0));
  if (arraysFitHeap(arrays, a.data.length, longest)) return nest(a.data, viewOf(a).axes, 0, 0);
  throw check.error(
    'ERR_TOO_LARGE',
    `expected a tensor that fits the JavaScript heap as arrays; got ${describeDimensions(a.dimensions)}, so use data`,
  );
}
