import { inspect } from 'node:util';
import { tableFromArrays } from 'apache-arrow';
import { factor, Matrix } from 'eigenstat';
import {
  binomTest,
  chisqTest,
  corTest,
  describe,
  fisherTest,
  kruskalTest,
  ksTest,
  pAdjust,
  pnorm,
  powerPropTest,
  powerTTest,
  propTest,
  quantile,
  rank,
  shapiroTest,
  tTest,
  wilcoxTest,
  xtabs,
} from 'eigenstat/stats';
import { expect, test } from 'vitest';
import { expectEachClose, expectRefusal } from '../support/assertions.js';

const [A, B] = [
  [3.5, 1.25, 4, 8],
  [9, 6.5, 7, 12, 10],
];
const DATA = { y: [...B, ...A], g: [...B.map(() => 'b'), ...A.map(() => 'a')] };
const numbersOf = ({ statistic, pValue, confInt }) => ({ statistic, pValue, confInt });
const upTo = (n, value = (i) => i) => Array.from({ length: n }, (_, i) => value(i));

test.each([
  ['columns', 'y ~ g', DATA, ['a', 'b']],
  ['rows with numeric text', 'y ~ g', DATA.y.map((y, i) => ({ y: y.toFixed(2), g: DATA.g[i] })), ['a', 'b']],
  ['an Arrow table', 'y ~ g', tableFromArrays({ y: [...A, ...B], g: DATA.g.toSorted() }), ['a', 'b']],
  ['booleans', 'y ~ g', { ...DATA, g: DATA.g.map((g) => g === 'b') }, ['FALSE', 'TRUE']],
  ['dates', 'y ~ g', { ...DATA, g: DATA.g.map((g) => new Date(g === 'a' ? 0 : 864e5)) }, ['1970-01-01', '1970-01-02']],
  ['a factor with an unused level', 'y ~ g', { ...DATA, g: factor(DATA.g, { levels: ['z', 'a', 'b'] }) }, ['a', 'b']],
  ['expressions', 'y / 2 ~ I(g == "b")', { ...DATA, y: DATA.y.map((y) => 2 * y) }, ['FALSE', 'TRUE']],
  ['missing cells', 'y ~ g', { y: [...DATA.y, null, 1], g: [...DATA.g, 'a', null] }, ['a', 'b']],
])('a formula over %s compares its first level with its second', (_, formula, data, groups) => {
  for (const run of [tTest, wilcoxTest, ksTest]) {
    const result = run(formula, data);
    expect(result.groups).toEqual(groups);
    expect(numbersOf(result)).toEqual(numbersOf(run(A, B)));
  }
  expect(kruskalTest(formula, data).pValue).toBeCloseTo(wilcoxTest(A, B, { exact: false, correct: false }).pValue, 14);
});

test('a subset or a factor chooses two groups of three', () => {
  const data = { y: [...DATA.y, 50, 60], g: [...DATA.g, 'c', null] };
  expectRefusal(() => tTest('y ~ g', data), 'ERR_DATA', "3: 'a', 'b', 'c'");
  for (const subset of ['g != "c"', data.g.map((g) => g !== 'c'), upTo(9)])
    expect(numbersOf(tTest('y ~ g', data, { subset }))).toEqual(numbersOf(tTest(A, B)));
  expect(numbersOf(tTest('y ~ factor(g, levels = c("b", "a"))', data))).toEqual(numbersOf(tTest(B, A)));
  expect(xtabs('~ g', data, { subset: 'y < 20' })).toMatchObject({ rows: ['a', 'b'], counts: [[4], [5]] });
});

test('a formula for the differences is a paired test', () => {
  const data = { after: B.slice(1), before: A };
  for (const run of [tTest, wilcoxTest])
    expect(numbersOf(run('after - before ~ 1', data))).toEqual(numbersOf(run(data.after, A, { paired: true })));
});

test('what drivers give counts as numbers', () => {
  const { n, mean, sd } = describe({ B }).B;
  const row = { arm: 'b', n: BigInt(n), mean: String(mean), sd: { toString: () => String(sd) } };
  expectEachClose(tTest(A, row).confInt, tTest(A, B).confInt);
  const one = { varEqual: true };
  expect(tTest({ n: '1', mean: '3', sd: null }, B, one).pValue).toBe(tTest([3], B, one).pValue);
  expect(tTest(A.map(String), B)).toEqual(tTest(A, B));
  expect(tTest([true, false, null, true], [1n, 0n, 0n])).toEqual(tTest([1, 0, 1], [1, 0, 0]));
  expect(propTest(['21', '30'], [100n, 90n])).toEqual(propTest([21, 30], [100, 90]));
  expect(binomTest('3', 10n)).toEqual(binomTest(3, 10));
  const counts = [
    [16, 9],
    [5, 11],
  ];
  for (const given of [counts.map((cells) => cells.map(String)), Matrix.from(counts), { counts }])
    expect(fisherTest(given)).toEqual(fisherTest(counts));
});

