import { factor, glm, lm, lmStream, modelFromJSON, modelMatrix, prcomp, readCsv } from 'eigenstat';
import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { saved } from '../csv/support.js';
import { range } from '../support/arithmetic.js';
import { expectClose, expectExactly, expectRefusal } from '../support/assertions.js';
import { forAllAsync } from '../support/properties.js';

const each = (value) => range(48).map(value);
const clean = {
  y: each((i) => 3 + Math.sin(i) + i / 9),
  price: each((i) => (20_000 + ((i * 7919) % 150_000)) / 100),
  cost: each((i) => 5 + ((i * 131) % 1400)),
  visits: each((i) => 1 + ((i * 37) % 120)),
  month: each((i) => 1 + (i % 12)),
  share: each((i) => (i % 5) / 4),
  trials: each((i) => 4 * (1 + (i % 3))),
};
const asText = {
  ...clean,
  price: clean.price.map((x) => x.toLocaleString('en-US', { style: 'currency', currency: 'USD' })),
  cost: clean.cost.map(String),
  visits: clean.visits.map(String),
  month: clean.month.map((x) => String(x).padStart(2, '0')),
  share: clean.share.map((x) => x.toFixed(4)),
};
const inChunks = (data, size) => () =>
  range(Math.ceil(data.y.length / size)).map((k) =>
    Object.fromEntries(Object.entries(data).map(([name, cells]) => [name, cells.slice(k * size, (k + 1) * size)])),
  );
const column = (expression, data) => modelMatrix(`~ 0 + ${expression}`, data).matrix.toFloat64Array();
const fromFile = (...cells) => readCsv(saved(`x,y\n${cells.map((cell, i) => `"${cell}",${i * i}\n`).join('')}`));
const warned = (...patterns) => patterns.map((pattern) => expect.stringMatching(pattern));

describe.each([
  ['y ~ trials', { subset: 'visits > 30' }],
  ['y ~ trials', { subset: 'month != 6' }],
  ['y ~ trials', { subset: 'month %in% 1:7 & price > cost' }],
  ['y ~ log(price) + I(-visits / 2) + pmin(cost, 700)', { weights: 'visits' }],
  ['y ~ poly(price, 2) + cut(visits, 3) + offset(share)', { offset: 'month' }],
  ['y ~ as.numeric(price) + as.integer(month) + I(visits > median(visits))', {}],
  ['price ~ y', { weights: asText.visits }],
  ['y ~ price * visits', { numeric: true }],
  ['y ~ price + factor(month)', { numeric: ['price', 'month', 'y'] }],
])('%s with %j', (formula, options) => {
  const weights = Array.isArray(options.weights) ? clean.visits : options.weights;
  const expected = () => lm(formula, clean, { ...options, weights, numeric: undefined });

  test('fits as on numbers, in a table and in a stream', async () => {
    for (const model of [lm(formula, asText, options), await lmStream(formula, inChunks(asText, 5), options)]) {
      expect([model.names, model.nobs, model.warnings]).toEqual([expected().names, expected().nobs, []]);
      expectClose(model.coefficients, expected().coefficients, 1e-10);
    }
  });

  test('is saved, and predicts from text and from numbers', () => {
    const model = modelFromJSON(JSON.stringify(lm(formula, asText, options)));
    for (const data of [asText, clean]) expectClose(model.predict(data), expected().predict(clean), 1e-12);
    expectClose(expected().predict(asText), expected().predict(clean), 0);
  });
});

describe('a binomial response of text', () => {
  const fit = (y, options = {}) => glm('y ~ 1', { y }, { family: 'binomial', ...options });
  const rate = (model) => model.fittedValues[0];

  test('is proportions, with weights', () =>
    expectClose(rate(fit(['0.2500', '0.5000'], { weights: [4, 4] })), 3 / 8, 1e-9));
  test('is two labels, without them', () => expectClose(rate(fit(['9', '10', '9', '9'])), 3 / 4, 1e-9));
  test('is two labels where they cannot be proportions', () =>
    expectClose(rate(fit(['1', '2'], { weights: [1, 3] })), 3 / 4, 1e-9));
  test('has no failures where a cell is empty', () => expectClose(rate(fit(['1', '', '0', '1', 'NA'])), 2 / 3, 1e-9));
  test('warns of a third label', () =>
    expect(fit(['no', 'yes', 'No', 'yes']).warnings).toEqual(warned(/3 levels, of which 'no' counts as failure/)));
});

