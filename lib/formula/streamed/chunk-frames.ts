import type { Check } from '../../checks/check.js';
import type { Columns } from '../../design/columns.js';
import type { Design } from '../../design/design.js';
import { runSteps, type Steps } from '../../native/steps.js';
import { readContrasts, requireFactors } from '../contrasts.js';
import { finiteDesign, levelRowsOf } from '../design-rows.js';
import { checkMissing, type FrameOptions } from '../frame-options.js';
import { type Gathered, gatherRows, type Response } from '../gather.js';
import { type ChunkGroups, chunkGroupsOf } from '../groups.js';
import { assignRoles, type Roles } from '../roles.js';
import { countGaps, nothingKeptError } from '../rows.js';
import type { SchemaVariable } from '../schema.js';
import { rowsWhereTrue } from '../subset.js';
import type { TextReader } from '../text-reader.js';
import { isNumbers, type Value, widthOf } from '../values.js';
import type { Parsed } from './chunk-values.js';
import type { Chunk, ExampleRows } from './example-rows.js';
import type { RowVectors } from './row-vectors.js';

/** The rows of one chunk that a model is fitted to. It is valid until the next chunk is asked for. */
export interface ChunkFrame {
  readonly check: Check;
  readonly parsed: Parsed;
  /** The predictors, with the levels met so far in the order in which they came. A new array whenever that changes. */
  readonly variables: readonly SchemaVariable[];
  /** The rows, as these columns of the same variables. Their levels must include the chunk's. */
  designFor(columns: Columns<SchemaVariable>): Design;
  /** One for each way of clustering. */
  clusters(): ChunkGroups[];
  /** Undefined where every row is kept. */
  readonly dataRows: Int32Array | undefined;
  readonly response: Response;
  readonly weights: Float64Array | undefined;
  readonly offset: Float64Array | undefined;
}

/** Picks the rows of each chunk of one pass, as a model frame does, and notes the levels in them. */
export class ChunkFrames {
  /** The positions of the example rows that are among the model's rows. */
  readonly keptExamples = new Set<number>();
  omitted = 0;
  readonly #parsed: Parsed;
  readonly #options: FrameOptions;
  readonly #vectors: RowVectors;
  readonly #examples: ExampleRows;
  readonly #texts: TextReader;
  readonly #levels: readonly Set<string>[];
  readonly #responseLevels = new Set<string>();
  readonly #responseNumbers = new Set<number>();
  /** The missing values of each variable, counted until the first complete row, for the error if there is none. */
  readonly #gaps = new Map<string, number>();
  #variables: readonly SchemaVariable[] | undefined;

  constructor(parsed: Parsed, options: FrameOptions, vectors: RowVectors, examples: ExampleRows, texts: TextReader) {
    this.#texts = texts;
    this.#parsed = parsed;
    this.#options = options;
    this.#vectors = vectors;
    this.#examples = examples;
    this.#levels = parsed.predictors.map(() => new Set());
  }

  /** False where a predictor was numeric only because a column of text had no value yet. */
  agreesWith(values: readonly Value[]): boolean {
    const { predictors } = this.#parsed;
    const agrees = ({ levels }: SchemaVariable, v: number): boolean =>
      (levels === undefined) === (values[predictors[v]].type === 'numeric');
    return this.#variables?.every(agrees) ?? true;
  }

