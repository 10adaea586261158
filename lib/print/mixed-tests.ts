// The tables of tests of mixed models, as lme4 and lmerTest print them.
import { anovaLines } from './anova.js';
import type { AnovaRow, ModelComparison } from './reports.js';
import type { StatisticsColumn } from './statistics-table.js';

/** One line of an lmer's `anova`. */
export interface SatterthwaiteRow extends AnovaRow {
  /** The denominator's degrees of freedom, by Satterthwaite's method. `df` is the numerator's. */
  dfResidual: number;
}

/** One model in a comparison of mixed models. Its `residualDeviance` is −2 times its log-likelihood. */
export interface LikelihoodComparison extends ModelComparison {
  /** Its position among the arguments, from 1. The rows are in order of `parameters`. */
  model: number;
  /** The fixed effects, variances and correlations. */
  parameters: number;
  /** By maximum likelihood, as are `aic` and `bic`. */
  logLik: number;
  /** Akaike's information criterion. */
  aic: number;
  /** The Bayesian information criterion. */
  bic: number;
}

function columnsOf<Key extends string>(
  rows: readonly Record<Key, number>[],
  headings: readonly (readonly [string, Key])[],
): StatisticsColumn[] {
  return headings.map(([heading, key]) => ({
    heading,
    kind: key === 'statistic' ? 'statistic' : 'amount',
    values: rows.map((row) => row[key]),
  }));
}

export function formatSatterthwaiteTerms(type: number, rows: readonly SatterthwaiteRow[]): string {
  const headings = [
    ['Sum Sq', 'sumSq'],
    ['Mean Sq', 'meanSq'],
    ['NumDF', 'df'],
    ['DenDF', 'dfResidual'],
    ['F value', 'statistic'],
  ] as const;
  const title = `Type ${'I'.repeat(type)} Analysis of Variance Table with Satterthwaite's method`;
  return [title, ...anovaLines(rows, columnsOf(rows, headings), 'Pr(>F)')].join('\n');
}

/** @param formulas In the order of the arguments. */
export function formatLikelihoodComparison(
  formulas: readonly string[],
  rows: readonly LikelihoodComparison[],
  wereRefitted: boolean,
): string {
  const headings = [
    ['npar', 'parameters'],
    ['AIC', 'aic'],
    ['BIC', 'bic'],
    ['logLik', 'logLik'],
    ['-2*log(L)', 'residualDeviance'],
    ['Chisq', 'statistic'],
    ['Df', 'df'],
  ] as const;
  const named = rows.map((row) => ({ ...row, term: `m${row.model}` }));
  return [
    ...(wereRefitted ? ['refitting model(s) with ML (instead of REML)'] : []),
    'Data: data',
    'Models:',
    ...named.map(({ term, model }) => `${term}: ${formulas[model - 1]}`),
    ...anovaLines(named, columnsOf(rows, headings), 'Pr(>Chisq)'),
  ].join('\n');
}
