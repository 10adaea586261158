import { generate, identity, type Rows, transposed } from './rows.js';
import { addScaled, type Vector } from './vectors.js';

/** Past this, a few dozen roundings of the cells could make the determinant 0. */
const MAX_SENSITIVITY = 1e14;

/** Exact, in steps that cannot overflow where the result does not. */
function timesPowerOfTwo(value: number, exponent: number): number {
  if (Math.abs(exponent) <= 1000) return value * 2 ** exponent;
  const step = Math.sign(exponent) * 1000;
  return timesPowerOfTwo(value * 2 ** step, exponent - step);
}

/** Gauss–Jordan elimination with complete pivoting. Gives undefined at a pivot of 0. */
function eliminate(a: Rows): Rows | undefined {
  const size = a.length;
  const unit = identity(size);
  const rows: Vector[] = a.map((row, i) => row.concat(unit[i]));
  /** For each column, the row in which it was the pivot. */
  const pivotRows = a.map(() => -1);
  for (let step = 0; step < size; step++) {
    let [row, col, largest] = [0, 0, 0];
    for (let i = 0; i < size; i++) {
      if (pivotRows.includes(i)) continue;
      for (let j = 0; j < size; j++) {
        if (Math.abs(rows[i][j]) > largest) [row, col, largest] = [i, j, Math.abs(rows[i][j])];
      }
    }
    if (largest === 0) return undefined;
    const pivot = rows[row][col];
    rows[row] = rows[row].map((cell) => cell / pivot);
    for (let i = 0; i < size; i++) if (i !== row) rows[i] = addScaled(rows[i], -rows[i][col], rows[row]);
    pivotRows[col] = row;
  }
  return pivotRows.map((row) => rows[row].slice(size));
}

/**
 * Undefined for a singular matrix. That is judged by Σ |aᵢⱼ (a⁻¹)ⱼᵢ|, the relative change in the determinant for a
 * relative change in each cell, which no scaling of rows or columns alters: so units do not matter.
 */
export function invert(a: Rows): Rows | undefined {
  const size = a.length;
  // Rows and then columns are brought to one magnitude, so that the pivots do not follow the units either.
  const exponents = generate(size, size, (i, j) => Math.round(Math.log2(Math.abs(a[i][j]))));
  const ofRow = exponents.map((row) => Math.max(...row));
  const ofCol = transposed(exponents).map((col) => Math.max(...col.map((exponent, i) => exponent - ofRow[i])));
  if (!ofRow.every(Number.isFinite) || !ofCol.every(Number.isFinite)) return undefined;
  const balanced = generate(size, size, (i, j) => timesPowerOfTwo(a[i][j], -ofRow[i] - ofCol[j]));

  const inverse = eliminate(balanced);
  if (inverse === undefined) return undefined;
  let sensitivity = 0;
  for (let i = 0; i < size; i++) for (let j = 0; j < size; j++) sensitivity += Math.abs(balanced[i][j] * inverse[j][i]);
  if (!(sensitivity < MAX_SENSITIVITY)) return undefined;
  return generate(size, size, (i, j) => timesPowerOfTwo(inverse[i][j], -ofCol[i] - ofRow[j]) + 0);
}
