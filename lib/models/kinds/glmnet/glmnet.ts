import type { Response } from '../../../formula/gather.js';
import { heavySteps } from '../../../native/heavy.js';
import { part } from '../../../native/steps.js';
import { estimatesOf, solvePath } from './fit.js';
import { FOLD_OPTIONS, foldSettings, foldsOf, foldsOfData, requireBothClasses } from './folds.js';
import { pathFrame } from './frame.js';
import { readMeasure, type Validation } from './measures.js';
import type { CrossValidation, CvGlmnetOptions, GlmnetOptions, Path, PathFitter } from './model.js';
import { RegularizationPath } from './path.js';
import { problemOf } from './problem.js';
import { optionText, PATH_OPTIONS, pathSettings } from './settings.js';
import { ValidatedPath } from './validated-path.js';
import { meanErrors, rangeWarnings, scoringOf } from './validation.js';

/** The share of a fit's progress that its frame takes. */
const FRAME_SHARE = 0.05;
const OPERANDS = ['x', 'y'];

/**
 * Fits the lasso, ridge regression or the elastic net along a path of penalties, as R's `glmnet`: the same values of
 * lambda and the same coefficients. It takes a formula and data, or a dense or sparse matrix and a response.
 * @throws `ERR_DATA` for a constant response; `ERR_NO_CONVERGENCE`, naming the lambda at which the fit failed.
 * @example
 * const data = { y: [1, 3, 2, 5, 6, 8], x: [1, 2, 3, 4, 5, 6], noise: [3, 1, 4, 1, 5, 2] };
 * glmnet('y ~ x + noise', data).selectedAt(1).map(({ term }) => term); // ['(Intercept)', 'x']
 */
export const glmnet: PathFitter<GlmnetOptions, Path> = heavySteps(
  { name: 'glmnet', operands: OPERANDS, options: PATH_OPTIONS },
  function* ({ check, options, isAsync }, first, second) {
    const settings = pathSettings(check, options);
    const frame = yield* part(0, FRAME_SHARE, pathFrame(check, first, second, options, isAsync));
    const prepared = yield* part(FRAME_SHARE, FRAME_SHARE, problemOf(check, frame, settings));
    const solved = yield* part(FRAME_SHARE, 1, solvePath(check, frame, prepared.problem));
    const estimates = yield* part(1, 1, estimatesOf(check, frame, settings, prepared, solved));
    return new RegularizationPath(estimates) as Path;
  },
);

/**
 * Fits `glmnet`'s path, and measures by cross-validation how well each lambda predicts, as R's `cv.glmnet`. The folds
 * are those that R draws after `set.seed(seed)`.
 * @example
 * const x = Array.from({ length: 30 }, (_, i) => [i, Math.sin(i)]);
 * const cv = cvGlmnet(x, x.map(([i]) => 2 * i + Math.cos(7 * i)));
 * cv.predict([[40, 0]], { lambda: 'min' }); // about [80]
 */
export const cvGlmnet: PathFitter<CvGlmnetOptions, CrossValidation> = heavySteps(
  { name: 'cvGlmnet', operands: OPERANDS, options: [...PATH_OPTIONS, ...FOLD_OPTIONS, 'measure'] },
  function* ({ check, options, isAsync }, first, second) {
    const settings = pathSettings(check, options);
    const foldChoice = foldSettings(check, options);
    const asked = readMeasure(check, options.measure, settings.family);
    const ownText =
      optionText('type.measure', options.measure) +
      optionText('nfolds', options.folds) +
      optionText('foldid', options.foldId);
    const frame = yield* part(0, FRAME_SHARE, pathFrame(check, first, second, options, isAsync));
    const { rows } = frame;
    const prepared = yield* part(FRAME_SHARE, FRAME_SHARE, problemOf(check, frame, settings));
    const folds = yield* part(FRAME_SHARE, FRAME_SHARE, foldsOf(check, rows, foldChoice));
    yield* requireBothClasses(check, rows.response as Response, prepared, folds);
    const { warnings, ...scoring } = scoringOf(asked, frame.x.rows, folds.count);
    const solved = yield* part(FRAME_SHARE, 1, solvePath(check, frame, prepared.problem, { ...folds, ...scoring }));
    const validation: Validation = {
      call: `cv.glmnet(${frame.operandsText}${ownText}${settings.optionsText})`,
      measure: scoring.measure,
      folds: folds.count,
      ...(yield* meanErrors(check, solved, scoring.measure, settings.family)),
      warnings,
    };
    warnings.push(...rangeWarnings(validation, solved, settings.lambda !== undefined));
    const estimates = yield* part(1, 1, estimatesOf(check, frame, settings, prepared, solved));
    const foldId = yield* foldsOfData(check, rows, folds);
    return new ValidatedPath(estimates, validation, foldId) as CrossValidation;
  },
);
