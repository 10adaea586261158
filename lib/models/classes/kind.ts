import type { ClassifierReport } from '../../print/categorical.js';
import { printable } from '../../print/index.js';
import { describeRobust } from '../core/covariance/robust.js';
import type { ModelKind } from '../core/kind.js';
import { coefficientRows } from '../core/wald.js';
import type { ClassEstimates } from './estimates.js';

type Shared = 'members' | 'summary' | 'sigma' | 'dispersionDf' | 'hasExactIntervals';

/** The members of a `ModelKind` that `multinom` and `polr` share. */
export function classKind<Own extends ClassEstimates>(
  formatSummary: (report: Own & ClassifierReport) => string,
  residualDf: (estimates: Own) => number,
): Pick<ModelKind<Own>, Shared> {
  return {
    members(estimates) {
      const { classes, totalWeight, iterations, converged } = estimates;
      return { classes: [...classes], nobs: totalWeight, dfResidual: residualDf(estimates), iterations, converged };
    },
    summary(estimates) {
      const { robust } = estimates;
      const coefficients = coefficientRows(estimates, Number.POSITIVE_INFINITY);
      return printable({ coefficients }, () =>
        formatSummary({ ...estimates, covariance: robust && describeRobust(robust) }),
      );
    },
    sigma: () => 1,
    dispersionDf: () => Number.POSITIVE_INFINITY,
    hasExactIntervals: false,
  };
}
