/** Counts the rows of a pass, and notes their weights. */
export class WeightTally {
  rows = 0;
  /** The number of rows whose weight is positive. */
  observations = 0;
  /** Whether the weights differ. */
  isWeighted = false;
  #firstWeight: number | undefined;

  add(rows: number, weights: Float64Array | undefined): void {
    this.rows += rows;
    this.observations += rows;
    if (weights === undefined) return;
    this.#firstWeight ??= weights[0];
    for (let i = 0; i < rows; i++) {
      if (weights[i] === 0) this.observations--;
      if (weights[i] !== this.#firstWeight) this.isWeighted = true;
    }
  }
}
