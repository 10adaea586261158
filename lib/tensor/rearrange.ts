import { type Check, MAX_SIZE } from '../checks/check.js';
import { mayOverlap } from '../matrix/storage.js';
import {
  readAxis,
  readDimensions,
  readPair,
  readPerAxis,
  readTensor,
  requireDistinct,
  shapeError,
} from './arguments.js';
import { type Axes, asColumn, checkMethod, type Dense, describeDimensions, newDense, sizeOf } from './dense.js';
import { boxOf, copyView, gather, viewOf, withFirst } from './view.js';

// Each of these describes a view, and leaves the elements to one strided copy.

export function reshape(a: Dense, given: unknown): Dense {
  const check = checkMethod('reshape', a);
  const dimensions = readDimensions(check, given);
  if (sizeOf(dimensions) === a.data.length) return gather(check, viewOf(a), dimensions);
  throw check.error(
    'ERR_SHAPE',
    `expected dimensions to hold ${a.data.length} elements, as ${describeDimensions(a.dimensions)} does; got ${describeDimensions(dimensions)}`,
  );
}

export function shuffle(a: Dense, given: unknown): Dense {
  const check = checkMethod('shuffle', a);
  const order = readPerAxis(check, 'order', given, a, (what, axis) => readAxis(check, what, axis, a));
  requireDistinct(check, 'order', order);
  return gather(check, withFirst(a, order));
}

export function stride(a: Dense, given: unknown): Dense {
  const check = checkMethod('stride', a);
  const steps = readPerAxis(check, 'steps', given, a, (what, step) => check.integer(what, step, 1, MAX_SIZE));
  const view = viewOf(a);
  const axes = view.axes.map((axis, k) => ({ size: Math.ceil(axis.size / steps[k]), stride: axis.stride * steps[k] }));
  return gather(check, { ...view, axes });
}

function readOffsets(check: Check, given: unknown, a: Dense): Axes {
  return readPerAxis(check, 'offsets', given, a, (what, offset, k) => check.integer(what, offset, 0, a.dimensions[k]));
}

export function slice(a: Dense, givenOffsets: unknown, givenExtents: unknown): Dense {
  const check = checkMethod('slice', a);
  const offsets = readOffsets(check, givenOffsets, a);
  const extents = readPerAxis(check, 'extents', givenExtents, a, (what, extent, k) =>
    check.integer(what, extent, 0, a.dimensions[k] - offsets[k]),
  );
  return gather(check, boxOf(viewOf(a), offsets, extents));
}

function place(check: Check, source: Dense, target: Dense, offsets: Axes): void {
  copyView(check, viewOf(source), boxOf(viewOf(target), offsets, source.dimensions));
}

export function setSlice(a: Dense, given: unknown, value: unknown): void {
  const check = checkMethod('setSlice', a);
  const offsets = readOffsets(check, given, a);
  const source = readTensor(check, 'source', value);
  const room = a.dimensions.map((size, k) => size - offsets[k]);
  if (source.dimensions.length !== room.length || source.dimensions.some((size, k) => size > room[k]))
    throw shapeError(check, 'source', `rank ${room.length}, and to fit within ${describeDimensions(room)}`, source);
  place(check, mayOverlap(asColumn(source), asColumn(a)) ? gather(check, viewOf(source)) : source, a, offsets);
}

export function chip(a: Dense, givenOffset: unknown, givenAxis: unknown): Dense {
  const check = checkMethod('chip', a);
  const axis = readAxis(check, 'axis', givenAxis, a);
  const offset = check.index('offset', givenOffset, a.dimensions[axis]);
  const { data, axes } = viewOf(a);
  return gather(check, { data, offset: offset * axes[axis].stride, axes: axes.toSpliced(axis, 1) });
}

export function reverse(a: Dense, given: unknown): Dense {
  const check = checkMethod('reverse', a);
  // Pass null for a hole, since `flag` would accept undefined as an option left out.
  const flags = readPerAxis(check, 'flags', given, a, (what, flag) => check.flag(what, flag ?? null));
  const starts = a.dimensions.map((size, k) => (flags[k] ? size - 1 : 0));
  const view = boxOf(viewOf(a), starts, a.dimensions);
  return gather(check, {
    ...view,
    axes: view.axes.map((axis, k) => (flags[k] ? { ...axis, stride: -axis.stride } : axis)),
  });
}

export function broadcast(a: Dense, given: unknown): Dense {
  const check = checkMethod('broadcast', a);
  const factors = readPerAxis(check, 'factors', given, a, (what, factor) => check.size(what, factor));
  const view = viewOf(a);
  return gather(
    check,
    { ...view, axes: view.axes.flatMap((axis, k) => [axis, { size: factors[k], stride: 0 }]) },
    a.dimensions.map((size, k) => size * factors[k]),
  );
}

export function concatenate(a: Dense, other: unknown, given: unknown): Dense {
  const check = checkMethod('concatenate', a);
  const b = readTensor(check, 'other', other);
  const axis = readAxis(check, 'axis', given, a);
  const { dimensions } = a;
  if (b.dimensions.length !== dimensions.length || b.dimensions.some((size, k) => k !== axis && size !== dimensions[k]))
    throw shapeError(check, 'other', `dimensions ${describeDimensions(dimensions)}, except along axis ${axis}`, b);
  const result = newDense(check, dimensions.with(axis, dimensions[axis] + b.dimensions[axis]));
  const origin = dimensions.map(() => 0);
  place(check, a, result, origin);
  place(check, b, result, origin.with(axis, dimensions[axis]));
  return result;
}

export function pad(a: Dense, given: unknown): Dense {
  const check = checkMethod('pad', a);
  const padding = readPerAxis(check, 'padding', given, a, (what, pair) =>
    readPair(check, what, pair, (entry, count) => check.size(entry, count)),
  );
  const dimensions = padding.map(([before, after], k) => before + a.dimensions[k] + after);
  const offsets = padding.map(([before]) => before);
  const result = newDense(check, dimensions);
  place(check, a, result, offsets);
  return result;
}
