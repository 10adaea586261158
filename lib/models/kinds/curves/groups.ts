// The groups that the right side of survfit's or survdiff's formula makes, under R's names and in R's order.
import type { Check } from '../../../checks/check.js';
import { mapInSlices, sortInSlices } from '../../../data/slices.js';
import { positionsIn } from '../../../formula/categories.js';
import { combined, type Grouping, type GroupRequest } from '../../../formula/groups.js';
import { someTerms } from '../../../formula/parts.js';
import { excerpt, type FormulaText } from '../../../formula/syntax/source.js';
import type { Node } from '../../../formula/syntax/tree.js';
import { allocateIndices } from '../../../matrix/storage.js';
import { kernel, type Steps } from '../../../native/steps.js';
import { greatest } from '../../../print/rounding.js';
import { alignLeft, displayWidth } from '../../../print/text.js';
import type { StratumVariable } from '../../survival/formula.js';
import type { SurvivalInput } from '../../survival/frame.js';

export interface NamedGroup {
  readonly name: string;
  readonly levels: Readonly<Record<string, string>>;
}

export interface NamedGroups {
  /** Each row's position in `list`. */
  readonly codes: Int32Array;
  readonly count: number;
  readonly list: readonly NamedGroup[];
}

/** The variables among a formula's terms, and the input that is left without them. */
export function takeGroupVariables(input: SurvivalInput): [StratumVariable[], SurvivalInput] {
  const { source, parts } = input;
  const { variables, terms, labels } = parts.terms;
  const offset = variables.find(({ isOffset }) => isOffset);
  if (offset !== undefined) throw source.fault(offset.node, 'expected groups; got offset(), which only coxph takes');
  const taken = terms.map(([number, second], t): StratumVariable => {
    const { node, label } = variables[number];
    if (second === undefined) return { name: node.kind === 'name' ? node.name : label, node };
    throw source.fault(
      variables[second].node,
      `expected no interaction; got ${excerpt(labels[t])}. Write a + b, which makes a group of each combination`,
    );
  });
  const numbers = new Set(terms.flat());
  return [taken, { ...input, parts: { ...parts, terms: someTerms(parts.terms, [], (v) => !numbers.has(v)) } }];
}

/** As a factor, a variable has R's labels, and their order. */
export function factorRequest(source: FormulaText, node: Node): GroupRequest {
  const { start, end } = node;
  const args = [{ name: undefined, value: node, at: node }];
  const call: Node = { kind: 'call', namespace: undefined, name: 'factor', nameAt: node, args, start, end };
  return { what: source.what, parsed: { source, node: call } };
}

function tooManyGroups(check: Check, groupings: readonly Grouping[], count: number, limit: number): Error {
  const [largest] = groupings.toSorted((a, b) => b.count - a.count);
  return check.error(
    'ERR_TOO_LARGE',
    `expected at most ${limit} groups; got ${count}, as ${excerpt(largest.name)} has ${largest.count} values. ` +
      'Divide a number into ranges with cut(), or make it a predictor in coxph',
  );
}

/** @param groupings Those of `factorRequest`, one for each of one or more variables. Their codes may be overwritten. */
export function* nameGroups(
  check: Check,
  variables: readonly StratumVariable[],
  groupings: readonly Grouping[],
  limit: number,
): Steps<NamedGroups> {
  const { codes, count } = yield* combined(check, groupings);
  if (count > limit) throw tooManyGroups(check, groupings, count, limit);
  const firstRows = allocateIndices(check, count);
  yield* kernel('findLevels', [codes, firstRows]);
  const ranks: number[][] = [];
  for (const grouping of groupings) ranks.push(yield* positionsIn(grouping.levels ?? [], grouping.labels()));
  const compare = (a: number, b: number): number => {
    for (const [v, grouping] of groupings.entries()) {
      const difference = ranks[v][grouping.codes[a]] - ranks[v][grouping.codes[b]];
      if (difference !== 0) return difference;
    }
    return 0;
  };
  const rows = yield* sortInSlices(Array.from(firstRows), compare);

  // R pads the labels of every variable but the first to one width.
  const widths = groupings.map((grouping, v) => (v === 0 ? 0 : greatest(grouping.labels(), displayWidth)));
  const newCodes = allocateIndices(check, count);
  const list = yield* mapInSlices(rows, (row, position): NamedGroup => {
    newCodes[codes[row]] = position;
    const pairs = groupings.map((grouping, v) => [variables[v].name, grouping.labels()[grouping.codes[row]]]);
    const name = pairs.map(([variable, label], v) => `${variable}=${alignLeft(label, widths[v])}`).join(', ');
    return { name, levels: Object.fromEntries(pairs) };
  });
  yield* kernel('recodeLevels', [codes, newCodes]);
  return { codes, count, list };
}
