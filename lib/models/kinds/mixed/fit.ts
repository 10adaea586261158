// From a frame, through either engine, to a model's estimates.
import type { Check, Unchecked } from '../../../checks/check.js';
import { inSlices, sortInSlices } from '../../../data/slices.js';
import { type Design, expand } from '../../../design/design.js';
import type { Grouping } from '../../../formula/groups.js';
import { excerpt } from '../../../formula/syntax/source.js';
import { columnOf, newLayout } from '../../../matrix/storage.js';
import { cellAt } from '../../../matrix/views.js';
import { part, type Steps } from '../../../native/steps.js';
import type { Strided } from '../../../native/strided.js';
import { onlyClassicalError } from '../../core/covariance/sandwich.js';
import { factsOf, type ModelOption } from '../../core/define-model.js';
import { regressionEstimates } from '../../core/estimates.js';
import { remembered } from '../../core/remembered.js';
import { listSome, PERFECT_FIT_WARNING } from '../../core/wording.js';
import type { Family } from '../../reweighting/families.js';
import type { FamilyResponse } from '../../reweighting/response.js';
import {
  factorRows,
  type GroupingFactor,
  isSingularTerm,
  type MixedEstimates,
  OPTION_NAMES,
  type OptionTexts,
  parameterCountOf,
  type TermEstimates,
  triangleSize,
} from './estimates.js';
import { type MixedFrame, requireEnoughRows, requireWeightedLevels } from './frame.js';
import { countWeighted } from './linear.js';
import type { LinearFit } from './linear-types.js';
import { dfOfCoefficients } from './satterthwaite.js';
import type { NamedTerm, RandomTerm } from './structure.js';
import { triangleOf } from './term-contrasts.js';

/** A residual standard deviation below this share of the response is rounding error. */
const PERFECT_FIT = 1e-15;

export type Solution = Omit<LinearFit, 'derivatives'> &
  Partial<Pick<LinearFit, 'derivatives'>> & { readonly residualDeviance?: number };

/** What differs between the fits to one set of rows. */
export interface Variation {
  readonly design: Design;
  readonly offset: Float64Array | undefined;
  readonly reml: boolean;
  /** The θ of a similar model. */
  readonly start?: Float64Array | undefined;
}

/** A model's rows, with the means to fit them. */
export interface MixedProblem {
  readonly frame: MixedFrame;
  readonly response: Pick<FamilyResponse, 'y' | 'weights' | 'trials'>;
  readonly terms: readonly RandomTerm[];
  readonly family: Family | undefined;
  readonly call: string;
  readonly options: OptionTexts;
  readonly warnings: readonly string[];
  solve(check: Check, variation: Variation): Steps<Solution>;
}

/** Refuses a robust `vcov`, and gives the text that is printed for each option. An array is shown by the option's name. */
export function readOptionTexts(check: Check, options: Unchecked<ModelOption>): OptionTexts {
  if (options.vcov !== undefined && options.vcov !== 'classical') throw onlyClassicalError(check);
  const given = OPTION_NAMES.filter((name) => options[name] !== undefined);
  return Object.fromEntries(given.map((name) => [name, typeof options[name] === 'string' ? options[name] : name]));
}

/** The random terms as the engines take them, once there are enough rows for them. */
export function* randomTermsOf(check: Check, frame: MixedFrame, hasResidual: boolean): Steps<NamedTerm[]> {
  const { weights, design } = frame;
  const rows = yield* countWeighted(design.rows, weights);
  if (rows === 0) throw check.error('ERR_DATA', 'expected some row to have weight; none has');
  if (weights && rows < design.rows) for (const term of frame.random) requireWeightedLevels(check, term, weights);
  requireEnoughRows(check, frame, rows, hasResidual);
  const terms: NamedTerm[] = [];
  for (const { name, grouping, design } of frame.random)
    terms.push({
      name,
      codes: grouping.codes,
      levels: grouping.count,
      columns: yield* part(0, 0, expand(check, design)),
    });
  return terms;
}

function factorOf(
  name: string,
  { count, labels, labelsInSlices, compare = (a, b) => a - b }: Grouping,
): GroupingFactor {
  return {
    name,
    count,
    labels,
    labelsInSlices,
    order: remembered(() => sortInSlices([...Array(count).keys()], compare)),
  };
}

