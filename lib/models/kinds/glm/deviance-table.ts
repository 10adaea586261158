import type { Check } from '../../../checks/check.js';
import { logChiSquareTail } from '../../../distributions/index.js';
import { part, type Steps } from '../../../native/steps.js';
import { type DevianceRow, formatDeviance, printable } from '../../../print/index.js';
import { familyLabel } from '../../reweighting/families.js';
import { irls } from '../../reweighting/irls.js';
import { attempt, type Refittable } from './refit.js';
import { RowsInMemory } from './rows-in-memory.js';

type Residual = Pick<DevianceRow, 'residualDf' | 'residualDeviance'>;

/** What the model of the first `count` terms leaves. */
function* residualAfter(
  check: Check,
  { estimates, design, rows, control }: Refittable,
  count: number,
): Steps<Residual> {
  const { termLabels, assign } = estimates.schema;
  if (assign.every((owner) => owner <= count))
    return { residualDf: estimates.dfResidual, residualDeviance: estimates.deviance };
  const result = yield* attempt(irls(check, new RowsInMemory(check, design, rows, count), control));
  if (result !== undefined) return { residualDf: estimates.nobs - result.rank, residualDeviance: result.deviance };
  throw check.error(
    'ERR_NO_CONVERGENCE',
    `expected to refit the terms up to ${termLabels[count - 1]} without starting values, but could not; fit the smaller models with start, and compare them with anova(smaller, larger)`,
  );
}

export function* devianceTable(check: Check, fit: Refittable, response: string): Steps<{ rows: DevianceRow[] }> {
  const { schema, dfNull, nullDeviance, dispersion, link } = fit.estimates;
  const { length } = schema.termLabels;
  const none = Number.NaN;
  const rows: DevianceRow[] = [
    { term: 'NULL', df: none, deviance: none, residualDf: dfNull, residualDeviance: nullDeviance, pValue: none },
  ];
  for (const [k, term] of schema.termLabels.entries()) {
    const after = yield* part(k / length, (k + 1) / length, residualAfter(check, fit, k + 1));
    const df = rows[k].residualDf - after.residualDf;
    const deviance = Math.max(rows[k].residualDeviance - after.residualDeviance, 0);
    rows.push({ term, df, deviance, ...after, pValue: Math.exp(logChiSquareTail(deviance / dispersion, df)) });
  }
  return printable({ rows }, () => formatDeviance({ family: familyLabel(fit.estimates), link, response, rows }));
}
