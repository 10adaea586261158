import type { Check } from '../../checks/check.js';
import { describe } from '../../checks/describe.js';
import { ChunkCheck, rowName } from '../../data/chunk-check.js';
import { checksumOf } from '../../data/streamed/checksum.js';
import { StreamColumns } from '../../data/streamed/stream-columns.js';
import { asRawTable, type RawColumn, type Table } from '../../data/table.js';
import { EigenstatError } from '../../errors.js';
import { runSteps } from '../../native/steps.js';
import { columnsUsed } from '../columns-used.js';
import { DataColumns } from '../data-columns.js';
import { builtInConstant, unknownColumnError } from '../evaluate.js';
import { checkFormula, frameOfTable } from '../frame.js';
import { checkMissing } from '../frame-options.js';
import type { Response } from '../gather.js';
import { noRowsError } from '../rows.js';
import type { Schema } from '../schema.js';
import { type ColumnRules, columnRules } from '../scope.js';
import { FormulaText } from '../syntax/source.js';
import { namesIn } from '../syntax/tree.js';
import type { Value } from '../values.js';
import { type ChunkFrame, ChunkFrames } from './chunk-frames.js';
import { evaluateOrLearn, type Parsed, parseAll, type StreamOptions } from './chunk-values.js';
import { type Chunk, ExampleRows } from './example-rows.js';
import { RowVectors } from './row-vectors.js';
import { StreamScope } from './stream-scope.js';

/** What the frames of a whole pass have in common. */
export interface StreamSummary {
  readonly schema: Schema;
  /** Its levels are those of the whole stream; of numbers held as text, only enough to tell whether there are two. */
  readonly response: Pick<Response, 'name' | 'kind' | 'levels'>;
  readonly omitted: number;
  readonly warnings: readonly string[];
}

/** One reading of the chunks. */
class Pass {
  rows = 0;
  /** 'misread' where a chunk showed that earlier ones were misread, for want of a column or its type. */
  state: 'framing' | 'learning' | 'misread' = 'framing';
  frames: ChunkFrames | undefined;
  /**
   * A checksum of each column, to detect data that change between passes. The first pass computes them only if it knows
   * from the start that another will follow.
   */
  checksums: Map<string, number> | undefined;

  constructor(readonly number: number) {}
}

/** Turns chunks of data into the rows of one model frame, in as many passes as the formula needs. */
export class FrameStream {
  readonly #check: Check;
  readonly #formula: string;
  readonly #options: StreamOptions;
  readonly #vectors: RowVectors;
  readonly #rules: ColumnRules;
  readonly #hasDot: boolean;
  readonly #willRepeat: boolean;
  readonly #columns = new StreamColumns();
  /** The column names of the first chunk, or of all chunks if the formula has a dot. */
  readonly #names = new Set<string>();
  #examples = new ExampleRows(this.#columns);
  #scope: StreamScope;
  #parsed: Parsed | undefined;
  #pass = new Pass(1);
  #previous: Pass | undefined;

  /** @param willRepeat Whether the model reads the chunks again, whatever the formula needs. */
  constructor(check: Check, formula: unknown, options: StreamOptions, willRepeat: boolean) {
    this.#willRepeat = willRepeat;
    this.#check = check;
    this.#formula = checkFormula(check, formula);
    this.#options = options;
    checkMissing(check, options);
    this.#hasDot = columnsUsed(check, this.#formula) === undefined;
    this.#rules = columnRules(check, options);
    this.#scope = new StreamScope(this.#examples, this.#rules);
    this.#vectors = new RowVectors(check, options, this.#rules.texts);
  }

  /** Whether this pass may yet be the last. */
  get isFraming(): boolean {
    return this.#pass.state === 'framing';
  }

  /** How many this pass has read. */
  get rows(): number {
    return this.#pass.rows;
  }

