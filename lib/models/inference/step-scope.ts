// Which terms may enter or leave a model.
import type { Check } from '../../checks/check.js';
import {
  type FormulaParts,
  simplify,
  splitFormula,
  substitute,
  termsOfParts,
  termText,
} from '../../formula/rewrite.js';
import { FormulaText } from '../../formula/syntax/source.js';
import type { Terms } from '../../formula/terms.js';
import type { Refit } from '../core/refit.js';
import { isMarginal } from './term-hypotheses.js';

export interface NamedTerm {
  readonly label: string;
  /** As a formula must spell it. */
  readonly text: string;
  readonly variables: readonly string[];
  /** Identifies the term, in whatever order its variables are written. */
  readonly key: string;
}

export function namedTerms(terms: Terms): NamedTerm[] {
  return terms.terms.map((term, t) => {
    const variables = term.map((variable) => terms.variables[variable].label);
    return {
      label: terms.labels[t],
      text: termText(terms, term),
      variables,
      key: JSON.stringify(variables.toSorted()),
    };
  });
}

function notIn(terms: readonly NamedTerm[], others: readonly NamedTerm[]): NamedTerm[] {
  const keys = new Set(others.map(({ key }) => key));
  return terms.filter(({ key }) => !keys.has(key));
}

export interface Scope {
  readonly lower: readonly NamedTerm[];
  readonly upper: readonly NamedTerm[];
}

/** A term may leave unless another contains it. */
export function droppable(current: readonly NamedTerm[], { lower }: Scope): NamedTerm[] {
  const products = current.filter(({ variables }) => variables.length > 1);
  return notIn(current, lower).filter(
    (term) => !products.some(({ variables }) => isMarginal(term.variables, variables)),
  );
}

/** A term may enter once every term of the scope that it contains has entered. */
export function addable(current: readonly NamedTerm[], { upper }: Scope): NamedTerm[] {
  const absent = notIn(upper, current);
  return absent.filter(
    (term) => term.variables.length === 1 || !absent.some(({ variables }) => isMarginal(variables, term.variables)),
  );
}

function readBound(check: Check, what: string, bound: unknown, model: FormulaParts): NamedTerm[] {
  if (typeof bound !== 'string') throw check.mismatch('ERR_TYPE', what, "a formula such as '~ a * b'", bound);
  const { right } = splitFormula(new FormulaText(check, what, bound));
  return namedTerms(termsOfParts(check, what, simplify(check, substitute(check, model, { left: '', right }))));
}

/** Without an upper bound, the model's own terms are all that may enter. */
export function readScope(check: Check, option: unknown, model: FormulaParts, isSpecial: Refit['isSpecial']): Scope {
  const own = namedTerms(termsOfParts(check, 'formula', model));
  const specials = own.filter(({ variables }) => variables.length === 1 && isSpecial?.(variables[0]));
  const isLoose = (variable: string): boolean =>
    isSpecial?.(variable) === true && !specials.some(({ label }) => label === variable);
  const requireNoLoose = (terms: readonly NamedTerm[]): void => {
    const loose = terms.flatMap(({ variables }) => variables).find(isLoose);
    if (loose === undefined) return;
    throw check.error(
      'ERR_VALUE',
      `expected ${loose} as a term by itself in the model's formula, since the AIC cannot judge it`,
    );
  };
  requireNoLoose(own);
  if (option === undefined) return { lower: specials, upper: own };
  const isPair = Object.prototype.toString.call(option) === '[object Object]';
  const bounds = isPair ? check.options(option, ['lower', 'upper']) : { lower: undefined, upper: option };
  const lower = bounds.lower === undefined ? [] : readBound(check, 'scope.lower', bounds.lower, model);
  const upper =
    bounds.upper === undefined ? [] : readBound(check, isPair ? 'scope.upper' : 'scope', bounds.upper, model);
  const [lacking] = notIn(lower, own);
  if (lacking)
    throw check.error('ERR_VALUE', `expected the model to have every term of scope.lower; it lacks ${lacking.label}`);
  requireNoLoose(upper);
  return { lower: [...lower, ...specials], upper };
}
