// `update` rewrites formulas by R's rules for terms, so a fixest formula is first translated into R's syntax.
import type { Check } from '../../../checks/check.js';
import { type FormulaParts, withTerms } from '../../../formula/rewrite.js';
import { parseExpression } from '../../../formula/syntax/parse.js';
import { FormulaText } from '../../../formula/syntax/source.js';
import { readToken } from '../../../formula/syntax/tokens.js';
import { childrenOf, type Node } from '../../../formula/syntax/tree.js';
import { powerIn, withPowers } from './formula.js';

/** The powers that `withPowers` wrapped, in the order of the text. */
function powersIn(node: Node): Node[] {
  if (node.kind === 'call') return powerIn(node) ? [node] : [];
  return childrenOf(node).flatMap(powersIn);
}

function hasTilde(source: FormulaText): boolean {
  let token = readToken(source, 0);
  while (token.kind !== 'end' && !(token.kind === 'symbol' && token.text === '~')) token = readToken(source, token.end);
  return token.kind !== 'end';
}

/**
 * Writes x^2 as I(x^2), and gives instruments the third part even where there are no effects.
 * @param absent What stands for the effects there.
 */
export function inPlainTerms(check: Check, parts: FormulaParts, absent: string): FormulaParts {
  const source = new FormulaText(check, 'formula', parts.right[0]);
  let [text, from] = ['', 0];
  for (const power of powersIn(withPowers(parseExpression(source)))) {
    text += `${source.text.slice(from, power.start)}I(${source.textOf(power)})`;
    from = power.end;
  }
  const { left, right } = withTerms(parts, text + source.text.slice(from));
  const lacksEffects = right.length === 2 && hasTilde(new FormulaText(check, 'formula', right[1]));
  return { left, right: lacksEffects ? right.toSpliced(1, 0, absent) : right };
}
