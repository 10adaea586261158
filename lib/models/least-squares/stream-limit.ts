import type { Check } from '../../checks/check.js';
import { termWidth } from '../../design/columns.js';
import { MAX_STREAMED_COLUMNS } from '../../formula/limits.js';
import type { Layout } from '../../formula/schema.js';
import { excerpt } from '../../formula/syntax/source.js';
import type { Strategy } from './reduced-rows.js';

/** Refuses a design that is too wide: a stream keeps a square matrix of the columns that it does not absorb. */
export function requireStreamable(
  check: Check,
  { variables, terms, termLabels }: Layout,
  { others, groups }: Strategy,
): void {
  if (others <= MAX_STREAMED_COLUMNS) return;
  const widths = terms.map((term) => termWidth(variables, term));
  const widest = widths.reduce((best, width, t) => (width > widths[best] ? t : best), 0);
  const wanted = `a model matrix of at most ${MAX_STREAMED_COLUMNS} columns${groups > 0 ? ' beside its largest factor' : ''}`;
  const cause = `${excerpt(termLabels[widest])} has ${widths[widest]} of ${others + groups}`;
  const advice = groups > 0 ? '' : '. A factor on its own does not count, under the default method and contrasts';
  throw check.error('ERR_TOO_LARGE', `expected ${wanted}; ${cause}${advice}`);
}
