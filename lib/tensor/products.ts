import type { Check } from '../checks/check.js';
import { run } from '../native/call.js';
import { type Plan, plan, runPlan } from '../native/heavy.js';
import { readAxes, readAxis, readList, readPair, readTensor, requireDistinct, shapeError } from './arguments.js';
import { checkMethod, type Dense, describeDimensions, newDense } from './dense.js';
import { operandOf, packLayout, sizesOf, viewOf, withFirst } from './view.js';

export function planContraction(check: Check, a: Dense, b: Dense, given: unknown): Plan<Dense> {
  const pairs = readList(check, 'pairs', given, (what, pair) =>
    readPair(check, what, pair, (entry, axis, side) => readAxis(check, entry, axis, side === 0 ? a : b)),
  );
  const [left, right] = [a, b].map((operand, side) => {
    const axes = pairs.map((pair) => pair[side]);
    requireDistinct(check, `the ${side === 0 ? 'first' : 'second'} members of pairs`, axes);
    return withFirst(operand, axes);
  });
  for (const [k, [i, j]] of pairs.entries()) {
    if (a.dimensions[i] === b.dimensions[j]) continue;
    throw check.error(
      'ERR_SHAPE',
      `expected pairs[${k}] to name axes of one length; got axis ${i} of ${describeDimensions(a.dimensions)} and axis ${j} of ${describeDimensions(b.dimensions)}`,
    );
  }
  const result = newDense(check, sizesOf([...left.axes.slice(pairs.length), ...right.axes.slice(pairs.length)]));
  if (a.data.length > 0 && b.data.length > 0)
    return plan('contract', [...operandOf(left), ...operandOf(right), pairs.length, result.data], () => result);
  // The zeros are already the answer. An empty job makes the async form handle its signal and progress as usual.
  const nothing = new Float64Array(0);
  return plan('scanAxis', ['sum', nothing, 0, 0, nothing], () => result);
}

export function contractWith(a: Dense, other: unknown, pairs: unknown): Dense {
  const check = checkMethod('contract', a);
  return runPlan(check, planContraction(check, a, readTensor(check, 'other', other), pairs));
}

export function convolve(a: Dense, weights: unknown, given: unknown): Dense {
  const check = checkMethod('convolve', a);
  const kernel = readTensor(check, 'kernel', weights);
  const axes = readAxes(check, given, a);
  if (axes.length !== kernel.dimensions.length)
    throw shapeError(check, 'kernel', `rank ${axes.length}, one axis for each of axes`, kernel);
  const room = axes.map((axis) => a.dimensions[axis]);
  if (kernel.dimensions.some((size, k) => size === 0 || size > room[k]))
    throw shapeError(check, 'kernel', `an element, and to fit within ${describeDimensions(room)}`, kernel);

  const whole = viewOf(a);
  const window = axes.map((axis, k) => ({ size: kernel.dimensions[k], stride: whole.axes[axis].stride }));
  const starts = whole.axes.map(({ size, stride }, axis) => ({
    size: axes.includes(axis) ? size - kernel.dimensions[axes.indexOf(axis)] + 1 : size,
    stride,
  }));
  const result = newDense(check, sizesOf(starts));
  if (result.data.length === 0) return result;
  const [corners, first] = [starts, window].map((walk) => packLayout({ ...whole, axes: walk }));
  run(check, 'convolve', a.data, corners, first, kernel.data, result.data);
  return result;
}
