import assert from 'node:assert/strict';
import { lm, lmStream, modelFromJSON, modelMatrix } from 'eigenstat';
import type { Trial } from '../support/campaign.js';
import { FORMULA_TOKENS, leftSide, ROWS, rightSide, table } from '../support/formulas.js';
import { mutated } from '../support/mutate.js';
import { isRefusal, outcome } from '../support/oracles.js';

const CODES = ['ERR_FORMULA', 'ERR_DATA', 'ERR_NOT_FINITE', 'ERR_TOO_LARGE'] as const;
/** Wider models are slow, and show nothing more. */
const MAX_COLUMNS = 60;

const data = table();

function requireClose(got: number, expected: number, scale: number, what: string) {
  assert.ok(Math.abs(got - expected) <= 1e-6 * scale, `${what}: expected ${expected}; got ${got}`);
}

export async function tryFormula({ draw, show }: Trial) {
  const written = `${leftSide(draw)} ~ ${rightSide(draw)}`;
  const formula = show('formula', draw.oneIn(4) ? mutated(draw, written, FORMULA_TOKENS) : written);
  const options = show('options', { timeZone: draw.pick([undefined, 'America/New_York', 'Asia/Kolkata']) });
  const design = outcome(() => modelMatrix(formula, data, options), CODES);
  if (isRefusal(design)) {
    if (design.code === 'ERR_FORMULA') assert.match(design.message, /\n +\^+$/);
    return false;
  }
  assert.equal(design.names.length, design.matrix.cols);
  assert.ok(design.matrix.toFloat64Array().every(Number.isFinite));
  if (design.names.length > MAX_COLUMNS) return true;
  const model = outcome(() => lm(formula, data, { ...options, missing: 'exclude' }), CODES);
  if (isRefusal(model)) return false;
  assert.deepEqual(model.names, design.names);

  // The formula as printed means the same.
  const json = JSON.parse(JSON.stringify(model));
  const again = modelMatrix(show('printed', json.schema.formula), data, options);
  assert.deepEqual([again.names, again.matrix.toArray()], [design.names, design.matrix.toArray()]);

  // One row, seen through what was learned and saved, gives its row of the fit.
  const used = [...model.fittedValues.keys()].filter((row) => !Number.isNaN(model.fittedValues[row]));
  if (used.length !== design.matrix.rows || !model.coefficients.every((value) => !(Math.abs(value) > 1e6))) return true;
  const at = draw.integer(0, used.length - 1);
  const row = show('row', used[at]);
  const terms = design.names.map((_, j) => Math.abs(design.matrix.get(at, j) * model.coefficients[j]) || 0);
  const size = Math.max(1, Math.abs(model.fittedValues[row]), Math.sqrt(model.deviance), ...terms);
  requireClose(modelFromJSON(json).predict(table(row, row + 1))[0], model.fittedValues[row], size, 'prediction');

  if (draw.oneIn(3)) {
    const step = show('rows in a chunk', draw.pick([15, 7, 4, 1]));
    const chunks = Array.from({ length: Math.ceil(ROWS / step) }, (_, k) => table(k * step, (k + 1) * step));
    const streamed = await lmStream(formula, () => chunks, options);
    assert.deepEqual([streamed.names, streamed.nobs], [model.names, model.nobs]);
    requireClose(streamed.predict(table(row, row + 1))[0], model.fittedValues[row], size, 'streamed prediction');
  }
  return true;
}
