import type { Check } from '../../../checks/check.js';
import { describe } from '../../../checks/describe.js';
import type { Design } from '../../../design/design.js';
import type { ModelFrame } from '../../../formula/frame.js';
import type { ClassRows } from '../../../native/likelihood-kernels.js';
import { kernel, part, type Steps } from '../../../native/steps.js';
import { type ClassEstimates, classCapabilities, classEstimates } from '../../classes/estimates.js';
import { type ClassResponse, readClasses } from '../../classes/response.js';
import { scoreDesign } from '../../classes/scores.js';
import { ModelWithTerms } from '../../inference/model-with-terms.js';
import { fitByNewton, newtonCapabilities, type ProblemOf } from '../../newton/capabilities.js';
import { MULTINOM } from './kind.js';
import { multinomialLikelihood } from './likelihood.js';
import { checkedOffset, probabilities } from './prediction.js';

interface Settings {
  readonly maxIterations: number;
  /** The options, as the printed call shows them. */
  readonly optionsText: string;
}

function* scoresOf(check: Check, estimates: ClassEstimates, frame: ModelFrame, rows: ClassRows): Steps<Design> {
  const values = yield* probabilities(check, estimates, frame);
  yield* kernel('multinomialResiduals', [...rows, values]);
  const residuals = { ...values, offset: values.rows, cols: values.cols - 1 };
  return yield* scoreDesign(check, frame.design, residuals, new Array(residuals.cols).fill('with the design'));
}

function* readRows(
  check: Check,
  frame: ModelFrame,
  { maxIterations }: Settings,
): Steps<{ response: ClassResponse; rows: ClassRows; problemOf: ProblemOf }> {
  const response = yield* readClasses(check, frame);
  const rows: ClassRows = [response.y, frame.weights, checkedOffset(check, frame, response.classes)];
  const problemOf: ProblemOf = function* (check, design) {
    return { ...(yield* multinomialLikelihood(check, design, response, rows)), maxIterations };
  };
  return { response, rows, problemOf };
}

export function* fitMultinomial(check: Check, frame: ModelFrame, settings: Settings): Steps<ModelWithTerms> {
  const { schema, design } = frame;
  if (design.cols === 0) throw check.error('ERR_FORMULA', 'expected an intercept or a term; the formula has neither');
  const { response, rows, problemOf } = yield* part(0, 0.02, readRows(check, frame, settings));
  const { classes } = response;
  const [, , offset] = rows;
  const solution = yield* part(0.02, 1, fitByNewton(check, problemOf, frame.design));

  const isOffsetShared = offset?.cols === 1 && classes.length > 2;
  const estimates = classEstimates({
    call: `multinom(formula = ${schema.formula}${settings.optionsText})`,
    names: classes.slice(1).flatMap((label) => schema.names.map((name) => `${label}:${name}`)),
    frame,
    response,
    solution,
    aliased: schema.names.filter((_, j) => Number.isNaN(solution.coefficients[j])),
    warnings: isOffsetShared
      ? [
          `the offset has one column, which is added to the log odds of every class against ${describe(classes[0])}; offset(cbind(...)) gives each class its own`,
        ]
      : [],
  });
  const can = {
    ...classCapabilities(estimates, frame, (check) => scoresOf(check, estimates, frame, rows)),
    ...newtonCapabilities(problemOf, (check, other) => readRows(check, other, settings), frame, estimates),
  };
  return new ModelWithTerms({ kind: MULTINOM, estimates, can });
}
