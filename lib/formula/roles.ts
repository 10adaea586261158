// What each of a formula's values is for, for a table and for a chunk of a stream alike.
import type { Steps } from '../native/steps.js';
import { asCategories, collated, collating } from './categories.js';
import { requireOneValue } from './groups.js';
import { requireNoLogicalMatrix } from './layout.js';
import type { Candidates, Labelled } from './rows.js';
import { excerpt } from './syntax/source.js';
import type { Terms } from './terms.js';
import { describeNoNumbers, readAsNumbers, requireUsable, type TextScope } from './text-numbers.js';
import { type Categories, isNumbers, type Numbers, type Value, widthOf } from './values.js';

export interface ResponseColumn extends Labelled {
  readonly name: string;
  /** As the formula gave it, where `value` may have been read from text. */
  readonly given: Value;
}

/** Over all the data's rows. */
export interface Roles extends Candidates {
  /** Numbers, or else categories with distinct levels in their order. */
  readonly predictors: readonly Value[];
  readonly response: ResponseColumn | undefined;
  readonly weights: Numbers | undefined;
  readonly offsets: readonly Labelled<Numbers>[];
  /** Variables that are in no term, but whose missing values still drop rows, such as m in y ~ . - m. */
  readonly others: readonly Value[];
  /** The grouping variables. Their values are also listed in `others`. */
  readonly groups: readonly Labelled[];
}

/** The values of a formula's variables, and of the options that were given. */
export interface Evaluated {
  readonly terms: Terms;
  readonly predictors: readonly number[];
  readonly values: readonly Value[];
  readonly needsResponse: boolean;
  readonly allowsMatrixOffset?: boolean | undefined;
  readonly weights: Value | undefined;
  readonly offset: Value | undefined;
  readonly selected: Int32Array | undefined;
  readonly groups: readonly Labelled[];
}

export function requireNumbers(scope: TextScope, label: string, value: Value, allowsMatrix?: boolean): Numbers {
  const { runner } = scope;
  const numbers = readAsNumbers(scope, value);
  if (numbers !== undefined && (widthOf(numbers) === 1 || allowsMatrix)) return numbers;
  const got = numbers === undefined ? describeNoNumbers(runner, value) : 'a matrix';
  throw runner.check.error('ERR_DATA', `expected ${excerpt(label)} to be one number for each row; got ${got}`);
}

function readResponse(scope: TextScope, { variables: [{ node, label }] }: Terms, given: Value): ResponseColumn {
  const name = node.kind === 'name' ? node.name : label;
  const value = readAsNumbers(scope, given) ?? collated(scope.runner, given as Categories);
  return { name, label, given, value };
}

export function* assignRoles(scope: TextScope, evaluated: Evaluated): Steps<Roles> {
  const { runner } = scope;
  const { terms, values, selected, groups, allowsMatrixOffset } = evaluated;
  const variables = values.map((value, number): Labelled => ({ label: terms.variables[number].label, value }));
  const isTaken = values.map(() => false);
  const numbersFor = (label: string, value: Value, allowsMatrix?: boolean): Steps<Labelled<Numbers>> =>
    runner.evaluate(() => ({ label, value: requireNumbers(scope, label, value, allowsMatrix) }));

  const offsets: Labelled<Numbers>[] = [];
  for (let number = 0; number < values.length; number++) {
    if (!terms.variables[number].isOffset) continue;
    offsets.push(yield* numbersFor(variables[number].label, values[number], allowsMatrixOffset));
    variables[number] = offsets[offsets.length - 1];
    isTaken[number] = true;
  }
  const response = evaluated.needsResponse
    ? yield* runner.evaluate(() => readResponse(scope, terms, values[0]))
    : undefined;
  if (response !== undefined) {
    variables[0] = response;
    isTaken[0] = true;
  }
  const predictors: Value[] = [];
  for (const number of evaluated.predictors) {
    const value = values[number];
    isTaken[number] = true;
    requireUsable(runner, value);
    requireNoLogicalMatrix(runner.check, variables[number].label, value);
    if (!isNumbers(value) && value.isRaw) predictors.push(yield* collating(runner, value));
    else predictors.push(value.type === 'logical' ? asCategories(runner, value) : value);
  }
  const others = values.filter((_, number) => !isTaken[number]);
  for (const group of groups) {
    requireOneValue(runner.check, group);
    variables.push(group);
    others.push(group.value);
  }

  const weights = evaluated.weights && (yield* numbersFor('weights', evaluated.weights));
  if (weights !== undefined) variables.push(weights);
  if (evaluated.offset !== undefined) {
    offsets.push(yield* numbersFor('offset', evaluated.offset, allowsMatrixOffset));
    variables.push(offsets[offsets.length - 1]);
  }
  return { variables, selected, predictors, response, weights: weights?.value, offsets, others, groups };
}
