// Formulas of several parts, such as y ~ x | firm | price ~ cost. A kind of model says what each part means.
import type { Node } from './syntax/tree.js';
import type { Term } from './term-algebra.js';
import type { Terms, Variable } from './terms.js';

/** The operands between which `operator` stands at the top of `node`; or `node` alone. */
export function splitAt(node: Node, operator: string): Node[] {
  if (node.kind !== 'chain' || node.links.some((link) => link.operator !== operator)) return [node];
  // An operator that binds from the right has the rest of its chain in its one operand.
  return [node.first, ...node.links.flatMap(({ operand }) => splitAt(operand, operator))];
}

/** The terms at `positions`, with only the variables that `isKept` passes. It must pass all that those terms use. */
export function someTerms(terms: Terms, positions: readonly number[], isKept: (variable: number) => boolean): Terms {
  const kept = [...terms.variables.keys()].filter(isKept);
  const numbers = new Map(kept.map((variable, number) => [variable, number]));
  return {
    ...terms,
    variables: kept.map((variable) => terms.variables[variable]),
    terms: positions.map((t) => terms.terms[t].map((variable) => numbers.get(variable) as number)),
    labels: Object.freeze(positions.map((t) => terms.labels[t])),
    margins: positions.map((t) => terms.margins[t]),
  };
}

/**
 * The terms of several parts as those of one design, in the order of the parts. Each keeps the labels and the contrasts
 * that it has alone. A part's variables come before those that only later parts use, and the ones that no term uses are
 * last.
 * @param main The part that has the response, and says whether there is an intercept.
 */
export function joinTerms(formula: string, main: Terms, parts: readonly Terms[]): Terms {
  const variables: Variable[] = [];
  const numbers = new Map<string, number>();
  const numberOf = (variable: Variable): number => {
    if (!numbers.has(variable.label)) numbers.set(variable.label, variables.push(variable) - 1);
    return numbers.get(variable.label) as number;
  };
  if (main.hasResponse) numberOf(main.variables[0]);
  const terms = parts.flatMap((part) => part.terms.map((term): Term => term.map((v) => numberOf(part.variables[v]))));
  for (const part of parts) for (const variable of part.variables) numberOf(variable);
  return {
    formula,
    variables,
    hasResponse: main.hasResponse,
    hasIntercept: main.hasIntercept,
    terms,
    labels: Object.freeze(parts.flatMap(({ labels }) => labels)),
    margins: parts.flatMap(({ margins }) => margins),
    isInOtherPart: parts.flatMap((part) => part.terms.map(() => part !== main)),
  };
}
