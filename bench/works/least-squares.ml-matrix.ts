import { Matrix, solve } from 'ml-matrix';
import { type Call, call } from '../harness/work.js';
import { toMlMatrix } from '../peers/ml-matrix.js';
import type { RegressionInput } from './least-squares.js';

export function qrSolve(input: RegressionInput): Call {
  const x = toMlMatrix(input.x);
  const y = Matrix.columnVector(input.y);
  return call({ run: () => solve(x, y), answer: (b) => ({ coefficients: Float64Array.from(b.getColumn(0)) }) });
}
