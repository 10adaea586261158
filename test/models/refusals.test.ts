// A function that takes a model says why it refuses one.
import { describe, expect, test } from 'vitest';
import * as eigenstat from '../../lib/index.js';

const { cvGlmnet, drop1, feols, fepois, glm, glmer, glmnet, linearHypothesis, lm, lmer, mlm } = eigenstat;
const { modelFromJSON, multinom, nls, step, survfit, update, vif } = eigenstat;

const column = <T>(cell: (i: number) => T) => Array.from({ length: 90 }, (_, i) => cell(i));
const noise = (i: number, k: number) => Math.sin(k * i * i + k);
const data = {
  x: column((i) => noise(i, 1)),
  y: column((i) => 3 + noise(i, 1) + noise(i, 2) + (i % 6)),
  event: column((i) => Number(noise(i, 3) > 0)),
  a: column((i) => 'pqrs'[i % 4]),
  g: column((i) => `g${i % 6}`),
};
const reopened = (model: object) => modelFromJSON(JSON.stringify(model));
/** The types forbid most of these calls. */
const bothForms = (model: object) => [model, reopened(model)] as never[];

const CALLS: Record<string, (model: never) => unknown> = {
  anova: (model) => eigenstat.anova(model, model),
  avgSlopes: (model) => eigenstat.avgSlopes(model, data),
  bgtest: (model) => eigenstat.bgtest(model),
  bptest: (model) => eigenstat.bptest(model),
  coefficientPlot: (model) => eigenstat.coefficientPlot(model),
  coxZph: (model) => eigenstat.coxZph(model),
  drop1: (model) => drop1(model),
  emmeans: (model) => eigenstat.emmeans(model, 'a'),
  linearHypothesis: (model) => linearHypothesis(model, 'x = 0'),
  step: (model) => step(model, data),
  tukeyHSD: (model) => eigenstat.tukeyHSD(model, 'a'),
  update: (model) => update(model, '. ~ . - x', data),
  vif: (model) => vif(model),
};

describe.each(Object.entries(CALLS))('%s', (_name, call) => {
  test('names the kind of a result that is not a model', () => {
    for (const result of [glmnet('y ~ x + a', data), cvGlmnet('y ~ x + a', data), survfit('Surv(y, event) ~ a', data)])
      for (const model of bothForms(result)) expect(() => call(model)).toThrow(`result of ${result.kind}`);
  });

  test('tells the holder of JSON to open it', () => {
    for (const result of [lm('y ~ x', data), glmnet('y ~ x + a', data)])
      expect(() => call(result.toJSON() as never)).toThrow('open it with modelFromJSON first');
  });
});

test('step and drop1 blame the kind where it is the cause, whether or not the model was saved', () => {
  for (const model of [feols('y ~ x | g', data), fepois('event ~ x | g', data)].flatMap(bothForms))
    for (const call of [CALLS.step, CALLS.drop1]) expect(() => call(model)).toThrow('absorbs fixed effects');
  const mixed = [lmer('y ~ x + (1 | g)', data), glmer('event ~ x + (1 | g)', data, { family: 'binomial' })];
  for (const model of mixed.flatMap(bothForms)) expect(() => step(model, data)).toThrow('does not search mixed models');
  for (const model of bothForms(nls('y ~ p + q * x', data, { start: { p: 1, q: 1 } })))
    for (const call of [CALLS.step, CALLS.drop1, CALLS.vif])
      expect(() => call(model)).toThrow('this nls has parameters instead');
});

test('a model that only lacks its rows or options is told so', () => {
  for (const model of [glm('event ~ x', data, { family: 'binomial' }), lmer('y ~ x + (1 | g)', data)])
    expect(() => drop1(reopened(model) as never)).toThrow('was saved or streamed, and has no rows to refit');
  expect(() => CALLS.update(reopened(mlm('cbind(y, event) ~ x', data)) as never)).toThrow('call mlm with the new');
});

test("linearHypothesis suggests only names that the model's coefficients have", () => {
  expect(() => linearHypothesis(multinom('a ~ x', data), 'x = 0')).toThrow("names such as 'q:x'");
  const curve = nls('y ~ p + q * x', data, { start: { p: 1, q: 1 } });
  expect(() => linearHypothesis(curve, 'x = 0')).toThrow(/no coefficient 'x'(?!; that term)/);
});
