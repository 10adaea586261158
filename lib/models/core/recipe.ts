// How a model was made, so that `update` and `step` can make it again with another formula.
import type { Check, Unchecked } from '../../checks/check.js';
import { copyOption } from '../../data/copies.js';
import type { ModelFrame } from '../../formula/frame.js';
import type { FormulaParts } from '../../formula/rewrite.js';
import type { Call } from '../../native/heavy.js';
import { type Steps, started } from '../../native/steps.js';

/** A public function that fits a kind of model, as steps. */
export interface Fitter {
  readonly options: readonly string[];
  /** Whether its formulas are arithmetic, which has no terms to simplify. */
  readonly isArithmetic: boolean;
  /**
   * For a kind with its own formula syntax: rewrites the formula in R's. `absent` stands in for a part that the
   * rewriting adds.
   */
  readonly inPlainTerms?: ((check: Check, formula: FormulaParts, absent: string) => FormulaParts) | undefined;
  /** For a result that holds several models: maps each to its own formula. */
  readonly modelsOf?: ((result: unknown) => ReadonlyMap<object, string>) | undefined;
  frame(call: Call<string>, formula: unknown, data: unknown): Steps<ModelFrame>;
  fit(call: Call<string>, formula: unknown, data: unknown): Steps<unknown>;
}

export interface Recipe {
  readonly fitter: Fitter;
  /** As it was written, which keeps every digit of its numbers. */
  readonly formula: string;
  /** The options, with their arrays copied. */
  readonly options: Unchecked<string>;
}

const recipes = new WeakMap<object, Recipe>();

/** @param kept The options to remember, which may hold contrasts for variables that this formula lacks. */
export function* fitAndRemember(
  fitter: Fitter,
  call: Call<string>,
  formula: unknown,
  data: unknown,
  kept: Unchecked<string> = call.options,
): Steps<object> {
  // Run the fit's first step now. It checks the options, so they can be copied before the caller changes them.
  const fitting = started(fitter.fit(call, formula, data));
  if (typeof formula !== 'string') return (yield* fitting) as object;
  const given = fitter.options.filter((name) => kept[name] !== undefined);
  const options = Object.fromEntries(given.map((name) => [name, copyOption(call.check, kept[name])]));
  const model = (yield* fitting) as object;
  const recipe = { fitter, formula, options };
  recipes.set(model, recipe);
  shareRecipe(model, recipe);
  return model;
}

/** Gives each of the models that one result holds the result's options, so that it can be refitted by itself. */
function shareRecipe(result: object, recipe: Recipe): void {
  const { modelsOf, ...whole } = recipe.fitter;
  if (modelsOf === undefined) return;
  const fitter: Fitter = {
    ...whole,
    *fit(call, formula, data) {
      const models = [...modelsOf(yield* whole.fit(call, formula, data)).keys()];
      if (models.length === 1) return models[0];
      throw call.check.error('ERR_VALUE', `expected one response for this model; got ${models.length}`);
    },
  };
  for (const [model, formula] of modelsOf(result)) recipes.set(model, { ...recipe, fitter, formula });
}

export function recipeOf(model: unknown): Recipe | undefined {
  return recipes.get(model as object);
}

export function requireRecipe(check: Check, model: unknown): Recipe {
  const recipe = recipeOf(model);
  if (recipe !== undefined) return recipe;
  throw check.error(
    'ERR_VALUE',
    'expected a model that was fitted in memory from its own formula; one that was saved, streamed or given matrices has not kept its options',
  );
}
