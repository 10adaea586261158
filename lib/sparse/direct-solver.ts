import { Check } from '../checks/check.js';
import { describeShape } from '../checks/describe.js';
import { refuseExtra } from '../checks/extra-arguments.js';
import { guardMethods } from '../checks/receiver.js';
import { snapshotOf } from '../matrix/compressed.js';
import { formatFactorisation, INSPECT } from '../matrix/format.js';
import type { Matrix, MatrixLike } from '../matrix/matrix.js';
import { asRightHandSide, newMatrix } from '../matrix/operands.js';
import { requireCells, requireSquare } from '../matrix/shapes.js';
import type { VectorLike } from '../matrix/vectors.js';
import { run } from '../native/call.js';
import { type Plan, runPlan } from '../native/heavy.js';
import { ASYNC_OPTIONS, type AsyncOptions, checkAsyncOptions, startJob } from '../native/job.js';
import { allocating } from '../native/room.js';
import type { Compressed, Members } from '../native/sparse-kernels.js';
import { shapeOf } from './compressed.js';
import type { Factorisation, Method } from './methods.js';
import { release } from './release.js';
import { asSparse, type SparseMatrix } from './sparse-matrix.js';

/** Roughly the analysis's share of the time. */
const ANALYSIS_SHARE = 0.3;

interface Analysis {
  readonly rows: number;
  readonly cols: number;
  readonly starts: Int32Array;
  readonly indices: Int32Array;
  readonly members: Members;
}

function isSame(x: Int32Array, y: Int32Array): boolean {
  const bytesOf = ({ buffer, byteOffset, byteLength }: Int32Array) => new Uint8Array(buffer, byteOffset, byteLength);
  return Buffer.compare(bytesOf(x), bytesOf(y)) === 0;
}

function requirePattern(check: Check, a: Compressed, analysis: Analysis): void {
  const [rows, cols, starts, indices] = a;
  if (rows === analysis.rows && isSame(starts, analysis.starts) && isSame(indices, analysis.indices)) return;
  const wanted = `${describeShape(analysis)} with ${analysis.indices.length} entries`;
  const got = `${describeShape({ rows, cols })} with ${indices.length} entries`;
  throw check.error(
    'ERR_VALUE',
    `expected a to have the pattern that was analysed, ${wanted}; got ${got === wanted ? 'entries in other places' : got}`,
  );
}

function newSolver<T>(kind: new () => T): T & DirectSolver {
  if (Object.prototype.isPrototypeOf.call(DirectSolver, kind)) return new kind() as T & DirectSolver;
  const wanted = "a solver's class, as in SparseLU.async(a)";
  throw new Check('DirectSolver.async').mismatch('ERR_TYPE', 'this', wanted, kind);
}

/**
 * What the direct solvers share. The factors are typed arrays, which the collector frees; `dispose` frees them now.
 * A solver keeps its own copy of the matrix, so later changes to `values` count only from the next `factorize`.
 */
export abstract class DirectSolver {
  #analysis: Analysis | undefined;
  #factorisation: Factorisation | undefined;
  #isDisposed = false;

  /** Given `a`, it analyses and factors at once. */
  constructor(a?: SparseMatrix) {
    refuseExtra(this.method().name, 1, arguments);
    if (a === undefined) return;
    const check = new Check(this.method().name);
    const matrix = this.#asOperand(check, a);
    this.#factorise(check, matrix, this.#analyse(check, matrix));
  }

  /** Analyses and factors off the event loop. `a` is copied before this returns. */
  static async async<T>(this: new () => T, a: SparseMatrix, options?: AsyncOptions): Promise<T> {
    // biome-ignore lint/complexity/noThisInStatic: it stands for the subclass
    const solver = newSolver(this);
    const method = solver.method();
    const check = new Check(method.name);
    const { signal, onProgress } = checkAsyncOptions(check, check.options(options, ASYNC_OPTIONS));
    const matrix = snapshotOf(check, solver.#asOperand(check, a));
    const step = async <Result>(job: Plan<Result>, overall: (fraction: number) => number): Promise<Result> => {
      const report = onProgress && ((fraction: number): void => onProgress(overall(fraction)));
      return job.finish(await startJob(check, job, { signal, onProgress: report }));
    };
    const members = await step(method.analyse(check, matrix), (fraction) => fraction * ANALYSIS_SHARE);
    solver.#factorisation = await step(
      method.factor(check, matrix, members),
      (fraction) => 1 - (1 - fraction) * (1 - ANALYSIS_SHARE),
    );
    solver.#analysis = { ...shapeOf(matrix), starts: matrix[2], indices: matrix[3], members };
    return solver;
  }

