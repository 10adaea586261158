import { anova, avgSlopes, drop1, emmeans, glm, glmer, linearHypothesis, lm, lmer, step } from 'eigenstat';
import { qt } from 'eigenstat/stats';
import { expect, test } from 'vitest';
import { expectClose, expectEachClose, expectRefusal, rejectionOf } from '../../support/assertions.js';
import { clinics } from './clinics.js';

const data = clinics();
const model = lmer('y ~ x + arm + (x | clinic) + (1 | rater)', data);
const counts = glmer('visits ~ x + arm + (1 | clinic)', data, { family: 'poisson' });

test("in a balanced design, Satterthwaite's tests are those of the groups' means", () => {
  const dose = data.clinic.map((name) => 'abc'[Number(name[1]) % 3]);
  const mixed = lmer('y ~ dose + (1 | clinic)', { ...data, dose });
  const means = Array.from({ length: 9 }, (_, k) => ({
    dose: dose[k],
    y: data.y.reduce((sum, y, i) => sum + (i % 9 === k ? y / 21 : 0), 0),
  }));
  const plain = lm('y ~ dose', means);
  const numbers = (rows) => rows.map(({ estimate, lower, upper, pValue }) => [estimate, lower, upper, pValue]);
  expectClose(numbers(mixed.tidy()), numbers(plain.tidy()), 1e-5);
  expectClose(numbers(emmeans(mixed, 'dose').pairs().rows), numbers(emmeans(plain, 'dose').pairs().rows), 1e-5);
  const [{ statistic, pValue }] = plain.anova().rows;
  for (const joint of [mixed.anova().rows[0], linearHypothesis(mixed, ['doseb', 'dosec = doseb'])])
    expectEachClose([joint.df, joint.dfResidual, joint.statistic, joint.pValue], [2, 6, statistic, pValue], 1e-5);
});

test("tidy has t intervals on each row's own degrees of freedom, and confint's Wald intervals are z", () => {
  const { estimate, stdError, df, upper } = model.tidy()[1];
  expectClose([upper], [estimate + qt(0.975, df) * stdError], 1e-12);
  expectClose(
    model.confint(0.95, { method: 'wald', terms: ['x'] }).upper,
    [estimate + 1.959963984540054 * stdError],
    1e-12,
  );
});

test('at the ends of a profile interval, the deviance has risen by the quantile of chi-squared', () => {
  const { lower, upper } = model.confint(0.95, { terms: ['x'] });
  const best = lmer('y ~ x + arm + (x | clinic) + (1 | rater)', data, { reml: false }).deviance;
  const held = (slope) =>
    lmer('y ~ arm + (x | clinic) + (1 | rater)', data, { reml: false, offset: data.x.map((x) => slope * x) });
  expectClose([held(lower[0]).deviance - best, held(upper[0]).deviance - best], [3.841459, 3.841459], 1e-3);
});

test('drop1 and the terms of a glmer are tested as anova compares the two models', () => {
  const numbers = ({ df, statistic, pValue }) => [df, statistic, pValue];
  const [smaller, larger] = anova(lmer('y ~ x + (x | clinic) + (1 | rater)', data), model).rows;
  const { rows } = drop1(model);
  expectEachClose([...numbers(rows[2]), rows[2].aic, rows[0].aic], [...numbers(larger), smaller.aic, larger.aic], 1e-5);
  const expected = numbers(anova(glmer('visits ~ x + (1 | clinic)', data, { family: 'poisson' }), counts).rows[1]);
  for (const table of [drop1(counts), counts.anova()]) expectEachClose(numbers(table.rows[2]), expected, 1e-5);
});

