import { Matrix, setThreads } from 'eigenstat';
import { normal } from '../works/inputs.js';
import { bestTime, type Effort } from './best-time.js';
import { type Cliff, findCliffs, type Point } from './cliffs.js';
import type { Kernel } from './kernels.js';
import { SHAPES, type ShapeName, SIZES } from './shapes.js';

/** One kernel on one shape, at every size up to its cap. */
export interface Series {
  readonly shape: ShapeName;
  readonly points: readonly Point[];
  readonly cliffs: readonly Cliff[];
  /** Why the next size was not run. */
  readonly cap: string | undefined;
}

/** Room for 16n × n at n = 1,025, and for 4,000². */
const MAX_CELLS = 17e6;
const LONGEST_CALL = { firstShape: 2, others: 0.15 };
const FIRST_LOOK: Effort = { runs: 4, seconds: 0.1 };
/** By time, since a burst of noise outlasts a few runs of a quick call. */
const SECOND_LOOK: Effort = { runs: Infinity, seconds: 0.25 };
/** A rate is flagged only if it stays low through this many more measurements. */
export const SECOND_LOOKS = 4;
const WARM_UP: Effort = { runs: Infinity, seconds: 0.25 };
const WARM_UP_SIZES = [512, 128, 16];

let pool: Float64Array | undefined;

function inputFor(kernel: Kernel, shape: ShapeName, size: number): Matrix {
  const [rows, cols] = SHAPES[shape].dimensions(size);
  const { order } = SHAPES[shape];
  if (kernel.squareInput) return Matrix.wrap(kernel.squareInput(size).data, rows, cols, { order });
  // Drawing fresh numbers for each size would take longer than many of the calls.
  pool ??= normal(MAX_CELLS, 1).data;
  return Matrix.wrap(pool.subarray(0, rows * cols), rows, cols, { order });
}

function largestCells(kernel: Kernel, rows: number, cols: number): number {
  return Math.max(rows * cols, kernel.resultCells?.(rows, cols) ?? 0);
}

function measureRates(kernel: Kernel, a: Matrix, threadCounts: readonly number[], effort: Effort): number[] {
  const call = kernel.callOn(a);
  return threadCounts.map((threads) => {
    setThreads(threads);
    return kernel.amount(a.rows, a.cols) / bestTime(call, largestCells(kernel, a.rows, a.cols), effort);
  });
}

function capBefore(size: number, kernel: Kernel, shape: ShapeName, points: readonly Point[]): string | undefined {
  const [rows, cols] = SHAPES[shape].dimensions(size);
  if (largestCells(kernel, rows, cols) > MAX_CELLS) return `a matrix would pass ${MAX_CELLS / 1e6} million cells`;
  const last = points.at(-1);
  // A power of two stays with its neighbours.
  if (last === undefined || last.size === size - 1) return undefined;
  const longest = shape === kernel.shapes[0] ? LONGEST_CALL.firstShape : LONGEST_CALL.others;
  return kernel.amount(rows, cols) / last.rates[0] > longest ? `a call would pass ${longest} s` : undefined;
}

/** Until the heap has grown, every result lands on new pages, which slows a small call tenfold. */
export function warmUp(kernel: Kernel): void {
  for (const size of WARM_UP_SIZES) bestTime(kernel.callOn(inputFor(kernel, kernel.shapes[0], size)), 0, WARM_UP);
}

export function measureSeries(kernel: Kernel, shape: ShapeName, threadCounts: readonly number[]): Series {
  const points: Point[] = [];
  let cap: string | undefined;
  for (const size of SIZES) {
    cap = capBefore(size, kernel, shape, points);
    if (cap !== undefined) break;
    points.push({ size, rates: measureRates(kernel, inputFor(kernel, shape, size), threadCounts, FIRST_LOOK) });
  }
  const cliffs = confirmedCliffs(points, (size, column) => {
    return measureRates(kernel, inputFor(kernel, shape, size), [threadCounts[column]], SECOND_LOOK)[0];
  });
  return { shape, points, cliffs, cap };
}

/** Noise only lowers a rate, so only the low one is measured again. Raising it can make a neighbour look low. */
function confirmedCliffs(points: readonly Point[], remeasure: (size: number, column: number) => number): Cliff[] {
  const looks = points.map(({ rates }) => rates.map(() => 0));
  for (;;) {
    const cliffs = findCliffs(points);
    let isSettled = true;
    for (const { size, column } of cliffs) {
      const k = points.findIndex((point) => point.size === size);
      if (looks[k][column]++ >= SECOND_LOOKS) continue;
      points[k].rates[column] = Math.max(points[k].rates[column], remeasure(size, column));
      isSettled = false;
    }
    if (isSettled) return cliffs;
  }
}
