// Evaluates a model's variables with some columns of the data set to chosen values.
import type { TermPart } from '../../design/columns.js';
import { type Design, designOf } from '../../design/design.js';
import type { Steps } from '../../native/steps.js';
import { textsOf } from '../categories.js';
import type { DataColumns } from '../data-columns.js';
import { datesOf } from '../dates/times.js';
import { variableTargets } from '../design-rows.js';
import { constant, type LazyColumn, withTable } from '../lazy/columns.js';
import type { Runner } from '../lazy/runner.js';
import type { UnseenPolicy } from '../operands.js';
import { Outputs } from '../outputs.js';
import { type Memory, RecallingScope } from '../recalling-scope.js';
import type { SchemaVariable } from '../schema.js';
import type { Input } from '../scope.js';
import { quoteName } from '../syntax/deparse.js';
import type { Value } from '../values.js';
import type { TypicalValues } from './typical-values.js';

export class HeldScope extends RecallingScope {
  readonly #held: ReadonlyMap<string, Value>;

  constructor(data: DataColumns, memory: Memory, held: ReadonlyMap<string, Value>, unseen: UnseenPolicy) {
    super(data, memory, unseen);
    this.#held = held;
  }

  override column(name: string): Value | undefined {
    return this.#held.get(name) ?? super.column(name);
  }
}

/** How many values a column takes. A matrix takes one: its means. */
export function countOf({ width = 1 }: Input, { numbers = [], levels }: TypicalValues): number {
  return levels?.length ?? numbers.length / width;
}

function numbersAs(
  { type, zoning = 'zoneless' }: Input,
  { zone }: Memory,
  cells: LazyColumn[],
  perRow: boolean,
): Value {
  if (type === 'date') return datesOf({ cells, perRow }, zoning, zone);
  return { type: type === 'logical' ? type : 'numeric', cells, perRow };
}

/** A column whose rows take the values at these positions. */
export function heldAt(
  input: Input,
  memory: Memory,
  { numbers = [], levels }: TypicalValues,
  positions: LazyColumn,
): Value {
  const { name, type, width = 1 } = input;
  if (levels !== undefined) {
    const kind = type === 'text' || type === 'ordered' ? type : 'factor';
    return { type: kind, cells: [positions], perRow: true, levels, origin: quoteName(name) };
  }
  if (width > 1) return { type: 'numeric', cells: numbers.map(constant), perRow: true, columns: numbers.map(() => '') };
  return numbersAs(input, memory, [withTable('lookUp', positions, numbers)], true);
}

/** The values as R's factor() would label them. */
export function labelsOf(
  runner: Runner,
  input: Input,
  memory: Memory,
  { numbers = [], levels }: TypicalValues,
): readonly string[] {
  if (levels !== undefined) return levels;
  return textsOf(runner, numbersAs(input, memory, numbers.map(constant), false)).map((text) => text ?? 'NA');
}

/** A variable of a design, with its rows. */
export interface VariableValue {
  readonly variable: SchemaVariable;
  readonly value: Value;
}

/** A design of chosen terms, each the product of its parts. */
export function* designOfTerms(
  data: DataColumns,
  rows: Int32Array | undefined,
  terms: readonly (readonly (Omit<TermPart, 'variable'> & { readonly of: VariableValue })[])[],
): Steps<Design> {
  const positions = new Map<VariableValue, number>();
  for (const { of } of terms.flat()) if (!positions.has(of)) positions.set(of, positions.size);
  const used = [...positions.keys()];
  const outputs = new Outputs(data, rows);
  const targets = variableTargets(
    outputs,
    used.map(({ value }) => value),
  );
  yield* outputs.write(false);
  const numbered = terms.map((term) =>
    term.map(({ of, contrasts }) => ({ variable: positions.get(of) as number, contrasts })),
  );
  return designOf({ hasIntercept: false, variables: used.map(({ variable }) => variable), terms: numbered }, targets);
}
