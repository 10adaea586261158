import type { Check } from '../../../checks/check.js';
import { type Columns, columnCount } from '../../../design/columns.js';
import { MAX_STREAMED_COLUMNS } from '../../../formula/limits.js';
import type { Schema, SchemaVariable } from '../../../formula/schema.js';
import type { ChunkFrame } from '../../../formula/streamed/chunk-frames.js';
import { codingMatrix, indicatorColumns, minWidths, movedColumns } from '../../../formula/streamed/indicators.js';
import type { Matrix } from '../../../matrix/matrix.js';
import { newMatrix } from '../../../matrix/operands.js';
import { run } from '../../../native/call.js';
import type { Job } from '../../../native/job.js';
import { strategyFor } from '../../least-squares/reduced-rows.js';
import { RowReducer, runOffLoop } from '../../least-squares/row-reducer.js';
import { planFold, rowsOf } from '../../least-squares/running-triangle.js';

/**
 * Before the levels are known, each cell of a term gets an indicator column. Past both of these limits, factorising
 * those columns costs more than reading the data again.
 */
const FEW_INDICATORS = 256;
const MAX_INDICATORS_PER_COLUMN = 3;
/** Up to this many columns, expanding a large factor costs less than reading the data again to absorb it. */
const FEW_COLUMNS = 128;

/** Reduces the frames of one pass to a triangle. */
export class FrameReducer {
  readonly #check: Check;
  readonly #signal: AbortSignal;
  readonly #mayRepeat: boolean;
  readonly #schema: Schema | undefined;
  #columns: Columns<SchemaVariable> | undefined;
  #reducer: RowReducer | undefined;
  #hasGivenUp = false;

  /**
   * @param schema The model's, if an earlier pass has found it.
   * @param mayRepeat Whether to leave a large factor to another pass, which can absorb it.
   */
  constructor(check: Check, schema: Schema | undefined, mayRepeat: boolean, signal: AbortSignal) {
    this.#mayRepeat = mayRepeat;
    this.#check = check;
    this.#schema = schema;
    this.#signal = signal;
  }

  /** The indicator columns for the levels seen so far; undefined once there are too many. */
  #indicatorsFor({ parsed, variables }: ChunkFrame): Columns<SchemaVariable> | undefined {
    if (variables === this.#columns?.variables) return this.#columns;
    const columns = indicatorColumns(parsed, variables);
    const least = minWidths(columns).reduce((total, width) => total + width, Number(columns.hasIntercept));
    if (this.#mayRepeat && least > FEW_COLUMNS && strategyFor(columns, Number.POSITIVE_INFINITY).isWide)
      return undefined;
    const most = Math.min(MAX_STREAMED_COLUMNS, Math.max(FEW_INDICATORS, MAX_INDICATORS_PER_COLUMN * least));
    return columnCount(columns) <= most ? columns : undefined;
  }

  /** @param y The response less the offset. */
  async add(frame: ChunkFrame, y: Float64Array): Promise<void> {
    const { check, weights } = frame;
    const columns = this.#schema ?? this.#indicatorsFor(frame);
    this.#hasGivenUp ||= columns === undefined;
    if (columns === undefined || this.#hasGivenUp) return;
    if (this.#columns !== undefined && columns !== this.#columns)
      await this.#reducer?.widen(movedColumns(this.#columns, columns), columnCount(columns));
    this.#columns = columns;
    this.#reducer ??= new RowReducer(this.#check, columnCount(columns), this.#signal);

    const { arrays } = frame.designFor(columns);
    await this.#reducer.add(y, weights, (first, block) => run(check, 'expandDesign', ...arrays, first, block));
  }

  /** The R of √w [x y]; undefined where it takes another pass, with the schema known from the start. */
  async finish(schema: Schema): Promise<Matrix | undefined> {
    const check = this.#check;
    const columns = this.#columns;
    if (this.#hasGivenUp || columns === undefined || this.#reducer === undefined) return undefined;
    let triangle = await this.#reducer.finish();
    if (columns !== this.#schema && columns.variables.some(({ levels }) => levels !== undefined)) {
      const coding = codingMatrix(check, columns, schema);
      const coded = newMatrix(check, triangle.rows, coding.cols);
      const jobs: Job[] = [{ kernel: 'multiply', args: [triangle, coding, coded], access: 'private' }];
      const result = planFold(check, newMatrix(check, 0, coded.cols), rowsOf(coded), jobs);
      triangle = await runOffLoop(check, { jobs, result }, this.#signal);
    }
    return triangle;
  }
}
