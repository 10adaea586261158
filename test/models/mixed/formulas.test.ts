import { factor, glm, glmer, lm, lmer, update } from 'eigenstat';
import { expect, test } from 'vitest';
import { expectClose, expectRefusal } from '../../support/assertions.js';
import { clinics } from './clinics.js';

const data = clinics();
const termsOf = (model) => model.varCorr().map(({ group, names }) => `${group}=${names}`);

// The expected names and orders are lme4's.
test.each([
  ['(1 | clinic/ward)', ['ward:clinic=(Intercept)', 'clinic=(Intercept)']],
  ['(1 | ward/arm/rater)', ['rater:arm:ward=(Intercept)', 'arm:ward=(Intercept)', 'ward=(Intercept)']],
  ['(1 | clinic * ward)', ['clinic:ward=(Intercept)', 'clinic=(Intercept)', 'ward=(Intercept)']],
  ['(x || clinic) + (1 | rater)', ['clinic=(Intercept)', 'clinic.1=x', 'rater=(Intercept)']],
  ['(1 | rater) + (x || clinic)', ['clinic=x', 'clinic.1=(Intercept)', 'rater=(Intercept)']],
  ['(arm || clinic)', ['clinic=(Intercept)', 'clinic.1=armdrug,armplacebo']],
  ['0 + x + (arm | clinic)', ['clinic=(Intercept),armplacebo']],
  ['arm + (arm - 1 | clinic)', ['clinic=armdrug,armplacebo']],
  ['((poly(x, 2) | clinic))', ['clinic=(Intercept),poly(x, 2)1,poly(x, 2)2']],
  ['(1 | clinic) + (1 | rater) - (1 | clinic)', ['rater=(Intercept)']],
])('y ~ %s has the terms of lme4', (right, terms) => {
  expect(termsOf(lmer(`y ~ ${right}`, data))).toEqual(terms);
});

test('a group of any type gives the same fit, with its levels in the order of a factor', () => {
  const { rater } = data;
  const expected = lmer('y ~ x + (1 | rater)', data);
  const levels = ['11', '10', '9', '8', '7', '6', '5'];
  for (const [g, first] of [
    [rater, ['5', '6']],
    [rater.map((id) => `r${id}`), ['r10', 'r11']],
    [factor(rater.map(String), { levels }), ['11', '10']],
    [rater.map((id) => new Date(Date.UTC(2024, 0, 20 - id))), ['2024-01-09', '2024-01-10']],
    [rater.map((id) => 10n ** 17n + BigInt(id) - 6n), ['99999999999999999', '100000000000000000']],
  ]) {
    const model = lmer('y ~ x + (1 | g)', { ...data, g });
    expectClose(model.fittedValues, expected.fittedValues, 1e-8);
    expect(model.ranef().g.levels.slice(0, 2)).toEqual(first);
  }
});

test('levels that hold a colon stay apart in a combination, and a factor may be named __proto__', () => {
  const [a, b] = [data.ward.map((k) => ['p:q', 'p', 'z'][k]), data.ward.map((k) => ['r', 'q:r', 'z'][k])];
  expect(lmer('y ~ (1 | a:b)', { ...data, a, b }).groupSizes).toEqual({ 'a:b': 3 });
  const odd = Object.fromEntries([
    ['y', data.y],
    ['__proto__', data.clinic],
  ]);
  expect(Object.keys(lmer('y ~ (1 | `__proto__`)', odd).ranef())).toEqual(['`__proto__`']);
});

test('a missing slope or group drops its row from every part, as subset does', () => {
  const gaps = { ...data, x: data.x.with(3, Number.NaN), rater: data.rater.with(10, null) };
  const formula = 'y ~ arm + (x | clinic) + (1 | rater)';
  const model = lmer(formula, gaps, { missing: 'exclude', subset: 'clinic != "c8"' });
  const isKept = (_, i) => i !== 3 && i !== 10 && data.clinic[i] !== 'c8';
  const expected = lmer(
    formula,
    Object.fromEntries(Object.entries(data).map(([name, all]) => [name, all.filter(isKept)])),
  );
  expect([model.nobs, model.groupSizes]).toEqual([166, { clinic: 8, rater: 7 }]);
  expectClose(model.coefficients, expected.coefficients, 1e-9);
  for (const values of [model.fittedValues, model.residuals, model.predict(undefined, { random: false })])
    expect([values.length, [...values.keys()].filter((i) => Number.isNaN(values[i]))]).toEqual([168, [3, 9]]);
  expectRefusal(() => lmer(formula, gaps, { missing: 'fail' }), 'ERR_DATA', 'row 3');
});

test.each([
  ['y ~ x', 'ERR_FORMULA', 'use lm or glm'],
  ['y ~ x + 1 | clinic', 'ERR_FORMULA', 'in brackets'],
  ['~ (1 | clinic)', 'ERR_FORMULA', 'a response'],
  ['y ~ x * (1 | clinic)', 'ERR_FORMULA', "by '+'"],
  ['y ~ (0 | clinic)', 'ERR_FORMULA', 'an intercept or a slope'],
  ['y ~ (1 | 1)', 'ERR_FORMULA', 'a grouping factor'],
  ['y ~ (1 | clinic | ward)', 'ERR_FORMULA', "one '|'"],
  ['y ~ (y | clinic)', 'ERR_FORMULA', 'both the response and a slope'],
  ['y ~ (. | clinic)', 'ERR_FORMULA', 'by name'],
  ['y ~ (offset(x) | clinic)', 'ERR_FORMULA', 'among the fixed terms'],
  ['y ~ (1 | clinc)', 'ERR_FORMULA', "did you mean 'clinic'"],
  ['y ~ I(x > 0 || x < 1) + (1 | clinic)', 'ERR_FORMULA', "use '|'"],
  ['y ~ (1 | x > 9)', 'ERR_DATA', 'at least 2 levels'],
  ['y ~ (1 | x)', 'ERR_DATA', '189 levels, and there are 189 rows'],
  ['y ~ (factor(rater) | clinic:ward)', 'ERR_DATA', '27 levels with 7 effects each'],
  ['arm ~ (1 | clinic)', 'ERR_DATA', 'numeric response'],
])('%s is refused', (formula, code, mention) => {
  expectRefusal(() => lmer(formula, data), code, 'lmer', mention);
});

