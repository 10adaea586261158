// The variables of a test's or a table's formula. Unlike a model's, they may be infinite, and need no design.

import type { Check, Unchecked } from '../checks/check.js';
import { describe } from '../checks/describe.js';
import { scratchNumbers } from '../data/scratch.js';
import { asRawTable } from '../data/table.js';
import { asCategories, collated, droppingUnused } from '../formula/categories.js';
import { DataColumns } from '../formula/data-columns.js';
import { Evaluator } from '../formula/evaluate.js';
import { checkFormula } from '../formula/frame.js';
import { readSubset } from '../formula/frame-inputs.js';
import { codesOf, numbersOf } from '../formula/lazy/fetch.js';
import { evaluateRows } from '../formula/lazy/program.js';
import { requireNumbers } from '../formula/roles.js';
import { noRowsError, nothingKeptError } from '../formula/rows.js';
import { columnRules, LearningScope } from '../formula/scope.js';
import { rowsWhereTrue } from '../formula/subset.js';
import { excerpt, FormulaText } from '../formula/syntax/source.js';
import type { Variable } from '../formula/terms.js';
import { termsOf } from '../formula/terms-cache.js';
import { requireUsable } from '../formula/text-numbers.js';
import { isFactorValue, type Value, widthOf } from '../formula/values.js';
import { runSteps } from '../native/steps.js';

/** The options that go with a formula. */
export interface FormulaRowOptions {
  /** Which rows to use: a condition such as 'age > 30', a mask, or indices from 0. */
  subset?: string | ArrayLike<boolean | null | undefined> | ArrayLike<number> | undefined;
  /** The IANA name of the zone in which a date has its day and hour. UTC by default. */
  timeZone?: string | undefined;
}

export const FORMULA_OPTIONS = ['subset', 'timeZone'] as const;
export type FormulaOptions = Unchecked<(typeof FORMULA_OPTIONS)[number]>;

export interface Groups {
  readonly name: string;
  /** −1 where the group is missing. */
  readonly codes: Int32Array;
  readonly levels: readonly string[];
}

export interface Variables {
  /** NaN where it is missing. It may be the caller's own array. */
  readonly response: { readonly name: string; readonly values: Float64Array } | undefined;
  readonly groups: readonly Groups[];
  readonly warnings: string[];
}

/** What a function's formulas may hold. */
export interface FormulaShape {
  /** For messages. */
  readonly examples: string;
  readonly needsResponse: boolean;
  readonly groups: readonly [least: number, most: number];
  /** Whether a factor keeps the levels that do not occur. */
  readonly keepsLevels?: boolean;
}

function nameOf({ node, label }: Variable): string {
  return node.kind === 'name' ? node.name : label;
}

export function readVariables(
  check: Check,
  formula: unknown,
  data: unknown,
  options: FormulaOptions,
  shape: FormulaShape,
): Variables {
  const source = new FormulaText(check, 'formula', checkFormula(check, formula));
  const table = asRawTable(check, 'data', data);
  const terms = termsOf(source, table);
  const { hasResponse, variables } = terms;
  const grouping = terms.terms.flat().map((number) => variables[number]);
  const fits =
    grouping.length >= shape.groups[0] &&
    grouping.length <= shape.groups[1] &&
    grouping.length === terms.terms.length &&
    (hasResponse || !shape.needsResponse) &&
    !variables.some(({ isOffset }) => isOffset);
  if (!fits)
    throw check.error('ERR_FORMULA', `expected a formula such as ${shape.examples}; got ${describe(terms.formula)}`);
  if (table.rows === 0) throw noRowsError(check);

  const subset = readSubset(check, options.subset, table);
  const columns = new DataColumns(check, table);
  const { runner } = columns;
  const scope = new LearningScope(columns, columnRules(check, { timeZone: options.timeZone }));
  const evaluate = ({ node }: Variable): Value => new Evaluator(source, scope).variable(node);
  const rows =
    subset !== undefined && 'node' in subset
      ? runSteps(check, rowsWhereTrue(runner, new Evaluator(subset.source, scope).variable(subset.node)))
      : subset;
  if (rows?.length === 0) throw nothingKeptError(check, new Map(), 0, scope.texts);

  const numbersIn = (variable: Variable): Float64Array => {
    const numbers = requireNumbers(scope, variable.label, evaluate(variable));
    if (rows === undefined) return runSteps(check, numbersOf(runner, numbers));
    const into = scratchNumbers(check, rows.length);
    runSteps(check, evaluateRows(check, runner.rows, [{ columns: numbers.cells, into }], { rows }));
    return into;
  };
  const groupsIn = (variable: Variable): Groups => {
    const value = evaluate(variable);
    requireUsable(runner, value);
    if (widthOf(value) > 1)
      throw check.error('ERR_DATA', `expected ${excerpt(variable.label)} to be one group for each row; got a matrix`);
    const all = collated(runner, asCategories(runner, value));
    const kept = shape.keepsLevels && isFactorValue(value) ? all : runSteps(check, droppingUnused(runner, all, rows));
    return { name: nameOf(variable), codes: runSteps(check, codesOf(runner, kept, rows)), levels: kept.levels };
  };
  return {
    response: hasResponse ? { name: nameOf(variables[0]), values: numbersIn(variables[0]) } : undefined,
    groups: grouping.map(groupsIn),
    warnings: scope.texts.warnings(),
  };
}