test('counts may mix text, bigints and numbers, as arithmetic on a row leaves them', () => {
  const tableOf = (first, second) => [
    [first, 9],
    [5, second],
  ];
  for (const run of [chisqTest, fisherTest]) expect(run(tableOf('16', 11n))).toEqual(run(tableOf(16, 11)));
  expect(propTest(['21', 30], [100, 90n])).toEqual(propTest([21, 30], [100, 90]));
  expectRefusal(() => chisqTest(tableOf('many', 11)), 'ERR_TYPE', 'counts[0][0]');
});

test('quantiles, ranks and power take what drivers give', () => {
  expect(quantile(['10.5', null, '9.5'], 0.5, { skipMissing: true })).toBe(10);
  expect([...rank(['10', '9']), ...rank([10n, 9n])]).toEqual([2, 1, 2, 1]);
  for (const call of [(x) => quantile(x, 0.5), rank]) expectRefusal(() => call(['1,200', '7']), 'ERR_DATA', "'1,200'");
  expect(powerTTest({ n: 30n, delta: '0.5', sd: '2' })).toEqual(powerTTest({ n: 30, delta: 0.5, sd: 2 }));
  expect(powerPropTest({ n: '900', p1: '0.1', p2: '0.12' })).toEqual(powerPropTest({ n: 900, p1: 0.1, p2: 0.12 }));
});

test('the size for a huge effect is that of the exact noncentral t', () => {
  // From scipy.stats.nct and scipy.optimize.brentq.
  const sizes = [50, 500].map((delta) => powerTTest({ delta, power: 0.8 }).n);
  expectEachClose(sizes, [1.361264666, 1.221314516], 1e-7);
});

test('totals or rates in place of a table of counts get a warning', () => {
  const data = { bought: upTo(90, (i) => i % 2 === 0), arm: upTo(90, (i) => (i < 30 ? 'a' : 'b')) };
  const totals = xtabs('bought ~ arm', data);
  expect(chisqTest(totals).warnings).toEqual([expect.stringContaining("'~ arm + bought'")]);
  expect(chisqTest(totals, { p: [1 / 3, 2 / 3] }).warnings).toEqual([]);
  expect(chisqTest(xtabs('n ~ arm', { n: [30, 0, 1], arm: ['a', 'b', 'b'] })).warnings).toEqual([]);
  expect(propTest([0.1, 0.12], [2000, 2100]).warnings[0]).toContain('look like rates');
});

test('a guess about numeric text is among the warnings', () => {
  const text = ['1,234', '7', '9'];
  for (const { warnings } of [
    tTest(text),
    tTest('y ~ 1', { y: text }),
    chisqTest(xtabs('y ~ g', { y: text, g: [1, 2, 3] })),
  ])
    expect(warnings).toEqual([expect.stringMatching(/^[xy] has '1,234'/)]);
});

test('a result prints with its warnings, and is plain in JSON', () => {
  const result = wilcoxTest([1, 2, 2, 0]);
  expect(inspect(result)).toBe(String(result));
  expect(String(result)).toMatch(/Warning messages:\n1: .* ties\n2: .* zeroes$/);
  expect(JSON.parse(JSON.stringify(result))).toEqual({ ...result });
  expect(JSON.stringify(xtabs('~ g', DATA))).toBe(
    '{"rows":["a","b"],"columns":["Freq"],"counts":[[4],[5]],"warnings":[]}',
  );
});

test('a mean that dwarfs the spread costs no digits', () => {
  const far = (values) => values.map((value) => value + 2 ** 40);
  const [x, y] = [A.slice(1), B.slice(2)];
  expectEachClose(tTest(far(x), far(y)).confInt, tTest(x, y).confInt);
  expectEachClose([corTest(far(x), far(y)).statistic], [corTest(x, y).statistic], 1e-12);
  expectEachClose(
    [shapiroTest(far(B)).pValue, describe({ B: far(B) }).B.sd],
    [shapiroTest(B).pValue, describe({ B }).B.sd],
  );
});

test('the most extreme sample has the chance of one arrangement', () => {
  const product = (n, term) => upTo(n, term).reduce((total, value) => total * value);
  const [low, high] = [upTo(100), upTo(100, (i) => i + 100)];
  const oneSplit = product(100, (i) => (i + 1) / (i + 101));
  const exactly = (alternative) => ({ alternative, exact: true });
  expectEachClose(
    [
      wilcoxTest(high, undefined, exactly('greater')).pValue,
      wilcoxTest(low, high, exactly('less')).pValue,
      ksTest(low, high, exactly('greater')).pValue,
      corTest(low, high, { method: 'kendall', ...exactly('greater') }).pValue,
      fisherTest(
        [
          [100, 0],
          [0, 100],
        ],
        { alternative: 'greater' },
      ).pValue,
    ],
    [2 ** -100, oneSplit, oneSplit, product(100, (i) => 1 / (i + 1)), oneSplit],
    1e-12,
  );
});