  /**
   * Undefined where no row is kept.
   * @param values One for each of the parsed expressions.
   */
  frameOf(chunk: Chunk, firstRow: number, values: readonly Value[]): ChunkFrame | undefined {
    return runSteps(chunk.check, this.#frameOf(chunk, firstRow, values));
  }

  *#rolesOf({ data: { runner } }: Chunk, firstRow: number, values: readonly Value[]): Steps<Roles> {
    const { terms, predictors, expressions } = this.#parsed;
    const evaluated = (option: string): Value | undefined =>
      values[expressions.findIndex(({ what }) => what === option)];
    const subset = evaluated('subset');
    return yield* assignRoles(
      { runner, texts: this.#texts },
      {
        terms,
        predictors,
        values: values.slice(0, terms.variables.length),
        needsResponse: true,
        groups: expressions.flatMap(({ what, text }, k) =>
          what === 'cluster' ? { label: text, value: values[k] } : [],
        ),
        weights: this.#vectors.numbers('weights', firstRow, runner.rows) ?? evaluated('weights'),
        offset: this.#vectors.numbers('offset', firstRow, runner.rows) ?? evaluated('offset'),
        selected: subset ? yield* rowsWhereTrue(runner, subset) : this.#vectors.selected(firstRow, runner.rows),
      },
    );
  }

  *#frameOf(chunk: Chunk, firstRow: number, values: readonly Value[]): Steps<ChunkFrame | undefined> {
    const { check, data } = chunk;
    const parsed = this.#parsed;
    const { variables, labels } = parsed.terms;
    const roles = yield* this.#rolesOf(chunk, firstRow, values);
    const gathered = yield* gatherRows(data, roles, checkMissing(check, this.#options) !== 'fail');
    const { dataRows, omitted, predictors, weights, offset } = gathered;
    this.omitted += omitted.length;
    // Even without rows, a chunk tells the order of a factor's levels.
    const hasNewLevels = yield* this.#noteLevels(chunk, gathered);
    this.#noteResponse(chunk, gathered);
    if (dataRows?.length === 0) {
      if (this.#variables === undefined) yield* countGaps(data.runner, roles, this.#gaps);
      return undefined;
    }
    if (this.#variables === undefined) {
      requireFactors(check, readContrasts(check, this.#options.contrasts, variables), variables, values);
      this.keptExamples.add(this.#examples.keep(chunk, dataRows?.[0] ?? 0));
    }
    if (this.#variables === undefined || hasNewLevels) this.#variables = this.#describe(roles.predictors);
    const designFor = (columns: Columns<SchemaVariable>): Design => {
      const own = { ...gathered, predictors: { ...predictors, codes: predictors.codes.slice() } };
      return runSteps(check, finiteDesign(check, columns, labels, own));
    };
    const clusters = (): ChunkGroups[] =>
      roles.groups.map((group) => runSteps(check, chunkGroupsOf(data.runner, group, dataRows)));
    const response = gathered.response as Response;
    return { check, parsed, variables: this.#variables, designFor, clusters, dataRows, response, weights, offset };
  }

  *#noteLevels(chunk: Chunk, { predictors, dataRows }: Gathered): Steps<boolean> {
    const before = this.keptExamples.size;
    for (const [v, found] of (yield* levelRowsOf(chunk.data.runner, predictors)).entries()) {
      const value = predictors.values[v];
      if (found === undefined || isNumbers(value)) continue;
      const { label, node } = this.#parsed.terms.variables[this.#parsed.predictors[v]];
      const firstRows = found.firstRows.map((position) => dataRows?.[position] ?? position);
      for (const position of this.#examples.keepNewLevels(
        chunk,
        label,
        [node],
        value.levels,
        firstRows,
        this.#levels[v],
      ))
        this.keptExamples.add(position);
    }
    return this.keptExamples.size > before;
  }

  /** A binomial model takes labels, and two numbers held as text, for failure and success. */
  #noteResponse(chunk: Chunk, { response, dataRows }: Gathered): void {
    const { kind, values, levels } = response as Response;
    const { data, rows } = values;
    if (kind === 'factor') {
      const { label, node } = this.#parsed.terms.variables[0];
      const firstRows = new Int32Array(levels().length);
      for (let i = rows - 1; i >= 0; i--) firstRows[data[i]] = dataRows?.[i] ?? i;
      const kept = this.#examples.keepNewLevels(chunk, label, [node], levels(), firstRows, this.#responseLevels);
      for (const position of kept) this.keptExamples.add(position);
    } else if (kind === 'numeric text') {
      const seen = this.#responseNumbers;
      for (let i = 0; i < rows && seen.size <= 2; i++) {
        if (seen.has(data[i])) continue;
        seen.add(data[i]);
        this.keptExamples.add(this.#examples.keep(chunk, dataRows?.[i] ?? i));
      }
    }
  }

  #describe(predictors: readonly Value[]): SchemaVariable[] {
    return predictors.map((value, v) => {
      const { expression } = this.#parsed.terms.variables[this.#parsed.predictors[v]];
      return value.type === 'numeric'
        ? { expression, width: widthOf(value) }
        : { expression, levels: [...this.#levels[v]] };
    });
  }

  /** Throws if the pass has ended without a single row to fit. */
  requireRows(check: Check): void {
    if (this.#variables === undefined) throw nothingKeptError(check, this.#gaps, this.omitted, this.#texts);
  }
}
