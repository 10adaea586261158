import { describe } from '../../checks/describe.js';
import { type Factor, isFactor } from '../../data/factor.js';
import {
  casesAsOnes,
  countStatuses,
  missingStatusIn,
  type SampleColumn,
  withoutCodes,
} from '../../genetics/missing-codes.js';
import { explicitResponse, wordsIn } from '../../genetics/response.js';
import { listNames } from '../columns.js';

// PLINK codes controls as 1, cases as 2 and missing as 0, where a logistic fit takes 0 and 1.

/**
 * Refuses a response of words other than no and yes. R takes the alphabetically first word as the controls, which could
 * be 'case', 'affected' or a stray '.'.
 */
function caseWordNotes(name: string, column: Factor, rows: Int32Array): string[] {
  const words = wordsIn(column, rows);
  if (words.length === 0) return [];
  if (words.length === 2 && /^no?$/i.test(words[0]) && /^y(es)?$/i.test(words[1]))
    return [`in ${describe(name)}, ${describe(words[0])} is a control and ${describe(words[1])} is a case`];
  const missing = words.length > 2 ? ', and list any word for an unknown status in --missing' : '';
  throw new Error(
    `expected the formula to say who is a case, since ${describe(name)} holds the words ${listNames(words)}; ` +
      `write a response such as ${explicitResponse(name, words)}${missing}`,
  );
}

/**
 * A logistic fit's response, recoded. It adds to `notes` who is a case.
 * @param rows Those that have a sample.
 * @param hasCodes Whether PLINK's codes for missing values hold in the column.
 */
export function recodeCases(
  name: string,
  column: SampleColumn,
  rows: Int32Array,
  hasCodes: boolean,
  notes: string[],
): SampleColumn {
  if (isFactor(column)) {
    notes.push(...caseWordNotes(name, column, rows));
    return column;
  }
  const what = describe(name);
  const counts = countStatuses(column, rows);
  if (counts === undefined) return column;
  const [zeros, ones, twos] = counts;
  if (ones === 0 || zeros + twos === 0) {
    const got = `${zeros} zeros, ${ones} ones and ${twos} twos`;
    throw new Error(`expected ${what} to have controls and cases, as 0 and 1 or as 1 and 2; got ${got}`);
  }
  if (twos === 0) return column;
  if (zeros > 0 && !hasCodes) {
    const remedy = 'if 0 means missing, give --missing-codes plink';
    throw new Error(`expected ${what} to hold 0 and 1, or 1 and 2; got all three; ${remedy}`);
  }
  const missing = zeros > 0 ? `, 0 is missing (${zeros})` : '';
  notes.push(`${what} is read as in PLINK: 1 is a control (${ones}), 2 is a case (${twos})${missing}`);
  return casesAsOnes(withoutCodes(column, missingStatusIn(column, rows)));
}

/** For a column of the response that is taken as it is, where plink2 would have seen controls and cases. */
export function caseCodeNotes(name: string, column: SampleColumn, rows: Int32Array, isLogistic: boolean): string[] {
  const [zeros, ones, twos] = countStatuses(column, rows) ?? [0, 0, 0];
  if (ones === 0 || twos === 0 || (isLogistic && zeros === 0)) return [];
  const what = `${describe(name)} looks like PLINK's controls (1) and cases (2)`;
  const zero = zeros > 0 ? ', where 0 is missing' : '';
  const remedy = isLogistic ? 'name it alone as the response' : 'give --family binomial';
  return [`${what}${zero}, but is fitted as plain numbers; to read it as PLINK does, ${remedy}`];
}
