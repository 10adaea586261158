/** The fixed cost of handling one column of one block, counted in cells. */
const CELLS_PER_VISIT = 64;
/** About a millisecond of copying. */
const CELLS_PER_SLICE = 2 ** 17;

/** Tells when to pause in a loop whose steps may be of any size, as columns are. */
export class Pace {
  #cells = 0;

  /** Counts a step over this many cells, and returns whether it is time to pause. */
  isDue(cells: number): boolean {
    this.#cells += cells + CELLS_PER_VISIT;
    if (this.#cells < CELLS_PER_SLICE) return false;
    this.#cells = 0;
    return true;
  }
}
