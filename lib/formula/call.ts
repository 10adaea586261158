import { describe } from '../checks/describe.js';
import { suggestion } from '../checks/nearest.js';
import { textsOf } from './categories.js';
import { constantsOf } from './lazy/fetch.js';
import type { Runner } from './lazy/runner.js';
import { type Matched, matchArguments, type Signature } from './match-arguments.js';
import { requireNumbers, singleNumber } from './operands.js';
import { type Sampler, samplerInMemory } from './sampler.js';
import type { Facts, NumberFact, Scope } from './scope.js';
import { excerpt, type FormulaText } from './syntax/source.js';
import type { Argument, CallNode, Node } from './syntax/tree.js';
import { isNumbers, isSingle, type Numbers, type Value } from './values.js';

/** What a function needs of the evaluator. */
export interface Context {
  readonly source: FormulaText;
  readonly scope: Scope;
  evaluate(node: Node): Value;
  /** As `evaluate`, for a value that is used only as labels, and so may hold integers too long for a double. */
  evaluateLabels(node: Node): Value;
  /** Counts the operations that gave `value` against their limit. */
  count<Kind extends Value>(node: Node, value: Kind): Kind;
  within(scope: Scope): Context;
}

/** A function that a formula may call. */
export interface Definition extends Signature {
  apply(call: Call): Value;
}

export type Definitions = Readonly<Record<string, Definition>>;

/** What a function needs of an argument. */
type Use = 'values' | 'labels';

/** Matched arguments are cached, since a parsed formula is evaluated again for later fits and for new rows. */
const matches = new WeakMap<CallNode, Matched>();

/** One call of a function. Its arguments are evaluated when asked for, and checked in the user's words. */
export class Call {
  readonly #definition: Definition;
  readonly #matched: Matched;

  constructor(
    readonly context: Context,
    readonly node: CallNode,
    definition: Definition,
  ) {
    this.#definition = definition;
    const known = matches.get(node);
    this.#matched = known ?? matchArguments(context.source, node, definition);
    if (known === undefined) matches.set(node, this.#matched);
  }

  get runner(): Runner {
    return this.context.scope.runner;
  }

  #evaluate(node: Node, use: Use): Value {
    return use === 'labels' ? this.context.evaluateLabels(node) : this.context.evaluate(node);
  }

  /** The arguments that '...' took. */
  get rest(): readonly Argument[] {
    return this.#matched.rest;
  }

  /** Evaluates `rest`. A named argument is refused, since it can only be a misspelt option. */
  unnamedRest(use: Use = 'values'): Value[] {
    return this.rest.map(({ name, value, at }) => {
      if (!name) return this.#evaluate(value, use);
      throw this.context.source.fault(
        at,
        `${this.node.name}() has no argument ${describe(name)}${suggestion(name, this.#definition.parameters)}`,
      );
    });
  }

  /** The unevaluated syntax tree of an argument. */
  argument(name: string): Node | undefined {
    return this.#matched.slots[this.#definition.parameters.indexOf(name)]?.value;
  }

  /** The text of an argument, as it was written. */
  textOf(name: string): string {
    return this.context.source.textOf(this.argument(name) ?? this.node);
  }

  /** NULL counts as absent. */
  has(name: string): boolean {
    const node = this.argument(name);
    return node !== undefined && !(node.kind === 'keyword' && node.name === 'NULL');
  }

  fault(problem: string, code?: 'ERR_DATA' | 'ERR_TOO_LARGE'): Error {
    return this.context.source.fault(this.node, problem, code);
  }

  mismatch(name: string, wanted: string, code?: 'ERR_DATA'): Error {
    const { source } = this.context;
    const node = this.argument(name) ?? this.node;
    return source.fault(
      node,
      `expected '${name}' of ${this.node.name}() to be ${wanted}; got ${excerpt(this.textOf(name))}`,
      code,
    );
  }

  value(name: string, use: Use = 'values'): Value {
    const node = this.argument(name);
    if (node === undefined) throw this.fault(`${this.node.name}() needs the argument '${name}'`);
    return this.#evaluate(node, use);
  }

  /** Any value but a matrix of several columns. */
  vector(name: string, use: Use = 'values'): Value {
    const value = this.value(name, use);
    if (!isNumbers(value) || value.columns === undefined) return value;
    if (value.columns.length > 1) throw this.mismatch(name, 'one column');
    return { ...value, columns: undefined };
  }

  asNumbers(value: Value, at: Node = this.node): Numbers {
    return requireNumbers(this.context, at, `${this.node.name}()`, value);
  }

  numbers(name: string): Numbers {
    return this.asNumbers(this.value(name), this.argument(name));
  }

  /** One number for each row. */
  column(name: string): Numbers {
    const numbers = this.asNumbers(this.vector(name), this.argument(name));
    if (!numbers.perRow) throw this.mismatch(name, 'a column');
    return numbers;
  }

  constant(name: string): Value {
    const value = this.value(name);
    if (value.perRow) throw this.mismatch(name, 'constant, not a column');
    return value;
  }

  finiteNumbers(name: string): number[] {
    const value = this.constant(name);
    const numbers = isNumbers(value) ? constantsOf(this.runner, value) : undefined;
    if (numbers?.every(Number.isFinite)) return numbers;
    throw this.mismatch(name, 'finite numbers');
  }

  number(name: string): number {
    const number = singleNumber(this.runner, this.constant(name));
    if (Number.isFinite(number)) return number;
    throw this.mismatch(name, 'one finite number');
  }

  integer(name: string, least: number, most: number): number {
    const value = this.number(name);
    if (Number.isInteger(value) && value >= least && value <= most) return value;
    throw this.mismatch(name, `a whole number from ${least} to ${most}`);
  }

  text(name: string): string {
    const given = this.constant(name);
    const [text] = given.type === 'text' && isSingle(given) ? textsOf(this.runner, given) : [];
    if (text !== undefined) return text;
    throw this.mismatch(name, 'one string');
  }

  flag(name: string, byDefault: boolean): boolean {
    if (!this.has(name)) return byDefault;
    const truth = singleNumber(this.runner, this.value(name));
    if (!Number.isNaN(truth)) return truth !== 0;
    throw this.mismatch(name, 'TRUE or FALSE');
  }

  /** Runs `learn` on the data that a model is fitted to, and recalls its result for new rows. */
  remember(learn: (call: Call) => Facts): Facts {
    const { context, node } = this;
    return context.scope.facts(context.source.textOf(node), (unrecorded) =>
      learn(new Call(context.within(unrecorded), node, this.#definition)),
    );
  }

  /** `learn` must get every statistic of a column from here, so that it covers all the chunks of a stream. */
  get sampler(): Sampler {
    const { scope, source } = this.context;
    return scope.survey?.sampler(source.textOf(this.node)) ?? samplerInMemory(scope.runner);
  }

  /** One of the remembered facts, which a damaged model may lack. */
  fact(facts: Facts, name: NumberFact, length?: number): readonly number[] {
    const numbers = facts[name];
    if (numbers !== undefined && (length === undefined || numbers.length === length)) return numbers;
    throw this.fault(`expected the model to hold the '${name}' that ${this.node.name}() learned`);
  }
}
