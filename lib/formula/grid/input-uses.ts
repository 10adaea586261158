// How a model's variables, such as log(x) or factor(cyl), use the columns of the data.

import type { Check } from '../../checks/check.js';
import { memoryOf } from '../new-rows.js';
import type { Schema } from '../schema.js';
import type { Input } from '../scope.js';
import { bareNames, childrenOf, collectNames, type Node } from '../syntax/tree.js';
import type { Terms } from '../terms.js';
import { LOGICAL_LEVELS } from '../values.js';

export interface InputUse extends Input {
  /** Positions among the schema's variables. */
  readonly variables: number[];
  /** Positions among the schema's offsets. */
  readonly offsets: number[];
  /** Whether a factor is made from it, as by factor(x) or cut(x, 3). */
  feedsFactor: boolean;
  /** Whether its values are themselves a factor's labels, as in factor(x). */
  isLabel: boolean;
  /** The variable from whose columns in the design this input can be recovered, if there is one. */
  ownVariable: number | undefined;
}

/** Functions that only make their one argument a factor. */
const CONVERSIONS: ReadonlySet<string> = new Set(['factor', 'as.factor', 'ordered', 'as.ordered']);
const LABELLERS: ReadonlySet<string> = new Set([...CONVERSIONS, 'interaction', 'strata', 'as.character']);

function labelledNames(node: Node): string[] {
  const children = childrenOf(node);
  const own = node.kind === 'call' && LABELLERS.has(node.name) ? bareNames(children) : [];
  return own.concat(children.flatMap(labelledNames));
}

function isConversion(node: Node): boolean {
  return (
    node.kind === 'call' && CONVERSIONS.has(node.name) && node.args.length === 1 && node.args[0].value.kind === 'name'
  );
}

/** A quick test for the commonest formulas: each predictor is a different column, as it stands or as a factor. */
export function areInputsInDesign(
  { inputs, offsets }: Schema,
  { variables }: Terms,
  predictors: readonly number[],
): boolean {
  if (offsets.length > 0 || inputs.length !== predictors.length) return false;
  return predictors.every((number) => variables[number].node.kind === 'name' || isConversion(variables[number].node));
}

/** Whether an offset came from the option, and not from the formula. */
export function isOptionOffset(expression: string | null): boolean {
  return expression === null || !/^offset\s*\(/.test(expression);
}

/**
 * By name, in the order of the schema's inputs.
 * @param terms The formula's, which spare parsing its expressions again.
 */
export function inputUses(check: Check, schema: Schema, terms?: Terms): Map<string, InputUse> {
  const parsed = new Map(terms?.variables.map(({ expression, node }) => [expression, node]));
  const treeOf = (expression: string): Node =>
    parsed.get(expression) ?? (memoryOf(check, schema).trees.get(expression) as Node);
  const uses = new Map<string, InputUse>();
  for (const input of schema.inputs)
    uses.set(input.name, {
      ...input,
      variables: [],
      offsets: [],
      feedsFactor: false,
      isLabel: false,
      ownVariable: undefined,
    });
  const among = (names: Iterable<string>): InputUse[] => [...names].flatMap((name) => uses.get(name) ?? []);

  const trees = schema.variables.map(({ expression }) => treeOf(expression));
  for (const [v, { levels }] of schema.variables.entries()) {
    const labels = labelledNames(trees[v]);
    const isLogical =
      levels?.join() === LOGICAL_LEVELS.join() && !(trees[v].kind === 'call' && CONVERSIONS.has(trees[v].name));
    for (const use of among(collectNames(trees[v]))) {
      use.variables.push(v);
      use.isLabel ||= labels.includes(use.name);
      use.feedsFactor ||= use.isLabel || (levels !== undefined && !isLogical);
    }
  }
  for (const [k, expression] of schema.offsets.entries())
    if (expression !== null) for (const use of among(collectNames(treeOf(expression)))) use.offsets.push(k);

  for (const use of uses.values()) {
    const { variables, offsets, type, feedsFactor } = use;
    const isAlone = variables.length === 1 && offsets.length === 0;
    // A number that also makes a factor needs its distinct values, so it is summarised from the data instead.
    const isNumber = type === 'numeric' || type === 'date';
    use.ownVariable = variables.find((v) =>
      trees[v].kind === 'name' ? !(isNumber && feedsFactor) : isAlone && isConversion(trees[v]),
    );
  }
  return uses;
}
