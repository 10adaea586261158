import type { Check } from '../checks/check.js';
import { describe } from '../checks/describe.js';
import { type Coding, type TermPart, termWidth } from '../design/columns.js';
import { type ChosenContrasts, codingSuffixes, completeContrasts, type FactorContrasts } from './contrasts.js';
import { resolveContrasts } from './functions/contrast-call.js';
import { textAdvice } from './level-warnings.js';
import { MAX_COLUMNS, MAX_NAME_CHARACTERS, MAX_POLY_CONTRAST_LEVELS } from './limits.js';
import type { Layout, SchemaVariable } from './schema.js';
import { excerpt } from './syntax/source.js';
import type { Terms } from './terms.js';
import { isNumbers, type Value, widthOf } from './values.js';

/** As in R, the response gives no column where it stands alone on the right side. */
export function isResponseAlone({ hasResponse }: Terms, term: readonly number[]): boolean {
  return hasResponse && term.length === 1 && term[0] === 0;
}

/** The numbers of the variables that the model matrix is made of, ascending. */
export function predictorsOf(terms: Terms): number[] {
  const isUsed = terms.variables.map(() => false);
  for (const term of terms.terms)
    if (!isResponseAlone(terms, term)) for (const variable of term) isUsed[variable] = true;
  const predictors: number[] = [];
  for (let variable = 0; variable < isUsed.length; variable++) if (isUsed[variable]) predictors.push(variable);
  return predictors;
}

export function requireNoLogicalMatrix(check: Check, label: string, value: Value): void {
  if (value.type === 'logical' && widthOf(value) > 1)
    throw check.error('ERR_DATA', `expected ${excerpt(label)} to be numeric; got a matrix of logical values`);
}

/** One of the variables that the model matrix is made of. */
export interface Predictor {
  /** Among the formula's variables. */
  readonly number: number;
  /** Over all the data's rows. */
  readonly value: Value;
  /** Of a factor, in the rows that are kept. */
  readonly levels: readonly string[] | undefined;
}

function requireTwoLevels(check: Check, label: string, levels: readonly string[]): void {
  if (levels.length >= 2) return;
  throw check.error(
    'ERR_DATA',
    `expected the factor ${excerpt(label)} to have at least 2 levels in the rows used; got only ${describe(levels[0])}`,
  );
}

/** The option comes first, then C(), then the default. As in R, C() holds only where no level was dropped. */
function contrastsOf(
  check: Check,
  label: string,
  { value, levels }: Predictor,
  chosen: ChosenContrasts | undefined,
  warnings: string[],
): FactorContrasts | undefined {
  if (levels === undefined || isNumbers(value)) return undefined;
  requireTwoLevels(check, label, levels);
  if (typeof chosen === 'string') return { choice: chosen };
  if (chosen !== undefined) {
    const choice = completeContrasts(check, label, chosen, levels.length);
    // R completes a factor's own contrasts, but not those that lm is given.
    if (choice !== chosen)
      warnings.push(
        `the contrasts of ${excerpt(label)} have ${chosen[0].length} of ${choice[0].length} columns, so orthogonal ones were added`,
      );
    return { choice };
  }
  if (value.contrasts !== undefined) {
    if (levels.length === value.levels.length) return resolveContrasts(check, label, value.contrasts, levels.length);
    warnings.push(
      `${excerpt(label)} gets the default contrasts, since some of its levels are in none of the rows used`,
    );
  }
  return { choice: value.type === 'ordered' ? 'poly' : 'treatment' };
}

function requireCodable(check: Check, label: string, levels: number, coding: Coding): void {
  if (coding !== 'poly' || levels <= MAX_POLY_CONTRAST_LEVELS) return;
  throw check.error(
    'ERR_DATA',
    `expected ${excerpt(label)} to have at most ${MAX_POLY_CONTRAST_LEVELS} levels for polynomial contrasts; got ${levels}`,
  );
}

