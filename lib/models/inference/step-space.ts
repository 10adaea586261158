// The rows on which `step` compares its candidates. One frame of all the scope's variables serves the whole search,
// unless missing values give some models other rows.
import type { Check } from '../../checks/check.js';
import type { KeptTable } from '../../data/copies.js';
import type { TermPart } from '../../design/columns.js';
import type { ModelFrame } from '../../formula/frame.js';
import { isResponseAlone, predictorsOf } from '../../formula/layout.js';
import { type FormulaParts, joinFormula, termsOfParts, variableText, withTerms } from '../../formula/rewrite.js';
import type { Terms } from '../../formula/terms.js';
import type { Call } from '../../native/heavy.js';
import type { Steps } from '../../native/steps.js';
import type { Recipe } from '../core/recipe.js';
import type { Refit, Selection, Submodels } from '../core/refit.js';
import { optionsFor } from './update.js';

/**
 * A frame in which each variable is a term by itself, so that its contrasts can be read off for building other terms.
 */
export class Space {
  readonly #parts = new Map<string, TermPart>();
  readonly #frame: ModelFrame;
  readonly #largest: Selection;
  readonly #isSpecial: Refit['isSpecial'];
  #fitter: { refit: Refit; submodels: Submodels } | undefined;

  /** @param labels The labels of its variables, in order. */
  constructor(frame: ModelFrame, labels: readonly string[], largest: Terms, isSpecial: Refit['isSpecial']) {
    this.#isSpecial = isSpecial;
    this.#frame = frame;
    for (const [v, label] of labels.entries()) this.#parts.set(label, frame.design.columns.terms[v][0]);
    this.#largest = this.select(largest);
  }

  get rows(): number {
    return this.#frame.design.rows;
  }

  get omitted(): number {
    return this.#frame.omitted.length;
  }

  /** A formula's terms, coded as its own model matrix would have them. */
  select(formula: Terms): Selection {
    // Without an intercept, the first factor stands in for it.
    let spansConstant = formula.hasIntercept;
    const partOf = (number: number, hasMargin: boolean): TermPart => {
      const part = this.#parts.get(formula.variables[number].label) as TermPart;
      if (part.contrasts === undefined) return part;
      const hasContrasts = hasMargin && spansConstant;
      spansConstant = true;
      return hasContrasts ? part : { variable: part.variable, contrasts: 'none' };
    };
    const hasColumns = (term: readonly number[]): boolean =>
      !isResponseAlone(formula, term) &&
      !term.every((number) => this.#isSpecial?.(formula.variables[number].label)) &&
      term.every((number) => this.#parts.has(formula.variables[number].label));
    return {
      hasIntercept: formula.hasIntercept && this.#frame.design.columns.hasIntercept,
      terms: formula.terms.map((term, t) =>
        hasColumns(term) ? term.map((number, k) => partOf(number, formula.margins[t][k])) : [],
      ),
    };
  }

  submodels(check: Check, refit: Required<Pick<Refit, 'over'>> & Refit): Submodels {
    if (this.#fitter?.refit !== refit) {
      // Reading a response can overwrite it, as when counts become proportions, and the next refit reads it again.
      const given = this.#frame.response;
      const frame = { ...this.#frame, response: given && { ...given, values: given.values.clone() } };
      this.#fitter = { refit, submodels: refit.over(check, frame, this.#largest) };
    }
    return this.#fitter.submodels;
  }
}

/** Makes the space of a formula's variables. */
export class Spaces {
  #whole: Space | undefined;

  /** @param formula The model's formula, which supplies the response and any parts after `|`. */
  constructor(
    readonly call: Call<string>,
    readonly recipe: Recipe,
    readonly formula: FormulaParts,
    readonly data: KeptTable,
    readonly isSpecial: Refit['isSpecial'],
  ) {}

  termsOf(right: string): Terms {
    return termsOfParts(this.call.check, 'scope', withTerms(this.formula, right));
  }

  /** The first call must be for the whole scope, and come before the first step, since it reads the caller's data. */
  *of(terms: Terms): Steps<Space> {
    if (this.#whole?.omitted === 0) return this.#whole;
    const { call, recipe, data } = this;
    const predictors = predictorsOf(terms).map((number) => terms.variables[number]);
    const plain = predictors.filter(({ label }) => !this.isSpecial?.(label));
    // Within an interaction strata() is a factor too, and I() gives that a term of its own.
    const crossed = [...new Set(terms.terms.filter((term) => term.length > 1).flat())]
      .map((number) => terms.variables[number])
      .filter(({ label }) => this.isSpecial?.(label));
    const texts = [
      ...[...predictors, ...terms.variables.filter(({ isOffset }) => isOffset)].map(variableText),
      ...crossed.map((variable) => `I(${variableText(variable)})`),
    ];
    // A variable that is subtracted in the formula still drops the rows where it is missing.
    const isUsed = new Set(predictors);
    const subtracted = terms.variables.slice(1).filter((variable) => !variable.isOffset && !isUsed.has(variable));
    const formula = withTerms(this.formula, [texts.join(' + ') || '1', ...subtracted.map(variableText)].join(' - '));
    const options = optionsFor(call.check, recipe.options, formula);
    const frame = yield* recipe.fitter.frame({ ...call, options }, joinFormula(formula), data);
    if (this.#whole?.rows === frame.design.rows) return this.#whole;
    const space = new Space(
      frame,
      [...plain, ...crossed].map(({ label }) => label),
      terms,
      this.isSpecial,
    );
    this.#whole ??= space;
    return space;
  }
}
