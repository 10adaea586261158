import type { JsonField } from '../../../checks/json-field.js';
import type { PathEstimates } from './estimates.js';
import { RegularizationPath } from './path.js';
import { readPath, readValidation } from './saved.js';
import { ValidatedPath } from './validated-path.js';

export const PATH_KINDS: readonly unknown[] = ['glmnet', 'cvGlmnet'];

/** A saved path or cross-validation, with what is behind it. */
export interface OpenedPath {
  readonly model: RegularizationPath | ValidatedPath;
  readonly estimates: PathEstimates;
}

export function openPath(json: JsonField): OpenedPath {
  const isValidated = json.get('kind').value === 'cvGlmnet';
  const estimates = readPath(isValidated ? json.get('path') : json);
  if (!isValidated) return { model: new RegularizationPath(estimates), estimates };
  return { model: new ValidatedPath(estimates, readValidation(json, estimates)), estimates };
}
