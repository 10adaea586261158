// R's update.formula: a formula's text from an old one and a change, with its terms spelled out.
import type { Check } from '../checks/check.js';
import { MAX_CHARACTERS } from './limits.js';
import { parseFormula } from './syntax/parse.js';
import { FormulaText } from './syntax/source.js';
import { readToken, type Token } from './syntax/tokens.js';
import { isBar } from './syntax/tree.js';
import { expandTerms, type Terms, type Variable } from './terms.js';

/** A formula's text, cut at its first `~` and at each `|` outside brackets. */
export interface FormulaParts {
  /** Empty where there is no response. */
  readonly left: string;
  /** The terms, and then what follows each `|`. */
  readonly right: readonly string[];
}

function tokensOf(source: FormulaText): Token[] {
  const tokens: Token[] = [];
  for (let token = readToken(source, 0); token.kind !== 'end'; token = readToken(source, token.end)) tokens.push(token);
  return tokens;
}

function isSymbol(token: Token | undefined, ...symbols: string[]): boolean {
  return token?.kind === 'symbol' && symbols.includes(token.text);
}

export function splitFormula(source: FormulaText): FormulaParts {
  const pieces: Token[][] = [[]];
  let depth = 0;
  for (const token of tokensOf(source)) {
    depth += Number(isSymbol(token, '(')) - Number(isSymbol(token, ')'));
    if (depth === 0 && isSymbol(token, pieces.length === 1 ? '~' : '|')) pieces.push([]);
    else pieces[pieces.length - 1].push(token);
  }
  // The formula is malformed, so let the parser throw its error.
  if (pieces.length === 1 || pieces.some((piece, k) => k > 0 && piece.length === 0)) parseFormula(source);
  const [left, ...right] = pieces.map((piece) => source.text.slice(piece[0]?.start ?? 0, piece.at(-1)?.end ?? 0));
  return { left, right };
}

export function joinFormula({ left, right }: FormulaParts): string {
  return `${left} ~ ${right.join(' | ')}`;
}

/** `text` with `old` for each dot, in brackets unless it stands alone, is an argument, or has no operator. */
export function replaceDots(check: Check, text: string, old: string): string {
  const tokens = tokensOf(new FormulaText(check, 'change', text));
  let depth = 0;
  const hasOperator = tokensOf(new FormulaText(check, 'formula', old)).some((token) => {
    depth += Number(isSymbol(token, '(')) - Number(isSymbol(token, ')'));
    return depth === 0 && token.kind === 'symbol' && !isSymbol(token, ')', '::');
  });
  let [result, from] = ['', 0];
  for (const [k, token] of tokens.entries()) {
    if (token.kind !== 'name' || token.text !== '.') continue;
    const standsAlone =
      tokens.length === 1 || (isSymbol(tokens[k - 1], '(', ',', '=') && isSymbol(tokens[k + 1], ')', ','));
    result += text.slice(from, token.start) + (hasOperator && !standsAlone ? `(${old})` : old);
    from = token.end;
    // Checked as it grows, since many dots could take it past the length that a string can have.
    if (result.length > MAX_CHARACTERS)
      throw check.error('ERR_TOO_LARGE', `expected the new formula to have at most ${MAX_CHARACTERS} characters`);
  }
  return result + text.slice(from);
}

/** The parts of `change`, in which a dot is the same part of `old`. A part that it leaves out stays. */
export function substitute(check: Check, old: FormulaParts, change: FormulaParts): FormulaParts {
  const count = Math.max(old.right.length, change.right.length);
  return {
    left: replaceDots(check, change.left || '.', old.left),
    right: Array.from({ length: count }, (_, k) => replaceDots(check, change.right[k] ?? '.', old.right[k] ?? '0')),
  };
}

/** The terms of the first part, which has no dot. A random term is one of its variables. */
export function termsOfParts(check: Check, what: string, { left, right }: FormulaParts): Terms {
  const source = new FormulaText(check, what, `${left} ~ ${right[0]}`);
  return expandTerms(source, parseFormula(source), () => [], true);
}

/** The variables of the first part, with those of its random slopes in place of its random terms. */
export function variablesOfParts(check: Check, what: string, parts: FormulaParts): Variable[] {
  return termsOfParts(check, what, parts).variables.flatMap((variable) => {
    const { node } = variable;
    if (node.kind !== 'chain' || !isBar(node)) return variable;
    return termsOfParts(check, what, { left: '', right: [variable.expression.slice(0, node.first.end - node.start)] })
      .variables;
  });
}

/** The text of a variable as a term. An operation, such as a comparison, needs brackets. */
export function variableText({ node, expression }: Variable): string {
  return node.kind === 'chain' || node.kind === 'unary' ? `(${expression})` : expression;
}

export function termText({ variables }: Terms, term: readonly number[]): string {
  return term.map((variable) => variableText(variables[variable])).join(':');
}

/** The right side as R simplifies it: each term in order, then the offsets, then the lack of an intercept. */
export function spellOut(terms: Terms): string {
  const offsets = terms.variables.filter(({ isOffset }) => isOffset).map(variableText);
  const texts = [...terms.terms.map((term) => termText(terms, term)), ...offsets];
  return `${texts.join(' + ') || '1'}${terms.hasIntercept ? '' : ' - 1'}`;
}

export function withTerms(parts: FormulaParts, terms: string): FormulaParts {
  return { left: parts.left, right: parts.right.with(0, terms) };
}

export function simplify(check: Check, parts: FormulaParts): FormulaParts {
  return withTerms(parts, spellOut(termsOfParts(check, 'the new formula', parts)));
}
