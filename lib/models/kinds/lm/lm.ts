import type { Data } from '../../../data/table.js';
import { buildFrame } from '../../../formula/frame.js';
import type { MatrixLike } from '../../../matrix/matrix.js';
import type { VectorLike } from '../../../matrix/vectors.js';
import type { Heavy } from '../../../native/heavy.js';
import { defineModel } from '../../core/define-model.js';
import type { ModelOptions } from '../../core/model.js';
import type { LmMethod } from '../../least-squares/method.js';
import { fitLinear, LM_OPTIONS, linearSettings } from './fit.js';
import { constantColumn, frameOfMatrix } from './matrix-frame.js';
import type { LinearModel } from './model.js';

/** The options of `lm`, `fastLm` and `lmStream`. */
export type LmOptions = ModelOptions & {
  /** How to solve the least-squares problem; 'ordered-qr' by default, but 0 for `fastLm`. */
  method?: LmMethod | undefined;
  /**
   * A column is aliased if less than this fraction of its length remains after the other columns are projected out;
   * 1e-7 by default.
   */
  tol?: number | undefined;
};

function linearFitter(name: 'lm' | 'fastLm', defaultMethod: 'ordered-qr' | 'colpiv-qr'): typeof fastLm {
  const isMatrixForm = (first: unknown): boolean => name === 'fastLm' && typeof first !== 'string';
  return defineModel({
    name,
    options: LM_OPTIONS,
    settings: (check, options, first) => ({
      linear: linearSettings(check, options, defaultMethod),
      isMatrix: isMatrixForm(first),
    }),
    frame: (check, first, second, options, spec) =>
      isMatrixForm(first)
        ? frameOfMatrix(first, second, options, spec)
        : buildFrame(check, first, second, options, spec),
    fit(check, frame, { linear, isMatrix }, isAsync) {
      const { schema, design } = frame;
      const call = `${name}(${isMatrix ? 'x, y' : `formula = ${schema.formula}`}${linear.optionsText})`;
      return fitLinear(
        check,
        call,
        frame,
        linear,
        isMatrix ? constantColumn(design.arrays[0]) : schema.assign.indexOf(0),
        isAsync,
      );
    },
  }) as unknown as typeof fastLm;
}

/**
 * Fits a linear model, as R's `lm`: the same names, the same numbers and the same aliased coefficients.
 * @example
 * const model = lm('y ~ x + group', { y: [1, 3, 2, 6], x: [1, 2, 3, 4], group: ['a', 'b', 'a', 'b'] });
 * console.log(model.summary());
 */
export const lm: Heavy<[formula: string, data: Data], LmOptions, LinearModel> = linearFitter('lm', 'ordered-qr');

/**
 * RcppEigen's `fastLm`: an `lm` whose default method is the pivoted QR. Given `x` and `y` in place of a formula and
 * data, its coefficients are named x1, x2, …, and a constant column counts as the intercept.
 */
export const fastLm: Heavy<[formula: string, data: Data], LmOptions, LinearModel> &
  Heavy<[x: MatrixLike, y: VectorLike], LmOptions, LinearModel> = linearFitter('fastLm', 'colpiv-qr');
