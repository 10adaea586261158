import type { Check } from '../../../checks/check.js';
import { type JsonField, type StoredNumber, storeNumber } from '../../../checks/json-field.js';
import { requireHeap } from '../../../native/room.js';

/** A loop, since `Array.from` is several times slower, and a root may have a cell for each pair of coefficients. */
export function storeNumbers(check: Check, values: ArrayLike<number>, length: number = values.length): StoredNumber[] {
  requireHeap(check, 'the saved model', length * Float64Array.BYTES_PER_ELEMENT);
  const stored = new Array<StoredNumber>(length);
  for (let i = 0; i < length; i++) stored[i] = storeNumber(values[i]);
  return stored;
}

export function readVector(field: JsonField, length: number): Float64Array {
  // A fast path for plain numbers. Making a JsonField for each cell would block the event loop many times as long.
  const { value } = field;
  if (Array.isArray(value) && value.length === length) {
    const cells = new Float64Array(length);
    let i = 0;
    for (; i < length && Number.isFinite(value[i]); i++) cells[i] = value[i];
    if (i === length) return cells;
  }
  const numbers = field.list((item) => Number(item.storedNumber()), length);
  if (numbers.length < length) throw field.mismatch(`${length} long`);
  return Float64Array.from(numbers);
}

export function readFinite(field: JsonField, length: number): Float64Array {
  const values = readVector(field, length);
  if (values.every(Number.isFinite)) return values;
  throw field.mismatch('finite numbers');
}
