import { Check, MAX_SIZE } from '../checks/check.js';
import { describe } from '../checks/describe.js';
import { refuseExtra } from '../checks/extra-arguments.js';
import { allocateIndices, requireNotDetached } from './storage.js';
import { isArrayLike } from './vectors.js';
import type { Progression } from './views.js';

/** Evenly spaced rows or columns, made by `seq`, `seqN` or `lastN`. */
export interface Sequence {
  /** Distinguishes a sequence from a list of indices. */
  readonly kind: 'sequence';
}

/**
 * An index, a sequence, a list of indices, or a mask. −1, which is `last`, stands for the final row or column, −2 for
 * the one before, and so on.
 */
export type Selector = number | Sequence | ArrayLike<number> | readonly boolean[];

class SteppedSequence implements Sequence {
  readonly kind = 'sequence';
  readonly #among: (count: number) => Progression;

  /** @param text The call that made it, for messages. */
  constructor(
    readonly text: string,
    among: (count: number) => Progression,
  ) {
    this.#among = among;
  }

  static is(value: unknown): value is SteppedSequence {
    return typeof value === 'object' && value !== null && #among in value;
  }

  /** Its positions among `count` rows or columns, not yet checked. An empty one may have a size below 0. */
  among(count: number): Progression {
    return this.#among(count);
  }
}

function fromStart(index: number, count: number): number {
  return index < 0 ? index + count : index;
}

function checkPosition(check: Check, what: string, value: unknown): number {
  return check.integer(what, value, -MAX_SIZE, MAX_SIZE);
}

function checkStep(check: Check, value: unknown): number {
  if (value === 0) throw check.mismatch('ERR_VALUE', 'step', 'an integer other than 0', value);
  return checkPosition(check, 'step', value);
}

function callText({ name }: Check, leading: string, step: number): string {
  return `${name}(${leading}${step === 1 ? '' : `, ${step}`})`;
}

/** The last row or column; `last - 1` is the one before it. */
export const last = -1;

/** Every row, or every column. */
export const all: Sequence = Object.freeze(new SteppedSequence('all', (size) => ({ first: 0, size, step: 1 })));

/**
 * From `first` to `final`, both included. It is empty where `final` comes before `first`.
 * @example
 * a.slice(seq(last, 0, -1), all); // a view, upside down
 */
export function seq(first: number, final: number, step: number = 1): Sequence {
  refuseExtra('seq', 3, arguments);
  const check = new Check('seq');
  checkPosition(check, 'first', first);
  checkPosition(check, 'final', final);
  checkStep(check, step);
  return new SteppedSequence(callText(check, `${first}, ${final}`, step), (count) => {
    const start = fromStart(first, count);
    return { first: start, size: Math.floor((fromStart(final, count) - start) / step) + 1, step };
  });
}

/** `size` indices, starting at `first`. */
export function seqN(first: number, size: number, step: number = 1): Sequence {
  refuseExtra('seqN', 3, arguments);
  const check = new Check('seqN');
  checkPosition(check, 'first', first);
  check.integer('size', size, 0, MAX_SIZE);
  checkStep(check, step);
  return new SteppedSequence(callText(check, `${first}, ${size}`, step), (count) => ({
    first: fromStart(first, count),
    size,
    step,
  }));
}

/** `size` indices, ending at the last. */
export function lastN(size: number, step: number = 1): Sequence {
  refuseExtra('lastN', 2, arguments);
  const check = new Check('lastN');
  check.integer('size', size, 0, MAX_SIZE);
  checkStep(check, step);
  return new SteppedSequence(callText(check, `${size}`, step), (count) => ({
    first: size === 0 ? 0 : count - 1 - (size - 1) * step,
    size,
    step,
  }));
}

function checkIndex(check: Check, what: string, value: unknown, count: number): number {
  return count === 0
    ? check.index(what, value, count)
    : fromStart(check.integer(what, value, -count, count - 1), count);
}

function resolveSequence(check: Check, what: string, sequence: SteppedSequence, count: number): Progression {
  const { first, size, step } = sequence.among(count);
  const final = first + (size - 1) * step;
  // An empty sequence may lie just past either end, as the rest after the last row does.
  const slack = size > 0 ? 0 : 1;
  const ends = size > 0 ? [first, final] : size < 0 ? [first, final + step] : [first];
  if (ends.some((end) => end < -slack || end >= count + slack)) {
    const unit = what === 'rows' ? 'rows' : 'columns';
    throw check.error('ERR_VALUE', `expected ${what} to lie within the ${count} ${unit}; got ${sequence.text}`);
  }
  return size > 0 ? { first, size, step: size === 1 ? 1 : step } : { first: 0, size: 0, step: 1 };
}

function resolveMask(check: Check, what: string, mask: ArrayLike<unknown>, count: number): Int32Array {
  if (mask.length !== count)
    throw check.error('ERR_SHAPE', `expected the mask ${what} to have length ${count}; got ${mask.length}`);
  const indices = allocateIndices(check, count);
  let size = 0;
  for (let i = 0; i < count; i++) {
    const flag = mask[i];
    if (typeof flag !== 'boolean') throw check.mismatch('ERR_TYPE', `${what}[${i}]`, 'true or false', flag);
    if (flag) indices[size++] = i;
  }
  return indices.subarray(0, size);
}

function resolveList(check: Check, what: string, list: ArrayLike<unknown>, count: number): Int32Array {
  const indices = allocateIndices(check, check.size(`the length of ${what}`, list.length));
  for (let k = 0; k < indices.length; k++) {
    const index = list[k];
    // Test inline first, so that the label for an error is built only for a bad index.
    const isSound = typeof index === 'number' && Number.isInteger(index) && index >= -count && index < count;
    indices[k] = isSound ? fromStart(index, count) : checkIndex(check, `${what}[${k}]`, index, count);
  }
  return indices;
}

/**
 * The positions that `selector` picks among `count`: a progression, which can be a view, or else a list.
 * @internal
 */
export function resolve(
  check: Check,
  what: 'rows' | 'cols',
  selector: unknown,
  count: number,
): Progression | Int32Array {
  if (typeof selector === 'number') return { first: checkIndex(check, what, selector, count), size: 1, step: 1 };
  if (SteppedSequence.is(selector)) return resolveSequence(check, what, selector, count);
  if (!isArrayLike(selector)) {
    const got = describe(selector);
    // A Matrix is refused, since the cells of a comparison would be taken for the indices 0 and 1.
    const hint = got === 'a Matrix' ? '. Array.from(m.toFloat64Array(), Boolean) makes a mask of a comparison m' : '';
    const wanted = 'an index, a sequence, a list of indices or a mask';
    throw check.error('ERR_TYPE', `expected ${what} to be ${wanted}; got ${got}${hint}`);
  }
  requireNotDetached(check, what, selector);
  return (typeof selector[0] === 'boolean' ? resolveMask : resolveList)(check, what, selector, count);
}
