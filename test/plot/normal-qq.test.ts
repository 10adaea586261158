import { test } from 'vitest';
import { normalQuantile } from '../../lib/distributions/index.js';
import { normalQq } from '../../lib/plot/normal-qq.js';
import { expectWithin } from '../support/assertions.js';

test.each([20_000, 20_001])('the interpolated quantiles of %i values are right to 1e-6', (count) => {
  const exact = Array.from({ length: count }, (_, i) => normalQuantile((i + 0.5) / count));
  expectWithin(normalQq(new Float64Array(count)).x, exact, 1e-6);
});
