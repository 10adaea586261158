// Tests of a linear model's residuals, each of which regresses them, or their squares, on the model's columns.
import { Check } from '../../checks/check.js';
import { refuseExtra } from '../../checks/extra-arguments.js';
import { type Design, designOf } from '../../design/design.js';
import { logChiSquareTail } from '../../distributions/index.js';
import { newLayout } from '../../matrix/storage.js';
import { run } from '../../native/call.js';
import { runSteps } from '../../native/steps.js';
import { formatTest } from '../../print/htest.js';
import { partsOf } from '../core/estimated-model.js';
import type { FittedRows } from '../core/kind.js';
import type { AnyModel } from '../core/model.js';
import { tabulate } from '../core/rows.js';
import { FittedRegression } from './fitted-regression.js';
import { reportOf } from './table.js';
import type { Test } from './test.js';

/** The options of `bptest`. */
export interface ResidualTestOptions {
  /**
   * Whether to test the model's own weighted residuals. By default the numbers are lmtest's, which fits the model again
   * without its offset and does not allow for weights. For a model with no weights or offset, the option changes
   * nothing.
   */
  ownResiduals?: boolean | undefined;
}

/** The options of `bgtest`. */
export interface SerialTestOptions extends ResidualTestOptions {
  /** The number of lags; 1 by default. */
  order?: number | undefined;
}

/** A χ² test of a model's residuals. It prints as R's does. */
export interface ResidualTest extends Test {
  /** The number of rows times the R² of the auxiliary regression. */
  statistic: number;
  /** Its degrees of freedom. */
  df: number;
  /** The upper tail of the χ² distribution. */
  pValue: number;
  /** The model's warnings, and then the test's own. */
  warnings: string[];
}

/** The auxiliary regression has a column for each lag. */
const MAX_ORDER = 1000;

type LinearRows = FittedRows & Required<Pick<FittedRows, 'regress'>>;

function linearRows(check: Check, model: unknown): LinearRows {
  const { kind } = partsOf(check, model);
  const rows = FittedRegression.fitOf(model)?.rows;
  if (rows?.regress) return rows as LinearRows;
  const got = kind.name === 'lm' ? 'this one was saved or streamed' : `got a model of kind '${kind.name}'`;
  throw check.error('ERR_VALUE', `expected a linear model with its rows, as lm gives; ${got}`);
}

/** The residuals as lmtest finds them: from a fit without the offset, and with these weights. */
function refittedResiduals(check: Check, rows: LinearRows, weights: Float64Array | undefined): Float64Array {
  const { design, offset, weights: own } = rows.frame;
  if (offset === undefined && weights === own) return rows.residuals();
  return runSteps(check, rows.regress(check, design, rows.y, weights)).residuals();
}

/** Whether the model has an intercept, or columns that add up to one. */
function spansConstant(check: Check, rows: LinearRows): boolean {
  const { design } = rows.frame;
  if (design.columns.hasIntercept) return true;
  const ones = tabulate(design.rows, () => 1);
  return runSteps(check, rows.regress(check, design, ones, undefined)).explained > design.rows * (1 - 1e-9);
}

function sumOf(length: number, f: (i: number) => number): number {
  let sum = 0;
  for (let i = 0; i < length; i++) sum += f(i);
  return sum;
}

/** In units of the largest, so that fourth powers neither overflow nor vanish. */
function rescaled(values: Float64Array): Float64Array {
  let largest = 0;
  for (let i = 0; i < values.length; i++) largest = Math.max(largest, Math.abs(values[i]));
  return largest > 0 ? tabulate(values.length, (i) => values[i] / largest) : values;
}

function report(
  check: Check,
  model: unknown,
  { method, name, ownResiduals }: { method: string; name: string; ownResiduals: boolean },
  statistic: number,
  df: number,
  warnings: string[] = [],
): ResidualTest {
  const { estimates } = partsOf(check, model);
  const { weights, offset } = linearRows(check, model).frame;
  const ignored = [...(weights ? ['weights'] : []), ...(offset ? ['offset'] : [])].join(' and ');
  if (ignored && !ownResiduals)
    warnings.push(
      `these are lmtest's numbers, which do not allow for the model's ${ignored} and may be far off; { ownResiduals: true } does`,
    );
  const fields = { statistic, df, pValue: Math.exp(logChiSquareTail(statistic, df)) };
  const dataName = estimates.schema.formula;
  return reportOf(fields, estimates, warnings, () =>
    formatTest({ method, dataName, statistic: [name, statistic], parameters: [['df', df]], pValue: fields.pValue }),
  );
}

/**
 * Tests whether a linear model's residual variance depends on its predictors, as `lmtest::bptest`: the Breusch–Pagan
 * test in Koenker's studentised form. A small p-value suggests using a robust covariance, such as 'HC3'.
 * @example
 * bptest(lm('y ~ x', { y: [1, 2, 4, 3, 8, 2], x: [1, 2, 3, 4, 5, 6] })).pValue;
 */
