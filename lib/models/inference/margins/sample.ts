// The rows that slopes are averaged over.
import type { Design } from '../../../design/design.js';
import type { DataColumns } from '../../../formula/data-columns.js';
import { finiteDesign, variableTargets } from '../../../formula/design-rows.js';
import type { VariableValue } from '../../../formula/grid/held-scope.js';
import { stored } from '../../../formula/lazy/columns.js';
import { memoryOf, recallOffset, recallVariable } from '../../../formula/new-rows.js';
import { Outputs } from '../../../formula/outputs.js';
import { splitByGaps } from '../../../formula/rows.js';
import type { Schema } from '../../../formula/schema.js';
import type { Scope } from '../../../formula/scope.js';
import type { Numbers } from '../../../formula/values.js';
import { allocate } from '../../../matrix/storage.js';
import { kernel, type Steps } from '../../../native/steps.js';

export interface Sample {
  readonly data: DataColumns;
  /** The complete rows; undefined where all are. */
  readonly rows: Int32Array | undefined;
  readonly design: Design;
  /** The variables over all the data's rows. */
  readonly variables: readonly VariableValue[];
  /** The linear predictor; undefined for the identity link, whose slopes do not depend on it. */
  readonly eta: Float64Array | undefined;
}

/** What gives the linear predictor. */
export interface Predictor {
  /** One for each column of the design. */
  readonly coefficients: Float64Array;
  /** The whole linear predictor for each row of the data, where absorbed effects add to it. */
  readonly whole: Float64Array | undefined;
}

/** @param predictor Undefined where the linear predictor is not needed. */
export function* sampleOf(
  scope: Scope,
  data: DataColumns,
  schema: Schema,
  predictor: Predictor | undefined,
): Steps<Sample> {
  const { check } = data.runner;
  const memory = memoryOf(check, schema);
  const variables: VariableValue[] = [];
  for (const variable of schema.variables)
    variables.push({ variable, value: yield* recallVariable(scope, memory, variable) });
  const offsets: Numbers[] = [];
  for (const expression of schema.offsets)
    if (expression !== null) offsets.push(yield* recallOffset(scope, memory, expression));
  const whole: Numbers[] = predictor?.whole
    ? [{ type: 'numeric', cells: [stored(predictor.whole)], perRow: true }]
    : [];
  const values = variables.map(({ value }) => value);
  const candidates = [...values, ...offsets, ...whole].map((value) => ({ label: '', value }));
  const { dataRows: rows } = yield* splitByGaps(data.runner, { variables: candidates, selected: undefined });
  const outputs = new Outputs(data, rows);
  if (outputs.count === 0)
    throw check.error(
      'ERR_DATA',
      `expected data with a row in which no predictor is missing; got none among ${data.runner.rows} rows`,
    );
  const predictors = variableTargets(outputs, values);
  const offset = outputs.sum(offsets);
  let eta = outputs.sum(whole);
  const areFinite = !(yield* outputs.write(false));
  const design = yield* finiteDesign(check, schema, schema.termLabels, { predictors, areFinite, dataRows: rows });
  if (predictor !== undefined && eta === undefined) {
    eta = allocate(check, design.rows, 1);
    yield* kernel('linearPredictor', [...design.arrays, predictor.coefficients, offset, eta]);
  }
  return { data, rows, design, variables, eta };
}
