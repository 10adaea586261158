import type { Check } from '../checks/check.js';
import { run } from '../native/call.js';
import type { PackedLayout, TensorOperand } from '../native/tensor-kernels.js';
import { type Axes, type Dense, newDense } from './dense.js';

/** `size` elements, `stride` apart. */
export interface Axis {
  readonly size: number;
  readonly stride: number;
}

/**
 * Some of a tensor's elements, in some order. Users never hold a view: it only tells a kernel what to read or write.
 */
export interface View {
  readonly data: Float64Array;
  readonly offset: number;
  readonly axes: readonly Axis[];
}

export function viewOf({ data, dimensions }: Dense): View {
  let stride = 1;
  const axes = dimensions.map((size) => {
    const axis = { size, stride };
    stride *= size;
    return axis;
  });
  return { data, offset: 0, axes };
}

export function sizesOf(axes: readonly Axis[]): Axes {
  return axes.map(({ size }) => size);
}

/** For a box that is known to lie inside `view`. */
export function boxOf({ data, offset, axes }: View, offsets: Axes, extents: Axes): View {
  return {
    data,
    offset: axes.reduce((sum, { stride }, k) => sum + offsets[k] * stride, offset),
    axes: axes.map(({ stride }, k) => ({ size: extents[k], stride })),
  };
}

/** With the axes `first` in that order, and then the others in theirs. */
export function withFirst(a: Dense, first: Axes): View {
  const { data, axes } = viewOf(a);
  return { data, offset: 0, axes: [...first.map((k) => axes[k]), ...axes.filter((_, k) => !first.includes(k))] };
}

/**
 * Packs a nonempty view for a kernel. Only an axis of size 1 can have a stride out of range, and that stride is never
 * used.
 */
export function packLayout({ offset, axes }: View): PackedLayout {
  const layout = new Int32Array(1 + 2 * axes.length);
  layout[0] = offset;
  axes.forEach(({ size, stride }, k) => {
    layout[2 * k + 1] = size;
    layout[2 * k + 2] = size === 1 ? 0 : stride;
  });
  return layout;
}

export function operandOf(view: View): TensorOperand {
  return [view.data, packLayout(view)];
}

/** Between views of the same sizes that do not overlap. */
export function copyView(check: Check, from: View, to: View): void {
  if (from.axes.every(({ size }) => size > 0)) run(check, 'copyTensor', ...operandOf(from), ...operandOf(to));
}

/** The elements of a view in a new tensor, which may group them into other dimensions. */
export function gather(check: Check, view: View, dimensions: Axes = sizesOf(view.axes)): Dense {
  const result = newDense(check, dimensions);
  copyView(check, view, viewOf({ data: result.data, dimensions: sizesOf(view.axes) }));
  return result;
}
