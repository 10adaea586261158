import { namedVectorLines } from './layout.js';
import { FULL_DIGITS, formatNumber, formatNumbers } from './numbers.js';
import type { SummaryReport } from './reports.js';
import { signif } from './rounding.js';
import { coefficientTableLines, MODEL_DIGITS, omittedLines, warningLines } from './sections.js';

interface SearchReport {
  readonly formula: string;
  readonly converged: boolean;
  readonly iterations: number;
  readonly tolerance: number;
}

export interface NonlinearModelReport extends SearchReport {
  readonly names: readonly string[];
  readonly coefficients: ArrayLike<number>;
  readonly deviance: number;
  readonly isWeighted: boolean;
}

export interface NonlinearSummaryReport extends SearchReport, SummaryReport {
  readonly sigma: number;
}

function searchLines({ converged, iterations, tolerance }: SearchReport): string[] {
  return [
    '',
    `Number of iterations ${converged ? 'to convergence' : 'till stop'}: ${iterations} `,
    `Achieved convergence tolerance: ${formatNumber(tolerance, MODEL_DIGITS)}`,
  ];
}

/** As R prints an `nls`, but for the name of the data. */
export function formatNonlinearModel(model: NonlinearModelReport): string {
  return [
    'Nonlinear regression model',
    `  model: ${model.formula}`,
    ...namedVectorLines(model.names, formatNumbers(Array.from(model.coefficients), MODEL_DIGITS), 1),
    ` ${model.isWeighted ? 'weighted ' : ''}residual sum-of-squares: ${formatNumber(model.deviance, MODEL_DIGITS)}`,
    ...searchLines(model),
  ].join('\n');
}

/** As R prints the summary of an `nls`, followed by the warnings. */
export function formatNonlinearSummary(summary: NonlinearSummaryReport): string {
  const sigma = formatNumber(signif(summary.sigma, MODEL_DIGITS), FULL_DIGITS);
  return [
    `Formula: ${summary.formula}`,
    '',
    ...coefficientTableLines(summary, 't').map((line) => (line === 'Coefficients:' ? 'Parameters:' : line)),
    '',
    `Residual standard error: ${sigma} on ${summary.dfResidual} degrees of freedom`,
    ...searchLines(summary),
    ...omittedLines(summary.omitted),
    ...warningLines(summary.warnings),
  ].join('\n');
}