  /** @internal */
  protected abstract method(): Method;

  /** Chooses an order of elimination from where a's entries are, whatever their values. Drops any earlier factors. */
  analyzePattern(a: SparseMatrix): this {
    const check = this.#begin('analyzePattern');
    this.#analyse(check, this.#asOperand(check, a));
    return this;
  }

  /**
   * Factors a matrix with the pattern that was analysed. If its values cannot be factored, the solver has no factors
   * until another is tried.
   * @throws `ERR_VALUE` for entries in other places.
   */
  factorize(a: SparseMatrix): this {
    const check = this.#begin('factorize');
    const matrix = asSparse(check, 'a', a);
    if (this.#analysis === undefined) throw check.error('ERR_VALUE', 'expected analyzePattern to be called first');
    requirePattern(check, matrix, this.#analysis);
    this.#factorise(check, matrix, this.#analysis);
    return this;
  }

  /** The x with a x = b, for a vector or for each column of a matrix. */
  solve(b: MatrixLike): Matrix;
  solve(b: VectorLike): Float64Array;
  solve(b: unknown): Matrix | Float64Array {
    const check = this.#begin('solve');
    const { rows, cols } = this.#factored(check).analysis;
    const { matrix, shapeLike } = asRightHandSide(check, b, rows);
    const x = newMatrix(check, cols, matrix.cols);
    // Asked for again, since reading b may have run the user's code.
    run(check, this.method().solve, ...this.factors('solve').members, matrix, x);
    return shapeLike(x);
  }

  /** Frees the factors now; `Symbol.dispose` does the same. Any later use is `ERR_VALUE`, except another `dispose`. */
  dispose(): void {
    this.#dropAnalysis();
    this.#isDisposed = true;
  }

  /** @internal */
  [INSPECT](): string {
    const { name } = this.method();
    if (this.#analysis === undefined) return `${name}, ${this.#isDisposed ? 'disposed' : 'empty'}`;
    return formatFactorisation(name, this.#analysis, this.#factorisation ? 'factored' : 'analysed');
  }

  static {
    // Not in the class's type, which would then need a TypeScript library that users may lack.
    const { dispose } = Symbol as { dispose?: symbol };
    Object.defineProperty(DirectSolver.prototype, dispose ?? Symbol.for('nodejs.dispose'), {
      value(this: DirectSolver): void {
        this.dispose();
      },
      writable: true,
      configurable: true,
    });
    guardMethods('DirectSolver', DirectSolver.prototype, (value) => #analysis in value);
  }

  /** @internal */
  protected factors(member: string): Factorisation {
    return this.#factored(this.#begin(member)).factorisation;
  }

  #begin(member: string): Check {
    const check = new Check(`${this.method().name}.${member}`);
    if (this.#isDisposed) throw check.error('ERR_VALUE', 'expected a solver in use; this one has been disposed');
    return check;
  }

  #factored(check: Check): { analysis: Analysis; factorisation: Factorisation } {
    if (this.#analysis && this.#factorisation) return { analysis: this.#analysis, factorisation: this.#factorisation };
    throw check.error('ERR_VALUE', 'expected factors; factorize has not been called, or its last call failed');
  }

  #asOperand(check: Check, a: unknown): Compressed {
    const matrix = asSparse(check, 'a', a);
    requireCells(check, 'a', shapeOf(matrix));
    if (this.method().isSquare) requireSquare(check, 'a', shapeOf(matrix));
    return matrix;
  }

  #analyse(check: Check, a: Compressed): Analysis {
    const members = runPlan(check, this.method().analyse(check, a));
    const [starts, indices] = allocating(check, () => [a[2].slice(), a[3].slice()]);
    this.#dropAnalysis();
    this.#analysis = { ...shapeOf(a), starts, indices, members };
    return this.#analysis;
  }

  #factorise(check: Check, [, , , , values]: Compressed, { rows, cols, starts, indices, members }: Analysis): void {
    this.#dropFactors();
    this.#factorisation = runPlan(check, this.method().factor(check, [rows, cols, starts, indices, values], members));
  }

  #dropFactors(): void {
    release(this.#factorisation?.members.filter((member) => !this.#analysis?.members.includes(member)) ?? []);
    this.#factorisation = undefined;
  }

  #dropAnalysis(): void {
    this.#dropFactors();
    if (this.#analysis) release([this.#analysis.starts, this.#analysis.indices, ...this.#analysis.members]);
    this.#analysis = undefined;
  }
}
