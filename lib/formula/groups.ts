// Columns that sort a frame's rows into groups, such as clusters and absorbed effects. Unlike a factor's levels, their
// values are never sorted, and get labels only when those are asked for.
import { isFloat64Array } from 'node:util/types';
import type { Check } from '../checks/check.js';
import { compareNumbers, compareText, Distinct } from '../data/levels.js';
import { mapInSlices } from '../data/slices.js';
import { asRawTable, type RawColumn, type Table } from '../data/table.js';
import { DATE_LABELS } from '../dates/write-format.js';
import { allocate, allocateIndices } from '../matrix/storage.js';
import { kernel, type Steps } from '../native/steps.js';
import { type OptionExpression, type OptionVector, parseOption } from './frame-options.js';
import { type LazyColumn, stored } from './lazy/columns.js';
import { evaluateRows } from './lazy/program.js';
import type { Runner } from './lazy/runner.js';
import type { Labelled } from './rows.js';
import { requireRowCount } from './subset.js';
import { excerpt } from './syntax/source.js';
import { namesIn } from './syntax/tree.js';
import { isFactorValue, isNumbers, LOGICAL_LEVELS, type Value, widthOf } from './values.js';

/** Asks a frame for a grouping. */
export interface GroupRequest {
  /** What messages call it. A grouping that is given as a column has this name too. */
  readonly what: string;
  /** A column's name, the text of an expression, or a column. */
  readonly given?: unknown;
  /** In place of `given`. */
  readonly parsed?: OptionExpression;
}

export interface Grouping {
  readonly name: string;
  /** Each row's group. They count from 0, in the order in which they first come. */
  readonly codes: Int32Array;
  readonly count: number;
  /** Where the column is a factor, how many levels it has, whether or not they occur. */
  readonly levelCount?: number | undefined;
  /** Those levels, in their order. */
  readonly levels?: readonly string[] | undefined;
  /** One for each group. */
  labels(): readonly string[];
  /** The same, without holding the event loop. */
  labelsInSlices(): Steps<readonly string[]>;
  labelOf(group: number): string;
  /** Orders two groups as a factor orders its levels. */
  compare?(a: number, b: number): number;
}

/** A request whose text has been parsed, or whose column has been read. */
export type GroupInput = { readonly name: string } & (OptionExpression | OptionVector);

export function readGroupColumn(check: Check, { what, given }: GroupRequest): { name: string } & OptionVector {
  const table = asRawTable(check, 'the options', { [what]: given });
  return { name: what, column: table.column(what) as RawColumn, length: table.rows };
}

/** In R's formulas these join several variables. */
const JOINING_OPERATORS = ['+', '*', '/', ':', '^'];

/** R's users write two ways of clustering as 'firm + year', which as an expression would be one way, by the sum. */
export function refuseJoinedColumns({ source, node }: OptionExpression): void {
  if (node.kind === 'group') refuseJoinedColumns({ source, node: node.inner });
  if (node.kind !== 'chain' || namesIn(node.first).length === 0) return;
  const link = node.links.find(
    ({ operator, operand }) => JOINING_OPERATORS.includes(operator) && namesIn(operand).length > 0,
  );
  if (link === undefined) return;
  const remedy =
    "List several ways, as in ['firm', 'year'] or --cluster firm,year; write interaction(firm, year) for their combinations, and I() around arithmetic";
  throw source.fault(link.at, `expected one way of clustering; got columns joined by '${link.operator}'. ${remedy}`);
}

export function readGroupInput(check: Check, request: GroupRequest, table: Table<RawColumn>): GroupInput {
  const { what, given, parsed } = request;
  if (parsed !== undefined || typeof given === 'string') {
    const expression = parsed ?? parseOption(check, what, given as string, table);
    if (what === 'cluster') refuseJoinedColumns(expression);
    return { name: parsed ? parsed.source.textOf(parsed.node) : (given as string), ...expression };
  }
  const input = readGroupColumn(check, request);
  requireRowCount(check, what, input.length, table.rows);
  return input;
}

