import { wrapCall } from './call.js';
import { tableLines } from './layout.js';
import { formatNumbers } from './numbers.js';
import { MODEL_DIGITS } from './sections.js';
import { alignLeft, displayWidth, escapeLabel } from './text.js';

export interface MultivariateReport {
  readonly call: string;
  readonly names: readonly string[];
  readonly responses: readonly string[];
  /** Column-major, with a column for each response. */
  readonly coefficients: Float64Array;
}

/** As R prints an `lm` of several responses. */
export function formatMultivariateModel({ call, names, responses, coefficients }: MultivariateReport): string {
  const cells = formatNumbers(Array.from(coefficients), MODEL_DIGITS, 'NA');
  const columns = responses.map((response, k) => {
    const heading = escapeLabel(response);
    const width = Math.max(displayWidth(heading), cells[0]?.length ?? 0);
    const padded = (text: string): string => ` ${alignLeft(text, width)}`;
    return { heading: padded(heading), cells: cells.slice(k * names.length, (k + 1) * names.length).map(padded) };
  });
  const table = names.length === 0 ? ['No coefficients'] : ['Coefficients:', ...tableLines(names, columns)];
  return ['Call:', wrapCall(call), '', ...table].join('\n');
}

/** @param summaries As each response's own is printed. */
export function formatMultivariateSummary(responses: readonly string[], summaries: readonly string[]): string {
  return responses.map((response, k) => `Response ${escapeLabel(response)} :\n\n${summaries[k]}`).join('\n\n\n');
}
