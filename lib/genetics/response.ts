// What a formula's response makes of the columns that it names.

import type { Check } from '../checks/check.js';
import type { Factor } from '../data/factor.js';
import { asTable } from '../data/table.js';
import { EigenstatError } from '../errors.js';
import { parseFormula } from '../formula/syntax/parse.js';
import { FormulaText } from '../formula/syntax/source.js';
import { collectNames } from '../formula/syntax/tree.js';
import { runSteps } from '../native/steps.js';
import { problemOf } from './problem.js';

export interface ResponseColumns {
  readonly names: ReadonlySet<string>;
  /** The column that is the whole response. */
  readonly whole: string | undefined;
  /** The column whose 1 and 2 an expression turns into controls and cases, as `status == 2` does. */
  readonly status: string | undefined;
}

/**
 * Whether the response turns 1 and 2 into different outcomes. `count > 0` and `cbind(hits, 2 - hits)` do not, so their
 * 0 is a value.
 */
function splitsOneFromTwo(check: Check, response: string, name: string): boolean {
  try {
    const table = asTable(check, 'data', { [name]: [1, 2] });
    const { y, trials } = runSteps(check, problemOf(check, `${response} ~ 1`, table, 'binomial'));
    return trials === undefined && y.includes(0) && y.includes(1);
  } catch (error) {
    // It is not a binomial response for these two values. If it is wrong for the data too, the fit will say so.
    if (error instanceof EigenstatError) return false;
    throw error;
  }
}

export function responseColumns(check: Check, formula: string): ResponseColumns {
  const { left } = parseFormula(new FormulaText(check, 'formula', formula));
  if (left === undefined) return { names: new Set(), whole: undefined, status: undefined };
  const names = collectNames(left);
  if (left.kind === 'name') return { names, whole: left.name, status: undefined };
  const [first] = names;
  const isStatus = names.size === 1 && splitsOneFromTwo(check, formula.slice(left.start, left.end), first);
  return { names, whole: undefined, status: isStatus ? first : undefined };
}

/** The levels that occur in `rows`. A logistic fit takes the first for the controls, and all others for cases. */
export function wordsIn({ codes, levels }: Factor, rows: Int32Array): string[] {
  const isSeen = new Uint8Array(levels.length);
  for (let k = 0; k < rows.length; k++) if (codes[rows[k]] >= 0) isSeen[codes[rows[k]]] = 1;
  return levels.filter((_, code) => isSeen[code]);
}

/** A response that says who is a case, for a message to suggest. */
export function explicitResponse(name: string, words: readonly string[]): string {
  const word = words.find((some) => /^(cases?|affected|y(es)?|true)$/i.test(some)) ?? words[words.length - 1];
  const variable = /^[a-z][\w.]*$/i.test(name) ? name : `\`${name}\``;
  return `${variable} == ${JSON.stringify(word)}`;
}
