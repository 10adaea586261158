/**
 * The position of the first of the ascending `values` that is at least `wanted`, or `end` if there is none. Only
 * positions from `start` up to `end` are searched.
 */
export function lowerBound(values: ArrayLike<number>, wanted: number, start = 0, end = values.length): number {
  let low = start;
  for (let high = end; low < high; ) {
    const middle = (low + high) >>> 1;
    if (values[middle] < wanted) low = middle + 1;
    else high = middle;
  }
  return low;
}
