import { glm, linearHypothesis, lm, modelFromJSON } from 'eigenstat';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { expectEachClose, expectRefusal } from '../../support/assertions.js';
import { forAll } from '../../support/properties.js';
import { sample } from './samples.js';

const data = sample();
const model = () => lm('y ~ x + z + g', data);
const statistic = (equations) => linearHypothesis(model(), equations).statistic;

function expectNamesParse(fit) {
  for (const { term, estimate, stdError } of fit.summary().coefficients)
    expectEachClose([linearHypothesis(fit, `2 * ${term} = 1`).statistic], [((estimate - 0.5) / stdError) ** 2], 1e-8);
}

test.each(['y ~ g * h + I(x^2) + poly(z, 2) + I(x - z/2)', 'y ~ cut(x, 3) + I(z > 1) + `a b`'])(
  'every name of %s parses',
  (formula) => {
    expectNamesParse(lm(formula, { ...data, 'a b': data.id }));
  },
);

test('levels may hold any operators', () => {
  const level = fc
    .string({ unit: fc.constantFrom(...'ab1 +-*/=():`.'), minLength: 1, maxLength: 4 })
    .map((text) => `${text}x`);
  forAll({ levels: fc.uniqueArray(level, { minLength: 3, maxLength: 3 }) }, ({ levels }) =>
    expectNamesParse(lm('y ~ g', { y: data.y, g: data.y.map((_, i) => levels[i % 3]) })),
  );
});

test.each(['x - 2 z = 1', '2z + 1 == x', '(x - 1) / 2 = z', '-`x` = -(z + .5) * 2e0', 'x - z - z - 1'])(
  '%s is one equation',
  (text) => {
    expectEachClose([statistic(text)], [statistic('x = 2 * z + 1')], 1e-12);
  },
);

test('a chain is several equations, and blanks in a name may differ', () => {
  expectEachClose([statistic('gb = gc = 0')], [model().anova().rows[2].statistic], 1e-10);
  const curved = lm('y ~ poly(x, 2)', data);
  expect(linearHypothesis(curved, 'poly(x,2)2').statistic).toBe(linearHypothesis(curved, 'poly(x, 2)2').statistic);
});

test.each([
  [['x = 1', 'z = x', '2 z = 2'], 'ERR_VALUE', /equation 3, '2 z = 2', follows/],
  [['x = 1', 'z = x', 'z = 2'], 'ERR_VALUE', /equation 3, 'z = 2', contradicts/],
  ['x = x', 'ERR_VALUE', /none is left/],
  ['x / 0 = 1', 'ERR_VALUE', /finite/],
  ['x * z = 1', 'ERR_FORMULA', /linear/],
  ['1 / x = 1', 'ERR_FORMULA', /divides/],
  ['gd = 0', 'ERR_FORMULA', /no coefficient 'gd'; did you mean/],
  ['g = 0', 'ERR_FORMULA', /such as 'gb'/],
  ['x2 = 0', 'ERR_FORMULA', /no coefficient 'x2'/],
  ['x > 0', 'ERR_FORMULA', /expected '\+'/],
  ['x = ', 'ERR_FORMULA', /a number/],
  ['('.repeat(1000), 'ERR_FORMULA', /nested/],
  [[], 'ERR_VALUE', /at least one/],
  [[1], 'ERR_TYPE', /equations\[0\]/],
])('refusal %#', (equations, code, message) => {
  expectRefusal(() => statistic(equations), code, 'linearHypothesis', message);
});

test('an aliased coefficient is refused, and the others can be tested', () => {
  const aliased = lm('y ~ x + z + g + I(2 * x)', data);
  expectRefusal(() => linearHypothesis(aliased, 'I(2 * x) = 0'), 'ERR_DATA', /aliased/);
  expectEachClose([linearHypothesis(aliased, 'z').statistic], [statistic('z')], 1e-10);
});

test("it uses the model's own covariance and degrees of freedom, also when saved", () => {
  const clustered = lm('y ~ x + z', data, { vcov: { cluster: 'id' } });
  const ours = linearHypothesis(modelFromJSON(JSON.stringify(clustered)), 'z');
  expect(ours.dfResidual).toBe(7);
  expectEachClose([ours.pValue], [clustered.tidy()[2].pValue], 1e-10);
  expect(linearHypothesis(glm('hit ~ x', data, { family: 'binomial' }), 'x')).not.toHaveProperty('dfResidual');
});

test('more equations than the clusters allow have no test', () => {
  const ours = linearHypothesis(model(), ['x', 'z', 'gb'], { vcov: { clusterBy: data.h } });
  expect([ours.statistic, ours.warnings.at(-1)]).toEqual([Number.NaN, expect.stringContaining('singular')]);
});

test('it prints as car does, and is plain in JSON', () => {
  const ours = linearHypothesis(lm('y ~ x', { y: [1, 3, 2, 5, 6], x: [1, 2, 3, 4, 5] }), [
    '(Intercept) = 2 * x',
    'x = 1',
  ]);
  expect(String(ours).replace(/ +$/gm, '')).toBe(`Linear hypothesis test:
(Intercept) - 2 x = 0
x = 1

Model 1: restricted model
Model 2: y ~ x

  Res.Df  RSS Df Sum of Sq      F  Pr(>F)
1      5 16.0
2      3  2.8  2      13.2 7.0714 0.07321 .
---
Signif. codes:  0 ‘***’ 0.001 ‘**’ 0.01 ‘*’ 0.05 ‘.’ 0.1 ‘ ’ 1`);
  expect(JSON.parse(JSON.stringify(ours))).toEqual({ ...ours, df: 2, dfResidual: 3, warnings: [] });
});
