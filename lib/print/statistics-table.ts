import { tableLines } from './layout.js';
import { formatNumbers, type MissingText } from './numbers.js';
import { formatPValues, STARS_LEGEND, significanceStars } from './p-values.js';
import { greatest, round, zapSmall } from './rounding.js';

export interface StatisticsColumn {
  readonly heading: string;
  /** 'estimate' columns share one format. A 'statistic' has few decimals. An 'amount' shows rounding noise as 0. */
  readonly kind: 'estimate' | 'statistic' | 'amount';
  readonly values: readonly number[];
}

export interface StatisticsTable {
  readonly rowNames: readonly string[];
  readonly columns: readonly StatisticsColumn[];
  /** The last column. */
  readonly pValues: { readonly heading: string; readonly values: readonly number[] };
  readonly digits: number;
  /** True by default. */
  readonly hasStars?: boolean;
  /** What stands for NaN in a cell. */
  missingText(row: number, heading: string): MissingText;
}

/** Rounded so that the smallest keeps `digits` digits, and each at least one decimal. */
function formatEstimates(values: readonly number[], digits: number): string[] {
  const sizes = values.filter((value) => Number.isFinite(value) && value !== 0).map(Math.abs);
  const leadingZeros = greatest(sizes, (size) => -1 - Math.floor(Math.log10(size)), Number.NEGATIVE_INFINITY);
  const decimals = Math.max(1, digits + leadingZeros);
  return formatNumbers(
    values.map((value) => round(value, decimals)),
    digits,
  );
}

/** The text of every cell but the p-values, one column after another. */
function formatCells({ rowNames, columns, digits }: StatisticsTable): string[] {
  const values = columns.map(({ kind, values }) => (kind === 'amount' ? zapSmall(values, digits) : values));
  const estimates = formatEstimates(values.filter((_, j) => columns[j].kind === 'estimate').flat(), digits);
  return columns.flatMap(({ kind }, j) => {
    if (kind === 'estimate') return estimates.splice(0, rowNames.length);
    const rounded = kind === 'statistic' ? values[j].map((value) => round(value, digits - 1)) : values[j];
    // A cell that ends up blank still makes its column as wide as NA.
    return formatNumbers(rounded, digits, 'NA');
  });
}

/** As R's `printCoefmat`: a table of estimates or sums of squares with their tests, stars and legend. */
export function statisticsTableLines(table: StatisticsTable): string[] {
  const { rowNames, columns, pValues, digits } = table;
  const cells = formatCells(table).concat(formatPValues(pValues.values, digits - 1));
  const texts = [...columns, pValues].map(({ heading, values }, j) => ({
    heading,
    cells: values.map((value, row) =>
      Number.isNaN(value) ? table.missingText(row, heading) : cells[j * rowNames.length + row],
    ),
  }));
  const stars = table.hasStars === false ? undefined : significanceStars(pValues.values);
  if (stars === undefined) return tableLines(rowNames, texts);
  return tableLines(rowNames, [...texts, { heading: '', cells: stars }]).concat(STARS_LEGEND);
}
