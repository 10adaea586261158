import { tableLines } from './layout.js';
import { formatNumbers } from './numbers.js';
import { MODEL_DIGITS } from './sections.js';

interface Ratio {
  readonly term: string;
  readonly estimate: number;
  readonly lower: number;
  readonly upper: number;
}

/** Exponentiated coefficients with their 95% intervals. */
export function formatRatios(rows: readonly Ratio[]): string {
  const headings = [
    ['estimate', 'exp(Estimate)'],
    ['lower', '2.5 %'],
    ['upper', '97.5 %'],
  ] as const;
  const columns = headings.map(([key, heading]) => ({
    heading,
    cells: formatNumbers(
      rows.map((row) => row[key]),
      MODEL_DIGITS,
    ),
  }));
  const terms = rows.map(({ term }) => term);
  return ['Exponentiated coefficients, with Wald intervals:', ...tableLines(terms, columns)].join('\n');
}
