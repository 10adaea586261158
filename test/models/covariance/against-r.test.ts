import { readFileSync } from 'node:fs';
import { glm, glmStream, lm, lmStream, modelFromJSON } from 'eigenstat';
import { expect, test } from 'vitest';
import { range } from '../../support/arithmetic.js';
import { expectClose, expectEachClose, expectWithin } from '../../support/assertions.js';
import { pick } from './panel.js';

// SANDWICH_CASES names a larger file from test/reference/models/sandwiches.R.
const path = process.env.SANDWICH_CASES ?? new URL('../../reference/models/sandwiches.json', import.meta.url);
const cases = JSON.parse(readFileSync(path, 'utf8')).map((one, k) => ({
  ...one,
  title: `${k}: ${one.formula} ${JSON.stringify(one.options)}`,
}));

const TOLERANCE = Number(process.env.SANDWICH_TOLERANCE ?? 1e-8);

/** @param options Those of a method, where the covariance is not the model's own. */
function expectRecorded(model, expected, options = {}) {
  const estimated = range(model.names.length).filter((j) => !Number.isNaN(model.coefficients[j]));
  const [robust, classical] = [options.vcov, 'classical'].map((type) => model.vcov({ type }));
  const scales = estimated.map((j) => Math.sqrt(classical.get(j, j)));
  const scaled = estimated.map((i, a) => estimated.map((j, b) => robust.get(i, j) / scales[a] / scales[b]));
  const near = (actual, wanted) => expectWithin(actual, wanted, TOLERANCE * Math.max(1, ...wanted.map(Math.abs)));
  near(
    scaled.map((row, a) => row[a]),
    expected.variances,
  );
  near(
    scaled.map((row) => row.reduce((sum, cell, b) => sum + (b % 2 ? cell : -cell), 0)),
    expected.sums,
  );

  const rows = model.tidy({ ...options, level: 0.9 });
  // A variance that is 0 but for rounding may have either sign.
  for (const [a, variance] of expected.variances.entries()) {
    if (variance < -1e-6) expect(rows[a].stdError).toBeNaN();
    if (variance < 1e-6) continue;
    near([(rows[a].stdError / scales[a]) ** 2], [variance]);
    if (a < 3) near([rows[a].pValue, rows[a].lower / scales[a]], [expected.p[a], expected.lower[a] / scales[a]]);
  }
  const fresh = pick(expected.data, expected.rows);
  const [se, plain] = [options.vcov, 'classical'].map((vcov) => model.predictInterval(fresh, { vcov }).se);
  for (const [i, variance] of expected.rowVariances.entries())
    if (variance > 1e-6) near([(se[i] / plain[i]) ** 2], [variance]);
  if (expected.f !== undefined && Math.min(...expected.variances) > 0)
    expectEachClose(model.summary(options).fStatistic.value, expected.f, 1e3 * TOLERANCE);
}

test.each(cases)('$title', async (expected) => {
  const { formula, data, options, isLinear } = expected;
  const [fit, stream] = isLinear ? [lm, lmStream] : [glm, glmStream];
  const model = fit(formula, data, options);
  expectRecorded(model, expected);
  expectRecorded(modelFromJSON(JSON.stringify(model)), expected);

  const rows = range(data.y.length);
  const chunks = () => [rows.slice(0, 7), rows.slice(7)].map((some) => pick(data, some));
  expectRecorded(await stream(formula, chunks, options), expected);

  const { vcov, ...others } = options;
  if (vcov.cluster?.some((name) => data[name].includes(null))) return;
  const afterwards = vcov.cluster
    ? { clusterBy: Object.fromEntries(vcov.cluster.map((name) => [name, data[name]])) }
    : vcov;
  const plain = fit(formula, data, others);
  expectRecorded(plain, expected, { vcov: afterwards });
  expectClose(model.summary({ vcov: 'classical' }).coefficients[0].stdError, plain.tidy()[0].stdError, 0);
});
