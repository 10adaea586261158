// What the models of a categorical response share, from their fit to their saved form.

import type { Check } from '../../checks/check.js';
import type { JsonField } from '../../checks/json-field.js';
import type { Design } from '../../design/design.js';
import type { ModelFrame } from '../../formula/frame.js';
import type { Steps } from '../../native/steps.js';
import { factsOf } from '../core/define-model.js';
import { aliasWarning, digestWithoutRows, type Estimates, type Solved } from '../core/estimates.js';
import type { Capabilities } from '../core/kind.js';
import { iterationsWarning, listSome } from '../core/wording.js';
import { type ClassResponse, MAX_CLASSES } from './response.js';

/**
 * Here `nobs` and `dfResidual` count rows, as a sandwich covariance needs. The public model shows R's values instead.
 */
export interface ClassEstimates extends Estimates {
  readonly classes: readonly string[];
  /** Whether the response was a matrix. */
  readonly hasCounts: boolean;
  /** The sum of the weights and counts, which R takes as the number of observations. */
  readonly totalWeight: number;
  readonly iterations: number;
  readonly converged: boolean;
  /** Absent from a saved model. */
  readonly frame?: ModelFrame;
}

/** What Newton's method found. */
export interface ClassSolution extends Solved, Pick<ClassEstimates, 'iterations' | 'converged'> {
  readonly logLikelihood: number;
  readonly infinite: readonly number[];
}

export interface ClassFit extends Pick<Estimates, 'call' | 'names' | 'warnings'> {
  readonly frame: ModelFrame;
  readonly response: ClassResponse;
  readonly solution: ClassSolution;
  /** The names of the design's columns that are aliased. */
  readonly aliased: readonly string[];
}

function solutionWarnings(names: readonly string[], { converged, iterations, infinite }: ClassSolution): string[] {
  const warnings = converged ? [] : [iterationsWarning(iterations)];
  if (infinite.length === 0) return warnings;
  const listed = listSome(infinite.map((j) => names[j]));
  return [
    ...warnings,
    `separation: the predictors rule some classes out exactly, so these estimates run to infinity, and their values and tests mean nothing: ${listed}`,
  ];
}

export function classEstimates(fit: ClassFit): ClassEstimates {
  const { call, names, response, solution, aliased } = fit;
  const { schema, omitted, warnings } = factsOf(fit.frame);
  const { coefficients, se, root, rank, iterations, converged } = solution;
  const { classes, totalWeight } = response;
  return {
    ...{ call, schema, names, omitted, classes, totalWeight },
    ...{ coefficients, se, root, rank, iterations, converged },
    frame: fit.frame,
    hasOffset: schema.offsets.length > 0,
    hasCounts: response.y.cols > 1,
    nobs: response.observations,
    dfResidual: Math.max(response.observations - rank, 0),
    deviance: 0 - 2 * solution.logLikelihood,
    warnings: [
      ...warnings,
      ...response.warnings,
      ...fit.warnings,
      ...(aliased.length > 0 ? [aliasWarning(aliased)] : []),
      ...solutionWarnings(names, solution),
    ],
  };
}

/** @param scoresOf Gives each row's gradient, before its weight. */
export function classCapabilities(
  { deviance, rank, totalWeight }: ClassEstimates,
  frame: ModelFrame,
  scoresOf: (check: Check) => Steps<Design>,
): Capabilities {
  return {
    quartiles: () => digestWithoutRows(frame.weights !== undefined),
    logLik: () => ({ value: deviance / -2, parameters: rank, observations: totalWeight }),
    *scores(check) {
      return { design: yield* scoresOf(check), weights: frame.weights, hasLeverages: false, rows: frame };
    },
  };
}

export function writeClasses({ classes, hasCounts, totalWeight, iterations, converged }: ClassEstimates): object {
  return { classes: [...classes], hasCounts, totalWeight, iterations, converged };
}

/** @param coefficientsFor How many coefficients a model of so many classes has. */
export function readClassFields(
  json: JsonField,
  shared: Estimates,
  coefficientsFor: (classes: number) => number,
): ClassEstimates {
  const field = json.get('classes');
  const classes = field.list((item) => item.text(), MAX_CLASSES);
  if (classes.length < 2) throw field.mismatch('two classes or more');
  const wanted = coefficientsFor(classes.length);
  if (shared.names.length !== wanted)
    throw json.get('names').mismatch(`${wanted} long, for these classes and this model matrix`);
  const totalWeight = json.get('totalWeight').number();
  if (!(totalWeight > 0)) throw json.get('totalWeight').mismatch('positive');
  return {
    ...shared,
    classes,
    hasCounts: json.get('hasCounts').choice([false, true]),
    totalWeight,
    iterations: json.get('iterations').integer(0, Number.MAX_SAFE_INTEGER),
    converged: json.get('converged').choice([false, true]),
  };
}
