import { Check } from '../checks/check.js';
import { refuseExtra } from '../checks/extra-arguments.js';
import { EstimatedModel, type ModelParts } from './core/estimated-model.js';
import type { WithCovariance } from './core/model.js';
import { FORMAT, VERSION } from './core/saved/format.js';
import { openSaved } from './core/saved/open.js';
import { readModel } from './core/saved/read.js';
import type { SavedClassifier } from './inference/classifier.js';
import { Regression } from './inference/regression.js';
import { CoxRegression } from './kinds/cox/fitted-model.js';
import { COXPH } from './kinds/cox/kind.js';
import type { SavedCoxModel } from './kinds/cox/model.js';
import { Curves } from './kinds/curves/curves.js';
import type { SurvivalCurves } from './kinds/curves/model.js';
import { readCurves } from './kinds/curves/saved.js';
import { FEGLM, FEOLS } from './kinds/fixed/kind.js';
import type { SavedFixedGeneralizedModel, SavedFixedLinearModel } from './kinds/fixed/model.js';
import { GLM } from './kinds/glm/kind.js';
import type { SavedGeneralizedModel } from './kinds/glm/model.js';
import type { CrossValidation, Path } from './kinds/glmnet/model.js';
import { type OpenedPath, openPath, PATH_KINDS } from './kinds/glmnet/open.js';
import { LM } from './kinds/lm/kind.js';
import type { LinearSummary, SavedLinearModel, SavedMultivariateModel } from './kinds/lm/model.js';
import { readSeveralModels, SeveralModels } from './kinds/lm/several-models.js';
import { GLMER, LMER } from './kinds/mixed/kind.js';
import type { MixedSummary, SavedGeneralizedMixedModel, SavedLinearMixedModel } from './kinds/mixed/model.js';
import { MULTINOM } from './kinds/multinom/kind.js';
import { NLS } from './kinds/nls/kind.js';
import type { SavedNonlinearModel } from './kinds/nls/model.js';
import { POLR } from './kinds/polr/kind.js';

/**
 * A model without its rows. Test its `kind` to reach what only that kind has. The types let you call a linear model's
 * `summary` and `predict` without that test. But a glm's summary has only `coefficients`, and the predictions of
 * 'multinom', 'polr' and 'mlm' are a Matrix, so test for those kinds. 'glmnet' and 'cvGlmnet' have only the members of
 * `Path` and `CrossValidation`, and 'survfit' those of `SurvivalCurves`.
 */
export type SavedModel =
  | SavedLinearModel
  | (Pick<SavedLinearModel, 'summary'> & SavedGeneralizedModel)
  | (Pick<SavedLinearModel, 'summary' | 'predictInterval' | 'predict'> & SavedFixedLinearModel)
  | (Pick<SavedLinearModel, 'summary' | 'predictInterval' | 'predict'> & SavedFixedGeneralizedModel)
  | (Pick<SavedLinearModel, 'summary' | 'predictInterval'> & SavedClassifier & Pick<SavedLinearModel, 'predict'>)
  | (Pick<SavedLinearModel, 'summary' | 'predictInterval'> & SavedNonlinearModel)
  | (Pick<SavedLinearModel, 'predictInterval' | 'predict'> & {
      summary(options?: WithCovariance): MixedSummary & LinearSummary;
    } & SavedLinearMixedModel)
  | (Pick<SavedLinearModel, 'predictInterval' | 'predict'> & {
      summary(options?: WithCovariance): MixedSummary & LinearSummary;
    } & SavedGeneralizedMixedModel)
  | (Pick<SavedLinearModel, 'summary' | 'predictInterval' | 'predict'> & SavedCoxModel)
  | (Omit<SavedLinearModel, 'kind'> & SurvivalCurves)
  | (Path & Omit<SavedLinearModel, 'kind'>)
  | (CrossValidation & Omit<SavedLinearModel, 'kind'>)
  | (Pick<SavedLinearModel, 'summary'> & SavedMultivariateModel & Omit<SavedLinearModel, 'kind'>);

/** The kinds that can be opened. */
const KINDS = [LM, GLM, FEOLS, FEGLM, LMER, GLMER, COXPH, MULTINOM, POLR, NLS];

function readParts(check: Check, json: unknown, kinds: Parameters<typeof readModel>[2]): ModelParts {
  const parts = readModel(check, json, kinds);
  const { names, schema } = parts.estimates;
  if (parts.kind.predict !== undefined || names.length === schema.names.length) return parts;
  const wanted = `json.names to have ${schema.names.length} names, one for each column of the model matrix`;
  throw check.error('ERR_FILE_FORMAT', `expected ${wanted}; got ${names.length}`);
}

/** What is behind a saved model, or the models of several responses, for the command. */
export function openModel(check: Check, json: unknown): ModelParts | SeveralModels | OpenedPath | Curves {
  const saved = openSaved(check, json, 'a saved model', FORMAT, VERSION);
  if (PATH_KINDS.includes(saved.get('kind').value)) return openPath(saved);
  if (saved.get('kind').value === 'survfit') return new Curves(readCurves(saved));
  if (saved.get('kind').value !== 'mlm') return readParts(check, saved.value, KINDS);
  return readSeveralModels(saved, (field) => {
    const parts = readParts(check, field.value, [LM]);
    return { model: new Regression(parts), estimates: parts.estimates };
  });
}

/**
 * Opens what a model's `toJSON` gave, or that as JSON text, in this or any later release.
 * @throws `ERR_FILE_FORMAT`, naming the field at fault.
 * @example
 * const saved = JSON.stringify(lm('y ~ x', { x: [1, 2, 3], y: [3, 5, 7] }));
 * modelFromJSON(saved).predict([{ x: 10 }]); // about [21]
 */
export function modelFromJSON(json: unknown): SavedModel {
  refuseExtra('modelFromJSON', 1, arguments);
  const parts = openModel(new Check('modelFromJSON'), json);
  if (parts instanceof SeveralModels || parts instanceof Curves) return parts as unknown as SavedModel;
  if ('model' in parts) return parts.model as unknown as SavedModel;
  if (parts.kind.name === COXPH.name) return new CoxRegression(parts) as unknown as SavedModel;
  return (parts.kind.predict ? new EstimatedModel(parts) : new Regression(parts)) as unknown as SavedModel;
}
