import type { Check, Unchecked } from '../checks/check.js';
import type { Zoning } from '../data/cells.js';
import { checkZone } from '../dates/zone.js';
import type { Context } from './call.js';
import type { DataColumns } from './data-columns.js';
import { DateReader } from './dates/date-reader.js';
import { isDates } from './dates/times.js';
import type { Runner } from './lazy/runner.js';
import { NumericColumns } from './numeric-option.js';
import type { UnseenPolicy } from './operands.js';
import type { Sampler } from './sampler.js';
import type { Node } from './syntax/tree.js';
import { TextReader } from './text-reader.js';
import { type Categories, type Value, widthOf } from './values.js';

export const NUMBER_FACTS = [
  'alpha',
  'norm2',
  'center',
  'scale',
  'knots',
  'boundary',
  'breaks',
  'value',
  'instants',
  'zoneless',
] as const;
export type NumberFact = (typeof NUMBER_FACTS)[number];

/** What one call, such as poly(x, 2), took from the data. */
export type Facts = { readonly [Name in NumberFact]?: readonly number[] } & { readonly levels?: readonly string[] };

/** A column that the predictors read. */
export interface Input {
  readonly name: string;
  readonly type: Value['type'] | 'date';
  /** Only for dates. */
  readonly zoning?: Zoning;
  /** Only for a matrix. */
  readonly width?: number;
}

/** How an expression learns from all the rows of a stream, while it sees one chunk. */
export interface Survey {
  sampler(expression: string): Sampler;
  /** Says that `node` depends on which levels its operands have over all the rows. */
  noteLevels(context: Context, node: Node, operands: readonly Categories[]): void;
  /** The levels that such a node remembers. */
  allLevels(context: Context, node: Node): readonly string[] | undefined;
}

/** Where an expression finds its columns, and what it has learned. */
export interface Scope {
  readonly runner: Runner;
  readonly isLearning: boolean;
  readonly texts: TextReader;
  readonly dates: DateReader;
  /** Only for new rows. */
  readonly unseen?: UnseenPolicy;
  /** Only for a chunk of a stream. */
  readonly survey?: Survey;
  /** Undefined where `name` is not a column. */
  column(name: string): Value | undefined;
  names(): readonly string[];
  /**
   * What the expression with this text learned from the data. Columns that `learn` reads are not recorded as inputs.
   */
  facts(expression: string, learn: (unrecorded: Scope) => Facts): Facts;
}

/** How the columns of one fit are read, in all its scopes and chunks. */
export interface ColumnRules {
  readonly numeric: NumericColumns;
  readonly texts: TextReader;
  readonly dates: DateReader;
}

export function columnRules(check: Check, { numeric, timeZone }: Unchecked<'numeric' | 'timeZone'>): ColumnRules {
  const dates = new DateReader(checkZone(check, timeZone));
  return { numeric: new NumericColumns(check, numeric), texts: new TextReader(), dates };
}

/** The column `name`, as the options have it read. */
export function applyRules({ numeric, dates }: ColumnRules, scope: Scope, name: string, given: Value): Value {
  return dates.apply(scope, name, numeric.apply(scope, name, given));
}

function inputOf(name: string, value: Value): Input {
  if (isDates(value)) return { name, type: 'date', zoning: value.dates.zoning };
  const { type } = value;
  return widthOf(value) > 1 ? { name, type, width: widthOf(value) } : { name, type };
}

/** The data that a model is fitted to. Records what new rows will need. */
export class LearningScope implements Scope {
  readonly isLearning = true;
  readonly runner: Runner;
  readonly texts: TextReader;
  readonly dates: DateReader;
  readonly inputs = new Map<string, Input>();
  readonly learned = new Map<string, Facts>();
  readonly #data: DataColumns;
  readonly #rules: ColumnRules;
  readonly #known: ReadonlyMap<string, Facts> | undefined;
  #unrecorded: LearningScope | undefined;

  /** @param known What was learned from a stream, of which `data` are a few rows. */
  constructor(data: DataColumns, rules: ColumnRules, known?: ReadonlyMap<string, Facts>) {
    this.#data = data;
    this.#rules = rules;
    this.#known = known;
    this.runner = data.runner;
    this.texts = rules.texts;
    this.dates = rules.dates;
  }

  /** The same data, for expressions that are never applied to new rows. */
  get unrecorded(): Scope {
    this.#unrecorded ??= new LearningScope(this.#data, this.#rules, this.#known);
    return this.#unrecorded;
  }

  column(name: string): Value | undefined {
    const given = this.#data.get(name);
    if (given === undefined) return undefined;
    const value = applyRules(this.#rules, this, name, given);
    this.inputs.set(name, inputOf(name, value));
    return value;
  }

  names(): readonly string[] {
    return this.#data.names();
  }

  facts(expression: string, learn: (unrecorded: Scope) => Facts): Facts {
    return this.runner.cached(this.learned, expression, () => this.#known?.get(expression) ?? learn(this.unrecorded));
  }
}
