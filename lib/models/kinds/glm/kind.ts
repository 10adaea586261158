import { type JsonField, storeNumber } from '../../../checks/json-field.js';
import { kernel } from '../../../native/steps.js';
import {
  formatGeneralizedModel,
  formatGeneralizedSummary,
  type GeneralizedSummaryReport,
  printable,
} from '../../../print/index.js';
import { formatThetaComparison } from '../../../print/likelihood-ratios.js';
import type { ModelKind } from '../../core/kind.js';
import { readNumbers, writeNumbers } from '../../core/saved/format.js';
import { coefficientRows, summaryReport } from '../../core/wald.js';
import { DEFAULT_LINKS, type Family, familyCall, familyLabel, hasKnownDispersion } from '../../reweighting/families.js';
import { readSavedFamily, writeFamily } from '../../reweighting/read-family.js';
import { type GeneralizedEstimates, glmLikelihood } from './estimates.js';

const SAVED_NUMBERS = ['dispersion', 'nullDeviance', 'dfNull', 'aic', 'iterations'] as const;

const MEAN_NAMES: ReadonlyMap<string, string> = new Map([
  ['binomial', 'prob'],
  ['quasibinomial', 'prob'],
  ['poisson', 'rate'],
  ['quasipoisson', 'rate'],
]);

function dispersionDf(estimates: GeneralizedEstimates): number {
  return hasKnownDispersion(estimates) ? Number.POSITIVE_INFINITY : estimates.dfResidual;
}

/** Reads the family. A saved `thetaSe` shows that θ was estimated. */
function readOwnFamily(json: JsonField): Family & Pick<GeneralizedEstimates, 'thetaSe'> {
  const family = readSavedFamily(json);
  if (family.theta === undefined || json.get('thetaSe').isAbsent) return family;
  return { ...family, estimatesTheta: true, ...readNumbers(json, ['thetaSe']) };
}

function thetaReport(estimates: GeneralizedEstimates): GeneralizedSummaryReport['estimatedTheta'] {
  const { theta, thetaSe: se, nobs } = estimates;
  if (theta === undefined || se === undefined) return undefined;
  return { theta, se, logLikelihood: glmLikelihood(estimates, nobs).value };
}

function describeModel(estimates: GeneralizedEstimates): string {
  const { family, link } = estimates;
  if (estimates.estimatesTheta) return `a glmNb with the ${link} link`;
  return `a ${familyCall({ ...estimates, link: DEFAULT_LINKS[family] })} glm with the ${link} link`;
}

export const GLM: ModelKind<GeneralizedEstimates> = {
  name: 'glm',
  codec: {
    write: (estimates) => ({
      ...writeFamily(estimates),
      ...(estimates.thetaSe !== undefined && { thetaSe: storeNumber(estimates.thetaSe) }),
      ...writeNumbers(estimates, SAVED_NUMBERS),
    }),
    read: (json, shared) => ({
      ...shared,
      ...readOwnFamily(json),
      ...readNumbers(json, SAVED_NUMBERS),
    }),
  },
  members: ({ nullDeviance, dfNull, dispersion, iterations, converged, theta, thetaSe }) => ({
    nullDeviance,
    dfNull,
    dispersion,
    iterations,
    ...(theta !== undefined && { theta }),
    ...(thetaSe !== undefined && { thetaSe }),
    ...(converged !== undefined && { converged }),
  }),
  format: formatGeneralizedModel,
  summary(estimates, digest) {
    const coefficients = coefficientRows(estimates, dispersionDf(estimates));
    return printable({ coefficients }, () =>
      formatGeneralizedSummary({
        ...estimates,
        family: familyLabel(estimates),
        estimatedTheta: thetaReport(estimates),
        ...summaryReport(estimates, coefficients, digest().residuals),
      }),
    );
  },
  sigma: ({ dispersion }) => Math.sqrt(dispersion),
  dispersionDf,
  inverseLink: ({ link }, values) => kernel('invertLink', [link, values]),
  meanSlopes: ({ link }, eta, slopes) => kernel('linkDerivatives', [link, eta, slopes, undefined]),
  link: ({ link }) => link,
  meanName: ({ family }) => MEAN_NAMES.get(family),
  meansDf: ({ family, dfResidual }) =>
    family === 'gaussian' || family === 'Gamma' ? dfResidual : Number.POSITIVE_INFINITY,
  hasExactIntervals: false,
  isProfiled: true,
  comparison: {
    test: 'Chisq',
    describe: describeModel,
    // Deviances under different values of θ have no common scale.
    deviance: (estimates) =>
      estimates.estimatesTheta ? -2 * glmLikelihood(estimates, estimates.nobs).value : undefined,
    format(report, models) {
      if (!models[0].estimatesTheta || report.test !== 'Chisq') return undefined;
      const thetas = models.map(({ theta }) => theta as number);
      return formatThetaComparison(report, thetas);
    },
  },
};
