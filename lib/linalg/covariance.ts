import type { Matrix, MatrixLike } from '../matrix/matrix.js';
import { asSubject, newMatrix } from '../matrix/operands.js';
import { type Call, type Heavy, heavy, type Plan, plan } from '../native/heavy.js';

/** The options of `cov` and `cor`. */
export interface CorrelationOptions {
  /**
   * How to handle missing values. With 'everything' (the default), a missing cell makes its column's results NaN.
   * 'complete' drops every row that has a missing cell. 'pairwise' uses, for each pair of columns, the rows in which
   * both have a value.
   */
  use?: 'everything' | 'complete' | 'pairwise' | undefined;
}

function planAssociation(
  { check, options }: Call<'use'>,
  input: unknown,
  association: 'covariance' | 'pearson' | 'spearman',
): Plan<Matrix> {
  const use = check.choice('use', options.use, ['everything', 'complete', 'pairwise']) ?? 'everything';
  const x = asSubject(check, input);
  const out = newMatrix(check, x.cols, x.cols);
  return plan('associate', [x, association, use, out], (rowsUsed) => {
    if (rowsUsed > 0) return out;
    throw check.error('ERR_DATA', `expected x to have a complete row; each of its ${x.rows} has a missing value`);
  });
}

/**
 * The covariance of each pair of columns, dividing by n − 1, as R's `cov`. It is NaN for a pair with fewer than two
 * rows.
 * @throws `ERR_DATA` if `use` is 'complete' and every row has a missing cell.
 * @example
 * cov([[1, 2], [2, 4], [3, 9]]).toArray(); // [[1, 3.5], [3.5, 13]]
 */
export const cov: Heavy<[x: MatrixLike], CorrelationOptions, Matrix> = heavy(
  { name: 'cov', operands: ['x'], options: ['use'] },
  (call, input) => planAssociation(call, input, 'covariance'),
);

/**
 * The correlation of each pair of columns, as R's `cor`: Pearson's by default, or Spearman's, in which ties share their
 * mean rank. It is NaN for a pair with fewer than two rows, or with a constant column.
 * @throws `ERR_DATA` if `use` is 'complete' and every row has a missing cell.
 * @example
 * cor([[1, 2], [2, 4], [3, 9]], { method: 'spearman' }).toArray(); // [[1, 1], [1, 1]]
 */
export const cor: Heavy<[x: MatrixLike], CorrelationOptions & { method?: 'pearson' | 'spearman' | undefined }, Matrix> =
  heavy({ name: 'cor', operands: ['x'], options: ['use', 'method'] }, (call, input) => {
    const method = call.check.choice('method', call.options.method, ['pearson', 'spearman']) ?? 'pearson';
    return planAssociation(call, input, method);
  });
