import type { Design } from '../../../design/design.js';
import type { Family } from '../../reweighting/families.js';
import type { FamilyResponse } from '../../reweighting/response.js';
import type { LinearFit } from './linear-types.js';
import type { NamedTerm } from './structure.js';

export interface GeneralizedProblem {
  /** It may have no columns. */
  readonly design: Design;
  /** The binomial or the Poisson family. */
  readonly family: Family;
  readonly response: FamilyResponse;
  readonly offset: Float64Array | undefined;
  /** At least one. The results follow their order, and warnings use their names. */
  readonly terms: readonly NamedTerm[];
  /** The θ of a similar model, from which to start. */
  readonly start?: Float64Array | undefined;
}

/** σ is 1, `deviance` is Laplace's approximation to −2 times the log-likelihood, and `fitted` is on the link's scale. */
export interface GeneralizedFit extends Omit<LinearFit, 'derivatives'> {
  /** The sum of the squared deviance residuals, which lme4's `deviance` gives. */
  readonly residualDeviance: number;
}
