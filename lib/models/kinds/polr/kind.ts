import type { OrdinalLink } from '../../../native/likelihood-kernels.js';
import { formatOrdinalModel, formatOrdinalSummary } from '../../../print/categorical.js';
import { formatClassifierComparison } from '../../../print/likelihood-ratios.js';
import { readClassFields, writeClasses } from '../../classes/estimates.js';
import { classKind } from '../../classes/kind.js';
import { classPrediction } from '../../classes/prediction.js';
import type { ModelKind } from '../../core/kind.js';
import { cumulativeLinks, type OrdinalEstimates, probabilities, thresholdsOf } from './prediction.js';

export const ORDINAL_LINKS: readonly OrdinalLink[] = ['logit', 'probit', 'cloglog'];

function residualDf({ totalWeight, rank }: OrdinalEstimates): number {
  return totalWeight - rank;
}

export const POLR: ModelKind<OrdinalEstimates> = {
  name: 'polr',
  ...classKind(formatOrdinalSummary, residualDf),
  isProfiled: true,
  codec: {
    write: (estimates) => ({ link: estimates.link, ...writeClasses(estimates) }),
    read(json, shared) {
      const slopes = shared.schema.names.length - Number(shared.schema.hasIntercept);
      const fields = readClassFields(json, shared, (classes) => slopes + classes - 1);
      const estimates = { ...fields, link: json.get('link').choice(ORDINAL_LINKS) };
      if (thresholdsOf(estimates).every((value, k, all) => Number.isFinite(value) && !(value < all[k - 1])))
        return estimates;
      throw json.get('coefficients').mismatch('slopes, and then thresholds that ascend');
    },
  },
  format: formatOrdinalModel,
  predict: classPrediction(cumulativeLinks, probabilities),
  assign: ({ classes, schema }) => [
    ...schema.assign.slice(Number(schema.hasIntercept)),
    ...classes.slice(1).map(() => -1),
  ],
  comparison: {
    test: 'Chisq',
    describe: ({ link }) => `an ordinal model with the ${link} link`,
    residualDf,
    format: (report) => formatClassifierComparison('ordinal regression models', report),
  },
};
