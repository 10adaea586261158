// Compiles lazy columns to the programs that native/core/expressions/program.h describes, and runs them.
import type { Check } from '../../checks/check.js';
import { scratchCodes, scratchNumbers } from '../../data/scratch.js';
import { allocate, requireNotDetached } from '../../matrix/storage.js';
import {
  type ColumnArray,
  type ExpressionKernels,
  OPERATIONS,
  type Operation,
} from '../../native/expression-kernels.js';
import { kernel, type Steps } from '../../native/steps.js';
import type { LazyColumn } from './columns.js';

/** Columns to be written side by side. Without `into`, they are only searched for missing values. */
export interface Target {
  readonly columns: readonly LazyColumn[];
  readonly into?: ColumnArray;
}

/** As the kernel evaluateRows takes them. */
export interface RowOptions {
  readonly rows?: Int32Array;
  readonly stopsAtGap?: boolean;
  readonly marks?: Int32Array;
}

const OPCODES: ReadonlyMap<string, number> = new Map(OPERATIONS.map((name, opcode) => [name, opcode]));
const WORDS_PER_INSTRUCTION = 4;
/** A program takes no more columns past these limits, so that its registers fit the cache and it has few arguments. */
const FULL_WORDS = 512 * WORDS_PER_INSTRUCTION;
const FULL_ARRAYS = 64;
/** An expression that reads more arrays than this gets them packed into one. The kernel's limit is twice this. */
const MAX_INPUTS = 256;

/** The columns of a target's array that one program writes. */
interface Output {
  readonly target: Target;
  readonly into: ColumnArray;
  readonly first: number;
  end: number;
}

export class Program {
  readonly code: number[] = [];
  readonly outputs: Output[] = [];
  inputs: ColumnArray[] = [];
  /** The position in `code` of each load instruction, and the column that it loads. */
  readonly loads: [number, LazyColumn][] = [];
  readonly #constants: (number | ArrayLike<number>)[] = [];
  #constantCount = 0;
  /** For a column, its register, and for an array, its position among the inputs. */
  readonly #places = new Map<LazyColumn | ColumnArray, number>();
  #registerCount = 0;

  get isFull(): boolean {
    return this.code.length >= FULL_WORDS || this.inputs.length + this.outputs.length >= FULL_ARRAYS;
  }

  #emit(operation: Operation, a: number, b: number = 0, c: number = 0): void {
    this.code.push(OPCODES.get(operation) as number, a, b, c);
  }

  /** Returns the position of the value among the constants. */
  #addConstant(value: number | ArrayLike<number>): number {
    const position = this.#constantCount;
    this.#constants.push(value);
    this.#constantCount += typeof value === 'number' ? 1 : 1 + value.length;
    return position;
  }

  #operand(operands: readonly LazyColumn[], k: number): number {
    return k < operands.length ? (this.#places.get(operands[k]) as number) : 0;
  }

  /** Emits the instruction of a column whose operands already have registers. Returns the column's register. */
  #translate(column: LazyColumn): number {
    const { operation, operands, number, array, table } = column;
    const places = this.#places;
    const first = this.#operand(operands, 0);
    if (operation === 'pick') return first + number;
    if (operation === 'constant') {
      this.#emit(operation, this.#addConstant(number));
    } else if (array !== undefined) {
      const input = places.get(array) ?? this.inputs.push(array) - 1;
      places.set(array, input);
      this.loads.push([this.code.length, column]);
      this.#emit(operation, input, number);
    } else if (table !== undefined) {
      this.#emit(operation, first, this.#addConstant(table), number);
    } else {
      this.#emit(operation, first, this.#operand(operands, 1), this.#operand(operands, 2));
    }
    const register = this.#registerCount;
    this.#registerCount += table !== undefined && number > 0 ? number : 1;
    return register;
  }

  /** Compiles `root` if need be. It uses an explicit stack, since a long sum would overflow the call stack. */
  #registerOf(root: LazyColumn): number {
    const places = this.#places;
    const pending = [root];
    while (pending.length > 0) {
      const count = pending.length;
      const column = pending[count - 1];
      for (const operand of column.operands) if (!places.has(operand)) pending.push(operand);
      if (pending.length > count) continue;
      pending.pop();
      if (!places.has(column)) places.set(column, this.#translate(column));
    }
    return places.get(root) as number;
  }

  add(target: Target, j: number): void {
    const { columns, into } = target;
    const register = this.#registerOf(columns[j]);
    if (into === undefined) {
      this.#emit('inspect', register);
      return;
    }
    if (this.outputs.at(-1)?.target !== target) this.outputs.push({ target, into, first: j, end: j });
    const output = this.outputs[this.outputs.length - 1];
    this.#emit('store', register, this.outputs.length - 1, output.end++ - output.first);
  }

  constants(check: Check): Float64Array {
    const constants = scratchNumbers(check, this.#constantCount);
    let position = 0;
    for (const value of this.#constants) {
      constants[position++] = typeof value === 'number' ? value : value.length;
      if (typeof value === 'number') continue;
      for (let k = 0; k < value.length; k++) constants[position++] = value[k];
    }
    return constants;
  }
}

