// One frame learns all the parts of a formula. Each gets a schema of its own, so that a prediction without the random
// effects needs none of their columns.
import type { Check } from '../../../checks/check.js';
import { memoryOf } from '../../../formula/new-rows.js';
import type { Schema } from '../../../formula/schema.js';
import { collectNames, type Node } from '../../../formula/syntax/tree.js';

/** The terms of one part, among those of the whole formula. */
export interface TermRange {
  readonly from: number;
  readonly to: number;
  readonly hasIntercept: boolean;
}

/** @param groups For a random part, its positions among the schema's groups. The fixed part has the offsets instead. */
export function partOfSchema(check: Check, whole: Schema, range: TermRange, groups?: readonly number[]): Schema {
  const { from, to, hasIntercept } = range;
  const { groups: expressions = [], ...shared } = whole;
  const terms = whole.terms.slice(from, to);
  const used = [...new Set(terms.flat().map(({ variable }) => variable))].sort((a, b) => a - b);
  const positions = new Map(used.map((variable, position) => [variable, position]));
  const variables = used.map((variable) => whole.variables[variable]);
  const columns = [...whole.assign.keys()].filter((j) => whole.assign[j] > from && whole.assign[j] <= to);
  const offsets = groups ? [] : whole.offsets;
  const ownGroups = groups?.map((position) => expressions[position]);

  const { trees } = memoryOf(check, whole);
  const inputs = new Set<string>();
  for (const text of [...variables.map(({ expression }) => expression), ...offsets, ...(ownGroups ?? [])])
    if (text !== null) collectNames(trees.get(text) as Node, inputs);
  return {
    ...shared,
    names: [...(hasIntercept ? ['(Intercept)'] : []), ...columns.map((j) => whole.names[j])],
    assign: [...(hasIntercept ? [0] : []), ...columns.map((j) => whole.assign[j] - from)],
    termLabels: whole.termLabels.slice(from, to),
    hasIntercept,
    variables,
    terms: terms.map((term) => term.map((own) => ({ ...own, variable: positions.get(own.variable) as number }))),
    offsets,
    ...(ownGroups && { groups: ownGroups }),
    inputs: whole.inputs.filter(({ name }) => inputs.has(name)),
  };
}
