import { Check } from '../../../checks/check.js';
import { refuseExtra } from '../../../checks/extra-arguments.js';
import { kernel, runSteps, type Steps } from '../../../native/steps.js';
import { formatFixedModel } from '../../../print/fixed.js';
import { printable } from '../../../print/index.js';
import type { Likelihood, ModelKind } from '../../core/kind.js';
import { byLevel } from './effect-values.js';
import {
  type FixedEstimates,
  type FixedGeneralizedEstimates,
  type FixedLinearEstimates,
  parameterCountOf,
} from './estimates.js';
import { absorbedPredictor, FIXED_PREDICT_OPTIONS, predictFixed } from './prediction.js';
import { generalizedDf, generalizedReport, instrumentTestsOf, linearReport } from './report.js';
import { GENERALIZED_CODEC, LINEAR_CODEC } from './saved.js';

function sharedMembers(estimates: FixedEstimates): object {
  const { effects, notes } = estimates;
  return {
    effectSizes: Object.fromEntries(effects.map(({ name, count }) => [name, count])),
    notes: [...notes],
    fixef() {
      refuseExtra('fixef', 0, arguments);
      const check = new Check('fixef');
      const values = runSteps(check, estimates.effectValues(check));
      return Object.fromEntries(effects.map(({ name }, k) => [name, byLevel(values[k])]));
    },
  };
}

const SHARED = {
  absorbedPredictor: (check: Check, estimates: FixedEstimates, data: unknown, isAsync: boolean): Steps<Float64Array> =>
    absorbedPredictor(check, estimates, data, { isAsync, unseen: 'missing' }),
  hasWaldTerms: true,
  sigma: ({ sigma }: FixedEstimates): number => sigma,
  assign: ({ schema }: FixedEstimates): readonly number[] => schema.assign,
  likelihood: (estimates: FixedEstimates): Likelihood => ({
    value: estimates.logLikelihood,
    parameters: parameterCountOf(estimates),
    observations: estimates.nobs,
  }),
};

export const FEOLS: ModelKind<FixedLinearEstimates> = {
  ...SHARED,
  name: 'feols',
  link: () => 'identity',
  codec: LINEAR_CODEC,
  members(estimates) {
    const { sigma, rSquared, adjRSquared, withinRSquared } = estimates;
    const tests = instrumentTestsOf(estimates)?.firstStage;
    const firstStageF = tests && Object.fromEntries(tests.map(({ term, statistic }) => [term, statistic]));
    return {
      ...sharedMembers(estimates),
      s: sigma,
      rSquared,
      adjRSquared,
      withinRSquared,
      ...(tests && { firstStageF }),
    };
  },
  format: (estimates) => formatFixedModel(linearReport(estimates)),
  summary(estimates) {
    const { rmse, rSquared, adjRSquared, withinRSquared } = estimates;
    const report = linearReport(estimates);
    const { coefficients, tests } = report;
    const fields = { coefficients: [...coefficients], rmse, rSquared, adjRSquared, withinRSquared };
    return printable({ ...fields, ...(tests && { instrumentTests: tests }) }, () => formatFixedModel(report));
  },
  dispersionDf: ({ dfResidual }) => dfResidual,
  predict: { options: FIXED_PREDICT_OPTIONS, run: predictFixed },
  hasExactIntervals: true,
};

const toMeans = ({ link }: FixedGeneralizedEstimates, values: Float64Array): Steps<void> =>
  kernel('invertLink', [link, values]);

export const FEGLM: ModelKind<FixedGeneralizedEstimates> = {
  ...SHARED,
  name: 'feglm',
  link: ({ link }) => link,
  codec: GENERALIZED_CODEC,
  members(estimates) {
    const { dispersion, iterations, converged } = estimates;
    return { ...sharedMembers(estimates), dispersion, iterations, converged };
  },
  format: (estimates) => formatFixedModel(generalizedReport(estimates)),
  summary(estimates) {
    const { adjPseudoRSquared, squaredCorrelation } = estimates;
    const report = generalizedReport(estimates);
    const fields = { coefficients: [...report.coefficients], adjPseudoRSquared, squaredCorrelation };
    return printable(fields, () => formatFixedModel(report));
  },
  dispersionDf: generalizedDf,
  predict: {
    options: FIXED_PREDICT_OPTIONS,
    run: (call, estimates, data, can) =>
      predictFixed(call, estimates, data, can, (values) => toMeans(estimates, values)),
  },
  hasExactIntervals: false,
};
