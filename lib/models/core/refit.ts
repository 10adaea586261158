// The capability of fitting other sets of terms to the same rows, on which anova, drop1 and step rest.
import type { Check } from '../../checks/check.js';
import { type Columns, termWidth } from '../../design/columns.js';
import { type Design, designOf } from '../../design/design.js';
import { EigenstatError } from '../../errors.js';
import type { ModelFrame } from '../../formula/frame.js';
import { part, type Steps } from '../../native/steps.js';
import type { DevianceRow } from '../../print/index.js';

/** Terms of a frame's variables, each with its coding. */
export type Selection = Pick<Columns, 'hasIntercept' | 'terms'>;

/** What is kept of the fit of one selection. */
export interface Submodel {
  /** The number of parameters that can be estimated. */
  readonly rank: number;
  readonly deviance: number;
  /** −2 log L, up to a constant that all selections on these rows share. */
  readonly minusTwoLogLik: number;
  /** Set where the fit stopped before it converged. */
  readonly hasNotConverged?: boolean;
}

/**
 * Fits each of `selections`.
 * @param near A selection from which each differs by a few terms, and whose fit may make theirs quicker.
 */
export type Submodels = (selections: readonly Selection[], near?: Selection) => Steps<Submodel[]>;

export interface Refit {
  /** The model itself. */
  readonly own: Submodel;
  /**
   * The model frame, for a model that is not a `FittedRegression`. `anova` checks with it that models share their rows.
   */
  readonly frame?: ModelFrame;
  /** Fits submodels from the model's own rows and variables. */
  submodels(check: Check): Submodels;
  /**
   * Fits submodels from another frame, with the model's settings. The frame may have other rows than the model's, and
   * its response may be overwritten, as in a fit.
   * @param largest The terms that may be asked for.
   */
  over?(check: Check, frame: ModelFrame, largest: Selection): Submodels;
  /**
   * The model's AIC, where that is not `minusTwoLogLik` plus k times the rank. Submodels' AICs are then relative to it,
   * and hold fixed something that this model estimated, such as the dispersion. So `step` refits in full each model
   * that it moves to.
   */
  aic?(k: number): number;
  /**
   * Whether `step` codes each candidate's factors from that candidate's own formula, as R does for every kind but lm and
   * glm. Otherwise the candidates are subsets of the columns of one model matrix.
   */
  readonly recodesCandidates?: boolean;
  /** The sum of the squared Pearson residuals. F tests of deviances are offered only where this is present. */
  pearson?(check: Check): Steps<number>;
  /** Whether a variable, as a term by itself, is outside the design, as strata() is. `step` leaves such terms alone. */
  isSpecial?(label: string): boolean;
  /** What a table calls the model, if not by its kind. */
  heading?(): { family: string; link: string };
  /** Where R does not print the sequential table as it does for `glm`. */
  formatSequential?(response: string, rows: readonly DevianceRow[]): string;
}

export function selectedDesign({ columns, arrays }: Design, { hasIntercept, terms }: Selection): Design {
  return designOf({ hasIntercept, variables: columns.variables, terms }, { numbers: arrays[0], codes: arrays[1] });
}

/** Runs a refit, and returns undefined if that model cannot be fitted. */
export function* attempt<Result>(refit: Steps<Result>): Steps<Result | undefined> {
  try {
    return yield* refit;
  } catch (error) {
    if (error instanceof EigenstatError && error.code !== 'ERR_TOO_LARGE') return undefined;
    throw error;
  }
}

/** `fit` for each of the items, each with an equal share of the progress. */
export function* eachInTurn<Item, Result>(items: readonly Item[], fit: (item: Item) => Steps<Result>): Steps<Result[]> {
  const results: Result[] = [];
  for (const [k, item] of items.entries())
    results.push(yield* part(k / items.length, (k + 1) / items.length, fit(item)));
  return results;
}

/** The frame with only the selected terms. Its column names are made up, since no user sees them. */
function selectedFrame(frame: ModelFrame, { hasIntercept, terms }: Selection): ModelFrame {
  const { variables } = frame.schema;
  const termLabels = terms.map((term) => term.map(({ variable }) => variables[variable].expression).join(':'));
  const owners = terms.flatMap((term, t) => new Array<number>(termWidth(variables, term)).fill(t + 1));
  const assign = hasIntercept ? [0, ...owners] : owners;
  const names = assign.map((owner, j) => (owner === 0 ? '(Intercept)' : `${termLabels[owner - 1]}${j}`));
  const schema = { ...frame.schema, hasIntercept, terms, termLabels, assign, names };
  return { ...frame, schema, design: selectedDesign(frame.design, schema) };
}

/**
 * The capability for a kind that has no quicker way than to fit each selection afresh.
 * @param fit Its deviance is −2 log L.
 */
export function byRefitting(
  frame: ModelFrame,
  fit: (check: Check, frame: ModelFrame) => Steps<Omit<Submodel, 'minusTwoLogLik'>>,
  rank: number,
  deviance: number,
): Refit {
  const over =
    (check: Check, rows: ModelFrame): Submodels =>
    (selections) =>
      eachInTurn(selections, function* (selection) {
        const { rank, deviance, hasNotConverged } = yield* fit(check, selectedFrame(rows, selection));
        return { rank, deviance, minusTwoLogLik: deviance, hasNotConverged };
      });
  return {
    own: { rank, deviance, minusTwoLogLik: deviance },
    frame,
    submodels: (check) => over(check, frame),
    over,
    recodesCandidates: true,
  };
}
