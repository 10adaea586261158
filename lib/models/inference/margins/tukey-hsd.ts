import { Check } from '../../../checks/check.js';
import { describe } from '../../../checks/describe.js';
import { refuseExtra } from '../../../checks/extra-arguments.js';
import { suggestion } from '../../../checks/nearest.js';
import { type Design, designOf, sumRows } from '../../../design/design.js';
import { inputUses } from '../../../formula/grid/input-uses.js';
import type { Schema } from '../../../formula/schema.js';
import { allocate } from '../../../matrix/storage.js';
import { kernel, runSteps, type Steps } from '../../../native/steps.js';
import { printable } from '../../../print/index.js';
import { formatTukey } from '../../../print/margins.js';
import { covarianceOf } from '../../core/covariance/in-force.js';
import { type ModelParts, partsOf } from '../../core/estimated-model.js';
import type { Estimates } from '../../core/estimates.js';
import type { Capabilities } from '../../core/kind.js';
import type { AnyModel, WithCovariance } from '../../core/model.js';
import { checkLevel } from '../../core/wald.js';
import { listSome } from '../../core/wording.js';
import { FittedRegression } from '../fitted-regression.js';
import type { TestTable } from '../table.js';
import { type Axis, axisOf } from './axes.js';
import { requireNullSpace } from './linear-functions.js';
import { cellCount, interactionWarnings, meanFunctions, positionsOf } from './mean-functions.js';
import { type Difference, differencesOf, eachPair, requireFewPairs, testDifferences } from './pairs.js';
import type { TukeyRow } from './results.js';

/** Two versions of a difference agree if they are within this many standard errors. */
const AGREEMENT = 1e-6;

