// A model with absorbed effects, as fixest prints it.
import { withCommas } from '../common/commas.js';
import {
  alignPoints,
  BELOW_EPSILON,
  formatColumn,
  formatMeasure,
  formatPColumn,
  formatStatistics,
  isBelowEpsilon,
} from './fixed-numbers.js';
import { tableLines } from './layout.js';
import { significanceStars } from './p-values.js';
import type { CoefficientRow } from './reports.js';
import { greatest } from './rounding.js';
import { warningLines } from './sections.js';
import { alignLeft, alignRight, displayWidth, escapeLabel } from './text.js';

/** A test of a model with instruments. It is an F test where it has `dfResidual`, and otherwise chi-squared. */
export interface InstrumentTest {
  /** The test's statistic. */
  statistic: number;
  /** The number of restrictions that it tests. */
  df: number;
  /** The degrees of freedom of an F test's denominator. */
  dfResidual?: number;
  /** The probability of a statistic at least as large. */
  pValue: number;
}

/** The tests of a model with instruments, all of which assume errors of equal variance. */
export interface InstrumentTests {
  /** For each endogenous regressor, whether the instruments explain nothing of it. */
  firstStage: (InstrumentTest & { term: string })[];
  /** Whether the endogenous regressors are exogenous after all. */
  wuHausman: InstrumentTest;
  /** Whether the instruments agree; only where they outnumber the endogenous regressors. */
  sargan?: InstrumentTest;
}

export type Measure = readonly [label: string, value: number];

export interface FixedReport {
  /** The lines above the count of observations. */
  readonly title: readonly string[];
  readonly notes: readonly string[];
  readonly nobs: number;
  /** Such as 'Weights: w'. */
  readonly optionLines: readonly string[];
  readonly effects: readonly { readonly name: string; readonly count: number }[];
  readonly errors: string;
  readonly statistic: 't' | 'z';
  readonly coefficients: readonly CoefficientRow[];
  readonly collinear: readonly string[];
  /** Two columns, each from the top. */
  readonly measures: readonly (readonly Measure[])[];
  readonly tests?: InstrumentTests | undefined;
  readonly warnings: readonly string[];
}

const LEGEND = ['---', "Signif. codes:  0 '***' 0.001 '**' 0.01 '*' 0.05 '.' 0.1 ' ' 1"];

function collinearLines(collinear: readonly string[]): string[] {
  const { length } = collinear;
  if (length === 0) return [];
  const names = collinear.map(escapeLabel);
  const [listed, last] = length > 3 ? [names.slice(0, 2), `${length - 2} others`] : [names.slice(0, -1), names.at(-1)];
  const count = length === 1 ? '1 variable was' : `${length} variables were`;
  return [`... ${count} removed because of collinearity (${length > 1 ? `${listed.join(', ')} and ` : ''}${last})`];
}

function coefficientLines({ coefficients, collinear, statistic, errors }: FixedReport): string[] {
  if (coefficients.length === 0) return collinearLines(collinear);
  const column = (key: Exclude<keyof CoefficientRow, 'term'>): number[] => coefficients.map((row) => row[key]);
  const stars = significanceStars(column('pValue'))?.map((marks) => marks.padEnd(3));
  const table = tableLines(
    coefficients.map(({ term }) => term),
    [
      { heading: 'Estimate', cells: formatColumn(column('estimate')) },
      { heading: 'Std. Error', cells: formatColumn(column('stdError')) },
      { heading: `${statistic} value`, cells: formatColumn(column('statistic')) },
      { heading: `Pr(>|${statistic}|)`, cells: formatPColumn(column('pValue')) },
      { heading: '', cells: stars ?? coefficients.map(() => '') },
    ],
  );
  return [`Standard-errors: ${errors} `, ...table, ...collinearLines(collinear), ...LEGEND];
}

/** Each text padded to the width of the widest. */
function padded(texts: readonly string[], align: typeof alignLeft): string[] {
  const width = greatest(texts, displayWidth);
  return texts.map((text) => align(text, width));
}

function measureLines(measures: FixedReport['measures']): string[] {
  const height = greatest(measures, (column) => column.length);
  const columns = measures.map((column) => {
    const values = alignPoints(column.map(([, value]) => formatMeasure(value)));
    const cells = Array.from({ length: height }, (_, i) => (i < column.length ? `${column[i][0]}: ${values[i]}` : ''));
    return padded(cells, alignRight);
  });
  return Array.from({ length: height }, (_, i) => columns.map((cells) => cells[i]).join('   '));
}

function testLines({ firstStage, wuHausman, sargan }: InstrumentTests): string[] {
  const tests = [...firstStage, wuHausman, ...(sargan ? [sargan] : [])];
  const terms = padded(
    firstStage.map(({ term }) => escapeLabel(term)),
    alignLeft,
  );
  const labels = padded([...terms.map((term) => `F-test (1st stage), ${term}`), 'Wu-Hausman', 'Sargan'], alignRight);
  const statistics = padded(formatStatistics(tests.map(({ statistic }) => statistic)), alignRight);
  const pValues = padded(
    tests.map(({ pValue }) => (isBelowEpsilon(pValue) ? BELOW_EPSILON : `= ${formatMeasure(pValue)}`)),
    alignLeft,
  );
  return tests.map(({ df, dfResidual }, i) => {
    const degrees = withCommas(df) + (dfResidual === undefined ? '' : ` and ${withCommas(dfResidual)}`);
    return `${labels[i]}: stat = ${statistics[i]}, p ${pValues[i]}, on ${degrees} DoF.`;
  });
}

export function formatFixedModel(report: FixedReport): string {
  const { title, notes, nobs, optionLines, effects, measures, tests, warnings } = report;
  const sizes = effects.map(({ name, count }) => `${name}: ${withCommas(count)}`);
  const lead = notes.length > 1 ? 'NOTES: ' : 'NOTE: ';
  return [
    ...notes.map((note, i) => `${i === 0 ? lead : ' '.repeat(lead.length)}${note}.`),
    ...title,
    `Observations: ${withCommas(nobs)}`,
    ...optionLines,
    ...(sizes.length > 0 ? [`Fixed-effects: ${sizes.join(',  ')}`] : []),
    ...coefficientLines(report),
    ...measureLines(measures),
    ...(tests ? testLines(tests) : []),
    ...warningLines(warnings),
  ].join('\n');
}
