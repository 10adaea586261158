// The null distribution of Spearman's S, the sum of squared differences of ranks, which is even, and symmetric from 0 to
// (n³ − n) / 3.

import { pnorm } from '../distributions/index.js';

/** Up to here every permutation is counted. */
const MAX_COUNTED = 9;

/** For each n, how many permutations have each S. */
const counted = new Map<number, Float64Array>();

function countPermutations(n: number): Float64Array {
  const most = (n ** 3 - n) / 3;
  // For each set of ranks, the ways in which the first rows can take them, by their sum of squares.
  const ways = Array.from({ length: 2 ** n }, () => new Float64Array(most + 1));
  ways[0][0] = 1;
  for (let taken = 0; taken < ways.length; taken++) {
    const free = Array.from({ length: n }, (_, rank) => rank).filter((rank) => (taken & (1 << rank)) === 0);
    for (const rank of free) {
      const square = (rank - (n - free.length)) ** 2;
      const [from, to] = [ways[taken], ways[taken | (1 << rank)]];
      for (let sum = square; sum <= most; sum++) to[sum] += from[sum - square];
    }
  }
  return ways[ways.length - 1];
}

/** P(S ≤ s), by the Edgeworth series of Best and Roberts, algorithm AS 89 (1975). */
function edgeworthTail(s: number, n: number): number {
  const b = 1 / n;
  const x = ((6 * (s + 1) * b) / (n * n - 1) - 1) * Math.sqrt(n - 1);
  const y = x * x;
  const high = 0.0879 + 0.0151 * b - y * (0.0072 - 0.0831 * b + y * b * (0.0131 - 0.00046 * y));
  const series = 0.2274 + b * (0.2531 + 0.1745 * b) + y * (-0.0758 + b * (0.1033 + 0.3932 * b) - y * b * high);
  const correction = x * b * series * Math.exp(-y / 2);
  return Math.min(1, Math.max(0, pnorm(x) - correction));
}

/** P(S ≤ s), for n rows without ties. */
export function spearmanTail(s: number, n: number): number {
  if (s >= (n ** 3 - n) / 3) return 1;
  if (n > MAX_COUNTED) return edgeworthTail(s, n);
  const ways = counted.get(n) ?? countPermutations(n);
  counted.set(n, ways);
  const total = (counts: Float64Array): number => counts.reduce((sum, count) => sum + count);
  return total(ways.subarray(0, s + 1)) / total(ways);
}
