// R's package sandwich counts rows and clusters that add nothing to the fit, and so gives standard errors that are too
// small. We do not, and these warnings explain the difference to anyone who compares the two.
import type { Grouping } from '../../../formula/groups.js';

/** Unused levels that change the standard errors by less than this share are not worth a warning. */
const NEGLIGIBLE_CHANGE = 1e-3;

/** @param weighted How many of the `rows` have a positive weight. */
export function zeroWeightWarnings(rows: number, weighted: number): string[] {
  if (weighted === rows) return [];
  return [
    `the standard errors leave out the rows of weight 0 (${rows - weighted} of ${rows}); R's sandwich counts them, and gives smaller errors`,
  ];
}

export function unusedLevelWarnings({ name, count, levelCount = count }: Grouping): string[] {
  const correction = (clusters: number): number => Math.sqrt(clusters / (clusters - 1));
  if (correction(count) / correction(levelCount) < 1 + NEGLIGIBLE_CHANGE) return [];
  return [
    `only the ${count} levels of ${name} that occur count as clusters; R's sandwich counts all ${levelCount}, and gives smaller errors`,
  ];
}
