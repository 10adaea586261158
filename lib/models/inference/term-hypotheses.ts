// Which pair of models each row of a table of terms compares, and what fitting those pairs gives.

import type { Check } from '../../checks/check.js';
import type { Schema } from '../../formula/schema.js';
import type { Steps } from '../../native/steps.js';
import type { Refit, Selection, Submodel } from '../core/refit.js';
import { listSome } from '../core/wording.js';

/** The hypothesis that a term adds nothing to the model without `absent`. Terms are numbered as in `Schema.assign`. */
export interface Hypothesis {
  readonly label: string;
  readonly term: number;
  readonly absent: readonly number[];
}

/** Whether `larger` has all of the term's variables, and more. */
export function isMarginal<Variable>(term: readonly Variable[], larger: readonly Variable[]): boolean {
  return term.length > 0 && term.length < larger.length && term.every((variable) => larger.includes(variable));
}

/** For each term, the numbers of those that contain it. */
export function relativesOf({ terms }: Schema): number[][] {
  const variables = terms.map((term) => term.map(({ variable }) => variable));
  const products = [...variables.keys()].filter((t) => variables[t].length > 1);
  return variables.map((term) => products.filter((t) => isMarginal(term, variables[t])).map((t) => t + 1));
}

/** Type 1 tests a term after those before it, type 2 after all that do not contain it, and type 3 after all others. */
export function hypothesesOf(schema: Schema, type: 1 | 2 | 3): Hypothesis[] {
  const numbers = schema.termLabels.map((_, t) => t + 1);
  const relatives = type === 2 ? relativesOf(schema) : [];
  return schema.termLabels.map((label, t) => ({
    label,
    term: t + 1,
    absent: type === 1 ? numbers.slice(t + 1) : (relatives[t] ?? []),
  }));
}

/** As in R, the other terms keep their coding. */
export function selectionWithout({ hasIntercept, terms }: Selection, absent: readonly number[]): Selection {
  const isAbsent = new Set(absent);
  return { hasIntercept: hasIntercept && !isAbsent.has(0), terms: terms.filter((_, t) => !isAbsent.has(t + 1)) };
}

export interface FittedPair {
  readonly smaller: Submodel;
  readonly larger: Submodel;
}

/**
 * Fits both models of each hypothesis, and none twice.
 * @param areNear Whether they lack only a few of the model's terms.
 */
export function* fitPairs(
  check: Check,
  schema: Schema,
  refit: Refit,
  hypotheses: readonly Hypothesis[],
  areNear: boolean,
): Steps<FittedPair[]> {
  const selections: Selection[] = [];
  const positions = new Map<string, number>();
  const positionOf = (absent: readonly number[]): number => {
    if (absent.length === 0) return -1;
    const key = absent.toSorted((a, b) => a - b).join();
    if (!positions.has(key)) positions.set(key, selections.push(selectionWithout(schema, absent)) - 1);
    return positions.get(key) as number;
  };
  const pairs = hypotheses.map(({ term, absent }) => [positionOf([term, ...absent]), positionOf(absent)]);
  const fits = yield* refit.submodels(check)(selections, areNear ? schema : undefined);
  return pairs.map(([smaller, larger]) => ({ smaller: fits[smaller], larger: fits[larger] ?? refit.own }));
}

export function convergenceWarnings(hypotheses: readonly Hypothesis[], pairs: readonly FittedPair[]): string[] {
  const unsettled = hypotheses.filter((_, k) => {
    const { smaller, larger } = pairs[k];
    return smaller.hasNotConverged || larger.hasNotConverged || larger.deviance > smaller.deviance * (1 + 1e-6) + 1e-6;
  });
  if (unsettled.length === 0) return [];
  return [`a refit did not converge, so these tests are unreliable: ${listSome(unsettled.map(({ label }) => label))}`];
}
