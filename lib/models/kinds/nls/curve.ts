import type { Check } from '../../../checks/check.js';
import { DataColumns } from '../../../formula/data-columns.js';
import { Evaluator } from '../../../formula/evaluate.js';
import { apply, type LazyColumn, stored, storedColumns, withTable, ZERO } from '../../../formula/lazy/columns.js';
import type { NewRows } from '../../../formula/new-rows.js';
import type { Schema } from '../../../formula/schema.js';
import { columnRules, LearningScope } from '../../../formula/scope.js';
import { parseFormula } from '../../../formula/syntax/parse.js';
import { FormulaText } from '../../../formula/syntax/source.js';
import type { Node } from '../../../formula/syntax/tree.js';
import { isNumbers, type Value } from '../../../formula/values.js';
import { split } from './split.js';

/** A model's right side over some rows. */
export interface Curve {
  /** The parameter values at which the lazy columns below are evaluated. Write to it to change them. */
  readonly at: Float64Array;
  readonly parameters: readonly LazyColumn[];
  /** The fitted mean, including the offset. */
  readonly mean: LazyColumn;
}

/** What a curve is made from, all of which a saved model holds. */
export interface CurveText {
  /** As it was written, which keeps every digit of its numbers. */
  readonly formula: string;
  readonly names: readonly string[];
  readonly schema: Schema;
}

/** Takes the inputs and the parameters as given, and leaves the rest to the formula's own operators and functions. */
class CurveEvaluator extends Evaluator {
  constructor(
    source: FormulaText,
    private readonly cellOf: (node: Node) => LazyColumn | undefined,
  ) {
    const noData = new DataColumns(source.check, { rows: 0, names: () => [], column: () => undefined }, false);
    super(source, new LearningScope(noData, columnRules(source.check, {})));
  }

  override evaluateLabels(node: Node): Value {
    const cell = this.cellOf(node);
    return cell === undefined ? super.evaluateLabels(node) : { type: 'numeric', cells: [cell], perRow: true };
  }
}

/** @param rows Their design has a column for each input. */
export function curveOf(check: Check, { formula, names, schema }: CurveText, { design, offset }: NewRows): Curve {
  const source = new FormulaText(check, 'formula', formula);
  const { right } = parseFormula(source);
  const columnNames = new Set(schema.inputs.map(({ name }) => name));
  const { inputs, places } = split(source, right, new Set(names), (name) => columnNames.has(name));
  const [numbers] = design.arrays;
  const wide = schema.variables.findIndex(({ width }) => width !== 1);
  if (wide >= 0)
    throw check.error('ERR_DATA', `expected ${schema.termLabels[wide]} to be one number for each row; got a matrix`);
  if (
    inputs.length !== numbers.cols ||
    inputs.some(({ expression }, k) => expression !== schema.variables[k].expression)
  )
    throw check.error('ERR_FORMULA', "expected the formula to have the inputs of the model's schema");

  const at = new Float64Array(names.length);
  // Each parameter is a table of one cell. Tables are read again at each evaluation, so changing `at` takes effect.
  const parameters = names.map((_, j) => withTable('lookUp', ZERO, at.subarray(j, j + 1)));
  const byName = new Map(names.map((name, j) => [name, parameters[j]]));
  const columns = storedColumns(numbers.data, numbers.cols);
  const cellOf = (node: Node): LazyColumn | undefined =>
    columns[places.get(node) ?? -1] ?? (node.kind === 'name' ? byName.get(node.name) : undefined);
  const value = new CurveEvaluator(source, cellOf).evaluate(right);
  if (!isNumbers(value) || value.cells.length !== 1)
    throw source.fault(right, 'expected the right side to give one number for each row');
  const [mean] = value.cells;
  return { at, parameters, mean: offset === undefined ? mean : apply('+', mean, stored(offset)) };
}