test('exact tests of billions of rows agree with the normal approximation', () => {
  const counts = [
    [1e9, 1.0001e9],
    [2e9, 2e9],
  ];
  expectEachClose([fisherTest(counts).pValue], [chisqTest(counts, { correct: false }).pValue], 1e-3);
  expectEachClose([binomTest(5e11 + 1e6, 1e12).pValue], [2 * pnorm(-2)], 1e-5);
});

test('a limit that R finds only roughly is also given precisely', () => {
  // The odds ratio t at which P(X = 1) = t / (1 + t) is 1e-5.
  const { warnings } = fisherTest(
    [
      [1, 0],
      [0, 1],
    ],
    { alternative: 'greater', level: 1 - 1e-5 },
  );
  expect(warnings).toEqual([expect.stringMatching(/lower limit .* 1\.00001e-05$/)]);
});

test('describe keeps odd names, counts the commonest of many levels, and leaves identifiers as text', () => {
  const data = upTo(300, (i) => JSON.parse(`{"__proto__":"__proto__","toString":"${i}","zip":"0${i % 150 && i}"}`));
  const summary = describe(data);
  expect(Object.keys(summary)).toEqual(['__proto__', 'toString', 'zip']);
  expect(JSON.stringify(summary)).toContain('"counts":{"__proto__":300}');
  expect(summary.toString).toMatchObject({ type: 'numeric text', median: 149.5 });
  expect(summary.zip).toMatchObject({ type: 'text', distinct: 299, counts: { '00': 2 }, other: 199 });
  expect(String(summary)).toMatch(/\(Other\):293/);
});

test.each([
  ['ERR_DATA', 'at least 2 values', () => tTest([1, null])],
  ['ERR_DATA', "y in group 'a'", () => wilcoxTest('y ~ g', { y: [null, 1], g: ['a', 'b'] })],
  ['ERR_DATA', 'constant', () => tTest([0, 0], [0, 0])],
  ['ERR_DATA', 'text, such as', () => tTest('g ~ 1', DATA)],
  ['ERR_NOT_FINITE', '-Infinity', () => tTest('log(y) ~ 1', { y: [0, 1, 2] })],
  ['ERR_NOT_FINITE', 'Infinity', () => corTest([1, 2, 3], [1, 2, Infinity])],
  ['ERR_TYPE', 'x.sd', () => tTest({ n: 5, mean: 1, stddev: 2 })],
  ['ERR_TYPE', 'x.mean', () => tTest({ n: 5, mean: '', sd: 2 })],
  ['ERR_TYPE', 'tTest(x, undefined, options)', () => tTest(A, { mu: 1 })],
  ['ERR_VALUE', 'after - before ~ 1', () => tTest('y ~ g', DATA, { paired: true })],
  ['ERR_VALUE', 'summary', () => tTest({ n: 4, mean: 1, sd: 2 }, A, { paired: true })],
  ['ERR_SHAPE', '4 and 5', () => wilcoxTest(A, B, { paired: true })],
  ['ERR_VALUE', 'level', () => tTest(A, B, { level: 95 })],
  ['ERR_FORMULA', "'y ~ group'", () => tTest('y ~ g + I(y > 2)', DATA)],
  ['ERR_FORMULA', "'y ~ group'", () => tTest('~ g', DATA)],
  ['ERR_FORMULA', "'~ a + b'", () => xtabs('~ y:g', DATA)],
  ['ERR_TYPE', 'second sample', () => ksTest(A)],
  ['ERR_VALUE', 'distribution function', () => ksTest(A, (x) => 1 / x)],
  [
    'ERR_VALUE',
    'counts[1][0]',
    () =>
      chisqTest([
        [1, 2],
        [-3, 4],
      ]),
  ],
  ['ERR_TYPE', 'xtabs(', () => chisqTest('~ g', DATA)],
  ['ERR_TYPE', 'xtabs(', () => fisherTest('~ g', DATA)],
  ['ERR_DATA', 'of the arguments', () => tTest(['1', 2])],
  ['ERR_NOT_FINITE', 'n is missing in some rows', () => chisqTest(xtabs('n ~ g', { n: [3, null], g: ['a', 'b'] }))],
  ['ERR_VALUE', 'add up to 1', () => chisqTest([1, 2], { p: [1, 1] })],
  [
    'ERR_SHAPE',
    '2 × 3',
    () =>
      fisherTest([
        [1, 2, 3],
        [4, 5, 6],
      ]),
  ],
  ['ERR_VALUE', 'the 3 trials', () => propTest(10, 3)],
  ['ERR_VALUE', 'whole number', () => binomTest(0.3, 10)],
  ['ERR_VALUE', 'p[1]', () => pAdjust([0.5, 1.5])],
  ['ERR_VALUE', 'no n or power', () => powerTTest({ delta: 1 })],
  ['ERR_VALUE', 'at most', () => powerPropTest({ n: 5, p1: 0.9, power: 0.99 })],
  ['ERR_DATA', 'x[1]', () => quantile([1, null], [0.5])],
  ['ERR_VALUE', 'probs', () => quantile(A, [50])],
])('bad input is %s, and mentions %s', (code, mention, call) => expectRefusal(call, code, mention));
