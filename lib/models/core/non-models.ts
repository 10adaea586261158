// What users pass in place of a model, described so that a refusal says why it will not do.
import { describe } from '../../checks/describe.js';
import { FORMAT } from './saved/format.js';

const PATH = 'a path of penalised fits without standard errors';

/** The results that have a `kind` but are not one set of estimates with a covariance. */
const OTHER_RESULTS = new Map([
  ['mlm', 'models of several responses, so pass one of them, such as its models[0]'],
  ['glmnet', `a result of glmnet, which is ${PATH}`],
  ['cvGlmnet', `a result of cvGlmnet, which holds ${PATH}`],
  ['survfit', 'a result of survfit, which has curves and no coefficients. Use survdiff or coxph to compare groups'],
]);

/** Runs no getter. */
function ownField(value: unknown, name: string): unknown {
  return typeof value === 'object' && value !== null ? Object.getOwnPropertyDescriptor(value, name)?.value : undefined;
}

const isSavedJson = (value: unknown): boolean => ownField(value, 'format') === FORMAT;

/** The `kind` of a result that is not a single model, or undefined for any other value. */
export function otherResultKind(value: unknown): string | undefined {
  const kind = ownField(value, 'kind');
  return typeof kind === 'string' && OTHER_RESULTS.has(kind) && !isSavedJson(value) ? kind : undefined;
}

/** For a message about what came in place of a model. */
export function describeNonModel(value: unknown): string {
  if (isSavedJson(value)) return "a saved model's JSON, so open it with modelFromJSON first";
  return OTHER_RESULTS.get(otherResultKind(value) ?? '') ?? describe(value);
}
