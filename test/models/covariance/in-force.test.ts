import { lm, Matrix, matmul } from 'eigenstat';
import { expect, test } from 'vitest';
import { Check } from '../../../lib/checks/check.js';
import { covarianceOf } from '../../../lib/models/core/covariance/in-force.js';
import { partsOf } from '../../../lib/models/core/estimated-model.js';
import { runSteps } from '../../../lib/native/steps.js';
import { expectClose } from '../../support/assertions.js';
import { towns } from '../towns.js';

const check = new Check('test');

test.each([['classical'], ['HC3'], [{ cluster: 'town' }], [{ cluster: ['job', 'year'] }], [{ neweyWest: 3 }]])(
  'L V Lᵀ under %j needs no whole V, beside an absorbed factor and an aliased column',
  (vcov) => {
    const model = lm('y ~ x + town + size + z', towns(), { vcov });
    const parts = partsOf(check, model);
    expect([parts.estimates.root?.diagonal.length, model.rank]).toEqual([67, 66]);
    const covariance = runSteps(check, covarianceOf(check, parts, undefined));
    const l = Matrix.random(5, 67, { seed: 1 });
    const whole = model.vcov();
    whole.data.set(whole.data.map((cell) => cell || 0));
    expectClose(runSteps(check, covariance.transform(l)), matmul(matmul(l, whole), l.transpose()), 1e-11);
  },
);
