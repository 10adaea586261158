import type { Check } from '../../checks/check.js';
import type { Steps } from '../../native/steps.js';

/** Wraps `find` so that it runs on the first call only, and later calls return the same result. */
export function remembered<Result>(find: (check: Check) => Steps<Result>): (check: Check) => Steps<Result> {
  let found: Result | undefined;
  return function* (check) {
    found ??= yield* find(check);
    return found;
  };
}
