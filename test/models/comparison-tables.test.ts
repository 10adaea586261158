import { anova, glmNb, lm, multinom, nls, polr } from 'eigenstat';
import { expect, test } from 'vitest';

const data = {
  x: [1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12],
  grade: [1, 1, 2, 1, 3, 2, 1, 2, 3, 3, 2, 3],
  count: [0, 7, 1, 0, 12, 2, 30, 3, 0, 9, 41, 15],
};
const pair = (fit, response) => [fit(`${response} ~ 1`, data), fit(`${response} ~ x`, data)];
const lines = (models) =>
  String(anova(...models))
    .split('\n')
    .map((line) => line.trimEnd());

// The tables are those of R 4.5.
test('multinom prints as in R', () => {
  expect(lines(pair(multinom, 'grade'))).toEqual([
    'Likelihood ratio tests of Multinomial Models',
    '',
    'Response: grade',
    '  Model Resid. df Resid. Dev   Test    Df LR stat.    Pr(Chi)',
    '1     1        22   26.36669',
    '2     x        20   19.99703 1 vs 2     2 6.369668 0.04138512',
  ]);
});

test('polr prints as in R', () => {
  expect(lines(pair(polr, 'grade'))).toEqual([
    'Likelihood ratio tests of ordinal regression models',
    '',
    'Response: grade',
    '  Model Resid. df Resid. Dev   Test    Df LR stat.    Pr(Chi)',
    '1     1        10   26.36669',
    '2     x         9   20.31049 1 vs 2     1 6.056206 0.01385751',
  ]);
});

test('glmNb prints as in R', () => {
  expect(lines(pair(glmNb, 'count'))).toEqual([
    'Likelihood ratio tests of Negative Binomial Models',
    '',
    'Response: count',
    '  Model     theta Resid. df    2 x log-lik.   Test    df LR stat.    Pr(Chi)',
    '1     1 0.4727648        11       -77.33695',
    '2     x 0.6456434        10       -74.21521 1 vs 2     1 3.121739 0.07725428',
  ]);
});

test('nls prints as in R', () => {
  expect(
    lines([nls('count ~ a * x', data, { start: { a: 1 } }), nls('count ~ a * x + b', data, { start: { a: 1, b: 1 } })]),
  ).toEqual([
    'Analysis of Variance Table',
    '',
    'Model 1: count ~ a * x',
    'Model 2: count ~ a * x + b',
    '  Res.Df Res.Sum Sq Df Sum Sq F value Pr(>F)',
    '1     11     1417.2',
    '2     10     1406.6  1  10.56  0.0751 0.7897',
  ]);
});

test.each([lm, multinom])('warns where the weights differ', (fit) => {
  const [smaller, larger] = pair(fit, 'grade');
  const weighted = (weights) => fit('grade ~ x', data, { weights });
  expect(anova(smaller, weighted('x')).warnings).toEqual([expect.stringContaining('different weights')]);
  expect(anova(smaller, weighted(data.x.map(() => 1))).warnings).toEqual(larger.warnings);
});
