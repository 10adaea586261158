import { kernel } from '../../../native/steps.js';
import { formatGeneralizedModel, formatGeneralizedSummary, printable } from '../../../print/index.js';
import type { ModelKind } from '../../core/kind.js';
import { readNumbers, writeNumbers } from '../../core/saved/format.js';
import { coefficientRows, summaryReport } from '../../inference/wald.js';
import { FAMILY_NAMES, hasKnownDispersion, LINK_NAMES } from '../../reweighting/families.js';
import type { GeneralizedEstimates } from './estimates.js';

const SAVED_NUMBERS = ['dispersion', 'nullDeviance', 'dfNull', 'aic', 'iterations'] as const;

function dispersionDf({ family, dfResidual }: GeneralizedEstimates): number {
  return hasKnownDispersion(family) ? Number.POSITIVE_INFINITY : dfResidual;
}

export const GLM: ModelKind<GeneralizedEstimates> = {
  name: 'glm',
  codec: {
    write: (estimates) => ({
      family: estimates.family,
      link: estimates.link,
      ...writeNumbers(estimates, SAVED_NUMBERS),
    }),
    read: (json, shared) => ({
      ...shared,
      family: json.get('family').choice(FAMILY_NAMES),
      link: json.get('link').choice(LINK_NAMES),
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
      formatGeneralizedSummary({ ...estimates, ...summaryReport(estimates, coefficients, digest().residuals) }),
    );
  },
  sigma: ({ dispersion }) => Math.sqrt(dispersion),
  dispersionDf,
  inverseLink: ({ link }, values) => kernel('invertLink', [link, values]),
  hasExactIntervals: false,
  comparison: { test: 'Chisq', describe: ({ family, link }) => `a ${family} glm with the ${link} link` },
};
