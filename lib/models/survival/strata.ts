import type { Check } from '../../checks/check.js';
import { crossGroups, type Grouping } from '../../formula/groups.js';
import type { Steps } from '../../native/steps.js';

/** Between the parts of a stratum's label. It is not found within users' labels. */
export const STRATUM_SEPARATOR = '\u001f';

/** The combinations of the variables that occur; undefined where there are no variables. */
export function* strataOf(check: Check, variables: readonly Grouping[]): Steps<Grouping | undefined> {
  let strata = variables.at(0);
  for (const next of variables.slice(1))
    strata = yield* crossGroups(check, strata as Grouping, next, STRATUM_SEPARATOR);
  return strata;
}
