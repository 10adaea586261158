import { readFileSync } from 'node:fs';
import { coxph, coxZph, modelFromJSON } from 'eigenstat';
import { expect, test } from 'vitest';
import { expectClose } from '../../support/assertions.js';
import { rowsAt } from './support.js';

// COX_CASES names other cases that test/reference/models/cox.R has recorded.
const path = process.env.COX_CASES ?? new URL('../../reference/models/cox.json', import.meta.url);
const cases = JSON.parse(readFileSync(path, 'utf8'), (_, value) => value ?? Number.NaN);

/** Without the call, and without what we add at the end. */
const body = (printed: unknown) =>
  String(printed)
    .replace(/^Call:.*?\n\n/s, '')
    .replace(/\n\n(Warning message|Robust standard errors).*/s, '')
    .trimEnd();

test.each(cases)('$formula, $options', (known) => {
  const { formula, data, options, rows, printed } = known;
  const model = coxph(formula, data, options);
  const close = (ours, theirs) => theirs === undefined || expectClose(ours, theirs, 1e-6);
  expect(model.warnings.some((warning) => /infinite/.test(warning))).toBe(known.warnings.length > 0);
  if (known.warnings.length > 0) return expect(model.logLik()).toBeGreaterThan(known.logLik - 1e-8);

  const saved = modelFromJSON(JSON.stringify(model));
  const pick = (values) => rows.map((i) => values[i]);
  close([saved.logLik(), saved.aic(), saved.bic(), saved.events], [known.logLik, known.aic, known.bic, known.events]);
  close([saved.concordance, saved.concordanceSe], known.concordance);
  close(pick(model.residuals), known.residuals);
  close(saved.survival(rowsAt(data, rows), known.times).toArray(), known.survival);
  if (known.names === undefined) return;

  expect(model.names).toEqual(known.names);
  close(model.coefficients, known.coefficients);
  close(
    model.se.map((se) => se || 0),
    known.se,
  );
  close(model.means, known.means);
  close(saved.predict(rowsAt(data, rows)), known.predicted);
  close(pick(model.predict()), known.predicted);
  close(pick(model.residualsOf('deviance')), known.deviances);
  expect(body(saved)).toBe(body(printed.model));

  // R's Wald test drops a nearly dependent column, and its robust score test leaves out the offset.
  const holds = [true, !formula.includes('year'), true, !formula.includes('offset')].slice(0, known.tests.length);
  const { likelihoodRatioTest, waldTest, scoreTest, robustScoreTest } = saved.summary();
  const tests = [likelihoodRatioTest, waldTest, scoreTest, robustScoreTest].map((one) => one?.statistic);
  close(
    tests.filter((_, k) => holds[k]),
    known.tests.filter((_, k) => holds[k]),
  );
  if (holds.every(Boolean)) expect(body(saved.summary())).toBe(body(printed.summary));
  if (known.zph) {
    const table = coxZph(model, { transform: known.transform });
    close(
      table.rows.map((row) => row.statistic),
      known.zph,
    );
    expect(body(table)).toBe(printed.zph);
  }
  if (known.sequential) expect(body(model.anova())).toBe(body(printed.anova));
});
