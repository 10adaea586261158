import { MAX_SIZE } from '../checks/check.js';
import { readPerAxis, shapeError } from './arguments.js';
import { checkMethod, type Dense, newDense, sizeOf } from './dense.js';
import { type Axis, boxOf, copyView, gather, sizesOf, viewOf } from './view.js';

/** The options of `extractImagePatches`. */
export interface ImagePatchOptions {
  /** The rows from one patch to the next; 1 by default. */
  rowStride?: number | undefined;
  /** The columns from one patch to the next; 1 by default. */
  colStride?: number | undefined;
  /** 'same', the default, surrounds the image with zeros; 'valid' takes only the patches that lie inside it. */
  padding?: 'same' | 'valid' | undefined;
}

export function extractPatches(a: Dense, given: unknown): Dense {
  const check = checkMethod('extractPatches', a);
  const sizes = readPerAxis(check, 'dimensions', given, a, (what, size, k) =>
    check.integer(what, size, 0, a.dimensions[k]),
  );
  const view = viewOf(a);
  const within = view.axes.map(({ stride }, k) => ({ size: sizes[k], stride }));
  const corners = view.axes.map(({ size, stride }, k) => ({ size: size - sizes[k] + 1, stride }));
  return gather(check, { ...view, axes: [...within, ...corners] }, [...sizes, sizeOf(sizesOf(corners))]);
}

/** How `count` patches of `size` elements lie along an axis of the image, the first of them `before` its start. */
interface Sweep {
  readonly image: Axis;
  readonly size: number;
  readonly step: number;
  readonly count: number;
  readonly before: number;
}

/** As in Eigen and TensorFlow, the odd element of padding goes after the image. */
function sweepOf(image: Axis, size: number, step: number, isPadded: boolean): Sweep {
  const count = Math.ceil((isPadded ? image.size : image.size - size + 1) / step);
  return { image, size, step, count, before: Math.max(Math.floor(((count - 1) * step + size - image.size) / 2), 0) };
}

/**
 * A run of neighbouring patches that have the same elements inside the image. `start` is where the first such element
 * is in the image.
 */
interface Stretch {
  readonly patch: number;
  readonly patches: number;
  readonly element: number;
  readonly elements: number;
  readonly start: number;
}

/** Gives a run for each patch that crosses an edge, and one run for all the others. */
function* stretchesOf({ image, size, step, count, before }: Sweep): Generator<Stretch> {
  for (let patch = 0; patch < count; ) {
    const first = patch * step - before;
    const start = Math.max(first, 0);
    const elements = Math.min(first + size, image.size) - start;
    const patches = elements < size ? 1 : Math.min(Math.floor((image.size - size - first) / step) + 1, count - patch);
    yield { patch, patches, element: start - first, elements, start };
    patch += patches;
  }
}

export function extractImagePatches(a: Dense, patchRows: unknown, patchCols: unknown, options: unknown): Dense {
  const check = checkMethod('extractImagePatches', a);
  const { rowStride = 1, colStride = 1, padding } = check.options(options, ['rowStride', 'colStride', 'padding']);
  const isPadded = check.choice('padding', padding, ['same', 'valid']) !== 'valid';
  if (a.dimensions.length !== 4) throw shapeError(check, check.subject, 'rank 4: depth, rows, cols and batch', a);
  const [depth, rows, cols, batch] = viewOf(a).axes;
  const positive = (what: string, value: unknown): number => check.integer(what, value, 1, MAX_SIZE);
  const down = sweepOf(rows, positive('patchRows', patchRows), positive('rowStride', rowStride), isPadded);
  const across = sweepOf(cols, positive('patchCols', patchCols), positive('colStride', colStride), isPadded);
  if (!isPadded && (down.size > rows.size || across.size > cols.size))
    throw shapeError(check, check.subject, `room for a ${down.size} × ${across.size} patch without padding`, a);

  const patch = [depth.size, down.size, across.size];
  const result = newDense(check, [...patch, down.count * across.count, batch.size]);
  if (result.data.length === 0) return result;
  const grid = viewOf({ data: result.data, dimensions: [...patch, down.count, across.count, batch.size] });
  for (const j of stretchesOf(across)) {
    for (const i of stretchesOf(down)) {
      const axes = [
        depth,
        { size: i.elements, stride: rows.stride },
        { size: j.elements, stride: cols.stride },
        { size: i.patches, stride: rows.stride * down.step },
        { size: j.patches, stride: cols.stride * across.step },
        batch,
      ];
      const source = { data: a.data, offset: i.start * rows.stride + j.start * cols.stride, axes };
      copyView(check, source, boxOf(grid, [0, i.element, j.element, i.patch, j.patch, 0], sizesOf(axes)));
    }
  }
  return result;
}