function* packInputs(check: Check, inputRows: number, program: Program): Steps<void> {
  const { loads, code } = program;
  const into = allocate(check, inputRows, loads.length);
  yield* evaluateRows(check, inputRows, [{ columns: loads.map(([, column]) => column), into }]);
  program.inputs = [into];
  for (const [j, [position]] of loads.entries()) [code[position + 1], code[position + 2]] = [0, j];
}

function argumentsFor(
  check: Check,
  inputRows: number,
  program: Program,
  { rows, stopsAtGap = false, marks }: RowOptions,
): Parameters<ExpressionKernels['evaluateRows']> {
  const { code, inputs, outputs } = program;
  const words = scratchCodes(check, code.length);
  for (let k = 0; k < code.length; k++) words[k] = code[k];
  const args: Parameters<ExpressionKernels['evaluateRows']> = [
    words,
    program.constants(check),
    inputRows,
    rows,
    stopsAtGap,
    marks,
    inputs.length,
  ];
  for (const input of inputs) {
    // A user's getter for a later column may have detached the buffer of an earlier one.
    if (input.length < inputRows) requireNotDetached(check, 'a factor or a column of data', input);
    args.push(input);
  }
  args.push(outputs.length);
  const count = rows?.length ?? inputRows;
  for (const { into, first, end } of outputs)
    args.push((end - first) * count === into.length ? into : into.subarray(first * count, end * count));
  return args;
}

/** As many columns as one program takes. Moves `from` past them. */
function compile(targets: readonly Target[], from: { target: number; column: number }): Program {
  const program = new Program();
  for (; from.target < targets.length; from.target++, from.column = 0) {
    const target = targets[from.target];
    for (; from.column < target.columns.length; from.column++) {
      if (program.isFull) return program;
      program.add(target, from.column);
    }
  }
  return program;
}

/**
 * Computes the targets, whose stored columns have `inputRows` rows. Returns the position of a row with a gap, or −1. A
 * gap is a missing value, or an infinite one that is written out. With one column, it is the first such row.
 */
export function* evaluateRows(
  check: Check,
  inputRows: number,
  targets: readonly Target[],
  options: RowOptions = {},
): Steps<number> {
  const next = { target: 0, column: 0 };
  let gap = -1;
  do {
    const program = compile(targets, next);
    // Even an empty program must run when rows are selected, to report those where the subset is NA.
    if (program.code.length === 0 && options.rows === undefined) break;
    if (program.inputs.length > MAX_INPUTS) yield* packInputs(check, inputRows, program);
    gap = Math.max(gap, yield* kernel('evaluateRows', argumentsFor(check, inputRows, program, options)));
  } while (next.target < targets.length && !(gap >= 0 && options.stopsAtGap));
  return gap;
}
