import { collectGarbage } from '../runners/garbage.js';

/** A quicker call is repeated within a run, so that the run bears its share of allocation and collection. */
const MIN_RUN_SECONDS = 1e-3;
/** Results this large are freed between runs, off the clock. */
const LARGE_CELLS = 2 ** 21;

export interface Effort {
  readonly runs: number;
  /** No further run starts after this long. */
  readonly seconds: number;
}

const now = (): number => performance.now() / 1e3;

/** The seconds of one call, in the best of a few runs. */
export function bestTime(call: () => unknown, cells: number, { runs, seconds }: Effort): number {
  const deadline = now() + seconds;
  let best = Infinity;
  for (let run = 0; run < runs && now() < deadline; run++) {
    if (cells >= LARGE_CELLS) collectGarbage();
    const start = now();
    let calls = 0;
    do {
      call();
      calls++;
    } while (now() - start < MIN_RUN_SECONDS);
    best = Math.min(best, (now() - start) / calls);
  }
  return best;
}