describe('a bare predictor', () => {
  test('stays a factor, with a warning', async () => {
    for (const model of [lm('y ~ share', asText), await lmStream('y ~ share', inChunks(asText, 7))])
      expect([model.rank, model.warnings]).toEqual([5, warned(/^share .* option numeric .* factor\(share\)/)]);
  });

  test.each([
    ['y ~ factor(share)', {}],
    ['y ~ as.character(share)', {}],
    ['y ~ share', { contrasts: { share: 'sum' } }],
    ['y ~ ifelse(trials > 4, "1", "2")', {}],
  ])('%s with %j has none', (formula, options) => expect(lm(formula, asText, options).warnings).toEqual([]));

  test('of measurements and a word names the word', () =>
    expect(modelMatrix('~ price', { price: asText.price.with(3, 'pending') }).warnings).toEqual(warned(/'pending'/)));

  test('in an order that is not that of its numbers is named', () =>
    expect(modelMatrix('~ ordered(x)', { x: ['1', '2', '10'] }).warnings).toEqual(warned(/'10' comes before '2'/)));
});

describe('as.numeric', () => {
  test("reads a file's cells, with TRUE as 1, and warns of a word", async () => {
    const { matrix, warnings } = modelMatrix(
      '~ 0 + as.numeric(x)',
      await fromFile('$480.00', 'TRUE', 'n/a', 'soon', '5%'),
    );
    expectExactly(matrix.toFloat64Array(), [480, 1, 0.05]);
    expect(warnings).toEqual(warned(/'soon'; it is missing/, /mixes units/));
  });

  test('reads T and F only where both stand alone', async () => {
    expectExactly(column('as.numeric(x)', await fromFile('T', 'F', 'F')), [1, 0, 0]);
    const { matrix, warnings } = modelMatrix('~ 0 + as.numeric(x)', await fromFile('M', 'F', 'M'));
    expectExactly(matrix.toFloat64Array(), [2, 1, 2]);
    expect(warnings).toEqual(warned(/positions of its levels, such as 1 for 'F'/));
  });

  test("gives a factor's codes, and warns where its labels are other numbers", async () => {
    const codes = (x) => modelMatrix('~ 0 + as.numeric(x)', { x });
    expectExactly(codes(factor([40, 10, 20])).matrix.toFloat64Array(), [3, 1, 2]);
    expect(codes(factor([40, 10, 20])).warnings).toEqual(warned(/1 for '10'/));
    expect([codes(factor([2, 1])).warnings, codes(factor(['a', 'b'])).warnings]).toEqual([[], []]);
    expectExactly(codes(factor((await fromFile('$7', '$5')).x)).matrix.toFloat64Array(), [2, 1]);
  });
});

describe('a comparison', () => {
  test("reads a file's truths, however they are spelt", async () => {
    const data = await fromFile('true', 'false', 'true');
    for (const test of ['x == TRUE', 'x == 1', 'x > 0']) expectExactly(column(`as.numeric(${test})`, data), [1, 0, 1]);
  });

  test.each([
    ['x > 30', ['100', '4', 'none'], [0, 1, 1], /x > 30 compares text, not numbers, since x has 'none'/],
    ['x > "30"', ['100', '4'], [0, 1], /compares text/],
    ['x != 6', factor(['06', '07']), [1, 1], /compares text/],
    ['x == "bern"', ['Bern', 'bern', 'Graz'], [0, 1, 0], /does not match 'Bern'/],
    ['x == 1', ['1', 'X'], [1, 0], undefined],
  ])("%s on %j is R's", (test, x, truths, warning) => {
    const { matrix, warnings } = modelMatrix(`~ 0 + as.numeric(${test})`, { x });
    expectExactly(matrix.toFloat64Array(), truths);
    expect(warnings).toEqual(warning ? warned(warning) : []);
  });

  test('in new rows is of the kind that was fitted', () => {
    const y = [0, 1, 1];
    expectClose(lm('y ~ I(x > 30)', { y, x: ['100', '4', 'none'] }).predict([{ x: '5' }]), [1]);
    const numeric = lm('y ~ I(x > 30)', { y, x: ['100', '4', '7'] });
    expectClose(numeric.predict([{ x: '5' }]), [1]);
    expectRefusal(() => numeric.predict([{ x: 'none' }]), 'ERR_DATA', "'none'");
  });
});

test('new rows have the decimal mark of the fitted ones, and a doubt there is an error', () => {
  const fit = (x) => modelFromJSON(JSON.stringify(lm('y ~ 0 + x', { x, y: [0.5, 2] }, { numeric: true })));
  expectClose(fit(['0,5', '2']).predict([{ x: '1,200' }]), [1.2]);
  expectClose(fit(['0.5', '2']).predict([{ x: '1,200' }]), [1200]);
  expectRefusal(() => fit([0.5, 2]).predict([{ x: '1,200' }]), 'ERR_DATA', "'1,200'", 'thousands');
});

