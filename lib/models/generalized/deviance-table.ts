import { Check } from '../../checks/check.js';
import { logChiSquareTail } from '../../distributions/index.js';
import { run } from '../../native/call.js';
import { type DevianceRow, formatDeviance, printable } from '../../print/index.js';
import type { GeneralizedFit } from './generalized-model.js';

interface Residual {
  readonly residualDf: number;
  readonly residualDeviance: number;
}

/** What the model of the first `cols` columns leaves. */
function residualAfter({ estimates, frame, rows, control }: GeneralizedFit, cols: number): Residual {
  const { x } = frame;
  if (cols === x.cols) return { residualDf: estimates.dfResidual, residualDeviance: estimates.deviance };
  const { rank, deviance } = run(
    new Check('anova'),
    'refitGeneralizedModel',
    x.block(0, 0, x.rows, cols),
    ...rows,
    ...control,
    undefined,
  );
  return { residualDf: estimates.nobs - rank, residualDeviance: deviance };
}

export function devianceTable(fit: GeneralizedFit): { rows: DevianceRow[] } {
  const { schema, dfNull, nullDeviance, dispersion, family, link } = fit.estimates;
  const none = Number.NaN;
  const rows: DevianceRow[] = [
    { term: 'NULL', df: none, deviance: none, residualDf: dfNull, residualDeviance: nullDeviance, pValue: none },
  ];
  for (const [k, term] of schema.termLabels.entries()) {
    const after = residualAfter(fit, schema.assign.findLastIndex((owner) => owner <= k + 1) + 1);
    const df = rows[k].residualDf - after.residualDf;
    const deviance = Math.max(rows[k].residualDeviance - after.residualDeviance, 0);
    rows.push({ term, df, deviance, ...after, pValue: Math.exp(logChiSquareTail(deviance / dispersion, df)) });
  }
  return printable({ rows }, () => formatDeviance({ family, link, response: fit.frame.response?.name ?? '', rows }));
}
