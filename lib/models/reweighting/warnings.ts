import type { GlmSums } from '../../native/model-kernels.js';
import { iterationsWarning } from '../core/wording.js';
import { baseOf, type Family, hasKnownDispersion } from './families.js';
import type { IrlsResult } from './irls.js';

/** How an iteration ended. */
export type IrlsEnding = Pick<IrlsResult, 'converged' | 'iterations' | 'atBoundary' | 'shortenedSteps'>;

export function convergenceWarnings(
  family: Family,
  { converged, iterations, atBoundary, shortenedSteps }: IrlsEnding,
  { extremes, separatedRows }: GlmSums,
): string[] {
  const extreme = baseOf(family) === 'binomial' ? 'probabilities numerically 0 or 1' : 'rates numerically 0';
  const warnings: string[] = [];
  if (!converged) warnings.push(iterationsWarning(iterations));
  if (shortenedSteps > 0)
    warnings.push('step size truncated, to keep the means within the range of the family and link');
  if (atBoundary) warnings.push('the algorithm stopped at a boundary value');
  if (extremes > 0 && hasKnownDispersion(family)) warnings.push(`fitted ${extreme} occurred`);
  if (separatedRows > 0 && (converged || extremes > 0)) {
    warnings.push(
      'possible separation: the predictors fit some responses exactly, so some estimates may be infinite and their tests meaningless',
    );
  }
  return warnings;
}
