// JSON.stringify would write a typed array as an object keyed "0", "1", and so on.
import { isTypedArray } from 'node:util/types';
import { Check } from '../checks/check.js';
import { refusingExtra } from '../checks/extra-arguments.js';
import { isMatrix } from '../matrix/matrix.js';
import { requireHeap } from '../native/room.js';

/** A loop, since `Array.from` is several times slower, and throws where the caller has transferred the buffer. */
function plainNumbers(values: ArrayLike<unknown>): unknown[] {
  requireHeap(new Check('toJSON'), 'the numbers', values.length * Float64Array.BYTES_PER_ELEMENT);
  const numbers = new Array<unknown>(values.length);
  for (let i = 0; i < numbers.length; i++) numbers[i] = values[i];
  return numbers;
}

function plain(value: unknown): unknown {
  if (isTypedArray(value)) return plainNumbers(value);
  if (isMatrix(value)) return value.toArray();
  if (Array.isArray(value)) return value.map(plain);
  if (typeof value !== 'object' || value === null || 'toJSON' in value) return value;
  return plainFields(value);
}

function plainFields(fields: object): Record<string, unknown> {
  const data = Object.entries(fields).filter(([, field]) => typeof field !== 'function');
  return Object.fromEntries(data.map(([name, field]) => [name, plain(field)]));
}

/** The JSON of a result: its fields, with arrays of plain numbers, and its warnings. */
export function plainJson(result: { readonly warnings?: unknown }): object {
  return { ...plainFields(result), warnings: plain(result.warnings ?? []) };
}

/** Gives `result` its `warnings`. They are not enumerable, so that it still equals an object of its other fields. */
export function withWarnings<Result extends object>(
  result: Result,
  warnings: readonly string[],
): Result & { readonly warnings: readonly string[] } {
  const own = { value: [...warnings], configurable: true, writable: true };
  return Object.defineProperty(result, 'warnings', own) as Result & { readonly warnings: readonly string[] };
}

/** For a result that has no printed form of its own; `printable` does the same for one that has. */
export function withPlainJson<Result extends object>(
  result: Result,
  warnings: readonly string[] = [],
): Result & { readonly warnings: readonly string[] } {
  Object.defineProperty(result, 'toJSON', {
    value: refusingExtra('toJSON', () => plainJson(result)),
    configurable: true,
    writable: true,
  });
  return withWarnings(result, warnings);
}
