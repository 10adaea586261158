// Least squares in BigInt arithmetic. Every double is a fraction, so the only rounding is that of the final answer.
import { type Rows, range } from './arithmetic.js';

/** The least power of two that makes all the values whole. */
function wholeningPower(values: number[]) {
  let power = 0;
  for (const value of values) while (!Number.isInteger(value * 2 ** power)) power++;
  return power;
}

const bitLength = (value: bigint) => value.toString(2).length;

function quotient(numerator: bigint, denominator: bigint) {
  const shift = 80 + bitLength(denominator) - bitLength(numerator);
  const scaled = shift > 0 ? (numerator << BigInt(shift)) / denominator : numerator / (denominator << BigInt(-shift));
  return Number(scaled) * 2 ** -shift;
}

/** Fraction-free Gauss–Jordan on [A B], for positive definite A: gives det A and det A × A⁻¹ B. */
function eliminate(augmented: bigint[][]) {
  let rows = augmented;
  let determinant = 1n;
  for (const k of range(rows.length)) {
    const [pivotRow, previous] = [rows[k], determinant];
    rows = rows.map((row, i) =>
      i === k ? row : row.map((cell, j) => (cell * pivotRow[k] - row[k] * pivotRow[j]) / previous),
    );
    determinant = pivotRow[k];
  }
  return { determinant, solved: rows.map((row) => row.slice(rows.length)) };
}

const total = (terms: bigint[]) => terms.reduce((a, b) => a + b, 0n);

/** The fit of y on x, which has full column rank. Weights are positive whole numbers. */
export function exactLeastSquares(x: Rows, y: number[], weights = y.map(() => 1)) {
  const cols = range(x[0].length);
  const unit = 2 ** wholeningPower([...x.flat(), ...y]);
  const rows = x.map((row, i) => [...row, y[i]].map((value) => BigInt(value * unit)));
  const product = (j: number, k: number) => total(rows.map((row, i) => BigInt(weights[i]) * row[j] * row[k]));

  const { determinant, solved } = eliminate(
    cols.map((j) => [...range(cols.length + 1).map((k) => product(j, k)), ...cols.map((k) => BigInt(j === k))]),
  );
  const residuals = rows.map((row) => row[cols.length] * determinant - total(cols.map((j) => row[j] * solved[j][0])));
  const squares = total(residuals.map((residual, i) => BigInt(weights[i]) * residual ** 2n));
  const divisor = determinant ** 2n * BigInt(x.length - cols.length);

  return {
    coefficients: cols.map((j) => quotient(solved[j][0], determinant)),
    se: cols.map((j) => Math.sqrt(quotient(squares * solved[j][j + 1], divisor * determinant))),
    residuals: residuals.map((residual) => quotient(residual, determinant) / unit),
    s: Math.sqrt(quotient(squares, divisor)) / unit,
  };
}
