import { logFTail } from '../../distributions/index.js';
import { formatLinearSummary, printable } from '../../print/index.js';
import { coefficientRows, type LinearEstimates, type ResidualDigest, summaryReport } from '../estimates.js';
import type { LinearSummary } from '../model.js';

export function linearSummary(estimates: LinearEstimates, digest: () => ResidualDigest): LinearSummary {
  const { s: sigma, rSquared, adjRSquared, f, dfModel, dfResidual } = estimates;
  const summary: LinearSummary = { coefficients: coefficientRows(estimates, dfResidual), sigma, rSquared, adjRSquared };
  if (dfModel > 0)
    summary.fStatistic = {
      value: f,
      numDf: dfModel,
      denDf: dfResidual,
      pValue: Math.exp(logFTail(f, dfModel, dfResidual)),
    };
  return printable(summary, () => {
    const { weighted, residuals } = digest();
    return formatLinearSummary({ ...summaryReport(estimates, summary.coefficients, residuals), ...summary, weighted });
  });
}