function numberSuffixes(value: Value): readonly string[] {
  if (!isNumbers(value) || value.columns === undefined || value.columns.length === 1) return [''];
  return value.columns.some((name) => name !== '') ? value.columns : value.columns.map((_, j) => String(j + 1));
}

/** Every choice of one name from each list, the first list varying fastest. */
function crossNames(earlier: readonly string[], later: readonly string[]): string[] {
  return later.flatMap((second) => earlier.map((first) => `${first}:${second}`));
}

/** Decides the model matrix's columns. `chosen` is by the variables' numbers. */
export function learnLayout(
  check: Check,
  formula: Terms,
  predictors: readonly Predictor[],
  chosen: readonly (ChosenContrasts | undefined)[],
): { layout: Layout; warnings: string[] } {
  const { hasIntercept, labels } = formula;
  const warnings: string[] = [];
  const positions = formula.variables.map(() => -1);
  const codings: (FactorContrasts | undefined)[] = [];
  const variables = predictors.map((predictor, position): SchemaVariable => {
    const { number, value, levels } = predictor;
    const { label, expression } = formula.variables[number];
    positions[number] = position;
    codings.push(contrastsOf(check, label, predictor, chosen[number], warnings));
    const choice = codings[position]?.choice;
    if (choice === undefined) return { expression, width: widthOf(value) };
    return typeof choice === 'string' ? { expression, levels } : { expression, levels, matrix: choice };
  });

  // Without an intercept, the first factor gets an indicator column for every level, as in R.
  let spansConstant = hasIntercept;
  const partOf = (number: number, hasMargin: boolean, isInOtherPart: boolean = false): TermPart => {
    const variable = positions[number];
    const { levels } = variables[variable];
    if (levels === undefined) return { variable };
    const choice = codings[variable]?.choice;
    const coding = typeof choice === 'string' ? choice : 'matrix';
    const contrasts = hasMargin && (spansConstant || isInOtherPart) ? coding : 'none';
    spansConstant ||= !isInOtherPart;
    requireCodable(check, formula.variables[number].label, levels.length, contrasts);
    return { variable, contrasts };
  };
  const namesOf = (part: TermPart): readonly string[] => {
    const { variable } = part;
    const { number, value, levels } = predictors[variable];
    const { label } = formula.variables[number];
    const given = part.contrasts === 'none' ? undefined : codings[variable]?.suffixes;
    const suffixes =
      levels === undefined ? numberSuffixes(value) : (given ?? codingSuffixes(variables[variable], part));
    return suffixes.map((suffix) => label + suffix);
  };

  const adviceOn = (number: number): string => {
    const { value } = predictors[positions[number]];
    const advice =
      value.type === 'text' && textAdvice(formula.variables[number].label, value.levels, value.textColumns);
    return advice ? `. ${advice}` : '';
  };

  const names = hasIntercept ? ['(Intercept)'] : [];
  const assign = hasIntercept ? [0] : [];
  let characters = 0;
  const terms = formula.terms.map((term, t) => {
    spansConstant = formula.ownIntercepts?.[t] ?? spansConstant;
    if (isResponseAlone(formula, term)) return [];
    const parts = term.map((number, k) => partOf(number, formula.margins[t][k], formula.isInOtherPart?.[t]));
    const total = names.length + termWidth(variables, parts);
    if (total > MAX_COLUMNS)
      throw check.error(
        'ERR_TOO_LARGE',
        `expected a model matrix of at most ${MAX_COLUMNS} columns; ${excerpt(labels[t])} brings it to ${total}${term.map(adviceOn).join('')}`,
      );
    for (const name of parts.map(namesOf).reduce(crossNames)) {
      names.push(name);
      assign.push(t + 1);
      characters += name.length;
    }
    if (characters > MAX_NAME_CHARACTERS)
      throw check.error(
        'ERR_TOO_LARGE',
        `expected column names of at most ${MAX_NAME_CHARACTERS} characters in all; ${excerpt(labels[t])} brings them to ${characters}`,
      );
    return parts;
  });
  return { layout: { names, assign, termLabels: labels, hasIntercept, variables, terms }, warnings };
}
