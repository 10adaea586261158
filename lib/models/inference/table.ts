import { printable } from '../../print/index.js';
import { warningLines } from '../../print/sections.js';
import type { Estimates } from '../core/estimates.js';

/** A table of tests. It prints as R's does, and `JSON.stringify` gives its rows and warnings. */
export interface TestTable<Row> {
  /** The table's rows. NaN stands for a blank in R's table. */
  rows: Row[];
  /** The model's warnings, and then the table's own. Only the latter, and those about a robust covariance, are printed. */
  warnings: string[];
}

/** A result that prints as `text` and then its `own` warnings. */
export function reportOf<Fields extends object>(
  fields: Fields,
  model: { readonly warnings: readonly string[] },
  own: readonly string[],
  text: () => string,
): Fields & { warnings: string[] } {
  const warnings = [...new Set([...model.warnings, ...own])];
  return printable({ ...fields, warnings }, () => [text(), ...warningLines(own)].join('\n'));
}

/** @param model A model, or a `CovarianceInForce`, whose robust covariance's warnings are then printed too. */
export function tableOf<Row>(
  rows: Row[],
  model: { readonly warnings: readonly string[]; readonly estimates?: Pick<Estimates, 'robust'> },
  own: readonly string[],
  text: () => string,
): TestTable<Row> {
  return reportOf({ rows }, model, [...(model.estimates?.robust?.warnings ?? []), ...own], text);
}
