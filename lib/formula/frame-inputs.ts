// The inputs of a model frame. They are all read at once, since the caller of an async call may then change them.
import type { Check } from '../checks/check.js';
import type { RawColumn, Table } from '../data/table.js';
import { type ChosenContrasts, readContrasts } from './contrasts.js';
import { DataColumns } from './data-columns.js';
import {
  type FrameOptions,
  type OptionExpression,
  type OptionVector,
  parseOption,
  readVector,
} from './frame-options.js';
import { type GroupInput, type GroupRequest, readGroupInput } from './groups.js';
import { listedRows, requireRowCount } from './subset.js';
import { bareNames, collectNames } from './syntax/tree.js';
import type { Terms } from './terms.js';

export type RowOption = OptionExpression | OptionVector;

export interface FrameInputs {
  readonly data: DataColumns;
  readonly contrasts: readonly (ChosenContrasts | undefined)[];
  readonly weights: RowOption | undefined;
  readonly offset: RowOption | undefined;
  /** A condition, or the rows. */
  readonly subset: OptionExpression | Int32Array | undefined;
  readonly groups: readonly GroupInput[];
}

function readRowOption(check: Check, what: string, option: unknown, table: Table<RawColumn>): RowOption | undefined {
  if (option === undefined) return undefined;
  if (typeof option === 'string') return parseOption(check, what, option, table);
  const vector = readVector(check, what, option);
  requireRowCount(check, what, vector.length, table.rows);
  return vector;
}

export function readSubset(check: Check, option: unknown, table: Table<RawColumn>): FrameInputs['subset'] {
  if (option === undefined) return undefined;
  return typeof option === 'string'
    ? parseOption(check, 'subset', option, table)
    : listedRows(check, option, table.rows);
}

function copyInputs(
  { data, weights, offset, subset, groups }: FrameInputs,
  terms: Terms,
  predictors: readonly number[],
): void {
  const names = new Set<string>();
  const vectors: RawColumn[] = [];
  for (const { node } of terms.variables) collectNames(node, names);
  for (const option of [weights, offset, subset, ...groups]) {
    if (option !== undefined && 'node' in option) collectNames(option.node, names);
    if (option !== undefined && 'column' in option) vectors.push(option.column);
  }
  const nodes = predictors.map((number) => terms.variables[number].node);
  data.copy(bareNames(nodes), names, vectors);
}

export function readFrameInputs(
  check: Check,
  table: Table<RawColumn>,
  options: FrameOptions,
  terms: Terms,
  predictors: readonly number[],
  isAsync: boolean,
  groups: readonly GroupRequest[],
): FrameInputs {
  const inputs: FrameInputs = {
    data: new DataColumns(check, table, isAsync),
    contrasts: readContrasts(check, options.contrasts, terms.variables),
    weights: readRowOption(check, 'weights', options.weights, table),
    offset: readRowOption(check, 'offset', options.offset, table),
    subset: readSubset(check, options.subset, table),
    groups: groups.map((request) => readGroupInput(check, request, table)),
  };
  if (isAsync) copyInputs(inputs, terms, predictors);
  return inputs;
}
