/** The position of the first of the ascending `values` that is at least `wanted`, or their length if there is none. */
export function lowerBound(values: ArrayLike<number>, wanted: number): number {
  let low = 0;
  for (let high = values.length; low < high; ) {
    const middle = (low + high) >>> 1;
    if (values[middle] < wanted) low = middle + 1;
    else high = middle;
  }
  return low;
}
