// fixest's formula: y ~ regressors | effects | endogenous ~ instruments.
import { joinTerms, splitAt } from '../../../formula/parts.js';
import { deparse, deparseFormula } from '../../../formula/syntax/deparse.js';
import { parseTwoStageFormula, type Refusals, type TwoStageTree } from '../../../formula/syntax/parse.js';
import { excerpt, type FormulaText } from '../../../formula/syntax/source.js';
import { type CallNode, childrenOf, collectNames, type Node } from '../../../formula/syntax/tree.js';
import { expandTerms, type Terms } from '../../../formula/terms.js';

const WHOLE_FORM = 'y ~ x | firm + year | price ~ cost';

const REFUSALS: Refusals = new Map([
  [
    '[',
    'varying slopes, as in firm[x], are not supported; for a few levels, write x:factor(firm) among the regressors',
  ],
  ['~', `unexpected '~'; a formula has at most two, as in ${WHOLE_FORM}`],
]);

const SEVERAL_MODELS = 'fits several models at once, which is not supported; fit each in a call of its own';
const SHIFTS = 'takes lags, leads or differences in a panel, which is not supported; add that column to the data';

/** fixest's own functions, and what to do without each. */
const LACKING: ReadonlyMap<string, string> = new Map([
  ['i', 'is not supported; write factor(f) or x:factor(f), with relevel() to choose the reference level'],
  ['sunab', 'is not supported; write the interactions of cohort and period with factor()'],
  ...['sw', 'sw0', 'csw', 'csw0', 'mvsw'].map((name) => [name, SEVERAL_MODELS] as const),
  ...['l', 'f', 'd'].map((name) => [name, SHIFTS] as const),
]);

/** An absorbed effect. It has a level for each combination of its expressions' values. */
export interface EffectTerm {
  /** Such as 'firm^year'. */
  readonly label: string;
  readonly nodes: readonly Node[];
}

export interface FixedFormula {
  /** The endogenous regressors, then the others, then the instruments. */
  readonly terms: Terms;
  readonly endogenousTerms: number;
  readonly instrumentTerms: number;
  readonly effects: readonly EffectTerm[];
}

function refuseLacking(source: FormulaText, node: Node): void {
  const problem = node.kind === 'call' ? LACKING.get(node.name) : undefined;
  if (problem !== undefined) throw source.fault(node, `fixest's ${(node as CallNode).name}() ${problem}`);
  for (const child of childrenOf(node)) refuseLacking(source, child);
}

/** Makes each power among the terms arithmetic: x^2 becomes I(x^2). */
export function withPowers(node: Node): Node {
  if (node.kind === 'group') return { ...node, inner: withPowers(node.inner) };
  if (node.kind === 'unary' && node.operator !== '!') return { ...node, operand: withPowers(node.operand) };
  if (node.kind !== 'chain' || !node.links.every(({ operator }) => '+-*/:^'.includes(operator))) return node;
  if (node.links[0].operator !== '^') {
    const links = node.links.map((link) => ({ ...link, operand: withPowers(link.operand) }));
    return { ...node, first: withPowers(node.first), links };
  }
  const { start, end } = node;
  const args = [{ name: undefined, value: node, at: node }];
  return { kind: 'call', namespace: undefined, name: 'I', nameAt: node, args, start, end };
}

/** If `withPowers` made this I() call, the power inside it. Such a call starts where its argument does. */
export function powerIn(node: Node): Node | undefined {
  return node.kind === 'call' && node.args[0]?.value.start === node.start ? node.args[0].value : undefined;
}

/** The terms of a part that follows a '|'. */
function laterTerms(source: FormulaText, part: Node, what: string): Terms {
  const terms = expandTerms(source, { left: undefined, right: withPowers(part) }, () => {
    throw source.fault(part, `expected the ${what} by name; got '.'`);
  });
  if (!terms.variables.some(({ isOffset }) => isOffset)) return terms;
  throw source.fault(part, "expected offset() among the regressors, before the first '|'");
}

