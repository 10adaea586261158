import { MB } from '../harness/work.js';

const threeDigits = (value: number): string =>
  value.toLocaleString('en-US', { minimumSignificantDigits: 3, maximumSignificantDigits: 3 });

export function duration(seconds: number): string {
  if (seconds < 1e-3) return `${threeDigits(seconds * 1e6)} µs`;
  return seconds < 1 ? `${threeDigits(seconds * 1e3)} ms` : `${threeDigits(seconds)} s`;
}

/** Rounded down, so that a near miss never prints as the target. */
export const times = (ratio: number): string => `${(Math.floor(ratio * 100) / 100).toFixed(2)}×`;
export const giga = (value: number): string => threeDigits(value / 1e9);
export const megabytes = (bytes: number): string => `${(bytes / MB).toFixed(2)} MB`;
export const percent = (share: number): string => (share < 0.01 ? 'under 1%' : `${Math.round(share * 100)}%`);

export function table(rows: readonly string[][], rightAligned: readonly number[] = []): string[] {
  const width = (column: number) => Math.max(...rows.map((row) => row[column]?.length ?? 0));
  const pad = (cell: string, column: number) =>
    rightAligned.includes(column) ? cell.padStart(width(column)) : cell.padEnd(width(column));
  return rows.map((row) => row.map(pad).join('  ').trimEnd());
}

export function markdownRows(rows: readonly (readonly string[])[]): string {
  return rows.map((cells) => `| ${cells.join(' | ')} |`).join('\n');
}
