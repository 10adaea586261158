import { Check } from '../../checks/check.js';
import { logChiSquareTail } from '../../distributions/index.js';
import { EigenstatError } from '../../errors.js';
import { run } from '../../native/call.js';
import { type DevianceRow, formatDeviance, printable } from '../../print/index.js';
import type { GeneralizedFit } from './generalized-model.js';

interface Residual {
  readonly residualDf: number;
  readonly residualDeviance: number;
}

/** What the model of the first `cols` columns leaves. */
function residualAfter({ estimates, frame, rows, control }: GeneralizedFit, term: string, cols: number): Residual {
  const { x } = frame;
  if (cols === x.cols) return { residualDf: estimates.dfResidual, residualDeviance: estimates.deviance };
  const check = new Check('anova');
  try {
    const { rank, deviance } = run(
      check,
      'refitGeneralizedModel',
      x.block(0, 0, x.rows, cols),
      ...rows,
      ...control,
      undefined,
    );
    return { residualDf: estimates.nobs - rank, residualDeviance: deviance };
  } catch (error) {
    if (!(error instanceof EigenstatError) || error.code === 'ERR_TOO_LARGE') throw error;
    throw check.error(
      'ERR_NO_CONVERGENCE',
      `expected to refit the terms up to ${term} without starting values, but could not; fit the smaller models with start, and compare them with anova(smaller, larger)`,
    );
  }
}

export function devianceTable(fit: GeneralizedFit): { rows: DevianceRow[] } {
  const { schema, dfNull, nullDeviance, dispersion, family, link } = fit.estimates;
  const none = Number.NaN;
  const rows: DevianceRow[] = [
    { term: 'NULL', df: none, deviance: none, residualDf: dfNull, residualDeviance: nullDeviance, pValue: none },
  ];
  for (const [k, term] of schema.termLabels.entries()) {
    const after = residualAfter(fit, term, schema.assign.findLastIndex((owner) => owner <= k + 1) + 1);
    const df = rows[k].residualDf - after.residualDf;
    const deviance = Math.max(rows[k].residualDeviance - after.residualDeviance, 0);
    rows.push({ term, df, deviance, ...after, pValue: Math.exp(logChiSquareTail(deviance / dispersion, df)) });
  }
  return printable({ rows }, () => formatDeviance({ family, link, response: fit.frame.response?.name ?? '', rows }));
}
