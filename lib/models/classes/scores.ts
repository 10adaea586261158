import type { Check } from '../../checks/check.js';
import type { TermPart } from '../../design/columns.js';
import { type Design, designOf } from '../../design/design.js';
import { newLayout } from '../../matrix/storage.js';
import { pause, type Steps } from '../../native/steps.js';
import type { Strided } from '../../native/strided.js';

/**
 * Which columns of the scores one column of residuals gives: its product with the whole design, its product with the
 * design's terms but not the intercept, or the residuals alone.
 */
export type ScoreBlock = 'with the design' | 'with its terms' | 'alone';

/**
 * Each row's gradient is its residuals times its row of the design. That is an interaction, so the scores are themselves
 * a design, with the residuals as further variables, and need not be expanded.
 * @param residuals A column for each block.
 */
export function* scoreDesign(
  check: Check,
  { columns, arrays: [numbers, codes], rows }: Design,
  residuals: Strided,
  blocks: readonly ScoreBlock[],
): Steps<Design> {
  const all = newLayout(check, rows, numbers.cols + blocks.length);
  let next = 0;
  for (const { data, offset, cols, colStride } of [numbers, residuals]) {
    for (let j = 0; j < cols; j++) {
      all.data.set(data.subarray(offset + j * colStride, offset + j * colStride + rows), rows * next++);
      yield* pause();
    }
  }
  const terms = blocks.flatMap((block, k) => {
    const residual: TermPart = { variable: columns.variables.length + k };
    if (block === 'alone') return [[residual]];
    const products = columns.terms.filter((term) => term.length > 0).map((term) => [...term, residual]);
    return block === 'with the design' && columns.hasIntercept ? [[residual], ...products] : products;
  });
  const variables = [...columns.variables, ...blocks.map(() => ({ width: 1 }))];
  return designOf({ hasIntercept: false, variables, terms }, { numbers: all, codes });
}