/** The position of a term of factors, whose parts may be named in any order. */
function findTerm(check: Check, { termLabels, terms, variables }: Schema, term: unknown): number {
  if (typeof term !== 'string') throw check.mismatch('ERR_TYPE', 'term', "a term of the formula, such as 'dose'", term);
  const key = (label: string): string => label.replace(/[ `]/g, '').split(':').sort().join(':');
  // As in emmeans, a column's name stands for the factor that is made from it.
  const columnsKey = (label: string): string => key(label.replace(/(?:as\.)?(?:factor|ordered)\(([^(),]+)\)/g, '$1'));
  const positions = [
    termLabels.indexOf(term),
    termLabels.map(key).indexOf(key(term)),
    termLabels.map(columnsKey).indexOf(key(term)),
  ];
  const t = positions.find((position) => position >= 0) ?? -1;
  if (t < 0 || terms[t].length === 0)
    throw check.error(
      'ERR_VALUE',
      `expected term to be one of the model's (${listSome(termLabels)}); got ${describe(term)}${suggestion(term, termLabels)}`,
    );
  const number = terms[t].map(({ variable }) => variables[variable]).find(({ levels }) => levels === undefined);
  if (number === undefined) return t;
  throw check.error(
    'ERR_VALUE',
    `expected a term of factors; ${number.expression} is numeric. To compare its values, fit factor(${number.expression})`,
  );
}

/** The same model over its variables as if they were the data's columns, with every number at 0. */
function overVariables(check: Check, estimates: Estimates): { estimates: Estimates; axes: Axis[] } {
  const { variables } = estimates.schema;
  const schema: Schema = {
    ...estimates.schema,
    variables: variables.map((variable, v) => ({ ...variable, expression: `v${v}` })),
    inputs: variables.map(({ levels, width = 1 }, v) => ({
      name: `v${v}`,
      type: levels ? 'factor' : 'numeric',
      ...(width > 1 && { width }),
    })),
    offsets: [],
  };
  const axes = [...inputUses(check, schema).values()].map((use, v) => {
    const { levels, width = 1 } = variables[v];
    return axisOf(use, levels ? { name: use.name, levels } : { name: use.name, numbers: new Array(width).fill(0) });
  });
  return { estimates: { ...estimates, schema }, axes };
}

/**
 * R's table of means for the term: each cell's mean of what the term and those within it add to the fit, where each
 * comes after the terms before it. The errors are those of plain means of that many rows.
 */
function* sequentialDifferences(
  check: Check,
  { kind, estimates }: ModelParts,
  design: Design,
  leadingFit: NonNullable<Capabilities['leadingFit']>,
  t: number,
): Steps<Difference[]> {
  const { terms, variables } = estimates.schema;
  const own = terms[t].map(({ variable }) => variable);
  const effects = new Float64Array(design.cols);
  for (const [u, term] of terms.entries()) {
    if (term.length === 0 || !term.every(({ variable }) => own.includes(variable))) continue;
    const [before, after] = [yield* leadingFit(u), yield* leadingFit(u + 1)];
    for (let j = 0; j < effects.length; j++) effects[j] += after[j] - before[j];
  }
  const projection = allocate(check, design.rows, 1);
  yield* kernel('linearPredictor', [...design.arrays, effects, undefined, projection]);
  const [numbers, codes] = design.arrays;
  const indicators = own.map((variable) => ({ variable, contrasts: 'none' as const }));
  const cells = designOf({ hasIntercept: false, variables, terms: [indicators] }, { numbers, codes });
  const { data: counts } = yield* sumRows(check, cells, undefined);
  const means = (yield* sumRows(check, cells, projection)).data.map((sum, cell) => sum / counts[cell]);
  const sigma = kind.sigma(estimates);
  return eachPair(means.length, (a, b) => [means[a] - means[b], sigma * Math.sqrt(1 / counts[a] + 1 / counts[b])]);
}

function agree(a: Difference, b: Difference): boolean {
  if (Number.isNaN(a.estimate) || Number.isNaN(b.estimate)) return Number.isNaN(a.estimate) && Number.isNaN(b.estimate);
  const gap = Math.max(Math.abs(a.estimate - b.estimate), Math.abs(a.stdError - b.stdError));
  return !(gap > AGREEMENT * Math.max(b.stdError, AGREEMENT * Math.abs(b.estimate)));
}

function* compareCells(check: Check, model: unknown, term: unknown, given: unknown): Steps<TestTable<TukeyRow>> {
  const parts = partsOf(check, model);
  const { kind, estimates, can } = parts;
  const { schema } = estimates;
  const options = check.options(given, ['level', 'vcov']);
  const level = checkLevel(check, options.level);
  if (!kind.hasExactIntervals || kind.link === undefined || kind.absorbedPredictor !== undefined)
    throw check.error(
      'ERR_VALUE',
      `expected a model fitted by lm; got a model of kind '${kind.name}'${kind.link && !kind.absorbedPredictor ? '. Use emmeans(model, factors).pairs()' : ''}`,
    );
  const t = findTerm(check, schema, term);
  const { estimates: plain, axes } = overVariables(check, estimates);
  const focal = schema.terms[t].map(({ variable }) => axes[variable]);
  const count = cellCount(focal);
  requireFewPairs(check, count);
  const covariance = yield* covarianceOf(check, parts, options.vcov);
  const functions = yield* meanFunctions(check, plain, axes, focal, []);
  let differences = yield* differencesOf(
    check,
    parts,
    covariance,
    yield* requireNullSpace(check, parts),
    functions,
    0,
    count,
  );

  const named = axes.map((axis, v) => ({ ...axis, use: { ...axis.use, name: schema.variables[v].expression } }));
  const warnings = [
    ...covariance.warnings,
    ...interactionWarnings(
      schema,
      named,
      schema.terms[t].map(({ variable }) => named[variable]),
      () => true,
    ),
  ];
  const hasSlopes = schema.terms.some(
    (other) =>
      other.some(({ variable }) => focal.includes(axes[variable])) &&
      other.some(({ variable }) => axes[variable].count === 1),
  );
  const frame = FittedRegression.fitOf(model)?.rows.frame;
  const isWeighted = frame?.weights?.some((weight) => weight !== 1) ?? false;
  if (frame !== undefined && can.leadingFit !== undefined && !isWeighted && covariance.description === undefined) {
    const adjusted = differences;
    differences = yield* sequentialDifferences(check, parts, frame.design, can.leadingFit, t);
    if (hasSlopes || !differences.every((difference, k) => agree(difference, adjusted[k])))
      warnings.push(
        "the design is unbalanced, so these differences, which are R's, are not adjusted for all the other terms and depend on their order; emmeans(model, factors).pairs() adjusts for them",
      );
  } else if (hasSlopes) {
    throw check.error(
      'ERR_VALUE',
      `expected a term that interacts with no number, for a model that is weighted, saved or streamed or has robust errors; got ${describe(term)}. Use emmeans(model, factors).pairs()`,
    );
  } else if (isWeighted || schema.terms.length > 1) {
    warnings.push(
      `these are differences of marginal means, adjusted for all the other terms, so they can differ from R's TukeyHSD${isWeighted ? ', whose errors ignore the weights' : ' where the design is unbalanced'}`,
    );
  }

  const names = Array.from({ length: count }, (_, cell) =>
    positionsOf(focal, cell)
      .map((position, a) => focal[a].values.levels?.[position])
      .join(':'),
  );
  const reversed = differences.map((difference) => ({ ...difference, estimate: 0 - difference.estimate }));
  const rows = testDifferences(reversed, 'tukey', count, covariance.df, level).map(
    ({ estimate, lower, upper, pValue }, k) => ({
      contrast: `${names[reversed[k].second]}-${names[reversed[k].first]}`,
      estimate,
      lower,
      upper,
      pValue,
    }),
  );
  const report = {
    call: estimates.call,
    term: schema.termLabels[t],
    level,
    rows,
    covariance: covariance.description,
    warnings,
  };
  return printable({ rows, warnings }, () => formatTukey(report));
}

/**
 * Tukey's honest significant differences for one term of a linear model, as R's `TukeyHSD`: 'B-A' for each pair of its
 * levels. Where the design is unbalanced, R's differences can mislead, and a warning says so.
 * @param term A factor or an interaction of factors, as in the formula.
 * @example
 * const data = { y: [1, 3, 4, 6, 8, 9], dose: ['a', 'a', 'b', 'b', 'c', 'c'] };
 * tukeyHSD(lm('y ~ dose', data), 'dose').rows[0].contrast; // 'b-a'
 */
export function tukeyHSD(
  model: AnyModel,
  term: string,
  options?: WithCovariance & { level?: number | undefined },
): TestTable<TukeyRow> {
  refuseExtra('tukeyHSD', 3, arguments);
  const check = new Check('tukeyHSD', 'the model matrix');
  return runSteps(check, compareCells(check, model, term, options));
}
