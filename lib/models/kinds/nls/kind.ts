import type { JsonField } from '../../../checks/json-field.js';
import { designOfMatrix } from '../../../design/design.js';
import { detailOf, EigenstatError } from '../../../errors.js';
import { columnMajor } from '../../../matrix/storage.js';
import { formatComparison } from '../../../print/anova.js';
import { printable } from '../../../print/index.js';
import { formatNonlinearModel, formatNonlinearSummary } from '../../../print/nonlinear.js';
import type { Estimates } from '../../core/estimates.js';
import type { ModelKind } from '../../core/kind.js';
import { readNumbers, writeNumbers } from '../../core/saved/format.js';
import { coefficientRows, summaryReport } from '../../core/wald.js';
import { curveOf } from './curve.js';
import type { NonlinearEstimates } from './estimates.js';
import { predict } from './prediction.js';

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
