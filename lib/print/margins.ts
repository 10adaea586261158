// Marginal means, contrasts and slopes, as R's TukeyHSD and the packages emmeans and marginaleffects print them.
import { wrapCall } from './call.js';
import { fixedText } from './decimal.js';
import { tableLines } from './layout.js';
import { FULL_DIGITS, formatNumber, formatNumbers } from './numbers.js';
import { formatPValues } from './p-values.js';
import { greatest, round, signif } from './rounding.js';
import { warningLines } from './sections.js';
import { alignLeft, alignRight, displayWidth, escapeLabel } from './text.js';

const DIGITS = 3;

/** A factor that the rows are named for. */
export interface LabelColumn {
  readonly name: string;
  /** Of its column in the data. */
  readonly type: string;
}

interface Notes {
  readonly level: number;
  /** Undefined where it is classical. */
  readonly covariance: string | undefined;
  readonly warnings: readonly string[];
}

/** What is said below a table of means, or of their pairs. */
export interface MeansNotes extends Notes {
  readonly averaged: readonly string[];
  /** The link or transformation, if there is one. */
  readonly scale: string | undefined;
  /** Whether each row has Satterthwaite's degrees of freedom. */
  readonly hasOwnDf: boolean;
}

type Numbers<Key extends string> = Readonly<Record<Key, number>>;
type MeanRow = Numbers<'estimate' | 'stdError' | 'df'> & { readonly levels?: Readonly<Record<string, string>> };
type IntervalRow = Numbers<'estimate' | 'lower' | 'upper'>;
type TestRow = Numbers<'statistic' | 'pValue'> & { readonly contrast: string };

interface Column {
  readonly heading: string;
  readonly cells: readonly string[];
  readonly isText?: boolean;
}

/** The line of headings, and one for each row. */
function frameLines(columns: readonly Column[]): string[] {
  const aligned = columns.map(({ heading, cells, isText }) => {
    const texts = [heading, ...cells].map(escapeLabel);
    const width = greatest(texts, displayWidth);
    return texts.map((text) => (isText ? alignLeft : alignRight)(text, width));
  });
  return aligned[0].map((_, line) => aligned.map((texts) => ` ${texts[line]}`).join(''));
}

function closingLines({ covariance, warnings }: Notes): string[] {
  return [...(covariance === undefined ? [] : [`Standard errors: ${covariance}`]), ...warningLines(warnings)];
}

/** Enough to tell each estimate from the ends of its interval. */
function digitsFor(rows: readonly MeanRow[]): number {
  const ratios = rows.map(({ estimate, stdError }) => Math.abs(estimate) / stdError).filter(Number.isFinite);
  // The far end of a 95% interval, in half-widths of that interval.
  const farEnd = 1 + greatest(ratios, (ratio) => ratio) / 1.96;
  return Math.min(FULL_DIGITS, Math.max(DIGITS, Math.round(1.2 + Math.log10(farEnd))));
}

const hasT = (rows: readonly MeanRow[]): boolean => rows.some(({ df }) => Number.isFinite(df));

function estimateColumns(rows: readonly MeanRow[], heading: string): Column[] {
  // A difference that is only rounding error would put them all in scientific notation.
  const estimates = formatNumbers(
    rows.map(({ estimate, stdError }) => (Math.abs(estimate) < 1e-10 * stdError ? 0 : estimate)),
    digitsFor(rows),
    '',
  );
  return [
    { heading, cells: estimates.map((text) => text.trim() || 'nonEst') },
    {
      heading: 'SE',
      cells: formatNumbers(
        rows.map(({ stdError }) => signif(stdError, DIGITS)),
        digitsFor(rows),
        'NA',
      ),
    },
    {
      heading: 'df',
      cells: formatNumbers(
        rows.map(({ df }) => round(df, 2)),
        rows.every(({ df }) => !(df % 1)) ? FULL_DIGITS : digitsFor(rows),
        'NA',
      ),
    },
  ];
}

/** Text is aligned left, and numbers and logical values right. */
function labelColumn({ name, type }: LabelColumn, rows: readonly MeanRow[]): Column {
  const cells = rows.map(({ levels }) => levels?.[name] ?? '');
  if (type === 'logical')
    return { heading: name, cells: cells.map((cell) => cell.padStart('FALSE'.length)), isText: true };
  const hasFractions = type === 'numeric' && cells.some((cell) => cell.includes('.'));
  return {
    heading: name,
    cells: hasFractions ? formatNumbers(cells.map(Number), digitsFor(rows)) : cells,
    isText: type !== 'numeric',
  };
}

