import type { Check, Unchecked } from '../../checks/check.js';
import type { Data } from '../../data/table.js';
import { contrastKeys } from '../../formula/contrasts.js';
import {
  type FormulaParts,
  joinFormula,
  replaceDots,
  simplify,
  splitFormula,
  substitute,
  variablesOfParts,
  withTerms,
} from '../../formula/rewrite.js';
import type { Schema } from '../../formula/schema.js';
import { quoteName } from '../../formula/syntax/deparse.js';
import { parseExpression } from '../../formula/syntax/parse.js';
import { FormulaText } from '../../formula/syntax/source.js';
import { bareNames } from '../../formula/syntax/tree.js';
import type { Call } from '../../native/heavy.js';
import { type BothForms, heavySteps } from '../../native/heavy.js';
import type { AsyncOptions } from '../../native/job.js';
import type { Steps } from '../../native/steps.js';
import { MODEL_MATRIX, MODEL_OPTIONS } from '../core/define-model.js';
import { partsOf } from '../core/estimated-model.js';
import type { AnyModel, ModelOptions } from '../core/model.js';
import { otherResultKind } from '../core/non-models.js';
import { fitAndRemember, type Recipe, recipeOf, requireRecipe } from '../core/recipe.js';

/**
 * The options of `update`: any option of the function that fitted the model, such as `family`. `null` removes an
 * option.
 */
export type UpdateOptions = { [Name in keyof ModelOptions]?: ModelOptions[Name] | null } & { [name: string]: unknown };

/** These options belong to a family, so they are dropped when the family changes. */
const FAMILY_SETTINGS = ['link', 'variance', 'theta'];

/** The model's formula with the columns that its dot stood for at the fit. */
export function withoutDot(check: Check, formula: string, { variables }: Schema): FormulaParts {
  const nodes = variables.map(({ expression }) => parseExpression(new FormulaText(check, 'formula', expression)));
  const parts = splitFormula(new FormulaText(check, 'formula', formula));
  return withTerms(parts, replaceDots(check, parts.right[0], bareNames(nodes).map(quoteName).join(' + ') || 'NULL'));
}

/** The formula for a table's heading, in which R replaces `.` by its terms. */
export function spelledOut(check: Check, schema: Schema): string {
  const hasDot = /[ (:]\.($|[ ):^])/.test(schema.formula);
  return hasDot ? joinFormula(simplify(check, withoutDot(check, schema.formula, schema))) : schema.formula;
}

/** The options as they apply to a formula: without inherited contrasts for the variables that it lacks. */
export function optionsFor(check: Check, options: Unchecked<string>, formula: FormulaParts): Unchecked<string> {
  if (options.contrasts === undefined) return options;
  const keys = new Set(variablesOfParts(check, 'formula', formula).flatMap(contrastKeys));
  const contrasts = Object.entries(options.contrasts as object).filter(([key]) => keys.has(key));
  return { ...options, contrasts: Object.fromEntries(contrasts) };
}

/** Fits `formula` as the recipe's model was fitted, but for the options that `call` has. */
export function fitAgain(call: Call<string>, recipe: Recipe, formula: FormulaParts, data: unknown): Steps<object> {
  const { check, options: changes } = call;
  const { fitter } = recipe;
  const kept: Record<string, unknown> = { ...recipe.options };
  // The old starting values do not fit the new columns.
  if (!fitter.isArithmetic) kept.start = undefined;
  if (changes.family !== undefined) for (const name of FAMILY_SETTINGS) kept[name] = undefined;
  for (const name of fitter.options) if (changes[name] !== undefined) kept[name] = changes[name] ?? undefined;
  const options = changes.contrasts === undefined ? optionsFor(check, kept, formula) : kept;
  return fitAndRemember(fitter, { ...call, options }, joinFormula(formula), data, kept);
}

/** R leaves an offset in, even after a minus. */
function keptOffsetWarnings(check: Check, change: FormulaParts): string[] {
  const text = change.right[0];
  if (!/-\s*offset\s*\(/.test(text)) return [];
  return [`${check.name} cannot subtract an offset, so the model still has it; write the new right side without a dot`];
}

/** The models that an `mlm` holds, or else the one model. */
function modelsIn(result: unknown): unknown[] {
  return [...(recipeOf(result)?.fitter.modelsOf?.(result).keys() ?? [result])];
}

function* updated(call: Call<string>, model: unknown, change: unknown, data: unknown): Steps<object> {
  const { check } = call;
  const otherKind = recipeOf(model) ? undefined : otherResultKind(model);
  if (otherKind !== undefined)
    throw check.error(
      'ERR_TYPE',
      `expected a model that has kept its options; this result of ${otherKind} has not, so call ${otherKind} with the new formula`,
    );
  const { schema } = partsOf(check, modelsIn(model)[0]).estimates;
  const recipe = requireRecipe(check, model);
  if (typeof change !== 'string') throw check.mismatch('ERR_TYPE', 'change', "a formula such as '. ~ . - x'", change);
  const changed = splitFormula(new FormulaText(check, 'change', change));
  if (recipe.fitter.isArithmetic) {
    const old = splitFormula(new FormulaText(check, 'formula', recipe.formula));
    return yield* fitAgain(call, recipe, substitute(check, old, changed), data);
  }
  const plain = (parts: FormulaParts, absent: string): FormulaParts =>
    recipe.fitter.inPlainTerms?.(check, parts, absent) ?? parts;
  const old = plain(withoutDot(check, recipe.formula, schema), '0');
  const formula = simplify(check, substitute(check, old, plain(changed, '.')));
  const isSame = formula.right[0] === simplify(check, old).right[0];
  const options = {
    ...call.options,
    start: call.options.start === undefined && isSame ? recipe.options.start : call.options.start,
  };
  const result = yield* fitAgain({ ...call, options }, recipe, formula, data);
  for (const one of modelsIn(result))
    (one as { warnings: string[] }).warnings.push(...keptOffsetWarnings(check, changed));
  return result;
}

/** Builds the sync and async forms for this model, since the options that they accept depend on its kind. */
function formsFor(model: unknown): BothForms<object> {
  const options = recipeOf(model)?.fitter.options ?? MODEL_OPTIONS;
  return heavySteps({ name: 'update', operands: ['model', 'change', 'data'], subject: MODEL_MATRIX, options }, updated);
}

const forms = Object.assign((...args: unknown[]) => formsFor(args[0])(...args), {
  async: (...args: unknown[]) => formsFor(args[0]).async(...args),
});

/** The two forms of `update`. */
export interface Update {
  <Model extends AnyModel | { readonly models: readonly AnyModel[] }>(
    model: Model,
    change: string,
    data: Data,
    options?: UpdateOptions | undefined,
  ): Model;
  /** Takes `signal` and `onProgress` besides the options of the sync form. */
  async<Model extends AnyModel | { readonly models: readonly AnyModel[] }>(
    model: Model,
    change: string,
    data: Data,
    options?: (UpdateOptions & AsyncOptions) | undefined,
  ): Promise<Model>;
}

/**
 * Fits a model again with a changed formula, as R's `update`. In `change` a dot stands for the same side of the old
 * formula, as in '. ~ . - x' or 'log(.) ~ .'. The model's options are kept, including those given as arrays, unless
 * `options` replaces them.
 * @example
 * const data = { y: [1, 3, 2, 6, 7], x: [1, 2, 3, 4, 5], z: [1, 0, 0, 1, 0] };
 * update(lm('y ~ x', data), '. ~ . + z', data).names; // ['(Intercept)', 'x', 'z']
 */
export const update: Update = Object.defineProperty(forms, 'name', { value: 'update' }) as Update;
