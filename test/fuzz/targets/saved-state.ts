import assert from 'node:assert/strict';
import { LeastSquares } from 'eigenstat';
import type { Trial } from '../support/campaign.js';
import { isRefusal, outcome } from '../support/oracles.js';
import { spoiled } from '../support/spoil-json.js';

const CODES = ['ERR_SHAPE', 'ERR_VALUE', 'ERR_SINGULAR', 'ERR_NOT_FINITE', 'ERR_TOO_LARGE'] as const;

export function trySavedState({ draw, show }: Trial) {
  const cols = draw.integer(1, 5);
  const row = () => draw.list(cols, cols, () => draw.integer(-3, 3));
  const original = new LeastSquares(cols);
  draw.list(0, 8, () => original.update([row()], [draw.integer(-9, 9)], { weights: [draw.integer(0, 3)] }));
  const whole = show('json', JSON.stringify(original));
  const [expected, got] = [original, LeastSquares.fromJSON(whole)].map((some) => outcome(() => some.fit(), CODES));
  assert.deepEqual(got, expected);

  const text = show('json', spoiled(draw, whole));
  const state = outcome(() => LeastSquares.fromJSON(text), ['ERR_FILE_FORMAT'], /json|saved/i);
  if (isRefusal(state)) return false;

  const saved = JSON.stringify(state);
  const reopened = LeastSquares.fromJSON(saved);
  assert.equal(JSON.stringify(reopened), saved);
  const method = show('method', draw.pick(['colpiv-qr', 'qr', 'llt', 'ldlt', 'svd', 'eigen'] as const));
  const fit = outcome(() => state.fit({ method }), CODES, /^(?!.*method to be)/);
  if (!isRefusal(fit)) {
    assert.deepEqual(reopened.fit({ method }), fit);
    assert.ok(fit.rank <= cols || JSON.parse(saved).cols > cols);
    assert.ok(fit.dfResidual >= 0, `dfResidual is ${fit.dfResidual}`);
  }
  // Whether more rows are taken or refused, what is saved next opens.
  outcome(() => state.update([row()], [1]).merge(reopened), CODES);
  LeastSquares.fromJSON(JSON.stringify(state));
  return true;
}
