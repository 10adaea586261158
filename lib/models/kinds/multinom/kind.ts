import { formatMultinomialModel, formatMultinomialSummary } from '../../../print/categorical.js';
import { formatClassifierComparison } from '../../../print/likelihood-ratios.js';
import { type ClassEstimates, readClassFields, writeClasses } from '../../classes/estimates.js';
import { classKind } from '../../classes/kind.js';
import { classPrediction } from '../../classes/prediction.js';
import type { ModelKind } from '../../core/kind.js';
import { linearPredictors, probabilities } from './prediction.js';

/** As in nnet, a row counts once for each class but the first. */
function residualDf({ nobs, classes, rank }: ClassEstimates): number {
  return nobs * (classes.length - 1) - rank;
}

export const MULTINOM: ModelKind<ClassEstimates> = {
  name: 'multinom',
  ...classKind((report) => formatMultinomialSummary(report, report.schema.names), residualDf),
  isProfiled: false,
  codec: {
    write: writeClasses,
    read: (json, shared) => readClassFields(json, shared, (classes) => (classes - 1) * shared.schema.names.length),
  },
  format: (estimates) => formatMultinomialModel(estimates, estimates.schema.names),
  predict: classPrediction(linearPredictors, probabilities),
  assign: ({ classes, schema }) => classes.slice(1).flatMap(() => schema.assign),
  comparison: {
    test: 'Chisq',
    describe: () => 'a multinomial model',
    residualDf,
    format: (report) => formatClassifierComparison('Multinomial Models', report),
  },
};
