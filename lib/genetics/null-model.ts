import { gatherNumbers } from '../data/gather.js';
import type { Matrix } from '../matrix/matrix.js';
import { newMatrix } from '../matrix/operands.js';
import { normOf } from '../matrix/reductions.js';
import { columnMajor, columnOf } from '../matrix/storage.js';
import { PERFECT_FIT } from '../models/kinds/lm/estimates.js';
import type { NullModel, PackedBlock, ScanOutputs } from '../native/genetics-kernels.js';
import { kernel, pause, type Steps } from '../native/steps.js';
import type { Family } from './problem.js';
import type { Block, Scan } from './scan.js';

/** The rows of a model without a variant. */
export interface Design {
  readonly family: Family;
  /** The sample of each row, ascending. */
  readonly samples: Int32Array;
  /** Column-major and contiguous. */
  readonly x: Matrix;
  readonly hasIntercept: boolean;
  readonly y: Float64Array;
  readonly weights: Float64Array | undefined;
  readonly trials: Float64Array | undefined;
  readonly offset: Float64Array | undefined;
}

/** A design with its covariates projected out, against which variants are tested. */
export class ProjectedModel {
  /**
   * @param basis Orthonormal columns that span the covariates, and then the residuals. A linear scan's is row-major.
   * @param aliased The columns of x that depend on earlier ones, ascending.
   */
  private constructor(
    private readonly scan: Scan,
    readonly design: Design,
    private readonly basis: Matrix,
    private readonly residualLength: number,
    readonly aliased: Int32Array,
  ) {}

  static *of(scan: Scan, design: Design): Steps<ProjectedModel> {
    const { x, y } = design;
    const [room, order] = [newMatrix(scan.check, x.rows, x.cols + 1), new Int32Array(x.cols)];
    const rank = yield* kernel('projectOutCovariates', [x, y, room, order]);
    const columns = room.block(0, 0, x.rows, rank + 1);
    const basis = design.family === 'gaussian' ? newMatrix(scan.check, rank + 1, x.rows).transpose() : columns;
    if (basis !== columns) yield* kernel('assignCells', [columns, basis]);
    return new ProjectedModel(scan, design, basis, normOf(scan.check, columns.col(rank)), order.slice(rank).sort());
  }

  /** The model of those rows alone, with `covariate`, which has a value for each of them, as one more column. */
  *onRows(rows: Int32Array, covariate?: Float64Array): Steps<ProjectedModel> {
    const { design, scan } = this;
    const x = newMatrix(scan.check, rows.length, design.x.cols + (covariate === undefined ? 0 : 1));
    for (let j = 0; j < design.x.cols; j++) {
      gatherNumbers(columnOf(design.x, j), rows, columnOf(x, j));
      yield* pause();
    }
    if (covariate !== undefined) columnOf(x, design.x.cols).set(covariate);
    const [weights, trials, offset] = [design.weights, design.trials, design.offset].map(
      (values) => values && gatherNumbers(values, rows),
    );
    const [samples, y] = [rows.map((row) => design.samples[row]), gatherNumbers(design.y, rows)];
    return yield* ProjectedModel.of(scan, { ...design, samples, x, y, weights, trials, offset });
  }

  get fitsExactly(): boolean {
    const [{ check }, { y }] = [this.scan, this.design];
    return this.residualLength <= PERFECT_FIT * normOf(check, columnMajor(y, y.length, 1));
  }

  /** The residual sum of squares of x's last column on the others; 0 where it is aliased. */
  get lastColumnSquares(): number {
    const { x } = this.design;
    if (this.aliased.includes(x.cols - 1)) return 0;
    const direction = this.basis.col(this.basis.cols - 2).toFloat64Array();
    return columnOf(x, x.cols - 1).reduce((sum, value, i) => sum + value * direction[i], 0) ** 2;
  }

  /** Tests the variants of `packed`, and gives the number of logistic fits that failed. */
  async test(run: Block['run'], packed: PackedBlock, outputs: ScanOutputs): Promise<number> {
    const { family, samples, x, hasIntercept, y, weights, trials, offset } = this.design;
    const basis = family === 'gaussian' ? this.basis : this.basis.block(0, 0, x.rows, this.basis.cols - 1);
    const model: NullModel = [x.rows < this.scan.samples ? samples : undefined, x, basis, hasIntercept];
    if (family === 'binomial')
      return run('scanLogistic', ...packed, ...model, 'binomial', 'logit', y, weights, trials, offset, 0, ...outputs);
    await run('scanLinear', ...packed, ...model, this.residualLength, y, ...outputs);
    return 0;
  }
}