test('anova tests the random part against an lm or a glm, and refuses what cannot be compared', () => {
  const plain = glm('visits ~ x + arm', data, { family: 'poisson' });
  const { df, statistic } = anova(counts, plain).rows[1];
  expectClose([df, statistic], [1, 2 * (counts.logLik() - plain.logLik())]);
  expect(anova(lm('y ~ x + arm', data), model).rows[1].df).toBe(4);
  expectRefusal(() => anova(model, lmer('y ~ (1 | rater)', data, { subset: 'x > -0.9' })), 'ERR_DATA', 'the same rows');
  expectRefusal(() => anova(model, lmer('log(y + 9) ~ (1 | rater)', data)), 'ERR_DATA', 'one response');
  expectRefusal(() => anova(model, counts), 'ERR_VALUE', 'an lmer', 'poisson glmer');
  expectRefusal(() => anova(model, model, { test: 'F' }), 'ERR_VALUE', "'Chisq'");
  const unrelated = anova(lmer('y ~ x + (1 | clinic)', data), lmer('y ~ arm * ward + (1 | clinic)', data));
  expect(unrelated.warnings.join()).toContain('not nested');
});

test("avgSlopes averages over the rows with their groups' effects, and warns of a random slope", () => {
  const mean = counts.fittedValues.reduce((sum, value) => sum + value / 189, 0);
  expectClose([avgSlopes(counts, data, { variables: ['x'] }).rows[0].estimate], [counts.coef.x * mean], 1e-10);
  expect(avgSlopes(model, data).warnings.join()).toContain('random slopes of x');
});

test('a singular fit says so, and one that is not has no warning', () => {
  const flat = lmer('y ~ (1 | g)', { y: [1, 2, 3, 2, 3, 1, 3, 1, 2], g: [...'aaabbbccc'] });
  expect([flat.isSingular, flat.converged, flat.varCorr()[0].sd]).toEqual([true, true, [0]]);
  expect(String(flat.summary())).toMatch(/boundary \(singular\) fit: random effects of g/);
  expect([model.isSingular, model.warnings]).toEqual([false, []]);
});

test('what a mixed model lacks is refused by name', () => {
  expectRefusal(() => lmer('y ~ (1 | clinic)', data, { vcov: { cluster: 'rater' } }), 'ERR_VALUE', 'classical');
  expectRefusal(() => counts.summary({ vcov: 'HC1' }), 'ERR_VALUE', 'a mixed model has no robust');
  expectRefusal(() => step(model, data), 'ERR_VALUE', 'lmer');
  expectRefusal(() => lmer('y ~ x + I(2 * x) + (1 | clinic)', data).anova(), 'ERR_SINGULAR', 'type 2');
  expect(lmer('y ~ arm/clinic + (1 | rater)', data).anova().warnings.join()).toContain('baseline of clinic');
});

test.each([
  [lmer, 'y ~ x + (x | clinic)', {}],
  [glmer, 'visits ~ x + (x | clinic)', { family: 'poisson' }],
])(
  '%o has an async twin, which copies its data, reports progress and can be cancelled',
  async (fit, formula, options) => {
    const many = clinics(4000);
    const expected = fit(formula, many, options);
    const overwritten = (call) => {
      const own = { ...many, x: Float64Array.from(many.x), clinic: [...many.clinic] };
      const pending = call(own);
      own.x.fill(0);
      own.clinic.fill('c1');
      return pending;
    };
    const shares = [];
    const fitted = await overwritten((own) =>
      fit.async(formula, own, { ...options, onProgress: (share) => shares.push(share) }),
    );
    expect(JSON.stringify(fitted)).toBe(JSON.stringify(expected));
    expect([shares.at(-1), shares]).toEqual([1, shares.toSorted((a, b) => a - b)]);
    expect(await overwritten((own) => fitted.predict.async(own))).toEqual(expected.predict(many));

    const controller = new AbortController();
    const pending = fit.async(formula, many, { ...options, signal: controller.signal });
    controller.abort(new Error('enough'));
    expect((await rejectionOf(pending)).message).toBe('enough');
  },
);

test("a fit that only its units make singular by lme4's rule is not said to have a variance of 0", () => {
  const { isSingular, warnings } = lmer('y ~ x + (x | clinic)', { ...data, x: data.x.map((x) => 1e7 * x) });
  expect(isSingular).toBe(true);
  expect(warnings).toEqual([expect.stringContaining('depends on units')]);
});