function termEstimates({ random }: MixedFrame, { theta, modes }: Solution): TermEstimates[] {
  const factors = new Map(random.map(({ name, grouping }) => [name, factorOf(name, grouping)]));
  let end = 0;
  return random.map(({ name, schema, columns }, t) => {
    const start = end;
    end += triangleSize(columns.length);
    return { factor: factors.get(name) as GroupingFactor, schema, theta: theta.slice(start, end), modes: modes[t] };
  });
}

function singularWarnings(terms: readonly TermEstimates[]): string[] {
  const singular = terms.filter(isSingularTerm);
  if (singular.length === 0) return [];
  const names = listSome([...new Set(singular.map(({ factor }) => excerpt(factor.name)))]);
  // A fit on the boundary has an exact 0. Without one, lme4's absolute tolerance has met large units.
  if (!singular.some((term) => factorRows(term).some((row, j) => row[j] === 0))) {
    const advice = "if a slope's variable or the weights are very large, rescale them";
    return [
      `singular fit by lme4's rule, which depends on units: the variances of ${names} are not at the boundary; ${advice}`,
    ];
  }
  const found = singular.some(({ modes }) => modes.cols > 1)
    ? 'a variance of about 0, or are perfectly correlated'
    : 'a variance of about 0';
  return [`boundary (singular) fit: random effects of ${names} have ${found}; a simpler random part may fit as well`];
}

/** Warns where the variances are only those of rounding errors, as when the response is constant. */
function* perfectFitWarnings({ family, response: { y, weights } }: MixedProblem, { sigma }: Solution): Steps<string[]> {
  if (family) return [];
  let largest = 0;
  yield* inSlices(y.length, (from, to) => {
    for (let i = from; i < to; i++) largest = Math.max(largest, Math.abs(y[i]) * Math.sqrt(weights?.[i] ?? 1));
  });
  return sigma <= PERFECT_FIT * largest ? [PERFECT_FIT_WARNING] : [];
}

/** The roots of the diagonals of each level's conditional covariance. */
function sdsOf(check: Check, variances: Strided, width: number): Strided {
  const sds = newLayout(check, variances.rows, width);
  for (let j = 0; j < width; j++)
    columnOf(sds, j).set(columnOf(variances, j * (width + 1)).map((v) => Math.sqrt(Math.max(v, 0))));
  return sds;
}

function standardErrors({ coefficients, root, sigma }: Solution): Float64Array {
  const { cols } = root;
  return coefficients.map((coefficient, i) => {
    let [largest, sum] = [0, 0];
    for (let j = 0; j < cols; j++) largest = Math.max(largest, Math.abs(cellAt(root, i, j)));
    for (let j = 0; j < cols && largest > 0; j++) sum += (cellAt(root, i, j) / largest) ** 2;
    return Number.isNaN(coefficient) ? coefficient : sigma * largest * Math.sqrt(sum);
  });
}

export function* estimatesOf(problem: MixedProblem, solution: Solution, reml: boolean): Steps<MixedEstimates> {
  const { frame, family, options } = problem;
  const { coefficients, rank, nobs, sigma, converged, iterations, deviance: criterion } = solution;
  const terms = termEstimates(frame, solution);
  const se = standardErrors(solution);
  const shared = regressionEstimates(
    problem.call,
    factsOf(frame),
    { coefficients, se, rank, root: { dense: solution.root, diagonal: new Float64Array() } },
    { nobs, deviance: solution.residualDeviance ?? criterion },
    [
      ...problem.warnings,
      ...solution.warnings,
      ...singularWarnings(terms),
      ...(yield* perfectFitWarnings(problem, solution)),
    ],
  );
  const derivatives = solution.derivatives && remembered(solution.derivatives.bind(solution));
  return {
    ...shared,
    dfResidual: Math.max(nobs - parameterCountOf({ rank, terms, family }), 0),
    family,
    options,
    reml,
    criterion,
    sigma,
    converged,
    iterations,
    terms,
    conditionalSds: remembered(function* (check) {
      return (yield* solution.conditionalVariances()).map((cells, t) => sdsOf(check, cells, terms[t].modes.cols));
    }),
    derivatives,
    coefficientDf:
      derivatives &&
      remembered(function* (check) {
        return dfOfCoefficients(se, yield* derivatives(check));
      }),
    triangle: derivatives && remembered((check) => triangleOf(check, frame.design, frame.weights)),
  };
}
