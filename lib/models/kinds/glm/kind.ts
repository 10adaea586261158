import { kernel } from '../../../native/steps.js';
import { formatGeneralizedModel, formatGeneralizedSummary, printable } from '../../../print/index.js';
import type { ModelKind } from '../../core/kind.js';
import { readNumbers, writeNumbers } from '../../core/saved/format.js';
import { coefficientRows, summaryReport } from '../../core/wald.js';
import { DEFAULT_LINKS, familyCall, familyLabel, hasKnownDispersion } from '../../reweighting/families.js';
import { readSavedFamily, writeFamily } from '../../reweighting/read-family.js';
import type { GeneralizedEstimates } from './estimates.js';

const SAVED_NUMBERS = ['dispersion', 'nullDeviance', 'dfNull', 'aic', 'iterations'] as const;

function dispersionDf(estimates: GeneralizedEstimates): number {
  return hasKnownDispersion(estimates) ? Number.POSITIVE_INFINITY : estimates.dfResidual;
}

function describeModel(estimates: GeneralizedEstimates): string {
  const { family, link } = estimates;
  return `a ${familyCall({ ...estimates, link: DEFAULT_LINKS[family] })} glm with the ${link} link`;
}

export const GLM: ModelKind<GeneralizedEstimates> = {
  name: 'glm',
  codec: {
    write: (estimates) => ({
      ...writeFamily(estimates),
      ...writeNumbers(estimates, SAVED_NUMBERS),
    }),
    read: (json, shared) => ({
      ...shared,
      ...readSavedFamily(json),
      ...readNumbers(json, SAVED_NUMBERS),
    }),
  },
  members: ({ nullDeviance, dfNull, dispersion, iterations, converged }) => ({
    nullDeviance,
    dfNull,
    dispersion,
    iterations,
    ...(converged !== undefined && { converged }),
  }),
  format: formatGeneralizedModel,
  summary(estimates, digest) {
    const coefficients = coefficientRows(estimates, dispersionDf(estimates));
    return printable({ coefficients }, () =>
      formatGeneralizedSummary({
        ...estimates,
        family: familyLabel(estimates),
        ...summaryReport(estimates, coefficients, digest().residuals),
      }),
    );
  },
  sigma: ({ dispersion }) => Math.sqrt(dispersion),
  dispersionDf,
  inverseLink: ({ link }, values) => kernel('invertLink', [link, values]),
  meanSlopes: ({ link }, eta, slopes) => kernel('linkDerivatives', [link, eta, slopes, undefined]),
  hasExactIntervals: false,
  isProfiled: true,
  comparison: { test: 'Chisq', describe: describeModel },
};
