import type { Design } from '../../../design/design.js';
import { EigenstatError } from '../../../errors.js';
import type { GlmRows } from '../../../native/model-kernels.js';
import type { Steps } from '../../../native/steps.js';
import type { IrlsControl, IrlsResult } from '../../reweighting/irls.js';
import type { GeneralizedEstimates } from './estimates.js';

/** What it takes to fit a model again with fewer terms, or with a coefficient held. */
export interface Refittable {
  readonly estimates: GeneralizedEstimates;
  readonly design: Design;
  readonly rows: GlmRows;
  readonly control: IrlsControl;
}

/** Runs a refit, and returns undefined if that model cannot be fitted. */
export function* attempt(refit: Steps<IrlsResult>): Steps<IrlsResult | undefined> {
  try {
    return yield* refit;
  } catch (error) {
    if (error instanceof EigenstatError && error.code !== 'ERR_TOO_LARGE') return undefined;
    throw error;
  }
}