test('a stream decides as the whole table does, wherever the deciding cell comes', () => {
  const cell = fc.constantFrom('7', '06', '100', '31', '1,200', '1,200', '0,5', '', 'none');
  const call = fc.constantFrom(
    ['y ~ 1', { subset: 'x > 30' }],
    ['y ~ 1', { subset: 'x != 6' }],
    ['y ~ as.numeric(x)', {}],
    ['y ~ x', { numeric: true }],
    ['x ~ y', {}],
  );
  const outcome = (fit) =>
    Promise.resolve()
      .then(fit)
      .then(({ names, nobs, warnings, coefficients }) => [
        names,
        nobs,
        warnings,
        Array.from(coefficients, (b) => b.toPrecision(6)),
      ])
      .catch(({ code }) => code);
  return forAllAsync(
    { cells: fc.array(cell, { minLength: 6, maxLength: 9 }), size: fc.integer({ min: 1, max: 4 }), call },
    async ({ cells, size, call: [formula, options] }) => {
      const data = { x: [...cells, '55', '2'], y: range(cells.length + 2).map((i) => Math.sin(i + 1)) };
      const streamed = await outcome(() => lmStream(formula, inChunks(data, size), options));
      expect(streamed).toEqual(await outcome(() => lm(formula, data, options)));
    },
    200,
  );
});

test('a word that comes late costs a test of equality no second pass', async () => {
  const chunks = inChunks({ y: [1, 2, 4, 8], x: ['1', '2', 'X', 'X'] }, 2)().values();
  expectClose((await lmStream('y ~ 1', () => chunks, { subset: 'x != 2' })).coefficients, [13 / 3]);
});

test.each([[['Bern', 'bern']], [['Bern', 'Bern ']], [['Gen\u00e8ve', 'Gene\u0300ve']], [['07', '7']]])(
  'the levels %j are fitted apart, with a warning',
  ([one, other]) => {
    const model = lm('y ~ city', { y: [1, 2, 3, 5, 8], city: [one, other, one, 'Graz', 'Graz'] });
    expect([model.rank, model.warnings]).toEqual([3, warned(new RegExp(`^city .*'${one}'`))]);
  },
);

test('prcomp reads numeric text', () => {
  const { price, visits } = asText;
  expectExactly(prcomp({ price, visits }).sdev, prcomp({ price: clean.price, visits: clean.visits }).sdev);
});

test.each([
  ['y ~ log(x)', {}, 'ERR_DATA', ["'soon'", 'row 1', 'as.numeric()']],
  ['x ~ y', {}, 'ERR_DATA', ["'soon'", 'row 1']],
  ['y ~ 1', { weights: 'x' }, 'ERR_DATA', ["'soon'", 'row 1']],
  ['y ~ x', { numeric: ['x'] }, 'ERR_DATA', ["'x'", "'soon'", 'row 1']],
  ['y ~ x', { numeric: ['X'] }, 'ERR_VALUE', ["'X'", "'x'"]],
  ['y ~ x', { numeric: 'x' }, 'ERR_TYPE', ['numeric']],
])('%s with %j names what is no number', (formula, options, code, mentions) =>
  expectRefusal(() => lm(formula, { y: [1, 2, 4], x: ['1', 'soon', '3'] }, options), code, ...mentions),
);

describe('a file', () => {
  const fileOf = (cells) => readCsv(saved(`x,y\n${cells.map((cell, i) => `${cell},${i % 2}\n`).join('')}`));

  test.each([
    ['FALSE', 'TRUE'],
    ['False', 'True'],
    ['false', 'true'],
  ])('of %s and %s, under as.numeric, predicts from booleans', async (no, yes) => {
    const model = lm('y + 1 ~ as.numeric(x)', await fileOf([no, yes, no, yes]));
    expectClose(model.predict({ x: [false, true] }), [1, 2], 1e-12);
  });

  test('of ages with a repeated word is a factor with a warning, which chromosomes do not get', async () => {
    const warningsOf = async (words) =>
      lm('y ~ x', await fileOf([...each((i) => 1 + (i % 22)), ...words])).warnings.join();
    expect(await warningsOf(['unknown', 'unknown'])).toMatch(/and also 'unknown'.*as\.numeric\(x\)/);
    expect(await warningsOf(['X', 'MT'])).not.toMatch(/as\.numeric/);
  });
});

test('weights may be bigints, as a database gives counts', () => {
  const fit = (weights) => lm('y ~ price', clean, { weights }).coefficients;
  const counts = clean.visits.map(BigInt);
  for (const weights of [counts, BigInt64Array.from(counts)]) expectExactly(fit(weights), fit(clean.visits));
  expectRefusal(() => fit([2n ** 53n + 1n, ...counts.slice(1)]), 'ERR_DATA', '9007199254740993');
});
