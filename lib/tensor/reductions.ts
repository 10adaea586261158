import type { Check } from '../checks/check.js';
import { cellsOf } from '../matrix/broadcast.js';
import type { Extreme } from '../native/array-kernels.js';
import { run } from '../native/call.js';
import { readAxes, readAxis, shapeError } from './arguments.js';
import { type Axes, asColumn, checkMethod, type Dense, describeDimensions, newDense, sizeOf } from './dense.js';
import { gather, operandOf, sizesOf, type View, withFirst } from './view.js';

/** What each reduction gives for no elements. */
const EMPTY_RESULTS = {
  sum: 0,
  mean: Number.NaN,
  prod: 1,
  max: Number.NEGATIVE_INFINITY,
  min: Number.POSITIVE_INFINITY,
  count: 0,
} as const;

type Reduction = keyof typeof EMPTY_RESULTS;

/**
 * The axes to reduce, all by default. They are sorted, so that the order in which they are named cannot change the
 * rounding.
 */
function reducedAxes(check: Check, value: unknown, a: Dense): Axes {
  return value === undefined ? [...a.dimensions.keys()] : readAxes(check, value, a).toSorted();
}

function reduceFirst(check: Check, reduction: Reduction, view: View, count: number): Dense {
  const result = newDense(check, sizesOf(view.axes.slice(count)));
  if (view.data.length === 0) result.data.fill(EMPTY_RESULTS[reduction]);
  else run(check, 'reduceAxes', reduction, ...operandOf(view), count, result.data);
  return result;
}

export function reduce(a: Dense, reduction: Reduction, given: unknown, method: string = reduction): Dense {
  const check = checkMethod(method, a);
  const axes = reducedAxes(check, given, a);
  return reduceFirst(check, reduction, withFirst(a, axes), axes.length);
}

export function quantify(a: Dense, quantifier: 'all' | 'any', given: unknown): Dense {
  const check = checkMethod(quantifier, a);
  const axes = reducedAxes(check, given, a);
  const counts = reduceFirst(check, 'count', withFirst(a, axes), axes.length);
  const needed = quantifier === 'any' ? 1 : sizeOf(axes.map((axis) => a.dimensions[axis]));
  run(check, 'combineCells', 'ge', asColumn(counts), cellsOf(needed), asColumn(counts));
  return counts;
}

export function trace(a: Dense, given: unknown): Dense {
  const check = checkMethod('trace', a);
  const axes = reducedAxes(check, given, a);
  const view = withFirst(a, axes);
  const traced = view.axes.slice(0, axes.length);
  const size = traced[0]?.size ?? 1;
  if (traced.some((axis) => axis.size !== size))
    throw shapeError(check, check.subject, `one length along axes ${describeDimensions(axes)}`, a);
  const diagonal = { size, stride: traced.reduce((sum, { stride }) => sum + stride, 0) };
  return reduceFirst(check, 'sum', { ...view, axes: [diagonal, ...view.axes.slice(axes.length)] }, 1);
}

export function fold(a: Dense, given: unknown, f: (total: number, value: number) => number, initial: unknown): Dense {
  const check = checkMethod('reduce', a);
  const axes = readAxes(check, given, a).toSorted();
  check.callback('f', f);
  const start = check.number('initial', initial);
  // From a copy, so that `f` sees the elements as they were whatever it does to the tensor.
  const { data, dimensions } = gather(check, withFirst(a, axes));
  const length = sizeOf(dimensions.slice(0, axes.length));
  const result = newDense(check, dimensions.slice(axes.length));
  for (let line = 0; line < result.data.length; line++) {
    let total = start;
    for (let i = 0; i < length; i++) total = check.number('the result of f', f(total, data[line * length + i]));
    result.data[line] = total;
  }
  return result;
}

export function locate(a: Dense, extreme: Extreme, given: unknown): Dense {
  const check = checkMethod(`arg${extreme}`, a);
  const axis = readAxis(check, 'axis', given, a);
  if (a.dimensions[axis] === 0) throw shapeError(check, check.subject, `an element along axis ${axis}`, a);
  const result = newDense(check, a.dimensions.toSpliced(axis, 1));
  if (a.data.length > 0) run(check, 'findAxisExtremes', extreme, ...operandOf(withFirst(a, [axis])), result.data);
  return result;
}

export function scan(a: Dense, kind: 'sum' | 'prod', given: unknown): Dense {
  const check = checkMethod(`cum${kind}`, a);
  const axis = readAxis(check, 'axis', given, a);
  const result = newDense(check, a.dimensions);
  if (a.data.length > 0)
    run(check, 'scanAxis', kind, a.data, sizeOf(a.dimensions.slice(0, axis)), a.dimensions[axis], result.data);
  return result;
}
