import { fastLmPure, type LeastSquaresFit, type LmMethod } from 'eigenstat';
import fc from 'fast-check';
import { describe, expect } from 'vitest';
import {
  asColumn,
  column,
  dot,
  identity,
  multiplyVector,
  pickColumns,
  type Rows,
  range,
} from '../support/arithmetic.js';
import { expectClose } from '../support/assertions.js';
import { LAYOUTS } from '../support/layouts.js';
import { LM_METHODS } from '../support/methods.js';
import { layout, seed } from '../support/properties.js';
import { random, randomVector, withDependentColumns } from '../support/samples.js';
import { property, shapes, THRESHOLD } from './cases.js';
import * as plain from './plain.js';

const design = { rows: fc.integer({ min: 200, max: 5000 }), cols: fc.integer({ min: 1, max: 33 }), seed, layout };

// Tiles have 256 rows, and from 4,096 rows there are several shards to merge.
const SHAPES = shapes([257, 25], [2049, 73], [4097, 41], [20_011, 7]);

/** The fit on columns of full rank, by Eigen's QR of the whole matrix. */
function plainFit(x: Rows, y: number[]) {
  const cols = x[0].length;
  const { packed, solution } = plain.qr(x, asColumn(y));
  const coefficients = column(solution, 0);
  const residuals = multiplyVector(x, coefficients).map((fitted, i) => y[i] - fitted);
  const s = Math.sqrt(dot(residuals, residuals) / (x.length - cols));
  const inverse = plain.upperSolve(packed.slice(0, cols), identity(cols)).solution;
  return { coefficients, residuals, s, se: inverse.map((row) => s * Math.hypot(...row)) };
}

function expectFit(fit: LeastSquaresFit, kept: number[], expected: ReturnType<typeof plainFit>) {
  const ofKept = (values: Float64Array) => kept.map((j) => values[j]);
  expectClose(ofKept(fit.coefficients), expected.coefficients, 1e-11);
  expectClose(ofKept(fit.se), expected.se, 1e-12);
  expectClose(fit.residuals, expected.residuals, 1e-12);
  expectClose(fit.s, expected.s, 1e-12);
}

describe('fastLmPure', () => {
  property(
    'every method at full rank',
    design,
    [...SHAPES, ...shapes([701, 515])],
    ({ rows, cols, seed, layout }) => {
      const [a, y] = [random(rows, cols, seed), randomVector(rows, seed + 1)];
      const [x, expected] = [LAYOUTS[layout](a), plainFit(a, y)];
      for (const method of LM_METHODS as LmMethod[]) expectFit(fastLmPure(x, y, { method }), range(cols), expected);
    },
    5,
  );

  property(
    'dependent columns',
    design,
    SHAPES,
    ({ rows, cols, seed, layout }) => {
      const [a, y] = [withDependentColumns(rows, cols, seed).x, randomVector(rows, seed + 2)];
      const x = LAYOUTS[layout](a);
      const shortest = plain.completeOrthogonal(a, asColumn(y), THRESHOLD);
      for (const method of ['colpiv-qr', 'ordered-qr'] as const) {
        const fit = fastLmPure(x, y, { method });
        const kept = range(cols).filter((j) => !Number.isNaN(fit.coefficients[j]));
        expect([fit.rank, kept.length]).toEqual([shortest.rank, shortest.rank]);
        expectFit(fit, kept, plainFit(pickColumns(a, kept), y));
      }
      for (const method of ['svd', 'eigen'] as const) {
        const fit = fastLmPure(x, y, { method });
        expect(fit.rank).toBe(shortest.rank);
        expectClose(fit.coefficients, column(shortest.solution, 0), 1e-10);
      }
    },
    5,
  );
});
