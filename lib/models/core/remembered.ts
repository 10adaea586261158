import type { Check } from '../../checks/check.js';
import type { Steps } from '../../native/steps.js';

/** Finds its result when it is first asked for, and keeps it. */
export function remembered<Result>(find: (check: Check) => Steps<Result>): (check: Check) => Steps<Result> {
  let found: Result | undefined;
  return function* (check) {
    found ??= yield* find(check);
    return found;
  };
}
