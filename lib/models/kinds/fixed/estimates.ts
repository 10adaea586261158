import type { Check } from '../../../checks/check.js';
import type { Schema } from '../../../formula/schema.js';
import type { Steps } from '../../../native/steps.js';
import type { Estimates, Solved } from '../../core/estimates.js';
import { listSome } from '../../core/wording.js';
import type { Family } from '../../reweighting/families.js';
import type { EffectValues } from './effect-values.js';
import type { Sample } from './sample.js';
import type { Stages } from './two-stages.js';

export interface AbsorbedEffect {
  /** Such as 'firm^year'. */
  readonly name: string;
  /** The positions of its expressions among the schema's groups. */
  readonly groups: readonly number[];
  /** The number of its levels in the rows that were used. */
  readonly count: number;
}

/** `rank` counts the slopes alone, and `dfResidual` the effects too. */
export interface FixedEstimates extends Estimates {
  readonly response: string;
  /** Such as 'Weights: w'. */
  readonly optionLines: readonly string[];
  /** Which rows were removed, and why. */
  readonly notes: readonly string[];
  readonly effects: readonly AbsorbedEffect[];
  /** Labelling a million levels takes longer than the fit, so it waits until it is needed. */
  effectValues(check: Check): Steps<EffectValues>;
  readonly logLikelihood: number;
  /** The square root of the dispersion: classical standard errors are the root's row lengths times this. */
  readonly sigma: number;
}

export interface FixedLinearEstimates extends FixedEstimates {
  readonly rmse: number;
  readonly rSquared: number;
  readonly adjRSquared: number;
  readonly withinRSquared: number;
  readonly stages: Stages | undefined;
}

export interface FixedGeneralizedEstimates extends FixedEstimates, Family {
  readonly dispersion: number;
  readonly adjPseudoRSquared: number;
  readonly squaredCorrelation: number;
  readonly iterations: number;
  readonly converged: boolean;
}

/** fixest's K. Each effect after the first has one level too many; further dependence among them is not looked for. */
export function parameterCountOf({ rank, effects }: Pick<FixedEstimates, 'rank' | 'effects'>): number {
  return effects.reduce((sum, { count }) => sum + count - 1, rank + Math.sign(effects.length));
}

export function collinearOf(names: readonly string[], coefficients: Float64Array): string[] {
  return names.filter((_, j) => Number.isNaN(coefficients[j]));
}

function collinearWarnings(collinear: readonly string[], hasEffects: boolean): string[] {
  if (collinear.length === 0) return [];
  const others = hasEffects ? 'the fixed effects or with other columns' : 'other columns';
  return [`not estimated, being collinear with ${others}: ${listSome(collinear)}`];
}

export const EFFECTS_NOT_CONVERGED = 'the fixed effects did not converge, so the estimates are unreliable';

/** What a call says of its fit. */
export interface CallText {
  readonly name: string;
  /** The options, as the printed call shows them. */
  readonly optionsText: string;
  /** The text of each option, where it was given. */
  readonly subset: string | undefined;
  readonly weights: string | undefined;
}

function optionLinesOf({ subset, weights }: CallText, { offsets }: Schema): string[] {
  const offset = offsets.map((text) => text?.replace(/^offset\((.*)\)$/s, '$1') ?? 'offset').join(' + ');
  const options = { Subset: subset, Offset: offset, Weights: weights };
  return Object.entries(options).flatMap(([label, text]) => (text ? `${label}: ${text}` : []));
}

/** The coefficients' names: fixest calls an instrumented regressor fit_x. */
function namesOf({ names, assign }: Schema, endogenousTerms: number): readonly string[] {
  if (endogenousTerms === 0) return names;
  return names.map((name, j) => (assign[j] >= 1 && assign[j] <= endogenousTerms ? `fit_${name}` : name));
}

export function dfResidualOf({ arranged, effects }: Sample, rank: number): number {
  return Math.max(arranged.rows - parameterCountOf({ rank, effects }), 0);
}

/** @param solved Its standard errors are for a dispersion of 1. */
export function fixedEstimates(
  call: CallText,
  sample: Sample,
  { coefficients, se, root, rank }: Solved,
  found: Pick<FixedEstimates, 'sigma' | 'deviance' | 'logLikelihood' | 'effectValues' | 'warnings'>,
): FixedEstimates {
  const { schema, effects, response, notes } = sample;
  const names = namesOf(schema, sample.endogenousTerms);
  const dfResidual = dfResidualOf(sample, rank);
  const warnings = [
    ...sample.warnings,
    ...collinearWarnings(collinearOf(names, coefficients), effects.length > 0),
    ...found.warnings,
  ];
  if (dfResidual === 0)
    warnings.push('no residual degrees of freedom: there are no more rows than coefficients and levels of the effects');
  return {
    ...found,
    call: `${call.name}(fml = ${schema.formula}${call.optionsText})`,
    schema,
    names,
    hasOffset: schema.offsets.length > 0,
    coefficients,
    se: se.map((unscaled) => unscaled * found.sigma),
    root,
    rank,
    nobs: sample.arranged.rows,
    dfResidual,
    omitted: sample.omitted.length,
    warnings,
    response,
    optionLines: optionLinesOf(call, schema),
    notes,
    effects,
  };
}
