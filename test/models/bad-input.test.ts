import { describe, test } from 'vitest';
import { detach } from '../support/layouts.js';
import { LM_METHODS } from '../support/methods.js';
import { expectBothRefuse } from '../support/operations.js';
import { random, randomVector } from '../support/samples.js';

const [x, y] = [random(700, 3), randomVector(700)];
const ones = y.map(() => 1);

const detached = Float64Array.from(y);
detach(detached);

test.each([
  ['no y', [x, undefined], 'ERR_TYPE', ['y', 'undefined']],
  ['a short y', [x, y.slice(1)], 'ERR_SHAPE', ['y', '700', '699']],
  ['text in y', [x, y.with(4, 'four')], 'ERR_TYPE', ['y[4]', 'four']],
  ['a detached y', [x, detached], 'ERR_TYPE', ['y', 'detached']],
  ['a method past the last', [x, y, { method: 6 }], 'ERR_VALUE', ['method', '6']],
  ['a fractional method', [x, y, { method: 0.5 }], 'ERR_VALUE', ['method', '0.5']],
  ['an unknown method', [x, y, { method: 'cholesky' }], 'ERR_VALUE', ['method', 'cholesky', 'llt']],
  ['a misspelt option', [x, y, { weight: ones }], 'ERR_VALUE', ['weight', 'weights']],
  ['a negative tol', [x, y, { tol: -1 }], 'ERR_VALUE', ['tol', '-1']],
  ['a number for weights', [x, y, { weights: 2 }], 'ERR_TYPE', ['weights', '2']],
  ['too few weights', [x, y, { weights: [1, 1] }], 'ERR_SHAPE', ['weights', '700', '2']],
  ['a negative weight', [x, y, { weights: ones.with(654, -2) }], 'ERR_VALUE', ['weights', '654', '-2']],
  ['a missing weight', [x, y, { weights: ones.with(654, null) }], 'ERR_NOT_FINITE', ['weights', '654', 'NaN']],
  ['an infinite weight', [x, y, { weights: ones.with(654, Infinity) }], 'ERR_NOT_FINITE', ['weights', '654']],
])('fastLmPure refuses %s', async (_, args, code, mentions) => {
  await expectBothRefuse('fastLmPure', args, code, ...mentions);
});

describe.each(LM_METHODS)('%s', (method) => {
  test.each([Number.NaN, Infinity])('names the place of %d in x or y, even in a row of weight 0', async (bad) => {
    for (const options of [{ method }, { method, weights: ones.with(654, 0) }]) {
      const spoilt = x.with(654, [0, 0, bad]);
      await expectBothRefuse('fastLmPure', [spoilt, y, options], 'ERR_NOT_FINITE', 'x', /654\D+2/, String(bad));
      await expectBothRefuse('fastLmPure', [x, y.with(654, bad), options], 'ERR_NOT_FINITE', 'y', '654', String(bad));
    }
  });
});
