import { deparse, deparseFormula, quoteName } from './syntax/deparse.js';
import type { FormulaText, Span } from './syntax/source.js';
import { type ChainNode, collectNames, type FormulaTree, isBar, type Link, type Node } from './syntax/tree.js';
import { type Term, TermAlgebra, type TermSet } from './term-algebra.js';

/** An expression that gives a value for each row, such as x or log(x). */
export interface Variable {
  readonly node: Node;
  /** R's name for it. */
  readonly label: string;
  /** As written, which keeps every digit of its numbers. */
  readonly expression: string;
  readonly isOffset: boolean;
}

/** What a formula means, before any value is read. */
export interface Terms {
  /** As R prints it. */
  readonly formula: string;
  /** In order of appearance, with those that were subtracted. The response, if any, is the first. */
  readonly variables: readonly Variable[];
  readonly hasResponse: boolean;
  readonly hasIntercept: boolean;
  /** Main effects first, then interactions of two, and so on. */
  readonly terms: readonly Term[];
  readonly labels: readonly string[];
  /** See TermAlgebra.margins. */
  readonly margins: readonly (readonly boolean[])[];
  /** For each term, whether it belongs to another part of the formula, and so never replaces a missing intercept. */
  readonly isInOtherPart?: readonly boolean[];
  /** For each term that begins a part with a model matrix of its own, whether that matrix has an intercept. */
  readonly ownIntercepts?: readonly (boolean | undefined)[];
}

const TERM_OPERATORS = new Set(['+', '-', '*', '/', ':', '^', '%in%']);

class Expansion {
  readonly variables: Variable[] = [];
  readonly algebra: TermAlgebra;
  hasIntercept = true;
  readonly #source: FormulaText;
  readonly #numbers = new Map<string, number>();
  readonly #dotColumns: () => readonly string[];
  readonly #keepsBars: boolean;
  #dotTerms: readonly Term[] | undefined;
  /** Within the right side of a minus, where 1 and 0 swap their meanings. */
  #isRemoving = false;

  constructor(source: FormulaText, dotColumns: () => readonly string[], keepsBars: boolean) {
    this.#keepsBars = keepsBars;
    this.#source = source;
    this.#dotColumns = dotColumns;
    this.algebra = new TermAlgebra(source);
  }

  numberOf(node: Node): number {
    const label = deparse(node);
    const known = this.#numbers.get(label);
    if (known !== undefined) return known;
    const expression = node.kind === 'name' ? quoteName(node.name) : this.#source.textOf(node);
    const isOffset = node.kind === 'call' && node.name === 'offset' && node.namespace === undefined;
    this.#numbers.set(label, this.variables.length);
    return this.variables.push({ node, label, expression, isOffset }) - 1;
  }

  expand(node: Node): TermSet {
    switch (node.kind) {
      case 'group':
        return this.#keepsBars && isBar(node.inner) ? this.#single(node.inner) : this.expand(node.inner);
      case 'number':
      case 'string':
      case 'keyword':
        this.#readConstant(deparse(node), node);
        return new Map();
      case 'name':
        return node.name === '.' ? this.#dot(node) : this.#single(node);
      case 'unary':
        if (node.operator === '!') return this.#single(node);
        return node.operator === '+' ? this.expand(node.operand) : this.#without(new Map(), node.operand);
      case 'chain':
        return this.#chain(node);
      case 'call':
        return this.#single(node);
    }
  }

  #single(node: Node): TermSet {
    this.algebra.at = node;
    return this.algebra.insert(new Map(), [this.numberOf(node)]);
  }

  #readConstant(text: string, at: Span): void {
    if (text === '1' || text === 'TRUE') this.hasIntercept = !this.#isRemoving;
    else if (text === '0' || text === 'FALSE') this.hasIntercept = this.#isRemoving;
    else if (text !== 'NULL')
      throw this.#source.fault(
        at,
        'expected a term, 0 or 1; got another constant. Put arithmetic within I(), and a name in backticks',
      );
  }

  #dot(at: Span): TermSet {
    const { start, end } = at;
    this.algebra.at = at;
    this.#dotTerms ??= this.#dotColumns().map((name) => {
      if (name === '') throw this.#source.fault(at, "'.' cannot stand for a column whose name is empty", 'ERR_DATA');
      return [this.numberOf({ kind: 'name', name, start, end })];
    });
    return this.#dotTerms.reduce((terms: TermSet, term) => this.algebra.insert(terms, term), new Map());
  }

  #without(terms: TermSet, node: Node): TermSet {
    this.#isRemoving = !this.#isRemoving;
    const removed = this.expand(node);
    this.#isRemoving = !this.#isRemoving;
    return this.algebra.remove(terms, removed);
  }

  #chain(node: ChainNode): TermSet {
    const other = node.links.find((link) => !TERM_OPERATORS.has(link.operator));
    if (other === undefined)
      return node.links.reduce((terms, link) => this.#apply(terms, link), this.expand(node.first));
    if (isBar(node)) {
      const advice = `a random term goes in brackets, as in y ~ x + (1 ${other.operator} g), and needs lmer or glmer`;
      const others = 'Fixed effects need feols, feglm or fepois. For a logical or, write I(a | b)';
      const problem = `'${other.operator}' is not supported here; ${advice}. ${others}`;
      throw this.#source.fault(other.at, problem);
    }
    if (node.links.some((link) => TERM_OPERATORS.has(link.operator)))
      throw this.#source.fault(other.at, `expected '${other.operator}' to be within I()`);
    return this.#single(node);
  }

  #apply(left: TermSet, { operator, at, operand }: Link): TermSet {
    const { algebra } = this;
    if (operator === '-') return this.#without(left, operand);
    if (operator === '^') {
      if (operand.kind !== 'number' || !Number.isInteger(operand.value) || operand.value < 2)
        throw this.#source.fault(
          operand,
          "expected a whole number of at least 2 after '^'; for arithmetic, write I(x^p)",
        );
      algebra.at = at;
      return algebra.power(left, operand.value);
    }
    const right = this.expand(operand);
    algebra.at = at;
    if (operator === '+') return algebra.add(left, right);
    if (operator === ':') return algebra.interact(left, right);
    if (operator === '*') return algebra.cross(left, right);
    return operator === '/' ? algebra.nest(left, right) : algebra.within(left, right);
  }
}

/**
 * Expands a formula as R's `terms`. `columns` is asked only where the formula has a dot.
 * @param keepsBars Whether a random term, such as (1 | g), counts as a variable. Otherwise it is refused.
 */
export function expandTerms(
  source: FormulaText,
  tree: FormulaTree,
  columns: () => readonly string[],
  keepsBars: boolean = false,
): Terms {
  const { left, right } = tree;
  const dotColumns = (): string[] => {
    const inResponse = left === undefined ? new Set() : collectNames(left);
    return columns().filter((name) => !inResponse.has(name));
  };
  const expansion = new Expansion(source, dotColumns, keepsBars);
  if (left !== undefined) expansion.numberOf(left);
  const { variables, algebra } = expansion;
  const terms = [...expansion.expand(right).values()]
    .filter((term) => !term.some((variable) => variables[variable].isOffset))
    .sort((a, b) => a.length - b.length);
  algebra.at = right;
  return {
    formula: deparseFormula(tree),
    variables,
    hasResponse: left !== undefined,
    hasIntercept: expansion.hasIntercept,
    terms,
    margins: algebra.margins(terms),
    labels: Object.freeze(terms.map((term) => term.map((variable) => variables[variable].label).join(':'))),
  };
}
