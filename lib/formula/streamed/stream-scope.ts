import type { Context } from '../call.js';
import { DataColumns } from '../data-columns.js';
import type { DateReader } from '../dates/date-reader.js';
import { type Cells, codesOf, findLevels, numbersOf } from '../lazy/fetch.js';
import type { Runner } from '../lazy/runner.js';
import type { Sampler } from '../sampler.js';
import { applyRules, type ColumnRules, type Facts, LearningScope, type Scope, type Survey } from '../scope.js';
import { childrenOf, type Node } from '../syntax/tree.js';
import type { TextReader } from '../text-reader.js';
import type { Categories, Value } from '../values.js';
import type { Chunk, ExampleRows } from './example-rows.js';
import { type Gatherer, RunningRecurrence, RunningTally } from './gatherers.js';
import { QuantileSearch } from './quantile-search.js';

/** Thrown, without the cost of a stack, by an expression that must see all the rows before it has a value for any. */
export const NOT_YET_KNOWN = Symbol('not yet known');

/** The statistics that one expression needs over all the rows of a stream. */
interface Question {
  readonly gatherers: readonly Gatherer[];
  isAnswered: boolean;
  /** How many it has seen in this pass. */
  rows: number;
  /** The number of the last chunk that it saw, since an expression may be evaluated twice on one. */
  chunk: number;
}

/** One chunk after another, seen through what earlier passes learned from them all. */
export class StreamScope implements Scope, Survey {
  readonly isLearning = false;
  readonly survey: Survey = this;
  readonly learned = new Map<string, Facts>();
  readonly texts: TextReader;
  readonly dates: DateReader;
  readonly #rules: ColumnRules;
  readonly #examples: ExampleRows;
  readonly #questions = new Map<string, Question>();
  readonly #levels = new Map<string, Set<string>>();
  #chunk!: Chunk;
  #chunkNumber = 0;

  constructor(examples: ExampleRows, rules: ColumnRules) {
    this.#rules = rules;
    this.texts = rules.texts;
    this.dates = rules.dates;
    this.#examples = examples;
  }

  moveTo(chunk: Chunk): void {
    this.#chunk = chunk;
    this.#chunkNumber++;
  }

  /** Ends a pass of `rows` rows. A question that missed some, while a column's type was unknown, starts again. */
  endPass(rows: number): void {
    for (const [expression, question] of this.#questions) {
      if (question.isAnswered) continue;
      if (question.rows !== rows) this.#questions.delete(expression);
      else question.isAnswered = question.gatherers.map((gatherer) => gatherer.endPass()).every(Boolean);
      question.rows = 0;
    }
  }

  get runner(): Runner {
    return this.#chunk.data.runner;
  }

  column(name: string): Value | undefined {
    const value = this.#chunk.data.get(name);
    return value && applyRules(this.#rules, this, name, value);
  }

  names(): readonly string[] {
    return this.#chunk.table.names();
  }

  facts(expression: string, learn: (unrecorded: Scope) => Facts): Facts {
    const facts = this.learned.get(expression) ?? learn(this);
    this.learned.set(expression, facts);
    return facts;
  }

  /** One gatherer for each column, once they have seen every row. */
  #ask<Kind extends Gatherer>(expression: string, columns: readonly Cells[], start: () => Kind): Kind[] {
    const question = this.#questions.get(expression) ?? {
      gatherers: columns.map(start),
      isAnswered: false,
      rows: 0,
      chunk: 0,
    };
    this.#questions.set(expression, question);
    if (question.isAnswered) return question.gatherers as Kind[];
    if (question.chunk !== this.#chunkNumber) {
      const { runner } = this;
      for (const [j, column] of columns.entries())
        question.gatherers[j].add(runner.check, runner.compute(numbersOf(runner, column)));
      question.rows += runner.rows;
      question.chunk = this.#chunkNumber;
    }
    throw NOT_YET_KNOWN;
  }

  sampler(expression: string): Sampler {
    return {
      tallies: (columns) => this.#ask(expression, columns, () => new RunningTally()),
      quantiles: (column, probabilities) =>
        this.#ask(expression, [column], () => new QuantileSearch(probabilities))[0].result(),
      recurrences: (columns, degree) =>
        this.#ask(expression, columns, () => new RunningRecurrence(degree)).map((gatherer) => gatherer.result()),
    };
  }

  noteLevels({ source }: Context, node: Node, operands: readonly Categories[]): void {
    const text = source.textOf(node);
    const { runner } = this;
    for (const [k, x] of operands.entries()) {
      const seen = this.#levels.get(`${k} ${text}`) ?? new Set();
      this.#levels.set(`${k} ${text}`, seen);
      const { firstRows } = runner.compute(findLevels(runner, runner.compute(codesOf(runner, x)), x.levels.length));
      this.#examples.keepNewLevels(this.#chunk, text, childrenOf(node), x.levels, firstRows, seen);
    }
  }

  allLevels(context: Context, node: Node): readonly string[] | undefined {
    const text = context.source.textOf(node);
    this.#ask(text, [], () => new RunningTally());
    const { check } = this.#chunk;
    const examples = new DataColumns(check, this.#examples.table(check, this.names()));
    const scope = new LearningScope(examples, this.#rules, this.learned);
    context.within(scope).evaluate(node);
    return scope.learned.get(text)?.levels;
  }
}