/** The text by which new rows are grouped. A grouping that was given as a column has none. */
export function groupExpressions(inputs: readonly GroupInput[]): string[] {
  return inputs.flatMap((input) => ('node' in input ? input.source.textOf(input.node) : []));
}

export function requireOneValue(check: Check, { label, value }: Labelled): void {
  if (widthOf(value) > 1)
    throw check.error('ERR_DATA', `expected ${excerpt(label)} to be one value for each row; got a matrix`);
}

/** Identifies a group across tables, such as the chunks of a stream. */
export type GroupId = number | string;

/** An integer that may be too long for a double is identified by its digits, as text. */
function idOfNumber(value: number | bigint): GroupId {
  if (typeof value === 'number' && !(Number.isInteger(value) && Math.abs(value) >= 1e15)) return value;
  return BigInt(value).toString();
}

function* gathered(check: Check, length: number, cells: LazyColumn, rows?: Int32Array): Steps<Float64Array> {
  const into = allocate(check, rows?.length ?? length, 1);
  yield* evaluateRows(check, length, [{ columns: [cells], into }], { rows });
  return into;
}

/** A numeric key for each row. Rows with equal values have equal keys. */
interface Keys {
  readonly keys: Float64Array;
  /** By default, a group is identified by its label. */
  id?(key: number): GroupId;
  label(key: number): string;
  /** By default, keys are compared as numbers. */
  compare?(a: number, b: number): number;
}

function* keysOf({ check, rows: length }: Runner, { label, value }: Labelled, rows?: Int32Array): Steps<Keys> {
  const cells = (isNumbers(value) && value.dates?.times[0]) || value.cells[0];
  // Keys that are not recoded below can be read where they are.
  const { operation, array, number } = cells;
  const isInPlace = rows === undefined && operation === 'load' && isNumbers(value) && value.long?.exact === undefined;
  const keys =
    isInPlace && isFloat64Array(array)
      ? array.subarray(number * length, (number + 1) * length)
      : yield* gathered(check, length, cells, rows);
  if (!isNumbers(value)) {
    const { levels, isRaw } = value;
    if (!isRaw) return { keys, label: (code) => levels[code] };
    const distinct = new Distinct<string>(check, excerpt(label));
    const newCodes = yield* mapInSlices(levels, (level) => distinct.codeOf(level));
    if (distinct.values.length < levels.length) keys.set(yield* mapInSlices(keys, (code) => newCodes[code]));
    const { values } = distinct;
    return {
      keys,
      label: (code) => values[code],
      compare: (a, b) => (a === b ? 0 : compareText(values[a], values[b])),
    };
  }
  if (value.dates !== undefined) return { keys, id: Number, label: DATE_LABELS.write };
  if (value.type === 'logical') return { keys, label: (truth) => LOGICAL_LEVELS[truth] };
  const exact = value.long?.exact;
  if (exact === undefined) return { keys, id: idOfNumber, label: (key) => String(idOfNumber(key)) };
  const distinct = new Distinct<GroupId>(check, excerpt(label));
  const idOf = (key: number, i: number): GroupId => idOfNumber(exact[rows?.[i] ?? i] ?? key);
  keys.set(yield* mapInSlices(keys, (key, i) => distinct.codeOf(idOf(key, i))));
  const { values } = distinct;
  const numberAt = (code: number): number | bigint =>
    typeof values[code] === 'string' ? BigInt(values[code]) : values[code];
  const compare = (a: number, b: number): number => compareNumbers(numberAt(a), numberAt(b));
  return { keys, id: (code) => values[code], label: (code) => String(values[code]), compare };
}

/** Each row's group, and each group's key. */
function* codeKeys(check: Check, keys: Float64Array): Steps<[Int32Array, Float64Array]> {
  const [codes, firstRows] = [allocateIndices(check, keys.length), allocateIndices(check, keys.length)];
  const count = yield* kernel('codeGroups', [keys, codes, firstRows]);
  return [codes, yield* gathered(check, keys.length, stored(keys), firstRows.subarray(0, count))];
}

