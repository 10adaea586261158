import { describe } from '../checks/describe.js';
import { suggestion } from '../checks/nearest.js';
import { rowName } from '../data/chunk-check.js';
import { truthFromText } from '../data/truth-text.js';
import type { TimeZone } from '../dates/zone.js';
import { asCategories, findUnseen, lookUp, mapLevels } from './categories.js';
import type { DataColumns } from './data-columns.js';
import { DateReader, type DateReading } from './dates/date-reader.js';
import { datesOfText } from './dates/text-dates.js';
import { datesOf, isDates, rezoned } from './dates/times.js';
import { NA } from './lazy/columns.js';
import { isAllMissing } from './lazy/fetch.js';
import type { Runner } from './lazy/runner.js';
import type { UnseenPolicy } from './operands.js';
import type { Facts, Input, Scope } from './scope.js';
import { quoteName } from './syntax/deparse.js';
import { excerpt } from './syntax/source.js';
import type { Node } from './syntax/tree.js';
import { describeNoNumbers, numbersOfText } from './text-numbers.js';
import { TextReader, type TextReading } from './text-reader.js';
import { asSpelledIn } from './truth-words.js';
import { describeType, isNumbers, type Value, widthOf } from './values.js';

/** What a model knows of its columns and expressions. */
export interface Memory {
  readonly trees: ReadonlyMap<string, Node>;
  readonly inputs: ReadonlyMap<string, Input>;
  /** The inputs that are used somewhere without as.numeric(). */
  readonly unconverted: ReadonlySet<string>;
  readonly learned: ReadonlyMap<string, Facts>;
  readonly texts: readonly TextReading[];
  readonly zone: TimeZone;
  readonly dateTexts: readonly DateReading[];
}

function blank({ name, type, width = 1, zoning = 'zoneless' }: Input, zone: TimeZone): Value {
  if (type === 'date') return datesOf({ cells: [NA], perRow: true }, zoning, zone);
  if (type !== 'numeric' && type !== 'logical')
    return { type, cells: [NA], perRow: true, levels: [], origin: quoteName(name) };
  const cells = Array.from({ length: width }, () => NA);
  return { type, cells, perRow: true, columns: width > 1 ? cells.map(() => '') : undefined };
}

/** A column of new rows as the type that the model was fitted with, if it can be one. */
function castTo(scope: Scope, input: Input, value: Value, { trees }: Memory): Value | undefined {
  const { runner, dates } = scope;
  const { name, type, width = 1, zoning = 'zoneless' } = input;
  if (type === 'date' && !isNumbers(value)) return datesOfText(scope, value, { zoning });
  if (isDates(value) && type === 'date') return rezoned(runner, value, zoning);
  // Dates may stand for text that the model read as dates.
  if (isDates(value) && type !== 'numeric' && dates.recall(quoteName(name))) return value;
  const hasWidth = widthOf(value) === width;
  if (value.type === type && hasWidth && !isDates(value)) return value;
  if (type !== 'numeric' && type !== 'logical' && type !== 'date' && value.type !== 'numeric') {
    const categories = asCategories(runner, value);
    const levels = value.type === 'logical' ? asSpelledIn(trees.values(), name, categories.levels) : categories.levels;
    return { ...categories, levels, type, origin: quoteName(name) };
  }
  // A column of nulls has no type of its own.
  if (runner.compute(isAllMissing(runner, value))) return blank(input, dates.zone);
  if (type !== 'logical' || isNumbers(value)) return undefined;
  // A CSV file's logical column arrives as text.
  const truths = mapLevels(runner, value, truthFromText);
  return runner.compute(findUnseen(runner, value, truths)) ? undefined : lookUp(value, truths, type);
}

function describeMatrix(width: number): string {
  return `a matrix of ${width} columns`;
}

/** What a column holds that `input` cannot take. */
function describeMisfit(runner: Runner, input: Input, given: Value): string {
  if (widthOf(given) > 1) return describeMatrix(widthOf(given));
  if (input.type !== 'logical' || isNumbers(given) || given.type !== 'text') return describeNoNumbers(runner, given);
  const [label, row] = runner.compute(findUnseen(runner, given, mapLevels(runner, given, truthFromText))) ?? [];
  return row === undefined ? 'text' : `text, such as ${describe(label)} in ${rowName(runner.check, row)}`;
}

/** The scope of new rows, which reuses what was learned in the fit. */
export class RecallingScope implements Scope {
  readonly isLearning = false;
  readonly runner: Runner;
  readonly #data: DataColumns;
  readonly #memory: Memory;
  #texts: TextReader | undefined;
  #dates: DateReader | undefined;

  constructor(
    data: DataColumns,
    memory: Memory,
    readonly unseen: UnseenPolicy,
  ) {
    this.runner = data.runner;
    this.#data = data;
    this.#memory = memory;
  }

  get texts(): TextReader {
    this.#texts ??= new TextReader(this.#memory.texts);
    return this.#texts;
  }

  get dates(): DateReader {
    this.#dates ??= new DateReader(this.#memory.zone, this.#memory.dateTexts);
    return this.#dates;
  }

  column(name: string): Value | undefined {
    const { runner } = this;
    const { inputs } = this.#memory;
    const input = inputs.get(name);
    if (input === undefined) return undefined;
    const given = this.#data.get(name);
    if (given === undefined) {
      if (runner.rows === 0) return blank(input, this.#memory.zone);
      const others = this.names().filter((other) => !inputs.has(other));
      throw runner.check.error(
        'ERR_DATA',
        `expected data to have the column ${describe(name)}, which the model uses${suggestion(name, others)}`,
      );
    }
    const value =
      castTo(this, input, isDates(given) ? this.dates.apply(this, name, given) : given, this.#memory) ??
      this.#castTextOrNumbers(input, given);
    if (value !== undefined) return value;
    const wanted = input.width === undefined ? describeType(input.type) : describeMatrix(input.width);
    const got = describeMisfit(runner, input, given);
    throw runner.check.error(
      'ERR_DATA',
      `expected column ${describe(name)} of data to be ${wanted}, as when the model was fitted; got ${got}`,
    );
  }

  /** Numeric text may stand for numbers, and numbers for text that the model read as numbers. */
  #castTextOrNumbers({ name, type, width }: Input, given: Value): Value | undefined {
    if (width !== undefined || widthOf(given) > 1 || isDates(given)) return undefined;
    // One stray word makes a file's column text. The model only passes it to as.numeric(), which reads it either way.
    const isConverted = !this.#memory.unconverted.has(name);
    if (isConverted && type === 'numeric' && !isNumbers(given) && given.fault !== undefined) return given;
    const wasReadAsNumbers =
      this.texts.recallsNumbers(quoteName(name)) ||
      (isConverted && type === 'text' && this.texts.evidenceOf(quoteName(name)).kind === 'mixed');
    if (isNumbers(given)) return type === 'text' && given.type === 'numeric' && wasReadAsNumbers ? given : undefined;
    const isText = given.type === 'text' || wasReadAsNumbers;
    return type === 'numeric' && isText ? numbersOfText(this, given) : undefined;
  }

  names(): readonly string[] {
    return this.#data.names();
  }

  facts(expression: string): Facts {
    const facts = this.#memory.learned.get(expression);
    if (facts !== undefined) return facts;
    throw this.runner.check.error('ERR_FILE_FORMAT', `expected the model to hold what ${excerpt(expression)} learned`);
  }
}
