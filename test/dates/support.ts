import { readFileSync } from 'node:fs';
import { modelMatrix } from 'eigenstat';
import { dateCell } from '../../lib/dates/zoneless.js';
import { mapColumns } from '../models/streamed/support.js';

export const recorded = (name: string) =>
  JSON.parse(readFileSync(new URL(`../reference/dates/${name}.json`, import.meta.url), 'utf8'));

/** Days and clock times without a zone, as a file gives them. */
export const zoneless = (...texts: string[]) =>
  texts.map((text) => dateCell(Date.parse(text.includes('T') ? `${text}Z` : text), true));

export const instants = (...texts: string[]) => texts.map((text) => new Date(text));

/** The table that R was given. */
export function recordedTable() {
  const { plain, days, instants: times } = recorded('data');
  return {
    ...plain,
    ...mapColumns(days, (column) => column.map((time) => dateCell(time ?? Number.NaN, true))),
    ...mapColumns(times, (column) => column.map((time) => new Date(time))),
  };
}

/** The number that `expression` gives in each row that has one. */
export const numbersOf = (expression: string, data, options?) => [
  ...modelMatrix(`~ 0 + as.numeric(${expression})`, data, options).matrix.data,
];

/** The level that it gives in each such row. */
export function labelsOf(expression: string, data, options?) {
  const { matrix, names } = modelMatrix(`~ 0 + ${expression}`, data, options);
  return matrix.toArray().map((row) => names[row.indexOf(1)].slice(expression.length));
}

export const warningsOf = (expression: string, data, options?) =>
  modelMatrix(`~ ${expression}`, data, options).warnings;
