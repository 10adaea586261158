// As nnet prints a `multinom`, and MASS a `polr`.
import { wrapCall } from './call.js';
import { namedVectorLines, type TextColumn, tableLines } from './layout.js';
import { FULL_DIGITS, formatNumber, formatNumbers } from './numbers.js';
import { greatest, round } from './rounding.js';
import { MODEL_DIGITS, omittedLines, warningLines } from './sections.js';
import { alignLeft, displayWidth, escapeLabel } from './text.js';

export interface ClassifierReport {
  readonly call: string;
  readonly classes: readonly string[];
  /** Whether the response is a matrix of counts, which nnet prints as a table even if it has only two classes. */
  readonly hasCounts: boolean;
  readonly names: readonly string[];
  readonly coefficients: ArrayLike<number>;
  readonly se: ArrayLike<number>;
  readonly deviance: number;
  readonly rank: number;
  readonly omitted: number;
  readonly warnings: readonly string[];
  /** Which standard errors they are, where not the classical ones. */
  readonly covariance?: string | undefined;
}

function numberColumn(heading: string, values: readonly number[], digits: number): TextColumn {
  return { heading: escapeLabel(heading), cells: formatNumbers(values, digits, 'NA') };
}

function vectorLines(names: readonly string[], values: readonly number[]): string[] {
  return namedVectorLines(names, formatNumbers(values, FULL_DIGITS, 'NA'), 1);
}

/** @param format Of the deviance and the AIC. */
function withCallAndFit(
  report: ClassifierReport,
  body: readonly string[],
  format: (value: number) => string,
): string[] {
  const { call, deviance, rank } = report;
  const ending = [`Residual Deviance: ${format(deviance)} `, `AIC: ${format(deviance + 2 * rank)} `];
  return ['Call:', wrapCall(call), '', ...body, '', ...ending];
}

function covarianceLines({ covariance }: ClassifierReport): string[] {
  return covariance === undefined ? [] : [`Standard errors: ${covariance}`];
}

function inFull(value: number): string {
  return formatNumber(value, FULL_DIGITS);
}

/** A row for each class but the first. */
function classTableLines(classes: readonly string[], columns: readonly string[], values: ArrayLike<number>): string[] {
  const others = classes.slice(1);
  const ofColumn = (j: number): number[] => others.map((_, k) => values[k * columns.length + j]);
  return tableLines(
    others,
    columns.map((name, j) => numberColumn(name, ofColumn(j), FULL_DIGITS)),
  );
}

function isBinary({ classes, hasCounts }: ClassifierReport): boolean {
  return classes.length === 2 && !hasCounts;
}

/** @param columns The names of the design's. */
export function formatMultinomialModel(report: ClassifierReport, columns: readonly string[]): string {
  const { classes, coefficients } = report;
  const table = isBinary(report)
    ? vectorLines(columns, Array.from(coefficients))
    : classTableLines(classes, columns, coefficients);
  return withCallAndFit(report, ['Coefficients:', ...table], inFull).join('\n');
}

export function formatMultinomialSummary(report: ClassifierReport, columns: readonly string[]): string {
  const { classes, coefficients, se } = report;
  const tables = isBinary(report)
    ? tableLines(columns, [
        numberColumn('Values', Array.from(coefficients), FULL_DIGITS),
        numberColumn('Std. Err.', Array.from(se), FULL_DIGITS),
      ])
    : [
        ...classTableLines(classes, columns, coefficients),
        '',
        'Std. Errors:',
        ...classTableLines(classes, columns, se),
      ];
  const body = ['Coefficients:', ...tables, ...covarianceLines(report)];
  return [...withCallAndFit(report, body, inFull), ...warningLines(report.warnings)].join('\n');
}

/** R's `format(value, nsmall = 2)`. */
function withTwoDecimals(value: number): string {
  const text = inFull(value);
  return /^\d+(\.\d)?$/.test(text) ? value.toFixed(2) : text;
}

/** Writes the slopes that are not aliased, and the thresholds, each from their positions. */
function ordinalLines(
  report: ClassifierReport,
  slopeLines: (positions: number[]) => string[],
  thresholdLines: (positions: number[]) => string[],
): string[] {
  const { names, classes, coefficients, omitted } = report;
  const positions = [...names.keys()];
  const thresholds = positions.splice(names.length - (classes.length - 1));
  const slopes = positions.filter((j) => !Number.isNaN(coefficients[j]));
  const body = [
    ...(slopes.length > 0 ? ['Coefficients:', ...slopeLines(slopes)] : ['No coefficients']),
    '',
    'Intercepts:',
    ...thresholdLines(thresholds),
  ];
  return [...withCallAndFit(report, body, withTwoDecimals), ...omittedLines(omitted).map((line) => line.trim())];
}

function pick<Item>(items: ArrayLike<Item>, positions: readonly number[]): Item[] {
  return positions.map((j) => items[j]);
}

export function formatOrdinalModel(report: ClassifierReport): string {
  const lines = (positions: number[]): string[] =>
    vectorLines(pick(report.names, positions), pick(report.coefficients, positions));
  return ordinalLines(report, lines, lines).join('\n');
}

export function formatOrdinalSummary(report: ClassifierReport): string {
  const { names, coefficients, se } = report;
  const headings = ['Value', 'Std. Error', 't value'];
  const columnsAt = (positions: number[]): number[][] => [
    pick(coefficients, positions),
    pick(se, positions),
    positions.map((j) => coefficients[j] / se[j]),
  ];
  const slopeLines = (positions: number[]): string[] =>
    tableLines(
      pick(names, positions),
      columnsAt(positions).map((values, c) => numberColumn(headings[c], values, MODEL_DIGITS)),
    );
  // R formats the thresholds and the slopes together as text, so they share one format and are aligned left.
  const thresholdLines = (positions: number[]): string[] => {
    const shown = [...names.keys()].filter((j) => !Number.isNaN(coefficients[j]));
    const values = columnsAt(shown).flatMap((column) => column.map((value) => round(value, MODEL_DIGITS)));
    const texts = formatNumbers(values, FULL_DIGITS);
    const columns = headings.map((heading, c) => {
      const cells = texts.slice((c + 1) * shown.length - positions.length, (c + 1) * shown.length);
      const width = greatest(cells, displayWidth, heading.length);
      return { heading: alignLeft(heading, width), cells: cells.map((cell) => alignLeft(cell, width)) };
    });
    return [...tableLines(pick(names, positions), columns), ...covarianceLines(report)];
  };
  return [...ordinalLines(report, slopeLines, thresholdLines), ...warningLines(report.warnings)].join('\n');
}