/** A table for each level of the factors `by`, all in one format. */
function groupedLines(columns: readonly Column[], rows: readonly MeanRow[], by: readonly LabelColumn[]): string[] {
  const [headings, ...lines] = frameLines(columns);
  if (by.length === 0) return [headings, ...lines];
  const parts = by.map((factor) => {
    const { cells, isText } = labelColumn(factor, rows);
    const width = isText ? 0 : greatest(cells, displayWidth);
    return cells.map((cell) => `${factor.name} = ${alignRight(cell, width)}`);
  });
  const titles = rows.map((_, i) => escapeLabel(`${parts.map((texts) => texts[i]).join(', ')}:`));
  return lines.flatMap((line, i) =>
    titles[i] === titles[i - 1] ? line : [...(i > 0 ? [''] : []), titles[i], headings, line],
  );
}

function footnotes(notes: MeansNotes, own: readonly string[]): string[] {
  const { averaged } = notes;
  const lines = [
    ...(averaged.length > 0 ? [`Results are averaged over the levels of: ${averaged.join(', ')} `] : []),
    ...(notes.hasOwnDf ? ['Degrees-of-freedom method: satterthwaite '] : []),
    ...own,
  ];
  return [...(lines.length > 0 || notes.covariance !== undefined ? [''] : []), ...lines, ...closingLines(notes)];
}

function scaleNote(scale: string | undefined): string[] {
  return scale === undefined ? [] : [`Results are given on the ${scale} (not the response) scale. `];
}

/** A difference of logarithms is itself the logarithm of a ratio. Other differences have no such meaning. */
function pairScaleNote(scale: string | undefined): string[] {
  if (scale === undefined || /^log(2|10)?$/.test(scale)) return scaleNote(scale);
  return scale === 'logit' ? scaleNote('log odds ratio') : [`Note: contrasts are still on the ${scale} scale.`];
}

/** @param responseHeading What the means are called where they were transformed back. */
export function formatMeans(
  rows: readonly (MeanRow & IntervalRow)[],
  factors: readonly LabelColumn[],
  by: readonly LabelColumn[],
  notes: MeansNotes,
  responseHeading: string | undefined,
): string {
  const labels = factors.map((factor) => labelColumn(factor, rows));
  const ends = (['lower', 'upper'] as const).map((end) => ({
    heading: hasT(rows) ? `${end}.CL` : `asymp.${end[0].toUpperCase()}CL`,
    cells: formatNumbers(
      rows.map((row) => row[end]),
      digitsFor(rows),
      'NA',
    ),
  }));
  const columns = [
    ...(labels.length > 0 ? labels : [{ heading: '1', cells: rows.map(() => 'overall'), isText: true }]),
    ...estimateColumns(rows, responseHeading ?? 'emmean'),
    ...ends,
  ];
  const own = [
    ...(responseHeading === undefined ? scaleNote(notes.scale) : []),
    `Confidence level used: ${notes.level} `,
  ];
  if (responseHeading !== undefined) own.push(`Intervals are back-transformed from the ${notes.scale} scale `);
  return [...groupedLines(columns, rows, by), ...footnotes(notes, own)].join('\n');
}

function fixedOrMissing(value: number, decimals: number): string {
  return Number.isFinite(value) ? fixedText(round(value, decimals), decimals) : formatNumber(value, 1, 'NA');
}

