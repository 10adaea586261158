import {
  avgSlopes,
  coefficientPlot,
  emmeans,
  feols,
  fepois,
  glm,
  glmNb,
  linearHypothesis,
  lm,
  mlm,
  modelFromJSON,
  multinom,
  nls,
  polr,
  tukeyHSD,
} from 'eigenstat';
import { expect, test } from 'vitest';
import { expectClose, expectEachClose, expectRefusal } from '../../support/assertions.js';
import { field, sample } from './samples.js';

const data = { ...sample(), count: sample().y.map((y, i) => Math.round(y * y * (i % 5)) % 17) };
const WITHOUT_ONE_PREDICTOR = {
  multinom: () => multinom('g ~ x + h', data),
  polr: () => polr('factor(g) ~ x + h', data),
  nls: () => nls('y ~ a * x^b', data, { start: { a: 5, b: 0 } }),
};
const ALL = {
  ...WITHOUT_ONE_PREDICTOR,
  glmNb: () => glmNb('count ~ x + h', data),
  feols: () => feols('y ~ x + h | id', data, { vcov: { cluster: 'id' } }),
  fepois: () => fepois('count ~ x + h | id', data),
};

test.each(Object.entries(ALL))('%s has linear hypotheses and a plot, also when saved', (_, fit) => {
  const model = modelFromJSON(JSON.stringify(fit()));
  for (const { term, pValue } of model.tidy()) expectEachClose([linearHypothesis(model, term).pValue], [pValue], 1e-9);
  expect(coefficientPlot(model)).toContain(model.names.at(-1));
});

test.each(Object.entries(WITHOUT_ONE_PREDICTOR))('%s is refused by name for means and slopes', (name, fit) => {
  for (const call of [() => emmeans(fit(), 'x'), () => avgSlopes(fit(), data), () => tukeyHSD(fit(), 'x')])
    expectRefusal(call, 'ERR_VALUE', name);
});

test('absorbed effects give the slopes of their indicators, and no means', async () => {
  const variables = ['h', 'x'];
  const [absorbed, plain] = [
    feols('y ~ log(x) * h | id', data, { vcov: 'classical' }),
    lm('y ~ log(x) * h + factor(id)', data),
  ];
  for (const name of ['estimate', 'stdError'])
    expectClose(field(avgSlopes(absorbed, data), name), field(avgSlopes(plain, data, { variables }), name), 1e-9);
  expectRefusal(() => emmeans(absorbed, 'h'), 'ERR_VALUE', 'feols');

  const counts = await avgSlopes.async(fepois('count ~ log(x) * h | id', data), data);
  const expected = avgSlopes(glm('count ~ log(x) * h + factor(id)', data, { family: 'poisson' }), data, { variables });
  expectClose(field(counts, 'estimate'), field(expected, 'estimate'), 1e-6);
  expect(field(counts, 'stdError')).toEqual([Number.NaN, Number.NaN]);
  expect(counts.warnings.join()).toMatch(/no standard errors.*fixed effects/);
  expect(avgSlopes(fepois('count ~ x', data), data).rows[0].stdError).toBeGreaterThan(0);
});

test('a column that makes an absorbed effect has no slope, even where it is in a term too', () => {
  const model = feols('y ~ x:h | h', data);
  const slopes = avgSlopes(model, data);
  expect(slopes.rows.map(({ term }) => term)).toEqual(['x']);
  expectClose(
    field(slopes, 'estimate'),
    field(avgSlopes(lm('y ~ x * h', data), data, { variables: ['x'] }), 'estimate'),
  );
  expectRefusal(() => avgSlopes(model, data, { variables: ['h'] }), 'ERR_VALUE', 'fixed effect');
});

test('an instrumented variable has the slope of its coefficient', () => {
  const model = feols('y ~ h | id | x ~ z', data);
  const [{ estimate, stdError }] = avgSlopes(model, data, { variables: ['x'] }).rows;
  expectEachClose([estimate, stdError], [model.coef.fit_x, model.se[model.names.indexOf('fit_x')]], 1e-10);
});

test('glmNb, and each model of mlm, have means', () => {
  const model = glmNb('count ~ h', data);
  const means = field(emmeans(model, 'h', { type: 'response' }), 'estimate');
  expectClose(means, model.predict({ h: ['u', 'v'] }, { type: 'response' }));
  const [, second] = mlm('cbind(z, y) ~ g + log(x)', data).models;
  expectClose(field(emmeans(second, 'g'), 'lower'), field(emmeans(lm('y ~ g + log(x)', data), 'g'), 'lower'), 1e-10);
});
