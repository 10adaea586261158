export interface Point {
  readonly size: number;
  /** Flops or bytes a second, for each thread count in ascending order. */
  readonly rates: number[];
}

export interface Cliff {
  readonly size: number;
  /** Which of the point's rates is low. */
  readonly column: number;
  /** That rate over the one it is compared with. */
  readonly share: number;
  /** The neighbouring size, or absent where the comparison is with one thread. */
  readonly neighbour?: number;
}

export const MIN_SHARE_OF_NEIGHBOUR = 0.6;
export const MIN_SHARE_OF_ONE_THREAD = 0.8;

export function findCliffs(points: readonly Point[]): Cliff[] {
  return points.flatMap(({ size, rates }, k) => {
    // Rates climb as the fixed costs of a call fade, so a larger size counts only where it is the very next.
    const neighbours = [points[k - 1], points[k + 1]].filter((point) => point !== undefined && point.size <= size + 1);
    return rates.flatMap((rate, column): Cliff[] => {
      const [best] = neighbours.toSorted((a, b) => b.rates[column] - a.rates[column]);
      const ofNeighbour = best ? rate / best.rates[column] : 1;
      const ofOneThread = rate / rates[0];
      return [
        ...(ofNeighbour < MIN_SHARE_OF_NEIGHBOUR ? [{ size, column, share: ofNeighbour, neighbour: best.size }] : []),
        ...(ofOneThread < MIN_SHARE_OF_ONE_THREAD ? [{ size, column, share: ofOneThread }] : []),
      ];
    });
  });
}
