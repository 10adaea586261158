import { wrapCall } from './call.js';
import { formatNumber } from './numbers.js';
import { warningLines } from './sections.js';
import { type StatisticsColumn, statisticsTableLines } from './statistics-table.js';
import { escapeLabel } from './text.js';

const TABLE_DIGITS = 5;
const EQUATION_DIGITS = 15;

/** A sum of multiples of coefficients, and the value that it is said to have. */
export interface EquationReport {
  readonly terms: readonly (readonly [name: string, multiple: number])[];
  readonly value: number;
}

export interface HypothesisReport {
  readonly equations: readonly EquationReport[];
  readonly formula: string;
  readonly test: 'F' | 'Chisq';
  readonly statistic: number;
  readonly pValue: number;
  readonly dfResidual: number;
  /** Only where the test compares residual sums of squares: the model's, and what the equations add to it. */
  readonly squares: readonly [residual: number, added: number] | undefined;
  /** Undefined where it is classical. */
  readonly covariance: string | undefined;
  readonly warnings: readonly string[];
}

function equationText({ terms, value }: EquationReport): string {
  const parts = terms.map(([name, multiple]) => {
    const size = Math.abs(multiple) === 1 ? '' : `${formatNumber(Math.abs(multiple), EQUATION_DIGITS)} `;
    return `${multiple < 0 ? '-' : '+'} ${size}${escapeLabel(name)}`;
  });
  return `${parts.join(' ').replace(/^\+ /, '')} = ${formatNumber(value, EQUATION_DIGITS)}`;
}

/** As R prints `car::linearHypothesis`. */
export function formatHypothesis(report: HypothesisReport): string {
  const { equations, formula, test, statistic, pValue, dfResidual, squares, covariance, warnings } = report;
  const amount = (heading: string, restricted: number, full: number): StatisticsColumn => ({
    heading,
    kind: 'amount',
    values: [restricted, full],
  });
  const table = statisticsTableLines({
    rowNames: ['1', '2'],
    columns: [
      amount('Res.Df', dfResidual + equations.length, dfResidual),
      ...(squares ? [amount('RSS', squares[0] + squares[1], squares[0])] : []),
      amount('Df', Number.NaN, equations.length),
      ...(squares ? [amount('Sum of Sq', Number.NaN, squares[1])] : []),
      { heading: test, kind: 'statistic', values: [Number.NaN, statistic] },
    ],
    pValues: { heading: `Pr(>${test})`, values: [Number.NaN, pValue] },
    digits: TABLE_DIGITS,
    missingText: (row) => (row === 0 ? '' : 'NaN'),
  });
  return [
    'Linear hypothesis test:',
    ...equations.map(equationText),
    '',
    'Model 1: restricted model',
    `Model 2: ${wrapCall(formula)}`,
    '',
    ...(covariance === undefined ? [] : [`Standard errors: ${covariance}`, '']),
    ...table,
    ...warningLines(warnings),
  ].join('\n');
}