function readEffects(source: FormulaText, part: Node): EffectTerm[] {
  const { terms, variables, labels } = laterTerms(source, part, 'effects');
  const nodesOf = (node: Node): Node[] => splitAt(powerIn(node) ?? node, '^');
  return terms.map((term, t) => {
    const nodes = term.flatMap((variable) => nodesOf(variables[variable].node));
    if (nodes.length === term.length) return { label: labels[t], nodes };
    // A variable combined with itself is that variable.
    const distinct = new Map(nodes.map((node) => [deparse(node), node]));
    return { label: [...distinct.keys()].join('^'), nodes: [...distinct.values()] };
  });
}

function requireShape(source: FormulaText, { left, second }: TwoStageTree, parts: readonly Node[]): Node {
  if (left === undefined) {
    const start = source.text.indexOf('~');
    throw source.fault({ start, end: start + 1 }, "expected a response before '~', as in y ~ x | firm");
  }
  if (left.kind === 'call' && left.name === 'c') throw source.fault(left, `c() ${SEVERAL_MODELS}`);
  if (second !== undefined && parts.length === 1)
    throw source.fault(parts[0], "expected '|' before the endogenous regressors, as in y ~ x | price ~ cost");
  const extra = parts[second === undefined ? 2 : 3] ?? (second && splitAt(second, '|')[1]);
  if (extra !== undefined) throw source.fault(extra, `expected no further part; the parts are as in ${WHOLE_FORM}`);
  return left;
}

function stageTerms(source: FormulaText, part: Node, what: string): Terms {
  const terms = laterTerms(source, part, what);
  if (terms.terms.length === 0) throw source.fault(part, `expected some ${what}; got none`);
  return terms;
}

/** The endogenous regressors and the instruments. */
function firstStage(source: FormulaText, main: Terms, left: Node, right: Node): [Terms, Terms] {
  const [endogenous, instruments] = [
    stageTerms(source, left, 'endogenous regressors'),
    stageTerms(source, right, 'instruments'),
  ];
  const response = main.variables[0].label;
  for (const label of endogenous.labels) {
    const role = instruments.labels.includes(label) ? 'an instrument' : main.labels.includes(label) && 'exogenous';
    if (role || label === response)
      throw source.fault(left, `expected ${excerpt(label)} not to be both endogenous and ${role || 'the response'}`);
  }
  if (instruments.labels.includes(response))
    throw source.fault(right, `expected ${excerpt(response)} not to be both an instrument and the response`);
  return [endogenous, instruments];
}

export function parseFixedFormula(source: FormulaText): TwoStageTree {
  const tree = parseTwoStageFormula(source, REFUSALS);
  for (const side of [tree.left, tree.right, tree.second]) if (side !== undefined) refuseLacking(source, side);
  return tree;
}

/** @param columns The data's. A dot stands for those that no other part uses. */
export function readFixedFormula(source: FormulaText, columns: () => readonly string[]): FixedFormula {
  const tree = parseFixedFormula(source);
  const { right, second } = tree;
  const parts = splitAt(right, '|');
  const left = requireShape(source, tree, parts);
  const main = expandTerms(source, { left, right: withPowers(parts[0]) }, () => {
    const taken = new Set<string>();
    for (const part of [...parts.slice(1), ...(second ? [second] : [])]) collectNames(part, taken);
    return columns().filter((name) => !taken.has(name));
  });
  const formula = deparseFormula(tree) + (second === undefined ? '' : ` ~ ${deparse(second, 'code')}`);
  const stages = second && firstStage(source, main, parts.pop() as Node, second);
  return {
    terms: joinTerms(formula, main, stages ? [stages[0], main, stages[1]] : [main]),
    endogenousTerms: stages?.[0].terms.length ?? 0,
    instrumentTerms: stages?.[1].terms.length ?? 0,
    effects: parts.length > 1 ? readEffects(source, parts[1]) : [],
  };
}