  /** Undefined where the chunk has no rows to fit, or this pass is only for learning. Nothing of `data` is kept. */
  read(data: unknown): ChunkFrame | undefined {
    const pass = this.#pass;
    const firstRow = pass.rows;
    const check = new ChunkCheck(this.#check, firstRow);
    const given = asRawTable(check, 'data', data);
    if (given.rows === 0) return undefined;
    pass.rows += given.rows;
    if (pass.rows > (this.#previous?.rows ?? pass.rows)) throw this.#changedError(`${pass.rows} rows or more`);

    const isRowObjects = Array.isArray(data);
    const parsed = this.#parse(check, given, isRowObjects);
    const chunk = this.#open(check, given, parsed.names, isRowObjects);
    const values = pass.state === 'misread' ? undefined : this.#evaluate(chunk, parsed);
    if (firstRow === 0 && (this.#willRepeat || pass.number > 1 || pass.state === 'learning'))
      pass.checksums = new Map();
    if (pass.checksums !== undefined) addChecksums(pass.checksums, chunk);
    if (this.#rules.texts.takeChange()) pass.state = 'misread';
    if (values === undefined || pass.state !== 'framing') return undefined;

    pass.frames ??= new ChunkFrames(parsed, this.#options, this.#vectors, this.#examples, this.#rules.texts);
    if (!pass.frames.agreesWith(values)) {
      this.#markMisread(check);
      return undefined;
    }
    const frame = pass.frames.frameOf(chunk, firstRow, values);
    if (!this.#rules.texts.takeChange()) return frame;
    pass.state = 'misread';
    return undefined;
  }

  /** Discards this pass. All columns are known after the first pass, so in a later one the data must have changed. */
  #markMisread(check: Check): void {
    if (this.#pass.number > 1) throw this.#changedError(`other columns in the chunk from ${rowName(check, 0)}`);
    this.#pass.state = 'misread';
  }

  #parse(check: Check, chunk: Table<RawColumn>, isRowObjects: boolean): Parsed {
    if (this.#parsed !== undefined && !this.#hasDot) return this.#parsed;
    const added = chunk.names().filter((name) => !this.#names.has(name));
    if (this.#parsed !== undefined) {
      if (added.length === 0) return this.#parsed;
      if (!isRowObjects)
        throw check.error(
          'ERR_DATA',
          `expected every chunk to have the same columns, for '.'; the one from ${rowName(check, 0)} adds ${describe(added[0])}`,
        );
      this.#markMisread(check);
    }
    for (const name of added) this.#names.add(name);
    const names = [...this.#names];
    this.#parsed = parseAll(check, this.#formula, this.#options, { ...chunk, names: () => names });
    return this.#parsed;
  }

  #open(check: Check, given: Table<RawColumn>, names: readonly string[], isRowObjects: boolean): Chunk {
    const columns = this.#columns;
    const constants = names.filter((name) => builtInConstant(name) !== undefined && !columns.has(name));
    const guessed = names.filter((name) => columns.isUnsettled(name) && !columns.isMatrix(name));
    const table = columns.read(check, given, names, (name) => isRowObjects && !constants.includes(name));
    // Earlier chunks were misread if a column called T or pi has only now appeared, or a column proves to be a matrix.
    const wasMistaken = constants.some((name) => columns.has(name)) || guessed.some((name) => columns.isMatrix(name));
    if (this.#pass.rows > given.rows && wasMistaken) this.#markMisread(check);
    return { check, table, data: new DataColumns(check, table), names };
  }

  #evaluate(chunk: Chunk, { expressions }: Parsed): Value[] | undefined {
    const pass = this.#pass;
    const values: Value[] = [];
    this.#scope.moveTo(chunk);
    for (const expression of expressions) {
      try {
        const value = evaluateOrLearn(chunk.check, expression, this.#scope);
        if (value === undefined) pass.state = 'learning';
        else values.push(value);
      } catch (error) {
        const isGuessed = ({ name }: { name: string }): boolean =>
          chunk.table.column(name) !== undefined && this.#columns.isUnsettled(name);
        const mayBeWrongType = error instanceof EigenstatError && error.code === 'ERR_DATA' && pass.number === 1;
        if (!mayBeWrongType || !namesIn(expression.node).some(isGuessed)) throw error;
        pass.state = 'misread';
        return undefined;
      }
    }
    return values;
  }

  #changedError(got: string, advice: string = ''): Error {
    const wanted = `the same ${this.#previous?.rows} rows each time it is called, since the fit needs more than one pass`;
    return this.#check.error(
      'ERR_DATA',
      `expected chunks to give ${wanted}; got ${got} in pass ${this.#pass.number}${advice}`,
    );
  }

  #requireSameRows({ rows, checksums }: Pass, previous: Pass): void {
    if (rows === 0) throw this.#changedError('none', '. Make a new iterator on each call');
    if (rows !== previous.rows) throw this.#changedError(`${rows} rows`);
    for (const [name, checksum] of previous.checksums ?? []) {
      if (checksum !== checksums?.get(name)) throw this.#changedError(`other values of ${describe(name)}`);
    }
  }

  /** Undefined where the frames of this pass, if any, do not count, and the chunks must be read again. */
  endPass(): StreamSummary | undefined {
    const pass = this.#pass;
    if (this.#previous !== undefined) this.#requireSameRows(pass, this.#previous);
    if (pass.rows === 0) throw noRowsError(this.#check);
    this.#vectors.requireRows(pass.rows);
    this.#requireColumns();
    // A pass that has misread its chunks has not read the rest of its text.
    if (pass.state !== 'misread') this.#rules.dates.requireOrders(this.#check);
    this.#previous = pass;
    this.#pass = new Pass(pass.number + 1);
    if (pass.state === 'framing' && pass.frames !== undefined) return this.#summarise(pass.frames);
    if (pass.state === 'learning') {
      this.#scope.endPass(pass.rows);
    } else {
      this.#examples = new ExampleRows(this.#columns);
      this.#scope = new StreamScope(this.#examples, this.#rules);
    }
    return undefined;
  }

  /** Checked at the end of a pass, since a key that the first row objects lack may appear in a later one. */
  #requireColumns(): void {
    for (const { what, text, node } of this.#parsed?.expressions ?? []) {
      const unknown = namesIn(node).find(({ name }) => !this.#columns.has(name) && !builtInConstant(name));
      if (unknown !== undefined)
        throw unknownColumnError(new FormulaText(this.#check, what, text), unknown, [...this.#names]);
    }
  }

  #summarise(frames: ChunkFrames): StreamSummary {
    const check = this.#check;
    frames.requireRows(check);
    const table = this.#examples.table(
      check,
      this.#hasDot ? [...this.#names] : [...new Set([...this.#names, ...this.#columns.names()])],
    );
    const { contrasts, offset } = this.#options;
    const options = {
      contrasts,
      offset: offset === undefined || typeof offset === 'string' ? offset : new Float64Array(table.rows),
      subset: Array.from({ length: table.rows }, (_, row) => frames.keptExamples.has(row)),
    };
    const { learned } = this.#scope;
    const spec = { response: 'required', isAsync: false } as const;
    const { schema, response, warnings } = runSteps(
      check,
      frameOfTable(check, this.#formula, table, options, spec, this.#rules, learned),
    );
    return { schema, response: response as Response, omitted: frames.omitted, warnings };
  }
}

function addChecksums(checksums: Map<string, number>, { table, names }: Chunk): void {
  for (const name of names) {
    const column = table.column(name);
    if (column !== undefined) checksums.set(name, ((checksums.get(name) ?? 0) + checksumOf(column)) | 0);
  }
}
