// lme4's formula: fixed terms, and random ones such as (x | g), (x || g) and (1 | a/b).
import { joinTerms, someTerms } from '../../../formula/parts.js';
import { parseFormula } from '../../../formula/syntax/parse.js';
import { excerpt, type FormulaText } from '../../../formula/syntax/source.js';
import { type ChainNode, childrenOf, isBar, type Node } from '../../../formula/syntax/tree.js';
import { expandTerms, type Terms, type Variable } from '../../../formula/terms.js';

export const MAX_RANDOM_TERMS = 200;

/** A set of effects that are correlated with one another, and vary over the levels of one grouping factor. */
export interface RandomPart {
  /** The factor's name, such as 'cask:batch'. */
  readonly group: string;
  /** The factor has a level for each combination of their values. */
  readonly by: readonly Variable[];
  /** The terms before the bar. */
  readonly effects: Terms;
}

export interface MixedFormula {
  /** The fixed terms, and then those of each random part. */
  readonly terms: Terms;
  readonly fixed: Terms;
  /** In the order of the formula. */
  readonly random: readonly RandomPart[];
}

function sideOfBar(source: FormulaText, side: Node): Terms {
  const terms = expandTerms(source, { left: undefined, right: side }, () => {
    throw source.fault(side, "expected the columns of a random term by name; got '.'");
  });
  const offset = terms.variables.find(({ isOffset }) => isOffset);
  if (offset === undefined) return terms;
  throw source.fault(offset.node, 'expected offset() among the fixed terms; got it in a random one');
}

function isNested(node: Node): boolean {
  if (node.kind === 'chain' && node.links.some(({ operator }) => operator === '/')) return true;
  return node.kind !== 'call' && childrenOf(node).some(isNested);
}

/** lme4 writes a/b as b:a and a, in that order. */
function groupsIn(source: FormulaText, side: Node): Variable[][] {
  const { terms, variables } = sideOfBar(source, side);
  if (terms.length === 0) throw source.fault(side, "expected a grouping factor after '|', as in (1 | g)");
  const groups = terms.map((term) => term.map((variable) => variables[variable]));
  return isNested(side) ? groups.map((by) => by.reverse()).reverse() : groups;
}

/** As in lme4, '||' separates the terms but not their columns, so a factor's levels stay correlated with one another. */
function uncorrelated(effects: Terms): Terms[] {
  const slopes = effects.terms.map((term, t) => ({
    ...someTerms(effects, [t], (variable) => term.includes(variable)),
    hasIntercept: false,
    margins: [term.map(() => term.length === 1)],
  }));
  return effects.hasIntercept ? [someTerms(effects, [], () => false), ...slopes] : slopes;
}

function partsOfBar(source: FormulaText, { first, links }: ChainNode, response: Variable): RandomPart[] {
  if (links.length > 1) throw source.fault(links[1].at, "expected one '|' in a random term, as in (x | g)");
  const effects = sideOfBar(source, first);
  if (!effects.hasIntercept && effects.terms.length === 0)
    throw source.fault(first, "expected an intercept or a slope before '|', as in (1 | g) or (0 + x | g)");
  const repeated = effects.variables.find(({ label }) => label === response.label);
  if (repeated)
    throw source.fault(repeated.node, `expected ${excerpt(response.label)} not to be both the response and a slope`);
  const groups = groupsIn(source, links[0].operand);
  return (links[0].operator === '||' ? uncorrelated(effects) : [effects]).flatMap((own) =>
    groups.map((by) => ({ group: by.map(({ label }) => label).join(':'), by, effects: own })),
  );
}

/** @param columns The data's, for a dot. */
export function readMixedFormula(source: FormulaText, columns: () => readonly string[]): MixedFormula {
  const tree = parseFormula(source);
  const tilde = source.text.indexOf('~');
  if (tree.left === undefined)
    throw source.fault({ start: tilde, end: tilde + 1 }, "expected a response before '~', as in y ~ x + (1 | g)");
  if (tree.right.kind === 'chain' && isBar(tree.right))
    throw source.fault(tree.right.links[0].at, 'expected each random term in brackets, as in y ~ x + (1 | g)');
  const all = expandTerms(source, tree, columns, true);
  const isRandom = (variable: number): boolean => variable > 0 && isBar(all.variables[variable].node);
  const random = all.terms.flatMap((term) => {
    const bar = all.variables[term.find(isRandom) ?? -1]?.node as ChainNode | undefined;
    if (bar && term.length > 1) throw source.fault(bar, "expected a random term to be joined to the others by '+'");
    return bar ? partsOfBar(source, bar, all.variables[0]) : [];
  });
  if (random.length === 0)
    throw source.fault(tree.right, 'expected a random term, such as (1 | g); got none. Without one, use lm or glm');
  if (random.length > MAX_RANDOM_TERMS)
    throw source.fault(tree.right, `expected at most ${MAX_RANDOM_TERMS} random terms`, 'ERR_TOO_LARGE');
  const fixedTerms = [...all.terms.keys()].filter((t) => !all.terms[t].some(isRandom));
  const fixed = someTerms(all, fixedTerms, (variable) => !isRandom(variable));
  const parts = [fixed, ...random.map(({ effects }) => effects)];
  const ownIntercepts = parts.flatMap(({ terms, hasIntercept }) =>
    terms.map((_, t) => (t === 0 ? hasIntercept : undefined)),
  );
  return { terms: { ...joinTerms(all.formula, fixed, parts), isInOtherPart: [], ownIntercepts }, fixed, random };
}
