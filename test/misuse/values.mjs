// Wrong values, and the spoiling of numbers and typed arrays, for both the library and the addon.

/**
 * Sizes that are allowed and take gigabytes are left out, as they would only be slow: test/limits has those. Text
 * holds no slash, since it may become the name of a file.
 */
const NUMBERS = [
  0,
  -0,
  -1,
  1,
  2,
  0.5,
  -2.5,
  7,
  65,
  1e-310,
  1e300,
  -1e300,
  2 ** 31,
  2 ** 32 + 1,
  -(2 ** 31) - 1,
  2 ** 53,
];
export const NOT_FINITE = [Number.NaN, Infinity, -Infinity];
const TEXTS = ['', ' ', 'text', '1', '__proto__', 'constructor', 'a\0b', '\ud800', '$a $&', '\n', 'x'.repeat(300)];
const INDICES = [-1, 0, 1, 2, 64, 2 ** 31 - 1, -(2 ** 31)];

export const wrongText = (pick) => pick(TEXTS);

export const wrongNumber = (pick, value) =>
  pick(pick([NUMBERS, NOT_FINITE, [value + 1, value - 1, -value, 2 * value, value + 0.5, 0]]));

const OTHER_TYPES = [
  () => undefined,
  () => null,
  () => true,
  () => 3,
  () => Number.NaN,
  () => 'text',
  () => 3n,
  () => Symbol('symbol'),
  () => () => 3,
  () => ({}),
  () => Object.create(null),
  () => [],
  () => [[]],
  () => [1, 2, 3],
  () => ['a', 'b'],
  () => [null],
  () => [{}],
  () => Array(3),
  () => ({ length: 3 }),
  () => ({ length: -1 }),
  () => ({ length: 2 ** 40, 0: 1 }),
  () => Object(3),
  () => new Date(0),
  () => new Map([['x', [1]]]),
  () => new Set([1]),
  () => Promise.resolve(3),
  () => new ArrayBuffer(24),
  () => new DataView(new ArrayBuffer(24)),
  () => new Float64Array(3),
  () => new Int32Array(3),
  () => new BigInt64Array(3),
  () => new Uint8Array(3),
  () => OTHER_ARRAYS.detached(new Int32Array(3)),
];

export const wrongType = (pick) => pick(OTHER_TYPES)();

export function detach({ buffer }) {
  if (buffer instanceof ArrayBuffer && buffer.byteLength > 0) structuredClone(buffer, { transfer: [buffer] });
}

export const range = (length) => Array.from({ length }, (_, i) => i);

/** Of another length, with its cells repeated. */
export const stretched = (array, length) =>
  array.constructor.from({ length }, (_, i) => array[i % array.length] ?? (Array.isArray(array) ? 0 : array[0]));

function onBuffer(array, buffer, byteOffset = 0) {
  const copy = new array.constructor(buffer, byteOffset);
  copy.set(array);
  return copy;
}

/** Overwrites some of a typed array's cells, and says how. */
export function spoilCells(pick, array) {
  if (array.length === 0 || array instanceof BigInt64Array) return 'left as it is';
  const [i, j] = [pick(range(array.length)), pick(range(array.length))];
  const near = [array[i] + 1, array[i] - 1, array[j], array.length];
  const value = array instanceof Float64Array ? wrongNumber(pick, array[i]) : pick(pick([INDICES, near]));
  const way = pick(['one', 'one', 'all', 'exchange']);
  if (way === 'all') return `filled with ${array.fill(value)[0]}`;
  if (way === 'one') return `with [${i}] = ${array.fill(value, i, i + 1)[i]}`;
  [array[i], array[j]] = [array[j], array[i]];
  return `with [${i}] and [${j}] exchanged`;
}

/** Each gives a typed array to use in place of a good one. */
export const OTHER_ARRAYS = {
  emptied: (array) => stretched(array, 0),
  shortened: (array) => array.slice(0, -1),
  lengthened: (array) => (array.length > 0 ? stretched(array, array.length + 1) : array),
  'of another element type': (array) => Float32Array.from(array, Number),
  'in shared memory': (array) => onBuffer(array, new SharedArrayBuffer(array.byteLength)),
  'in a resizable buffer': (array) =>
    onBuffer(array, new ArrayBuffer(array.byteLength, { maxByteLength: 2 * array.byteLength })),
  'at an offset': (array) => onBuffer(array, new ArrayBuffer(array.byteLength + 8), 8),
  detached(array) {
    const copy = stretched(array, array.length);
    detach(copy);
    return copy;
  },
};

/** A view of `array`'s type and, if there is room, length, over the memory of `other`. */
export function aliasOf(array, other) {
  const length = Math.min(array.length, Math.floor(other.buffer.byteLength / array.BYTES_PER_ELEMENT));
  return length === 0 ? array : new array.constructor(other.buffer, 0, length);
}
