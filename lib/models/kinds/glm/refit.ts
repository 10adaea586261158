import type { Design } from '../../../design/design.js';
import type { GlmRows } from '../../../native/model-kernels.js';
import type { IrlsControl } from '../../reweighting/irls.js';
import type { GeneralizedEstimates } from './estimates.js';

/** What it takes to fit a model again with fewer terms, or with a coefficient held. */
export interface Refittable {
  readonly estimates: GeneralizedEstimates;
  readonly design: Design;
  readonly rows: GlmRows;
  readonly control: IrlsControl;
}
