// From the values of a formula's variables to the arrays of a design.
import type { Check } from '../checks/check.js';
import { rowName } from '../data/chunk-check.js';
import { scratchNumbers } from '../data/scratch.js';
import { type Columns, termWidth } from '../design/columns.js';
import { type Design, type DesignRows, designOf } from '../design/design.js';
import { columnMajor } from '../matrix/storage.js';
import { kernel, type Steps } from '../native/steps.js';
import { positionsIn } from './categories.js';
import type { Gathered } from './gather.js';
import type { LazyColumn } from './lazy/columns.js';
import { findLevels, type LevelRows } from './lazy/fetch.js';
import type { Runner } from './lazy/runner.js';
import type { Outputs } from './outputs.js';
import type { SchemaVariable } from './schema.js';
import { excerpt } from './syntax/source.js';
import { type Categories, isNumbers, type Value } from './values.js';

/** The arrays of a design, in which each factor's codes are still positions among its value's own levels. */
export interface VariableRows extends DesignRows {
  readonly values: readonly Value[];
}

/** Allocates the arrays of a design. They are filled when `outputs.write` runs. */
export function variableTargets(outputs: Outputs, values: readonly Value[]): VariableRows {
  const numbers: LazyColumn[] = [];
  const codes: LazyColumn[] = [];
  for (const value of values) for (const cell of value.cells) (isNumbers(value) ? numbers : codes).push(cell);
  return {
    numbers: columnMajor(outputs.numbers(numbers, scratchNumbers), outputs.count, numbers.length),
    codes: outputs.codes(codes),
    values,
  };
}

function codesOfFactor({ numbers: { rows }, codes }: DesignRows, factor: number): Int32Array {
  return codes.length === rows ? codes : codes.subarray(factor * rows, (factor + 1) * rows);
}

/**
 * For each variable that is a factor, where its levels first come.
 * @param isKnown Whether a variable needs no search, and so gets undefined, as numbers do.
 */
export function* levelRowsOf(
  runner: Runner,
  rows: VariableRows,
  isKnown: (value: Categories, variable: number) => boolean = () => false,
): Steps<(LevelRows | undefined)[]> {
  const found: (LevelRows | undefined)[] = [];
  let factor = -1;
  for (const value of rows.values) {
    if (!isNumbers(value)) factor++;
    const isSearched = !isNumbers(value) && !isKnown(value, found.length);
    found.push(isSearched ? yield* findLevels(runner, codesOfFactor(rows, factor), value.levels.length) : undefined);
  }
  return found;
}

export function notFiniteError(check: Check, label: string, dataRow: number, got: number): Error {
  const place = `${rowName(check, dataRow)} of data`;
  return check.error('ERR_NOT_FINITE', `expected ${excerpt(label)} to be finite; got ${got} in ${place}`);
}

/**
 * The design of the kept rows. Recodes factors in place to the levels of `columns`, which must include all that occur.
 * Refuses infinite cells, including products of finite numbers that overflow.
 */
export function* finiteDesign(
  check: Check,
  columns: Columns<SchemaVariable>,
  termLabels: readonly string[],
  { predictors, areFinite, dataRows }: Pick<Gathered, 'predictors' | 'areFinite' | 'dataRows'>,
): Steps<Design> {
  const { variables, terms, hasIntercept } = columns;
  let factor = -1;
  for (let v = 0; v < variables.length; v++) {
    const value = predictors.values[v];
    const { levels } = variables[v];
    if (levels === undefined || isNumbers(value)) continue;
    factor++;
    if (value.levels === levels) continue;
    const newCodes = new Int32Array(yield* positionsIn(levels, value.levels));
    yield* kernel('recodeLevels', [codesOfFactor(predictors, factor), newCodes]);
  }
  const design = designOf(columns, predictors);
  const hasProducts = terms.some(
    (term) => term.length > 1 && term.filter(({ variable }) => !variables[variable].levels).length > 1,
  );
  if (areFinite && !hasProducts) return design;
  const { column, row, value } = yield* kernel('findDesignFault', [...design.arrays]);
  if (column < 0) return design;
  let end = Number(hasIntercept);
  const term = terms.findIndex((parts) => {
    end += termWidth(variables, parts);
    return column < end;
  });
  throw notFiniteError(check, termLabels[term], dataRows?.[row] ?? row, value);
}
