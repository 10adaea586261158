// Spoils the flat arguments of a kernel: mostly in ways that leave each of them sound, so that the kernel is reached.
import { types } from 'node:util';

import { aliasOf, OTHER_ARRAYS, range, spoilCells, stretched, wrongNumber, wrongText, wrongType } from './values.mjs';

const SIZES = [0, 1, 2, 5, 17, 40];

/** Arguments with their own buffers, which share memory where the originals do. */
export function copyOf(args) {
  const buffers = new Map();
  return args.map((arg) => {
    if (!types.isTypedArray(arg)) return arg;
    if (!buffers.has(arg.buffer)) buffers.set(arg.buffer, arg.buffer.slice(0));
    return new (Buffer.isBuffer(arg) ? Uint8Array : arg.constructor)(
      buffers.get(arg.buffer),
      arg.byteOffset,
      arg.length,
    );
  });
}

/** Where data, offset, rows, cols and two strides begin. */
const matricesIn = (args) =>
  range(args.length).filter(
    (at) => types.isFloat64Array(args[at]) && [1, 2, 3, 4, 5].every((k) => Number.isInteger(args[at + k])),
  );

const LAYOUTS = {
  'column-major': (rows) => [0, 1, rows],
  'row-major': (_, cols) => [0, cols, 1],
  'with gaps': (rows) => [1, 2, 2 * rows + 1],
  backwards: (rows, cols) => [Math.max(rows * cols - 1, 0), -1, -rows],
  'with its columns reversed': (rows, cols) => [Math.max(rows * (cols - 1), 0), 1, -rows],
  'with overlapping columns': () => [0, 1, 1],
  'with one column repeated': () => [0, 1, 0],
  'with one cell repeated': () => [0, 0, 0],
};

/** Lays the matrix at `at` out afresh, in an array that has no cell to spare. */
function layOut(args, at, rows, cols, layout) {
  const [old, first, oldRows, oldCols, oldDown, oldAcross] = args.slice(at, at + 6);
  if (!(rows >= 0 && cols >= 0 && Math.max(rows, cols) < 1000)) return;
  const [offset, down, across] = LAYOUTS[layout](rows, cols);
  const last = offset + Math.max((rows - 1) * down, 0) + Math.max((cols - 1) * across, 0);
  const data = new Float64Array(rows * cols === 0 ? 0 : Math.max(last + 1, rows * cols));
  for (let j = 0; j < cols; j++) {
    for (let i = 0; i < rows; i++) {
      const kept = i < oldRows && j < oldCols ? old[first + i * oldDown + j * oldAcross] : undefined;
      data[offset + i * down + j * across] = kept ?? Number(i === j);
    }
  }
  args.splice(at, 6, data, offset, rows, cols, down, across);
}

/** Changes one size wherever it occurs, so that the shapes still agree. */
function resize(args, from, to) {
  const matrices = matricesIn(args);
  const change = (size) => (size === from ? to : size);
  for (let at = 0; at < args.length; at++) {
    const arg = args[at];
    if (matrices.includes(at)) {
      layOut(args, at, change(args[at + 2]), change(args[at + 3]), 'column-major');
      at += 5;
    } else if (!types.isTypedArray(arg)) {
      args[at] = change(arg);
    } else if (arg.length === from && from > 0) {
      args[at] = stretched(arg, to);
      if (arg instanceof Int32Array) args[at] = args[at].map((index) => Math.min(index, to - 1));
    }
  }
}

/** Spoils one thing, and says what. `other` is another valid call of the same kernel. */
export function spoilArguments(pick, args, other) {
  const where = (test) => range(args.length).filter((at) => test(args[at]));
  const arrays = where((arg) => types.isTypedArray(arg) && !(arg instanceof BigInt64Array));
  const doubles = where(types.isFloat64Array);
  const indices = where(types.isInt32Array);
  const numbers = where((arg) => typeof arg === 'number');
  const anywhere = range(Math.max(args.length, 1));
  const matrices = matricesIn(args);
  const sizes = [...matrices.flatMap((at) => args.slice(at + 2, at + 4)), ...arrays.map((at) => args[at].length)];
  const put = (
    at,
    value,
    name = types.isTypedArray(value) || Object(value) === value ? 'an object' : String(value),
  ) => {
    args[at] = value;
    return `[${at}] = ${name}`;
  };
  const cells = (at) => `[${at}] ${spoilCells(pick, args[at])}`;
  const overlap = (at, host = pick(arrays)) => put(at, aliasOf(args[at], args[host]), `over the memory of [${host}]`);
  const lay = (at, rows, cols, layout) =>
    layOut(args, at, rows, cols, layout) ?? `[${at}] = ${rows} × ${cols}, ${layout}`;

  const ways = [
    [anywhere, (at) => put(at, wrongType(pick))],
    [anywhere, (at) => put(at, copyOf(other)[at], "another call's")],
    [anywhere, (at) => args.splice(at, Infinity, ...copyOf(other).slice(at)) && `from [${at}] on, another call's`],
    [numbers, (at) => put(at, wrongNumber(pick, args[at]))],
    [numbers, (at) => put(at, args[pick(numbers)])],
    [where((arg) => typeof arg === 'boolean'), (at) => put(at, !args[at])],
    [where((arg) => typeof arg === 'string'), (at) => put(at, wrongText(pick))],
    [arrays, cells],
    [indices, cells],
    [indices, cells],
    [
      arrays.filter((at) => args[at].length > 0),
      (at) => {
        const name = pick(Object.keys(OTHER_ARRAYS));
        return put(at, OTHER_ARRAYS[name](args[at]), name);
      },
    ],
    [arrays, overlap],
    [doubles, (at) => overlap(at, pick(doubles))],
    [matrices, (at) => lay(at, args[at + 2], args[at + 3], pick(Object.keys(LAYOUTS)))],
    [matrices, (at) => lay(at, pick([...SIZES, args[at + 2]]), pick([...SIZES, args[at + 3]]), 'column-major')],
    [
      sizes,
      (from) => {
        const to = pick(SIZES);
        return resize(args, from, to) ?? `with ${to} for each size of ${from}`;
      },
    ],
  ];
  const [places, way] = pick(ways.filter(([places]) => places.length > 0));
  return way(pick(places));
}
