import type { Check } from '../../../checks/check.js';
import { allocate } from '../../../matrix/storage.js';
import { kernel } from '../../../native/steps.js';
import type { StreamedScores } from '../../core/streamed/sandwich-pass.js';
import { numericResponse } from '../../least-squares/response.js';
import { type LinearEstimates, slopesOf } from './estimates.js';

type Vectors = readonly [y: Float64Array, weights: Float64Array | undefined, offset: Float64Array | undefined];

export function linearScores(check: Check, estimates: LinearEstimates, rows: number): StreamedScores<Vectors> {
  const coefficients = estimates.coefficients.map((value) => value || 0);
  return {
    rows,
    tested: slopesOf(estimates, estimates.schema.assign.indexOf(0)),
    vectorsOf: (chunk) => [numericResponse(chunk.check, chunk), chunk.weights, chunk.offset],
    *scoresOf(design, vectors) {
      const [fitted, residuals] = [allocate(check, design.rows, 1), allocate(check, design.rows, 1)];
      yield* kernel('linearResiduals', [...design.arrays, ...vectors, coefficients, fitted, residuals]);
      return { design, residuals, weights: vectors[1] };
    },
  };
}
