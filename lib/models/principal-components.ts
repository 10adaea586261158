import { Check } from '../checks/check.js';
import { guardMethods } from '../checks/receiver.js';
import { isData, numericMatrix, requireSameDates } from '../data/numeric-matrix.js';
import { asTable, type Data } from '../data/table.js';
import { INSPECT } from '../matrix/format.js';
import type { Matrix, MatrixLike } from '../matrix/matrix.js';
import { asMatrix, newMatrix } from '../matrix/operands.js';
import { requireAttached, requireFixedBuffer } from '../matrix/storage.js';
import { run } from '../native/call.js';
import { pcaPlot } from '../plot/pca.js';
import { formatPrcomp, formatPrcompSummary, printable } from '../print/index.js';

/** One value for each component, kept or not. It prints as R's does. */
export interface PrcompSummary {
  /** 'PC1', 'PC2', and so on. */
  names: string[];
  /** The standard deviations, descending. */
  readonly sdev: Float64Array;
  /** Each component's share of the total variance, unrounded. */
  readonly proportion: Float64Array;
  /** The running sum of those shares. */
  readonly cumulative: Float64Array;
}

type Fields = Pick<PrincipalComponents, 'sdev' | 'rotation' | 'x' | 'center' | 'scale' | 'names'>;

/** The result of `prcomp`. It prints as R's does. */
export class PrincipalComponents {
  /** The standard deviation of every component, descending. */
  readonly sdev: Float64Array;
  /** The loadings: a row for each variable, and a column for each component kept. */
  readonly rotation: Matrix;
  /** The scores: a row for each row of the data. */
  readonly x: Matrix;
  /** What was subtracted from each variable; 0 without `center`. */
  readonly center: Float64Array;
  /** What each was then divided by; 1 without `scale`. */
  readonly scale: Float64Array;
  /** The names of the variables; undefined if the data were given as a matrix. */
  readonly names: readonly string[] | undefined;
  /** For each variable that has a name, whether it held dates. */
  readonly #dates: readonly boolean[] | undefined;

  /** @internal */
  constructor(fields: Fields, dates?: readonly boolean[]) {
    this.#dates = dates;
    this.sdev = fields.sdev;
    this.rotation = fields.rotation;
    this.x = fields.x;
    this.center = fields.center;
    this.scale = fields.scale;
    this.names = fields.names;
  }

  /**
   * The scores of new rows; NaN for a row with a missing value. Columns are found by name where both the analysed and
   * the new data have names, and otherwise by position.
   */
  predict(x: MatrixLike | Data): Matrix {
    const check = this.#begin('predict');
    const rows = this.#variablesOf(check, x);
    if (rows.cols !== this.rotation.rows) {
      const wanted = `${this.rotation.rows} columns, as the analysed data has`;
      throw check.error('ERR_SHAPE', `expected x to have ${wanted}; got ${rows.cols}`);
    }
    const scaled = newMatrix(check, rows.rows, rows.cols);
    run(check, 'scale', rows, false, this.center, false, this.scale, 'skip', 'nan', 'private', scaled);
    const scores = newMatrix(check, rows.rows, this.rotation.cols);
    run(check, 'multiply', scaled, this.rotation, scores);
    return scores;
  }

  /**
   * Checks that the fields a method needs are still usable. They are public, so their buffers may have been
   * transferred.
   */
  #begin(method: 'predict' | 'summary' | 'plot'): Check {
    const check = new Check(method, 'x');
    const needed = { predict: ['center', 'scale', 'rotation'], summary: ['sdev'], plot: ['sdev', 'x'] } as const;
    for (const name of needed[method]) {
      const field = this[name];
      if ('data' in field) requireAttached(check, `the components' ${name}`, field);
      else requireFixedBuffer(check, `the components' ${name}`, field);
    }
    return check;
  }

  #variablesOf(check: Check, x: unknown): Matrix {
    if (Array.isArray(x) && x.length === 0) return newMatrix(check, 0, this.rotation.rows);
    if (!isData(x)) return asMatrix(check, 'x', x);
    const table = asTable(check, 'x', x);
    if (this.names && this.#dates) requireSameDates(check, 'x', table, this.names, this.#dates);
    return numericMatrix(check, 'x', table, this.names ?? table.names());
  }

  /** How much of the variance each component explains. */
  summary(): PrcompSummary {
    this.#begin('summary');
    const sdev = this.sdev.slice();
    // Relative to the largest, so that the squares stay in range.
    const variances = sdev.map((value) => (value / sdev[0]) ** 2);
    let total = 0;
    const sums = variances.map((variance) => {
      total += variance;
      return total;
    });
    const [proportion, cumulative] = [variances, sums].map((parts) => parts.map((part) => part / total));
    const rank = this.rotation.cols;
    const names = Array.from(sdev, (_, j) => `PC${j + 1}`);
    return printable({ names, sdev: sdev.slice(), proportion, cumulative }, () => formatPrcompSummary({ sdev, rank }));
  }

  /** A scree plot beside the scores on the first two components, as SVG. */
  plot(): string {
    this.#begin('plot');
    return pcaPlot({ sdev: this.sdev, scores: this.x });
  }

  /** What `console.log` shows: the standard deviations and the rotation. */
  toString(): string {
    if (this.sdev.length === 0 || this.rotation.data.length === 0) return 'PrincipalComponents, detached';
    return formatPrcomp(this);
  }

  /** @internal */
  [INSPECT](depth: number | null): string {
    return depth !== null && depth < 0 ? '[PrincipalComponents]' : this.toString();
  }

  static {
    guardMethods('PrincipalComponents', PrincipalComponents.prototype, (value) => #variablesOf in value);
  }
}