/** @param sizes Of each family: its means for Tukey's method, and its tests for Bonferroni's. */
export function formatPairs(
  rows: readonly (MeanRow & TestRow)[],
  by: readonly LabelColumn[],
  notes: MeansNotes,
  adjust: 'tukey' | 'bonferroni' | 'none',
  sizes: readonly number[],
): string {
  const columns = [
    { heading: 'contrast', cells: rows.map(({ contrast }) => contrast), isText: true },
    ...estimateColumns(rows, 'estimate'),
    {
      heading: hasT(rows) ? 't.ratio' : 'z.ratio',
      cells: rows.map(({ statistic }) => fixedOrMissing(statistic, 3)),
    },
    {
      heading: 'p.value',
      cells: rows.map(({ pValue }) => (pValue < 1e-4 ? '<0.0001' : fixedOrMissing(pValue, 4))),
    },
  ];
  const size = round(sizes[0], 2);
  let family = adjust === 'tukey' ? `comparing a family of ${size} estimates` : `${size} tests`;
  if (sizes.some((other) => other !== sizes[0]))
    family = adjust === 'tukey' ? 'varying family sizes' : 'varying numbers of tests';
  const own = adjust === 'none' ? [] : [`P value adjustment: ${adjust} method for ${family} `];
  return [...groupedLines(columns, rows, by), ...footnotes(notes, [...pairScaleNote(notes.scale), ...own])].join('\n');
}

export interface TukeyReport extends Notes {
  readonly call: string;
  readonly term: string;
  readonly rows: readonly (IntervalRow & Omit<TestRow, 'statistic'>)[];
}

export function formatTukey(report: TukeyReport): string {
  const { call, term, level, rows } = report;
  const column = (heading: string, values: readonly number[]): Column => ({
    heading,
    cells: formatNumbers(values, FULL_DIGITS, 'NA'),
  });
  return [
    '  Tukey multiple comparisons of means',
    `    ${formatNumber(100 * level, FULL_DIGITS)}% family-wise confidence level`,
    '',
    `Fit: ${wrapCall(call)}`,
    '',
    /^[\p{L}.][\p{L}\p{N}._]*$/u.test(term) ? `$${term}` : `$\`${escapeLabel(term)}\``,
    ...tableLines(
      rows.map(({ contrast }) => contrast),
      [
        column(
          'diff',
          rows.map(({ estimate }) => estimate),
        ),
        column(
          'lwr',
          rows.map(({ lower }) => lower),
        ),
        column(
          'upr',
          rows.map(({ upper }) => upper),
        ),
        column(
          'p adj',
          rows.map(({ pValue }) => round(pValue, FULL_DIGITS)),
        ),
      ],
    ),
    ...closingLines(report),
  ].join('\n');
}

export interface SlopesReport extends Notes {
  readonly df: number;
  readonly rows: readonly (IntervalRow & TestRow & Numbers<'stdError'> & { readonly term: string })[];
}

export function formatSlopes(report: SlopesReport): string {
  const { rows, df, level } = report;
  const column = (heading: string, key: keyof IntervalRow | 'stdError' | 'statistic'): Column => ({
    heading,
    cells: formatNumbers(
      rows.map((row) => row[key]),
      DIGITS,
      'NA',
    ),
  });
  const texts = (heading: string, cells: readonly string[]): Column => {
    const width = greatest(cells, displayWidth);
    return { heading, cells: cells.map((cell) => alignLeft(cell, width)) };
  };
  const [terms, contrasts] = [rows.map(({ term }) => term), rows.map(({ contrast }) => contrast)];
  const isOneContrast = new Set(contrasts).size === 1;
  const letter = Number.isFinite(df) ? 't' : 'z';
  const pValues = formatPValues(
    rows.map(({ pValue }) => (pValue < 0.001 ? Number.NaN : pValue)),
    DIGITS,
  );
  const percent = (tail: number): string =>
    `${fixedText(100 * tail, Number.isInteger(round(1000 * tail, 6)) ? 1 : 2)} %`;
  const lines = frameLines([
    texts('Term', terms),
    ...(isOneContrast ? [] : [texts('Contrast', contrasts)]),
    column('Estimate', 'estimate'),
    column('Std. Error', 'stdError'),
    column(letter, 'statistic'),
    { heading: `Pr(>|${letter}|)`, cells: rows.map(({ pValue }, i) => (pValue < 0.001 ? '<0.001' : pValues[i])) },
    { heading: 'S', cells: rows.map(({ pValue }) => fixedOrMissing(0 - Math.log2(pValue), 1)) },
    column(percent((1 - level) / 2), 'lower'),
    column(percent((1 + level) / 2), 'upper'),
  ]);
  const notes = ['Type: response', ...(isOneContrast ? [`Comparison: ${escapeLabel(contrasts[0])}`] : [])];
  return [...lines, '', ...notes, ...closingLines(report)].join('\n');
}