function* groupsOfKeys(check: Check, name: string, { keys, label, compare }: Keys): Steps<Grouping> {
  return withLabels(name, ...(yield* codeKeys(check, keys)), label, compare);
}

/** A separate function, so that the closures keep one key for each group alive, and not one for each row. */
export function withLabels(
  name: string,
  codes: Int32Array,
  keys: ArrayLike<number>,
  label: Keys['label'],
  compare: Keys['compare'] = compareNumbers,
): Grouping {
  let labels: readonly string[] | undefined;
  return {
    name,
    codes,
    count: keys.length,
    labels: () => (labels ??= Array.from(keys, (key) => label(key))),
    *labelsInSlices() {
      labels ??= yield* mapInSlices(keys, (key) => label(key));
      return labels;
    },
    labelOf: (group) => labels?.[group] ?? label(keys[group]),
    compare: (a, b) => compare(keys[a], keys[b]),
  };
}

/** @param rows Those of the data that are wanted, in none of which the value may be missing; all by default. */
export function* groupsOf(runner: Runner, variable: Labelled<Value>, rows?: Int32Array): Steps<Grouping> {
  const { label, value } = variable;
  const grouping = yield* groupsOfKeys(runner.check, label, yield* keysOf(runner, variable, rows));
  return isFactorValue(value) ? { ...grouping, levelCount: value.levels.length, levels: value.levels } : grouping;
}

/** The groups of one chunk of a stream. */
export interface ChunkGroups {
  readonly codes: Int32Array;
  /** One for each group. */
  readonly ids: readonly GroupId[];
}

export function* chunkGroupsOf(runner: Runner, variable: Labelled, rows?: Int32Array): Steps<ChunkGroups> {
  const { keys, label, id = label } = yield* keysOf(runner, variable, rows);
  const [codes, distinct] = yield* codeKeys(runner.check, keys);
  return { codes, ids: Array.from(distinct, (key) => id(key)) };
}

/** The groups of some of the rows, numbered afresh. */
export function* groupsAt(
  check: Check,
  { name, codes, labelOf, compare }: Grouping,
  rows: Int32Array,
): Steps<Grouping> {
  const keys = yield* gathered(check, codes.length, stored(codes), rows);
  return yield* groupsOfKeys(check, name, { keys, label: labelOf, compare });
}

/** The combinations of `a` and `b` that occur. `separator` joins their names and their labels. */
export function* crossGroups(check: Check, a: Grouping, b: Grouping, separator: string = ':'): Steps<Grouping> {
  const [codes, firstRows] = [allocateIndices(check, a.codes.length), allocateIndices(check, a.codes.length)];
  const count = yield* kernel('crossGroups', [a.codes, b.codes, codes, firstRows]);
  const label = (row: number): string => `${a.labelOf(a.codes[row])}${separator}${b.labelOf(b.codes[row])}`;
  const compare = (one: number, other: number): number =>
    a.compare?.(a.codes[one], a.codes[other]) || (b.compare?.(b.codes[one], b.codes[other]) ?? 0);
  return withLabels(`${a.name}${separator}${b.name}`, codes, firstRows.slice(0, count), label, compare);
}

/** Between the parts of a combined level's label. Unlike ':' or '_', it is not found within ids. */
export const LEVEL_SEPARATOR = '\u001f';

/** The combinations that occur of the groupings at `positions`, which are all of them by default. */
export function* combined(
  check: Check,
  groups: readonly Grouping[],
  positions: readonly number[] = [...groups.keys()],
): Steps<Grouping> {
  let grouping = groups[positions[0]];
  for (const k of positions.slice(1)) grouping = yield* crossGroups(check, grouping, groups[k], LEVEL_SEPARATOR);
  return grouping;
}
