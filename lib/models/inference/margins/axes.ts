// The axes of a reference grid: each column of the data that the model uses, with the values that it takes there.

import { isDate } from 'node:util/types';
import type { Check } from '../../../checks/check.js';
import { describe } from '../../../checks/describe.js';
import { suggestion } from '../../../checks/nearest.js';
import { numberToText } from '../../../data/number-text.js';
import { countOf } from '../../../formula/grid/held-scope.js';
import type { InputUse } from '../../../formula/grid/input-uses.js';
import {
  type Grid,
  MAX_GRID_VALUES,
  type TypicalValues,
  valuesInSchema,
} from '../../../formula/grid/typical-values.js';
import { memoryOf } from '../../../formula/new-rows.js';
import type { Schema } from '../../../formula/schema.js';
import { quoteName } from '../../../formula/syntax/deparse.js';
import { collectNames, type Node } from '../../../formula/syntax/tree.js';
import { listSome } from '../../core/wording.js';

export interface Axis {
  readonly use: InputUse;
  readonly values: TypicalValues;
  readonly count: number;
}

export function axisOf(use: InputUse, values: TypicalValues): Axis {
  return { use, values, count: countOf(use, values) };
}

/** The columns from which a model's absorbed effects, or its strata, are made. */
export function groupingInputs(check: Check, schema: Schema): Set<string> {
  const { trees } = memoryOf(check, schema);
  return new Set(schema.groups?.flatMap((expression) => [...collectNames(trees.get(expression) as Node)]));
}

/** The column that a user means by its name, or by a variable of the formula that is made from it alone. */
function findInput(
  check: Check,
  what: string,
  name: string,
  schema: Schema,
  uses: ReadonlyMap<string, InputUse>,
): InputUse {
  const named = uses.get(name);
  if (named !== undefined) return named;
  const squeezed = (text: string): string => text.replaceAll(' ', '');
  const variable = schema.variables.findIndex(({ expression }) => squeezed(expression) === squeezed(name));
  const sources = [...uses.values()].filter(({ variables }) => variables.includes(variable));
  if (sources.length === 1) return sources[0];
  const names = [...uses.keys()];
  const hint = /[:*|+~]/.test(name) ? '; give several as an array' : suggestion(name, names);
  const known = names.length === 0 ? ', which has none' : ` (${listSome(names.map(quoteName))})`;
  throw check.error(
    'ERR_VALUE',
    `expected ${what} to name predictors of the model${known}; got ${describe(name)}${hint}`,
  );
}

/** An argument that names one predictor or several. */
export function findInputs(
  check: Check,
  what: string,
  given: unknown,
  schema: Schema,
  uses: ReadonlyMap<string, InputUse>,
): InputUse[] {
  if (typeof given !== 'string' && !Array.isArray(given))
    throw check.mismatch('ERR_TYPE', what, "a predictor's name, or an array of them", given);
  const found = new Set<InputUse>();
  for (const [k, name] of (typeof given === 'string' ? [given] : given).entries()) {
    if (typeof name !== 'string') throw check.mismatch('ERR_TYPE', `${what}[${k}]`, "a predictor's name", name);
    const use = findInput(check, what, name, schema, uses);
    if (found.has(use))
      throw check.error('ERR_VALUE', `expected ${what} to name each predictor once; got ${describe(use.name)} twice`);
    found.add(use);
  }
  return [...found];
}

/** What the model knows of each column; undefined where it kept nothing. */
export function knownValues(schema: Schema, grid: Grid | undefined): (use: InputUse) => TypicalValues | undefined {
  const noted = new Map(grid?.inputs.map((values) => [values.name, values]));
  return (use) => valuesInSchema(schema, use) ?? noted.get(use.name);
}

function chosenLevel(check: Check, what: string, value: unknown, known: readonly string[] | undefined): string {
  if (typeof value !== 'string' && typeof value !== 'number') throw check.mismatch('ERR_TYPE', what, 'a level', value);
  const level = typeof value === 'number' ? numberToText(value) : value;
  if (known === undefined || known.includes(level)) return level;
  throw check.error(
    'ERR_VALUE',
    `expected ${what} to be among the levels (${listSome(known.map(describe))}); got ${describe(value)}`,
  );
}

function chosenNumber(check: Check, what: string, value: unknown, { type }: InputUse): number {
  if (type === 'logical') return Number(check.flag(what, value ?? null));
  if (type === 'date' && !isDate(value)) throw check.mismatch('ERR_TYPE', what, 'a Date', value);
  const number = type === 'date' ? Date.prototype.getTime.call(value) : check.number(what, value);
  if (Number.isFinite(number)) return number;
  throw check.mismatch('ERR_VALUE', what, 'finite', number);
}

function chosenValues(check: Check, use: InputUse, given: unknown, known: TypicalValues | undefined): TypicalValues {
  const { name, type, width } = use;
  const what = `at.${name}`;
  const list: unknown[] =
    Array.isArray(given) || ArrayBuffer.isView(given) ? Array.from(given as ArrayLike<unknown>) : [given];
  if (list.length === 0 || (width !== undefined && list.length !== width))
    throw check.error(
      'ERR_VALUE',
      `expected ${what} to have ${width ? `${width} numbers, one for each column` : 'at least one value'}; got ${list.length}`,
    );
  const isText = type === 'text' && known?.numbers === undefined && typeof list[0] === 'string';
  if (known?.levels !== undefined || isText || type === 'factor' || type === 'ordered')
    return { name, levels: [...new Set(list.map((value) => chosenLevel(check, what, value, known?.levels)))] };
  const numbers = list.map((value) => chosenNumber(check, what, value, use));
  return { name, numbers: width === undefined ? [...new Set(numbers)] : numbers };
}

/** @param at The option, which replaces the values of the columns that it names. */
export function referenceAxes(
  check: Check,
  schema: Schema,
  uses: ReadonlyMap<string, InputUse>,
  grid: Grid | undefined,
  at: unknown = {},
): { axes: Map<InputUse, Axis>; chosen: ReadonlySet<InputUse> } {
  if (Object.prototype.toString.call(at) !== '[object Object]')
    throw check.mismatch('ERR_TYPE', 'at', 'values by name, such as { dose: [1, 2] }', at);
  const given = new Map<InputUse, unknown>();
  for (const [name, value] of Object.entries(at as object))
    if (value !== undefined) given.set(findInput(check, 'at', name, schema, uses), value);
  const valuesOf = knownValues(schema, grid);
  const axes = new Map<InputUse, Axis>();
  for (const use of uses.values()) {
    const known = valuesOf(use);
    const axis = axisOf(
      use,
      given.has(use) ? chosenValues(check, use, given.get(use), known) : (known ?? { name: use.name }),
    );
    axes.set(use, axis);
    if (axis.count > 0) continue;
    const reason =
      known === undefined
        ? 'this model was streamed, or saved without its means'
        : `it has too many distinct values to average over: more than ${MAX_GRID_VALUES}, or than a saved model keeps`;
    throw check.error('ERR_VALUE', `expected the option at to give values for ${describe(use.name)}, since ${reason}`);
  }
  return { axes, chosen: new Set(given.keys()) };
}
