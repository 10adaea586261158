import type { Span } from './source.js';

export interface NumberNode extends Span {
  readonly kind: 'number';
  readonly value: number;
  /** Written as 1L. */
  readonly isInteger: boolean;
}

export interface StringNode extends Span {
  readonly kind: 'string';
  readonly value: string;
}

/** A column, or a reserved word such as TRUE. */
export interface NameNode extends Span {
  readonly kind: 'name' | 'keyword';
  readonly name: string;
}

export interface GroupNode extends Span {
  readonly kind: 'group';
  readonly inner: Node;
}

export interface UnaryNode extends Span {
  readonly kind: 'unary';
  readonly operator: string;
  readonly operand: Node;
}

export interface Link {
  readonly operator: string;
  /** Where the operator is. */
  readonly at: Span;
  readonly operand: Node;
}

/** Binary operators of one precedence, applied from the left. Flat, so that a long sum needs no deep recursion. */
export interface ChainNode extends Span {
  readonly kind: 'chain';
  readonly first: Node;
  readonly links: readonly Link[];
}

export interface Argument {
  readonly name: string | undefined;
  readonly value: Node;
  /** With its name. */
  readonly at: Span;
}

export interface CallNode extends Span {
  readonly kind: 'call';
  readonly namespace: string | undefined;
  readonly name: string;
  readonly nameAt: Span;
  readonly args: readonly Argument[];
}

export type Node = NumberNode | StringNode | NameNode | GroupNode | UnaryNode | ChainNode | CallNode;

export interface FormulaTree {
  readonly left: Node | undefined;
  readonly right: Node;
}

export interface Operator {
  /** Higher binds tighter. */
  readonly precedence: number;
  readonly associativity: 'left' | 'right' | 'none';
  /** Whether R prints it between spaces. */
  readonly spaced: boolean;
}

const COMPARISON: Operator = { precedence: 4, associativity: 'none', spaced: true };

/** From R's ?Syntax. */
export const BINARY_OPERATORS: ReadonlyMap<string, Operator> = new Map([
  ['|', { precedence: 1, associativity: 'left', spaced: true }],
  ['||', { precedence: 1, associativity: 'left', spaced: true }],
  ['&', { precedence: 2, associativity: 'left', spaced: true }],
  ['==', COMPARISON],
  ['!=', COMPARISON],
  ['<', COMPARISON],
  ['<=', COMPARISON],
  ['>', COMPARISON],
  ['>=', COMPARISON],
  ['+', { precedence: 5, associativity: 'left', spaced: true }],
  ['-', { precedence: 5, associativity: 'left', spaced: true }],
  ['*', { precedence: 6, associativity: 'left', spaced: true }],
  ['/', { precedence: 6, associativity: 'left', spaced: false }],
  ['%in%', { precedence: 7, associativity: 'left', spaced: true }],
  ['%%', { precedence: 7, associativity: 'left', spaced: false }],
  ['%/%', { precedence: 7, associativity: 'left', spaced: false }],
  [':', { precedence: 8, associativity: 'left', spaced: false }],
  ['^', { precedence: 10, associativity: 'right', spaced: false }],
]);

export const PREFIX_PRECEDENCE: ReadonlyMap<string, number> = new Map([
  ['!', 3],
  ['+', 9],
  ['-', 9],
]);

/** In C(f, sum), only the first name is a column. */
function withoutContrastNames(args: readonly Argument[]): readonly Argument[] {
  const object = args.find(({ name }) => name && 'object'.startsWith(name)) ?? args.find(({ name }) => !name);
  return args.filter((argument) => argument === object || argument.value.kind !== 'name');
}

/** The parts that are evaluated. */
export function childrenOf(node: Node): readonly Node[] {
  switch (node.kind) {
    case 'group':
      return [node.inner];
    case 'unary':
      return [node.operand];
    case 'chain':
      return [node.first, ...node.links.map((link) => link.operand)];
    case 'call':
      return (node.name === 'C' ? withoutContrastNames(node.args) : node.args).map((argument) => argument.value);
    default:
      return [];
  }
}

/** Whether it is what stands between the brackets of a random term, such as x | g or x || g. */
export function isBar(node: Node): boolean {
  return node.kind === 'chain' && node.links[0].operator[0] === '|';
}

/** The names that may be columns, in the order written. */
export function namesIn(node: Node): NameNode[] {
  return node.kind === 'name' ? [node] : childrenOf(node).flatMap(namesIn);
}

export function collectNames(node: Node, names: Set<string> = new Set()): Set<string> {
  for (const { name } of namesIn(node)) names.add(name);
  return names;
}

/** Of the nodes that are a name and nothing more. */
export function bareNames(nodes: readonly Node[]): string[] {
  return nodes.flatMap((node) => (node.kind === 'name' ? node.name : []));
}
