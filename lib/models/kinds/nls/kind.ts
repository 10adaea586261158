import type { JsonField } from '../../../checks/json-field.js';
import { designOfMatrix } from '../../../design/design.js';
import { detailOf, EigenstatError } from '../../../errors.js';
import { evaluateRows } from '../../../formula/lazy/program.js';
import { designForNewRows } from '../../../formula/new-rows.js';
import { UNSEEN_POLICIES } from '../../../formula/operands.js';
import { allocate, columnMajor } from '../../../matrix/storage.js';
import type { Call } from '../../../native/heavy.js';
import { part, type Steps } from '../../../native/steps.js';
import { formatComparison } from '../../../print/anova.js';
import { printable } from '../../../print/index.js';
import { formatNonlinearModel, formatNonlinearSummary } from '../../../print/nonlinear.js';
import type { Estimates } from '../../core/estimates.js';
import type { Capabilities, ModelKind } from '../../core/kind.js';
import { readNumbers, writeNumbers } from '../../core/saved/format.js';
import { coefficientRows, summaryReport } from '../../core/wald.js';
import { curveOf } from './curve.js';
import type { NonlinearEstimates } from './estimates.js';

const SAVED_NUMBERS = ['s', 'iterations', 'tolerance'] as const;

function read(json: JsonField, shared: Estimates): NonlinearEstimates {
  const estimates = {
    ...shared,
    ...readNumbers(json, SAVED_NUMBERS),
    formula: json.get('formula').text(),
    converged: json.get('converged').choice([false, true]),
    isWeighted: json.get('weighted').choice([false, true]),
  };
  const design = designOfMatrix(columnMajor(new Float64Array(), 0, shared.schema.variables.length));
  try {
    curveOf(json.check, estimates, { design, offset: undefined });
  } catch (error) {
    if (!(error instanceof EigenstatError)) throw error;
    throw json.check.error(
      'ERR_FILE_FORMAT',
      `expected json.formula to agree with json.names and json.schema; ${detailOf(error)}`,
    );
  }
  return estimates;
}

function* predict(
  { check, options, isAsync }: Call<string>,
  estimates: NonlinearEstimates,
  data: unknown,
  can: Capabilities,
): Steps<Float64Array> {
  // `type` is only checked, since the link and response scales are the same.
  check.choice('type', options.type, ['link', 'response']);
  const unseen = check.choice('unseen', options.unseen, UNSEEN_POLICIES);
  if (data === undefined) {
    if (can.linearPredictor) return can.linearPredictor();
    throw check.error('ERR_VALUE', 'expected data, since a saved model has no rows of its own');
  }
  const rows = yield* part(0, 0.5, designForNewRows(check, estimates.schema, data, { isAsync, unseen }));
  const { at, mean } = curveOf(check, estimates, rows);
  at.set(estimates.coefficients);
  const values = allocate(check, rows.design.rows, 1);
  yield* part(0.5, 1, evaluateRows(check, values.length, [{ columns: [mean], into: values }]));
  return values;
}

export const NLS: ModelKind<NonlinearEstimates> = {
  name: 'nls',
  hasNoTerms: true,
  codec: {
    write: (estimates) => ({
      formula: estimates.formula,
      converged: estimates.converged,
      ...writeNumbers(estimates, SAVED_NUMBERS),
    }),
    read,
  },
  members: ({ s, converged, iterations }) => ({ s, converged, iterations }),
  format: (estimates) => formatNonlinearModel({ ...estimates, formula: estimates.schema.formula }),
  summary(estimates, digest) {
    const { s: sigma, dfResidual, schema } = estimates;
    const coefficients = coefficientRows(estimates, dfResidual);
    return printable({ coefficients, sigma }, () => {
      const report = summaryReport(estimates, coefficients, digest().residuals);
      return formatNonlinearSummary({ ...estimates, ...report, formula: schema.formula, sigma });
    });
  },
  sigma: ({ s }) => s,
  dispersionDf: ({ dfResidual }) => dfResidual,
  predict: { options: ['type', 'unseen'], run: predict },
  hasExactIntervals: false,
  isProfiled: true,
  comparison: {
    test: 'F',
    describe: () => 'an nls',
    format: (report) => formatComparison(report, ['Res.Sum Sq', 'Sum Sq', 'F value']),
  },
};
