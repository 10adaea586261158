import { Check, type Unchecked } from '../../checks/check.js';
import { buildFrame, type FrameSpec, type ModelFrame } from '../../formula/frame.js';
import { type BothForms, heavySteps } from '../../native/heavy.js';
import { part, type Steps } from '../../native/steps.js';
import { readChoice, waysOf } from './covariance/choice.js';
import { adoptCovariance, partsOf } from './estimated-model.js';
import { type FrameFacts, MODEL_MATRIX } from './estimates.js';
import { type Fitter, fitAndRemember } from './recipe.js';

export const MODEL_OPTIONS = [
  'contrasts',
  'missing',
  'numeric',
  'subset',
  'timeZone',
  'weights',
  'offset',
  'vcov',
] as const;
export type ModelOption = (typeof MODEL_OPTIONS)[number];

export { MODEL_MATRIX };

/** The share of a fit's progress that its frame takes. */
const FRAME_SHARE = 0.15;
/** The share of a fit's progress that a covariance other than the classical one takes. */
const COVARIANCE_SHARE = 0.2;

/** A public function that fits a kind of model. */
export interface ModelDefinition<Option extends string, Settings, Model> {
  readonly name: string;
  /** The options that it takes in addition to MODEL_OPTIONS. */
  readonly options: readonly Option[];
  /** Checks those options before any row is read, and copies what it keeps of them. */
  settings(check: Check, options: Unchecked<Option | ModelOption>, first: unknown): Settings;
  /** Replaces `buildFrame`, for a kind with other operands or its own formula syntax. */
  readonly frame?: typeof buildFrame;
  /** Whether its formulas are arithmetic, which `update` must not simplify as terms. */
  readonly isArithmetic?: boolean;
  readonly inPlainTerms?: Fitter['inPlainTerms'];
  fit(check: Check, frame: ModelFrame, settings: Settings, isAsync: boolean): Steps<Model>;
  /** Whether `fit` applies the option `vcov` itself, as a kind must whose default depends on the data. */
  readonly appliesCovariance?: boolean;
  /** For a result that holds several models, as that of `mlm` does: lists them. */
  modelsOf?(result: Model): readonly unknown[];
}

function withFormulas(models: readonly unknown[]): Map<object, string> {
  const check = new Check('update');
  return new Map(models.map((model) => [model as object, partsOf(check, model).estimates.schema.formula]));
}

/** Makes the sync and the async form of a fitter, which take a formula, data and options. */
export function defineModel<Option extends string, Settings, Model>(
  definition: ModelDefinition<Option, Settings, Model>,
): BothForms<Model> {
  const { name, frame: frameOf = buildFrame, modelsOf } = definition;
  const options = [...MODEL_OPTIONS, ...definition.options];
  const fitter: Fitter = {
    options,
    isArithmetic: definition.isArithmetic ?? false,
    inPlainTerms: definition.inPlainTerms,
    modelsOf: modelsOf && ((result) => withFormulas(modelsOf(result as Model))),
    frame({ check, options, isAsync }, formula, data) {
      const clusters = waysOf(readChoice(check, 'vcov', options.vcov));
      const spec: FrameSpec = { response: 'required', isAsync, clusters };
      return frameOf(check, formula, data, options, spec);
    },
    *fit(call, formula, data) {
      const { check, options, isAsync } = call;
      const settings = definition.settings(check, options as Unchecked<Option | ModelOption>, formula);
      const choice = readChoice(check, 'vcov', options.vcov);
      const frame = yield* part(0, FRAME_SHARE, fitter.frame(call, formula, data));
      const fitting = definition.fit(check, frame, settings, isAsync);
      if (typeof choice !== 'object' || definition.appliesCovariance) return yield* part(FRAME_SHARE, 1, fitting);
      const result = yield* part(FRAME_SHARE, 1 - COVARIANCE_SHARE, fitting);
      for (const model of modelsOf?.(result) ?? [result])
        yield* part(1 - COVARIANCE_SHARE, 1, adoptCovariance(check, model, choice));
      return result;
    },
  };
  return heavySteps(
    { name, operands: ['formula', 'data'], subject: MODEL_MATRIX, options },
    (call, formula, data) => fitAndRemember(fitter, call, formula, data) as Steps<Model>,
  );
}

export function factsOf({ schema, omitted, warnings }: ModelFrame): FrameFacts {
  return { schema, omitted: omitted.length, warnings };
}

/** The options as R prints them in a call. An option given as an array is shown by its name. */
export function describeOptions(options: Unchecked<ModelOption>): string {
  let text = '';
  for (const option of ['subset', 'weights', 'offset'] as const) {
    const value = options[option];
    if (value !== undefined) text += `, ${option} = ${typeof value === 'string' ? value : option}`;
  }
  return text;
}
