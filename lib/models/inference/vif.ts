import { Check } from '../../checks/check.js';
import { refuseExtra } from '../../checks/extra-arguments.js';
import { EigenstatError } from '../../errors.js';
import { LLT, type Matrix } from '../../matrix/matrix.js';
import { newMatrix } from '../../matrix/operands.js';
import { runSteps } from '../../native/steps.js';
import { formatInflation, type InflationRow } from '../../print/selection.js';
import { covarianceOf } from '../core/covariance/in-force.js';
import { partsOf } from '../core/estimated-model.js';
import type { AnyModel } from '../core/model.js';
import { listSome } from '../core/wording.js';
import { type TestTable, tableOf } from './table.js';
import { ownersOf } from './term-wald.js';

function correlationsOf(check: Check, { data, rows }: Matrix, columns: readonly number[]): Matrix {
  const count = columns.length;
  const scales = columns.map((j) => Math.sqrt(data[j + j * rows]));
  const result = newMatrix(check, count, count);
  for (let b = 0; b < count; b++)
    for (let a = 0; a <= b; a++)
      result.data[a + b * count] = result.data[b + a * count] =
        data[columns[a] + columns[b] * rows] / scales[a] / scales[b];
  return result;
}

function cholesky(check: Check, correlations: Matrix): LLT {
  try {
    return new LLT(correlations);
  } catch (error) {
    if (!(error instanceof EigenstatError) || error.code === 'ERR_TOO_LARGE') throw error;
    throw check.error('ERR_SINGULAR', 'expected independent columns; these are dependent to within rounding');
  }
}

/**
 * How much the other terms inflate the variance of each term's coefficients, as `car::vif`. For a term of several
 * columns it is Fox and Monette's generalised factor. It describes the design, so it uses the classical covariance.
 * @throws `ERR_SINGULAR` where a coefficient is aliased.
 * @example
 * vif(lm('y ~ x + z', { y: [1, 3, 2, 6, 7], x: [1, 2, 3, 4, 5], z: [1, 0, 0, 1, 1] })).rows[0].gvif; // 1.09
 */
export function vif(model: AnyModel): TestTable<InflationRow> {
  refuseExtra('vif', 1, arguments);
  const check = new Check('vif');
  const parts = partsOf(check, model);
  const { schema, names, coefficients, rank } = parts.estimates;
  if (parts.kind.hasNoTerms)
    throw check.error('ERR_VALUE', `expected a model with terms; this ${parts.kind.name} has parameters instead`);
  const owners = ownersOf(parts);
  const slopes = [...owners.keys()].filter((j) => owners[j] > 0);
  const terms = [...new Set(slopes.map((j) => owners[j]))];
  if (terms.length < 2)
    throw check.error(
      'ERR_VALUE',
      `expected a model with at least 2 terms; this ${parts.kind.name} has ${terms.length}`,
    );
  const aliased = names.filter((_, j) => Number.isNaN(coefficients[j]));
  if (aliased.length > 0)
    throw check.error(
      'ERR_SINGULAR',
      `expected no aliased coefficients, whose inflation is infinite; got ${listSome(aliased)}`,
    );
  if (rank < names.length)
    throw check.error('ERR_SINGULAR', `expected independent columns; got ${names.length} of rank ${rank}`);

  // Use a dispersion of 1: it cancels out, and an exact fit has no estimate of it.
  const unscaled = { ...parts, kind: { ...parts.kind, sigma: () => 1 } };
  const covariance = runSteps(check, runSteps(check, covarianceOf(check, unscaled, 'classical')).matrix());
  const correlations = correlationsOf(check, covariance, slopes);
  const inverse = cholesky(check, correlations).inverse();
  // By the Schur complement, det(R₁₁) det(R₂₂) / det(R) is det(R₁₁) det((R⁻¹)₁₁), so one inverse serves every term.
  const rows = terms.map((term) => {
    const own = [...slopes.keys()].filter((k) => owners[slopes[k]] === term);
    const logScale = own.reduce((sum, k) => sum + Math.log(inverse.data[k + k * inverse.rows]), 0);
    const [ofOwn, ofInverse] = [correlations, inverse].map((matrix) =>
      cholesky(check, correlationsOf(check, matrix, own)).logDeterminant(),
    );
    return { term: schema.termLabels[term - 1], gvif: Math.exp(ofOwn + ofInverse + logScale), df: own.length };
  });
  const warnings = [];
  // Absorbed effects stand in for an intercept.
  if (!schema.hasIntercept && !schema.groups?.length)
    warnings.push('the model has no intercept, so the factors may not be sensible');
  if (schema.terms.some((term) => term.length > 1))
    warnings.push(
      'the model has interactions, whose terms inflate one another by how the variables are centred and coded',
    );
  return tableOf(rows, parts.estimates, warnings, () => formatInflation(rows));
}
