// Fits a generalised linear mixed model. native/core/mixed/laplace.h describes the deviance that it minimises.
import type { Check } from '../../../checks/check.js';
import { excerpt } from '../../../formula/syntax/source.js';
import { allocate } from '../../../matrix/storage.js';
import { kernel, part, type Steps } from '../../../native/steps.js';
import { requireFewParameters } from '../../newton/likelihood.js';
import { glmRowsOf } from '../../reweighting/families.js';
import { convergenceWarnings } from '../../reweighting/warnings.js';
import { generalizedArrays, searchGeneralized } from './generalized-search.js';
import { generalizedStart, summarise } from './generalized-start.js';
import type { GeneralizedFit, GeneralizedProblem } from './generalized-types.js';
import { byTerm, conditionalVariances } from './structure.js';

const SEVERAL_MAXIMA =
  "Laplace's approximation to the likelihood has several maxima; these estimates are at the highest that was found, and another may fit almost as well";

/** As lme4. The estimates would be infinite, or else the variances 0. */
function requireVariation(check: Check, { response: { y, weights } }: GeneralizedProblem): void {
  const counts = (i: number): boolean => weights === undefined || weights[i] > 0;
  const first = y.find((_, i) => counts(i));
  if (y.some((value, i) => value !== first && counts(i))) return;
  throw check.error('ERR_DATA', `expected a response that varies; it is constant, at ${first}`);
}

function outOfRange(check: Check, { family: { family, link } }: GeneralizedProblem): Error {
  const wanted = `effects whose means the ${family} family allows under the ${link} link`;
  return check.error('ERR_NO_CONVERGENCE', `expected ${wanted}; found none, so choose another link`);
}

function groupWarnings({ terms }: GeneralizedProblem, separated: Int32Array): string[] {
  const names = new Set(terms.filter((_, t) => separated[t] === 1).map(({ name }) => excerpt(name)));
  return [...names].map(
    (name) =>
      `each level of ${name} has only failures or only successes, so the data do not bound its variance, and the estimates reflect Laplace's approximation`,
  );
}

export function* fitGeneralized(check: Check, problem: GeneralizedProblem): Steps<GeneralizedFit> {
  const { design, family, response, terms } = problem;
  requireFewParameters(check, design.cols);
  requireVariation(check, problem);
  const rows = glmRowsOf(family, response, problem.offset);
  const totals = yield* part(0, 0, kernel('totalGlmRows', rows));
  const start = yield* part(0, 0.1, generalizedStart(check, design, rows, totals));
  if (start === undefined) throw outOfRange(check, problem);

  const { basis, separatedRows } = start;
  const best = yield* part(0.1, 0.98, searchGeneralized(check, problem, start));
  const { isFeasible, converged, iterations, penalty, residualDeviance } = best;
  const { theta, coefficients, root, modes, fitted, separated } = best;
  if (!isFeasible) throw outOfRange(check, problem);

  const sums = yield* part(0.98, 1, summarise(rows, totals, { before: fitted, eta: fitted }, residualDeviance));
  const ending = { converged, iterations, atBoundary: false, shortenedSteps: 0 };
  return {
    theta,
    coefficients,
    rank: basis.cols,
    root,
    sigma: 1,
    deviance: penalty - 2 * sums.logLikelihood,
    residualDeviance,
    nobs: totals.observations,
    modes: byTerm(terms, modes),
    fitted,
    converged,
    iterations,
    warnings: [
      ...convergenceWarnings(family, ending, { ...sums, separatedRows }),
      ...groupWarnings(problem, separated),
      ...(best.hasRival ? [SEVERAL_MAXIMA] : []),
    ],
    *deviancesAt(thetas) {
      const deviances = allocate(check, thetas.cols, 1);
      const arrays = yield* generalizedArrays(check, problem, start, coefficients);
      yield* kernel('generalizedDeviancesAt', [...arrays, thetas, deviances]);
      return { deviances };
    },
    *conditionalVariances() {
      const weights = allocate(check, fitted.length, 1);
      yield* kernel('glmRowValues', [...rows, fitted, 'weight', weights]);
      return yield* conditionalVariances(check, terms, weights, theta, 1);
    },
  };
}
