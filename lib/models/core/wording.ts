import { counted } from '../../checks/describe.js';

const MAX_LISTED = 10;

/** The first few items, and how many more there are. */
export function listSome(items: readonly string[], separator: string = ', '): string {
  const more = items.length > MAX_LISTED ? ` and ${items.length - MAX_LISTED} more` : '';
  return `${items.slice(0, MAX_LISTED).join(separator)}${more}`;
}

export const PERFECT_FIT_WARNING = 'essentially perfect fit: the summary may be unreliable';

export function iterationsWarning(iterations: number): string {
  return `the algorithm did not converge in ${counted(iterations, 'iteration')}`;
}
