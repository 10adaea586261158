import { logFTail } from '../../../distributions/index.js';
import { formatLinearModel, formatLinearSummary, printable } from '../../../print/index.js';
import type { ResidualDigest } from '../../core/estimates.js';
import type { ModelKind } from '../../core/kind.js';
import { readNumbers, writeNumbers } from '../../core/saved/format.js';
import { coefficientRows, summaryReport } from '../../core/wald.js';
import type { LinearEstimates } from './estimates.js';
import type { LinearSummary } from './model.js';

const SAVED_NUMBERS = ['s', 'rSquared', 'adjRSquared', 'f', 'dfModel'] as const;

function summary(estimates: LinearEstimates, digest: () => ResidualDigest): LinearSummary {
  const { s: sigma, rSquared, adjRSquared, dfModel, dfResidual, robust } = estimates;
  const [f, denDf] = robust ? [robust.wald / dfModel, robust.df] : [estimates.f, dfResidual];
  const fields: Omit<LinearSummary, 'covariance' | 'warnings'> = {
    coefficients: coefficientRows(estimates, dfResidual),
    sigma,
    rSquared,
    adjRSquared,
  };
  if (dfModel > 0)
    fields.fStatistic = {
      value: f,
      numDf: dfModel,
      denDf,
      pValue: Math.exp(logFTail(f, dfModel, denDf)),
    };
  return printable(fields, () => {
    const { weighted, residuals } = digest();
    return formatLinearSummary({ ...fields, ...summaryReport(estimates, fields.coefficients, residuals), weighted });
  });
}

export const LM: ModelKind<LinearEstimates> = {
  name: 'lm',
  codec: {
    write: (estimates) => writeNumbers(estimates, SAVED_NUMBERS),
    read: (json, shared) => ({ ...shared, ...readNumbers(json, SAVED_NUMBERS) }),
  },
  members: ({ s }) => ({ s }),
  format: formatLinearModel,
  summary,
  sigma: ({ s }) => s,
  dispersionDf: ({ dfResidual }) => dfResidual,
  link: () => 'identity',
  hasExactIntervals: true,
  comparison: { test: 'F', describe: () => 'an lm' },
};
