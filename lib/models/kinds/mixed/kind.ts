import { Check } from '../../../checks/check.js';
import { refusingExtra } from '../../../checks/extra-arguments.js';
import { inputUses } from '../../../formula/grid/input-uses.js';
import { kernel, runSteps, type Steps } from '../../../native/steps.js';
import { formatMixedModel } from '../../../print/mixed.js';
import type { ModelKind } from '../../core/kind.js';
import type { Family } from '../../reweighting/families.js';
import { groupCoefficients, randomEffects, varianceComponents } from './effects.js';
import { factorsOf, isSingularTerm, type MixedEstimates, mixedLikelihood, type OnDemand } from './estimates.js';
import { plotEffects } from './plot.js';
import { MIXED_PREDICT_OPTIONS, predictMixed, predictorWith } from './prediction.js';
import { mixedReport, mixedSummary } from './report.js';
import { dfOfJointTest, dfOfRows } from './satterthwaite.js';
import { GENERALIZED_CODEC, LINEAR_CODEC } from './saved.js';
import { termTestsMethod } from './term-tests.js';

function sharedMembers(estimates: MixedEstimates): object {
  const { sigma, terms, converged, iterations } = estimates;
  const method = <Result>(
    name: string,
    steps: (check: Check, estimates: MixedEstimates) => Steps<Result>,
  ): (() => Result) =>
    refusingExtra(name, () => {
      const check = new Check(name);
      return runSteps(check, steps(check, estimates));
    });
  return {
    s: sigma,
    isSingular: terms.some(isSingularTerm),
    groupSizes: Object.fromEntries(factorsOf(terms).map(({ name, count }) => [name, count])),
    converged,
    iterations,
    varCorr: refusingExtra('varCorr', () => varianceComponents(estimates)),
    ranef: method('ranef', randomEffects),
    coefByGroup: method('coefByGroup', groupCoefficients),
    plot: refusingExtra('plot', (options: unknown) => plotEffects(estimates, options)),
  };
}

/** Worded as the kinds lm and glm describe themselves, since `anova` compares the descriptions. */
function describeAs(linear: 'lm' | 'lmer', family: Family | undefined): string {
  return family ? `a ${family.family} g${linear} with the ${family.link} link` : `an ${linear}`;
}

const SHARED = {
  format: (estimates) => formatMixedModel(mixedReport(estimates)),
  summary: mixedSummary,
  sigma: ({ sigma }) => sigma,
  likelihood: mixedLikelihood,
  predict: { options: MIXED_PREDICT_OPTIONS, run: predictMixed },
  comparison: { test: 'Chisq', describe: ({ family }) => describeAs('lmer', family) },
  randomEffects: {
    inputs: ({ terms }) => terms.flatMap(({ schema }) => schema.inputs),
    describeWithout: ({ family }) => describeAs('lm', family),
    predictor: (check, estimates, data, isAsync) =>
      predictorWith(check, estimates, estimates.terms, data, { isAsync, unseen: 'missing' }),
    slopes: (check, { terms }) =>
      terms
        .flatMap(({ schema }) => [...inputUses(check, schema).values()])
        .flatMap(({ name, variables }) => (variables.length > 0 ? name : [])),
  },
  hasExactIntervals: false,
  isProfiled: true,
} satisfies Partial<ModelKind<MixedEstimates>>;

export const LMER: ModelKind<MixedEstimates> = {
  ...SHARED,
  name: 'lmer',
  codec: LINEAR_CODEC,
  members: (estimates) => ({ ...sharedMembers(estimates), reml: estimates.reml, anova: termTestsMethod(estimates) }),
  link: () => 'identity',
  dispersionDf: ({ dfResidual }) => dfResidual,
  satterthwaite: {
    ofCoefficients: (check, { coefficientDf }) => (coefficientDf as OnDemand<Float64Array>)(check),
    ofRows: dfOfRows,
    ofJointTest: dfOfJointTest,
  },
};

const familyOf = ({ family }: MixedEstimates): Family => family as Family;

export const GLMER: ModelKind<MixedEstimates> = {
  ...SHARED,
  name: 'glmer',
  codec: GENERALIZED_CODEC,
  members: sharedMembers,
  link: (estimates) => familyOf(estimates).link,
  inverseLink: (estimates, values) => kernel('invertLink', [familyOf(estimates).link, values]),
  meanName: (estimates) => (familyOf(estimates).family === 'binomial' ? 'prob' : 'rate'),
  dispersionDf: () => Number.POSITIVE_INFINITY,
};