export function bptest(model: AnyModel, options?: ResidualTestOptions): ResidualTest {
  refuseExtra('bptest', 2, arguments);
  const check = new Check('bptest');
  const rows = linearRows(check, model);
  const ownResiduals = check.flag('ownResiduals', check.options(options, ['ownResiduals']).ownResiduals) ?? false;
  const { design, weights: prior } = rows.frame;
  if (design.cols < 2)
    throw check.error('ERR_VALUE', `expected a model with an intercept and a predictor; got ${design.cols} columns`);
  const residuals = rescaled(ownResiduals ? rows.weighted().pearson : refittedResiduals(check, rows, prior));
  const weights = ownResiduals ? prior?.map(Math.sign) : prior;
  const weightAt = (i: number): number => weights?.[i] ?? 1;
  const { nobs } = partsOf(check, model).estimates;
  const variance = sumOf(design.rows, (i) => weightAt(i) * residuals[i] ** 2) / nobs;
  const excess = tabulate(design.rows, (i) => residuals[i] ** 2 - variance);
  const { rank, explained } = runSteps(check, rows.regress(check, design, excess, weights));
  const total = sumOf(design.rows, (i) => (weightAt(i) > 0 || !ownResiduals ? excess[i] ** 2 : 0));
  const warnings = spansConstant(check, rows)
    ? []
    : ['the test needs an intercept, which the model lacks, so its p-value is unreliable'];
  const test = { method: 'studentized Breusch-Pagan test', name: 'BP', ownResiduals };
  return report(check, model, test, (nobs * explained) / total, rank - 1, warnings);
}

/** The design with the lags of the weighted residuals, over the rows that have weight. Those before the first are 0. */
function withLags(
  check: Check,
  design: Design,
  residuals: Float64Array,
  weights: Float64Array | undefined,
  order: number,
): Design {
  const { rows, columns } = design;
  const [own, codes] = design.arrays;
  const numbers = newLayout(check, rows, own.cols + order);
  run(check, 'assignCells', own, { ...numbers, cols: own.cols });
  const earlier = new Float64Array(rows);
  for (let i = 0, count = 0; i < rows; i++) {
    const root = Math.sqrt(weights?.[i] ?? 1);
    if (root === 0) continue;
    for (let lag = 1; lag <= Math.min(order, count); lag++)
      numbers.data[i + (own.cols + lag - 1) * rows] = earlier[count - lag] / root;
    earlier[count++] = root * residuals[i];
  }
  const variables = [...columns.variables, { width: order }];
  const terms = [...columns.terms, [{ variable: variables.length - 1 }]];
  return designOf({ hasIntercept: columns.hasIntercept, variables, terms }, { numbers, codes });
}

/**
 * Tests whether a linear model's residuals are correlated with those of the rows before, as `lmtest::bgtest`: the
 * Breusch–Godfrey test. The rows are taken in their order. A small p-value suggests using a Newey–West covariance.
 * @example
 * bgtest(lm('y ~ x', { y: [1, 2, 4, 3, 8, 2], x: [1, 2, 3, 4, 5, 6] }), { order: 2 }).pValue;
 */
export function bgtest(model: AnyModel, options?: SerialTestOptions): ResidualTest {
  refuseExtra('bgtest', 2, arguments);
  const check = new Check('bgtest');
  const rows = linearRows(check, model);
  const given = check.options(options, ['order', 'ownResiduals']);
  const ownResiduals = check.flag('ownResiduals', given.ownResiduals) ?? false;
  const { nobs, dfResidual, omitted } = partsOf(check, model).estimates;
  if (dfResidual < 2)
    throw check.error('ERR_VALUE', `expected at least 2 residual degrees of freedom; got ${dfResidual}`);
  const order = check.integer(
    'order',
    given.order === undefined ? 1 : given.order,
    1,
    Math.min(dfResidual - 1, MAX_ORDER),
  );
  const { design } = rows.frame;
  const weights = ownResiduals ? rows.frame.weights : undefined;
  const residuals = rescaled(ownResiduals ? rows.residuals() : refittedResiduals(check, rows, undefined));
  const lagged = withLags(check, design, residuals, weights, order);
  const { explained } = runSteps(check, rows.regress(check, lagged, residuals, weights));
  const total = sumOf(design.rows, (i) => (weights?.[i] ?? 1) * residuals[i] ** 2);
  const warnings = omitted > 0 ? ['rows with missing values were left out, so the lags reach across those gaps'] : [];
  const method = `Breusch-Godfrey test for serial correlation of order up to ${order}`;
  const statistic = ((ownResiduals ? nobs : design.rows) * explained) / total;
  return report(check, model, { method, name: 'LM test', ownResiduals }, statistic, order, warnings);
}
