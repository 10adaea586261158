import assert from 'node:assert/strict';
import { inspect } from 'node:util';
import { glm, lm, modelFromJSON } from 'eigenstat';
import type { Trial } from '../support/campaign.js';
import type { Draw } from '../support/draw.js';
import { ROWS, rightSide, table } from '../support/formulas.js';
import { isRefusal, outcome, SLIPS } from '../support/oracles.js';
import { spoiled } from '../support/spoil-json.js';

const data = table();

function fitted(draw: Draw) {
  const right = rightSide(draw);
  return draw.either<{ names: readonly string[] }>(
    () => lm(`y ~ ${right}`, data),
    () => lm(`y ~ ${right}`, data, { weights: 'w', offset: 'x' }),
    () => glm(`n ~ ${right}`, data, { family: draw.pick(['poisson', 'quasipoisson', 'Gamma', 'gaussian']) }),
    () => glm(`b ~ ${right}`, data, { family: 'binomial' }),
  );
}

function someModel(draw: Draw): string {
  for (;;) {
    const codes = [
      'ERR_FORMULA',
      'ERR_DATA',
      'ERR_NOT_FINITE',
      'ERR_TOO_LARGE',
      'ERR_VALUE',
      'ERR_NO_CONVERGENCE',
    ] as const;
    const model = outcome(() => fitted(draw), codes);
    if (!isRefusal(model) && model.names.length <= 20) return JSON.stringify(model);
  }
}

export function trySavedModel({ draw, show }: Trial) {
  const whole = someModel(draw);
  assert.equal(JSON.stringify(modelFromJSON(show('json', whole))), whole);
  const text = show('json', spoiled(draw, whole));
  const model = outcome(() => modelFromJSON(text), ['ERR_FILE_FORMAT'], /json|schema|model/i);
  if (isRefusal(model)) return false;

  const saved = JSON.stringify(model);
  const reopened = modelFromJSON(saved);
  assert.equal(JSON.stringify(reopened), saved);
  assert.doesNotMatch(inspect(model) + inspect(model.summary()), SLIPS);
  // The model may now want other data, or be a glm.
  const codes = ['ERR_DATA', 'ERR_VALUE'] as const;
  const fit = outcome(() => model.predict(data, { type: 'response' }), codes);
  if (!isRefusal(fit)) assert.deepEqual([fit.length, fit], [ROWS, reopened.predict(data, { type: 'response' })]);
  outcome(() => model.predictInterval(data), codes);
  return true;
}
