import type { Check } from '../checks/check.js';
import { type Matrix, type MatrixLike, matrixOf, toMatrix } from '../matrix/matrix.js';
import { asMatrix, requireMatrix } from '../matrix/operands.js';
import { type Output, outputFor } from '../matrix/output.js';
import { requireCells } from '../matrix/shapes.js';
import { allocate, isShared } from '../matrix/storage.js';
import { asVectorAlong, isArrayLike, type VectorLike } from '../matrix/vectors.js';
import { type Call, type Heavy, heavy, type Plan, plan } from '../native/heavy.js';

/** The options of `scale` and `scaleInPlace`. */
export interface ScaleOptions {
  /**
   * By default, each column's mean is subtracted. Give `false` to subtract nothing, or the values to subtract, such as
   * an earlier result's `center`.
   */
  center?: boolean | VectorLike | undefined;
  /**
   * By default, each centred column is divided by √(Σx² / (n − 1)). Give `false` to divide by nothing, or the divisors,
   * such as an earlier result's `scale`.
   */
  scale?: boolean | VectorLike | undefined;
  /** 'skip' (the default, as R) leaves NaN cells out; 'propagate' makes their whole column NaN. */
  missing?: 'skip' | 'propagate' | undefined;
  /**
   * What to do with a column that is constant, has fewer than two values, or was given a scale of 0. 'nan' (the
   * default) divides anyway, as R does. 'zero' writes 0 in the cells that are not missing. 'throw' gives `ERR_VALUE`
   * and leaves the output unchanged.
   */
  degenerate?: 'nan' | 'zero' | 'throw' | undefined;
}

/**
 * A scaled matrix, with the values that each column was centred and scaled by. They are 0 and 1 if that step was not
 * applied.
 */
export type ScaledMatrix = Matrix & { readonly center: Float64Array; readonly scale: Float64Array };

const OPTIONS = ['center', 'scale', 'missing', 'degenerate'] as const;

/** One value for each column, which the kernel either estimates or reads. */
interface Step {
  readonly estimate: boolean;
  readonly values: Float64Array;
}

function checkStep(check: Check, what: string, option: unknown, cols: number, neutral: number): Step {
  const values = allocate(check, cols, 1);
  if (option === undefined || typeof option === 'boolean')
    return { estimate: option ?? true, values: values.fill(neutral) };
  if (!isArrayLike(option)) throw check.mismatch('ERR_TYPE', what, 'true, false or an array of numbers', option);
  values.set(asVectorAlong(check, what, option, cols, 'column'));
  const infinite = values.findIndex((value) => Math.abs(value) === Number.POSITIVE_INFINITY);
  if (infinite >= 0) throw check.mismatch('ERR_NOT_FINITE', `${what}[${infinite}]`, 'finite', values[infinite]);
  return { estimate: false, values };
}

function planScaling(
  { check, options }: Call<(typeof OPTIONS)[number]>,
  x: Matrix,
  output: Output,
): Plan<ScaledMatrix> {
  const center = checkStep(check, 'center', options.center, x.cols, 0);
  const divisor = checkStep(check, 'scale', options.scale, x.cols, 1);
  const missing = check.choice('missing', options.missing, ['skip', 'propagate']) ?? 'skip';
  const degenerate = check.choice('degenerate', options.degenerate, ['nan', 'zero', 'throw']) ?? 'nan';
  if (center.estimate || divisor.estimate) requireCells(check, 'x', x);
  const visibility = output.isVisible ? 'visible' : 'private';
  return plan(
    'scale',
    [
      x,
      center.estimate,
      center.values,
      divisor.estimate,
      divisor.values,
      missing,
      degenerate,
      visibility,
      output.target,
    ],
    () => {
      const result = toMatrix(output.deliver());
      // A frozen matrix cannot take the two properties, but a view of it can.
      return Object.assign(Object.isExtensible(result) ? result : matrixOf(result), {
        center: center.values,
        scale: divisor.values,
      });
    },
    output.isVisible ? 'writes the caller' : 'reads the caller',
  );
}

/**
 * Centres and scales each column, as R's `scale`.
 * @throws `ERR_NOT_FINITE` for an infinite cell. `out` is then unchanged.
 * @example
 * const z = scale([[1, 10], [2, 30], [3, 50]]); // [[-1, -1], [0, 0], [1, 1]]
 * scale([[4, 70]], { center: z.center, scale: z.scale }); // [[2, 2]]
 */
export const scale: Heavy<[x: MatrixLike], ScaleOptions & { out?: Matrix | undefined }, ScaledMatrix> = heavy(
  { name: 'scale', operands: ['x'], options: [...OPTIONS, 'out'] },
  (call, input) => {
    const x = asMatrix(call.check, 'x', input);
    // The kernel can safely write its output over its input.
    return planScaling(call, x, outputFor(call, x.rows, x.cols, call.options.out === x ? [] : [x]));
  },
);

/**
 * Like `scale`, but writes the result into `x` and returns it. It needs only a few numbers of extra memory for each
 * column. A call that fails or is aborted has written nothing. The async form needs a matrix in shared memory.
 */
export const scaleInPlace: Heavy<[x: Matrix], ScaleOptions, ScaledMatrix> = heavy(
  { name: 'scaleInPlace', operands: ['x'], options: OPTIONS },
  (call, input) => {
    const x = requireMatrix(call.check, 'x', input);
    if (call.isAsync && !isShared(x)) {
      const wanted = 'x to be in a SharedArrayBuffer, as from Matrix.zeros(rows, cols, { shared: true })';
      throw call.check.error('ERR_VALUE', `expected ${wanted}, since another thread writes it; got an ordinary buffer`);
    }
    return planScaling(call, x, { target: x, isVisible: true, deliver: () => x });
  },
);
