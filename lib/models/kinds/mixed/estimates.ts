import type { Check } from '../../../checks/check.js';
import type { Schema } from '../../../formula/schema.js';
import type { Steps } from '../../../native/steps.js';
import type { Strided } from '../../../native/strided.js';
import type { Estimates } from '../../core/estimates.js';
import type { Likelihood } from '../../core/kind.js';
import type { Family } from '../../reweighting/families.js';

export const MIXED_FAMILIES = ['binomial', 'poisson'] as const;
export const MIXED_LINKS = {
  binomial: ['logit', 'probit', 'cloglog', 'cauchit', 'log', 'identity'],
  poisson: ['log', 'sqrt', 'identity'],
} as const;

/** lme4's tolerance for a diagonal element of a relative covariance factor. */
const SINGULAR_BELOW = 1e-4;

/** A result that is computed when it is first asked for. */
export type OnDemand<Result> = (check: Check) => Steps<Result>;

export interface GroupingFactor {
  readonly name: string;
  readonly count: number;
  /** In the order of the modes' rows, with the parts of a combination joined by LEVEL_SEPARATOR. */
  labels(): readonly string[];
  /** The same, without holding the event loop. */
  labelsInSlices(): Steps<readonly string[]>;
  /** The positions of the levels, in the order in which R has them. */
  readonly order: OnDemand<readonly number[]>;
}

export interface TermEstimates {
  /** The terms of one factor share this object. */
  readonly factor: GroupingFactor;
  /** Its `names` are those of the term's effects, such as '(Intercept)'. */
  readonly schema: Schema;
  /** The lower triangle of the relative covariance factor, column by column. */
  readonly theta: Float64Array;
  /** A row for each level, and a column for each effect. */
  readonly modes: Strided;
}

export const OPTION_NAMES = ['weights', 'offset', 'subset'] as const;

/** The options that lme4 prints under the formula. */
export type OptionTexts = Partial<Record<(typeof OPTION_NAMES)[number], string>>;

export interface MixedEstimates extends Estimates {
  /** Undefined for a linear model. */
  readonly family: Family | undefined;
  readonly options: OptionTexts;
  readonly reml: boolean;
  /** −2 times the log-likelihood, or the REML criterion. */
  readonly criterion: number;
  readonly sigma: number;
  readonly converged: boolean;
  readonly iterations: number;
  readonly terms: readonly TermEstimates[];
  /** For each term, shaped as its modes. Undefined where the model was saved compactly. */
  readonly conditionalSds: OnDemand<readonly Strided[]> | undefined;
  /** Only for a linear model: Satterthwaite's degrees of freedom of each coefficient. */
  readonly coefficientDf?: OnDemand<Float64Array> | undefined;
  /** Only for a linear model, unless it was saved compactly: as `LinearFit.derivatives`. */
  readonly derivatives?: OnDemand<readonly Strided[]> | undefined;
  /** Only for a linear model that has its rows: the R of the QR factorisation of the unweighted model matrix. */
  readonly triangle?: OnDemand<Strided> | undefined;
}

export function triangleSize(width: number): number {
  return (width * (width + 1)) / 2;
}

export function factorsOf(terms: readonly TermEstimates[]): GroupingFactor[] {
  return [...new Set(terms.map(({ factor }) => factor))];
}

/** The rows of a term's relative covariance factor. */
export function factorRows({ theta, modes: { cols } }: TermEstimates): number[][] {
  const rows = Array.from({ length: cols }, () => new Array<number>(cols).fill(0));
  for (let j = 0, next = 0; j < cols; j++) for (let i = j; i < cols; i++) rows[i][j] = theta[next++];
  return rows;
}

export function isSingularTerm(term: TermEstimates): boolean {
  return factorRows(term).some((row, j) => Math.abs(row[j]) < SINGULAR_BELOW);
}

export function parameterCountOf({ rank, terms, family }: Pick<MixedEstimates, 'rank' | 'terms' | 'family'>): number {
  return terms.reduce((count, { theta }) => count + theta.length, rank + (family ? 0 : 1));
}

export function mixedLikelihood(estimates: MixedEstimates): Likelihood {
  return { value: -estimates.criterion / 2, parameters: parameterCountOf(estimates), observations: estimates.nobs };
}
