import { glmer, lm, lmer } from 'eigenstat';
import { qchisq } from 'eigenstat/stats';
import { expect, test } from 'vitest';
import { expectEachClose, expectRefusal, expectWithin } from '../../support/assertions.js';
import { referenceCases } from '../../support/reference.js';
import { clinics } from './clinics.js';

const data = clinics();
const boundsOf = ({ lower, upper }, k) => [lower[k], upper[k]];

test.each(referenceCases('mixed/variance-intervals'))('%s has the intervals of lme4', (_, expected) => {
  const { formula, family } = expected;
  const options = { weights: 'w' };
  const model = family ? glmer(formula, expected.data, { ...options, family }) : lmer(formula, expected.data, options);
  const { names, lower, upper } = model.confintVarCorr(0.9);
  expect(names).toEqual(expected.names);
  expectWithin([...lower, ...upper], [...expected.lower, ...expected.upper], 1e-3);
});

test('in a balanced design, the bounds of σ are where the closed form of the deviance has risen enough', () => {
  const within = lm('y ~ clinic', data);
  const intervals = lmer('y ~ (1 | clinic)', data).confintVarCorr(0.8);
  const ratios = boundsOf(intervals, 1).map((sigma) => within.deviance / within.dfResidual / sigma ** 2);
  const rises = ratios.map((ratio) => within.dfResidual * (ratio - 1 - Math.log(ratio)));
  expectEachClose(rises, [qchisq(0.8, 1), qchisq(0.8, 1)], 1e-4);
});

test("a slope's interval follows its units, and does not depend on its origin", () => {
  const fit = (x) => lmer('y ~ x + (x | clinic)', { ...data, x }).confintVarCorr();
  const [plain, moved] = [fit(data.x), fit(data.x.map((x) => 100 * (x + 2000)))];
  expectWithin(
    [...boundsOf(moved, 1).map((sd) => 100 * sd), ...boundsOf(moved, 3)],
    [1, 3].flatMap((k) => boundsOf(plain, k)),
    1e-4,
  );
  expect([...moved.lower, ...moved.upper].some(Number.isNaN)).toBe(false);
});

test('a variance of 0 has a lower bound of 0, and the async form gives the same bits', async () => {
  const y = data.y.map((_, i) => data.y[Math.floor(i / 9)]);
  const model = lmer('y ~ (1 | clinic)', { ...data, y });
  const intervals = model.confintVarCorr();
  expect([model.isSingular, intervals.lower[0], intervals.upper[0] > 0]).toEqual([true, 0, true]);
  expect((await model.confintVarCorr.async()).upper).toEqual(intervals.upper);
  expectRefusal(() => model.confintVarCorr(95), 'ERR_VALUE', 'level');
});

test('with two groups, the profile of the intercept is followed far into its tails', () => {
  const two = { y: [1, 2, 3, 11, 12, 13], g: [1, 1, 1, 2, 2, 2] };
  const { lower, upper } = lmer('y ~ (1 | g)', two).confint(0.999);
  // The rise in deviance is 2 log(1 + d² / 25), at a distance d from the mean.
  const distance = 5 * Math.sqrt(Math.expm1(qchisq(0.999, 1) / 2));
  expectEachClose([lower[0], upper[0]], [7 - distance, 7 + distance], 1e-3);
});

test('a bound that cannot be found is NaN with a warning', () => {
  const y = data.arm.map((arm, i) => (arm === data.arm[0] ? 0 : data.visits[i]));
  const { lower, upper, warnings } = glmer('y ~ arm + (1 | clinic)', { ...data, y }, { family: 'poisson' }).confint();
  expect([...lower, ...upper].some(Number.isNaN)).toBe(true);
  expect(warnings?.join()).toContain('a bound is NaN for');
});
