import type { Check, Unchecked } from '../checks/check.js';
import { EigenstatError } from '../errors.js';
import { parseExpression, parseFormula, type TwoStageTree } from './syntax/parse.js';
import { FormulaText } from './syntax/source.js';
import { collectNames, type FormulaTree } from './syntax/tree.js';

/**
 * The names that a formula and its options may look for among the data's columns. Some may name no column:
 * a dot, `pi`, or an option's whole text, which is a column's name before it is an expression.
 */
export function namesUsed(
  check: Check,
  formula: string,
  options: Unchecked<'weights' | 'offset' | 'subset'> & { readonly cluster?: readonly string[] | undefined } = {},
  parse: (source: FormulaText) => FormulaTree & Partial<TwoStageTree> = parseFormula,
): ReadonlySet<string> {
  const { left, right, second } = parse(new FormulaText(check, 'formula', formula));
  const names = collectNames(right, left && collectNames(left));
  if (second !== undefined) collectNames(second, names);
  for (const text of [options.weights, options.offset, options.subset, ...(options.cluster ?? [])]) {
    if (typeof text !== 'string') continue;
    names.add(text);
    try {
      collectNames(parseExpression(new FormulaText(check, 'an option', text)), names);
    } catch (error) {
      // A column's name need not parse. If it names none, the fit says what is wrong.
      if (!(error instanceof EigenstatError)) throw error;
    }
  }
  return names;
}

/** As `namesUsed`, but undefined where a dot takes all the columns. */
export function columnsUsed(...given: Parameters<typeof namesUsed>): ReadonlySet<string> | undefined {
  const names = namesUsed(...given);
  return names.has('.') ? undefined : names;
}
