import type { AnyModel, PredictionOptions } from './core/model.js';
import type { GeneralizedLinearModel } from './kinds/glm/model.js';
import type { LinearModel } from './kinds/lm/model.js';

/** What every kind of model has: another name for `AnyModel`. */
export type Estimates = AnyModel;

/** What `lm` or `glm` gives. Its `kind` tells which. */
export type Regression = LinearModel | GeneralizedLinearModel;

/** Another name for `PredictionOptions`. */
export type PredictOptions = PredictionOptions;