test('glmer takes an effect for each row, but no more, and needs a family that it has', () => {
  const options = { family: 'poisson' };
  expect(glmer('visits ~ (1 | x)', data, options).groupSizes).toEqual({ x: 189 });
  expectRefusal(() => glmer('visits ~ (y | x)', data, options), 'ERR_DATA', 'no more random effects than rows');
  expectRefusal(() => glmer('visits ~ (1 | clinic)', data), 'ERR_VALUE', 'use lmer');
  expectRefusal(() => glmer('visits ~ (1 | clinic)', data, { family: 'Gamma' }), 'ERR_VALUE', "'poisson'");
  expectRefusal(() => glmer('visits ~ (1 | clinic)', data, { ...options, link: 'logit' }), 'ERR_VALUE', "'sqrt'");
});

test('rows without weight do not count, nor do their levels', () => {
  const model = lmer('y ~ x + (1 | clinic)', data, { weights: 'as.numeric(ward > 0)' });
  const expected = lmer('y ~ x + (1 | clinic)', data, { subset: 'ward > 0' });
  expect(String(model.summary()).replace(/Weights.*/, '')).toBe(String(expected.summary()).replace(/ Subset.*/, ''));
  expectRefusal(() => lmer('y ~ (1 | ward)', data, { weights: 'as.numeric(ward == 1)' }), 'ERR_DATA', "only '1'");
});

test('lm and glm point to lmer', () => {
  expectRefusal(() => lm('y ~ x + (1 | clinic)', data), 'ERR_FORMULA', 'needs lmer or glmer');
  expectRefusal(() => glm('y ~ (x || clinic)', data), 'ERR_FORMULA', 'needs lmer or glmer');
  expectRefusal(() => update(lm('y ~ x', data), '. ~ . + (1 | clinic)', data), 'ERR_FORMULA', 'needs lmer or glmer');
});

test('what cannot be identified gets a warning', () => {
  const { y, x, clinic } = data;
  expect(lmer('y ~ . + (1 | clinic)', { y, x, clinic }).warnings.join()).toContain('(Intercept) of clinic');
  expect(lmer('y ~ (1 | clinic) + (x | clinic)', data).warnings.join()).toContain(
    '(Intercept) of clinic is in several',
  );
  expect(lmer('y ~ x + (1 | clinic)', { ...data, y: y.map(() => 3) }).warnings.join()).toContain('perfect fit');
});

test('a random effect that the fixed terms reproduce gets a warning, whatever those terms are called', async () => {
  const confounded = ({ warnings }: { warnings: readonly string[] }) =>
    warnings.flatMap((warning) => /not identified for (.*), since/.exec(warning)?.[1] ?? []);
  // Three wards leave two contrasts, which two properties of a ward use up.
  const wards = { ...data, isNew: data.ward.map((ward) => ward === 1), beds: data.ward.map((ward) => 10 + ward) };
  const formula = 'y ~ x + isNew + beds + (1 | ward) + (1 | rater)';
  const model = await lmer.async(formula, wards, { weights: 'rater - 5' });
  expect(confounded(model)).toEqual(['(Intercept) of ward']);
  expect(confounded(model.confint(0.95, { method: 'wald' }))).toEqual(['(Intercept) of ward']);
  expect(confounded(lmer('y ~ x * clinic + (0 + x | clinic)', data))).toEqual(['x of clinic']);
  expect(confounded(glmer('visits ~ isNew + beds + (1 | ward)', wards, { family: 'poisson' }))).toHaveLength(1);
  expect(confounded(lmer('y ~ x + isNew + arm + (1 | ward)', wards))).toEqual([]);
  expect(confounded(lmer('y ~ x + clinic + (0 + x | clinic)', data))).toEqual([]);
});

test.each([1, 2] as const)('rows of weight 0 do not enter the hypotheses of type %d', (type) => {
  const statistics = (subset?: string) =>
    lmer('y ~ x * arm + (1 | clinic)', data, { weights: 'ward', subset })
      .anova({ type })
      .rows.flatMap(({ statistic, dfResidual }) => [statistic, dfResidual]);
  expectClose(statistics(), statistics('ward > 0'), 1e-6);
});

test('update changes random terms, and keeps the options and the contrasts of a random slope', () => {
  const model = lmer('y ~ x + (arm | clinic)', data, { reml: false, contrasts: { arm: 'sum' } });
  const larger = update(model, '. ~ . - x + (x || rater)', data);
  expect([larger.reml, larger.names]).toEqual([false, ['(Intercept)']]);
  expect(termsOf(larger)).toEqual(['clinic=(Intercept),arm1', 'rater=(Intercept)', 'rater.1=x']);
  expect(termsOf(update(larger, '. ~ . - (arm | clinic) - (x || rater) + (1 | ward)', data))).toEqual([
    'ward=(Intercept)',
  ]);
});
