import type { Check } from '../../../checks/check.js';
import type { Design } from '../../../design/design.js';
import type { ModelFrame } from '../../../formula/frame.js';
import type { Response } from '../../../formula/gather.js';
import { newLayout } from '../../../matrix/storage.js';
import type { ClassRows, OrdinalLink } from '../../../native/likelihood-kernels.js';
import { kernel, part, type Steps } from '../../../native/steps.js';
import { classCapabilities, classEstimates } from '../../classes/estimates.js';
import { offsetColumns } from '../../classes/offsets.js';
import { type ClassResponse, readClasses } from '../../classes/response.js';
import { scoreDesign } from '../../classes/scores.js';
import { ModelWithTerms } from '../../inference/model-with-terms.js';
import { fitByNewton, newtonCapabilities, type ProblemOf } from '../../newton/capabilities.js';
import { POLR } from './kind.js';
import { ordinalLikelihood } from './likelihood.js';
import { orderWarnings } from './order.js';
import { linearPredictor, type OrdinalEstimates, thresholdsOf } from './prediction.js';

interface Settings {
  readonly link: OrdinalLink;
  readonly maxIterations: number;
  /** The options, as the printed call shows them. */
  readonly optionsText: string;
}

const INTERCEPT_WARNING = 'the thresholds stand for an intercept, so the formula cannot remove it';

function* scoresOf(check: Check, estimates: OrdinalEstimates, frame: ModelFrame, rows: ClassRows): Steps<Design> {
  const thresholds = thresholdsOf(estimates);
  const eta = yield* linearPredictor(check, estimates, frame);
  const residuals = newLayout(check, eta.length, 1 + thresholds.length);
  yield* kernel('ordinalResiduals', [estimates.link, thresholds, eta, ...rows, residuals]);
  return yield* scoreDesign(check, frame.design, residuals, [
    'with its terms',
    ...new Array(thresholds.length).fill('alone'),
  ]);
}

function* readRows(
  check: Check,
  frame: ModelFrame,
  { link, maxIterations }: Settings,
): Steps<{ response: ClassResponse; rows: ClassRows; problemOf: ProblemOf }> {
  const response = yield* readClasses(check, frame);
  const rows: ClassRows = [response.y, frame.weights, offsetColumns(frame)];
  const problemOf: ProblemOf = function* (check, design) {
    return { ...(yield* ordinalLikelihood(check, design, link, response, rows)), maxIterations };
  };
  return { response, rows, problemOf };
}

export function* fitOrdinal(check: Check, frame: ModelFrame, settings: Settings): Steps<ModelWithTerms> {
  const { schema } = frame;
  const { link } = settings;
  const given = frame.response as Response;
  if (given.values.cols > 1) {
    const got = `${given.name} has ${given.values.cols} columns`;
    throw check.error('ERR_DATA', `expected one class for each row, with any counts as weights; ${got}`);
  }
  const { response, rows, problemOf } = yield* part(0, 0.02, readRows(check, frame, settings));
  const { classes } = response;
  const solution = yield* part(0.02, 1, fitByNewton(check, problemOf, frame.design));

  const slopes = schema.names.slice(Number(schema.hasIntercept));
  const shared = classEstimates({
    call: `polr(formula = ${schema.formula}${settings.optionsText})`,
    names: [...slopes, ...classes.slice(1).map((label, k) => `${classes[k]}|${label}`)],
    frame,
    response,
    solution,
    aliased: slopes.filter((_, j) => Number.isNaN(solution.coefficients[j])),
    warnings: [...orderWarnings(given, classes), ...(schema.hasIntercept ? [] : [INTERCEPT_WARNING])],
  });
  const estimates = { ...shared, link };
  const can = {
    ...classCapabilities(estimates, frame, (check) => scoresOf(check, estimates, frame, rows)),
    ...newtonCapabilities(problemOf, (check, other) => readRows(check, other, settings), frame, estimates),
  };
  return new ModelWithTerms({ kind: POLR, estimates, can });
}
