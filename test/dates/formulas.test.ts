import { readFileSync } from 'node:fs';
import { runInNewContext } from 'node:vm';
import { factor, glm, glmStream, lm, lmStream, Matrix, modelFromJSON, modelMatrix, prcomp } from 'eigenstat';
import { assoc } from 'eigenstat/genetics';
import { describe, expect, test } from 'vitest';
import { MS_PER_DAY } from '../../lib/dates/calendar.js';
import { genotypesOf } from '../genetics/cohort.js';
import { chunked, expectAsLm } from '../models/streamed/support.js';
import { range } from '../support/arithmetic.js';
import { expectClose, expectError, expectExactly, expectRefusal, rejectionOf } from '../support/assertions.js';
import { instants, labelsOf, numbersOf, recordedTable, warningsOf, zoneless } from './support.js';

const TOKYO = { timeZone: 'Asia/Tokyo' };
const table = recordedTable();
const reopened = (model) => modelFromJSON(JSON.stringify(model));

describe('a Date', () => {
  test('may come from any realm, and an invalid one is missing', () => {
    const day = [new Date(Number.NaN), runInNewContext('new Date(-43200000)'), null, new Date(2 * MS_PER_DAY)];
    expect(numbersOf('day', { day })).toEqual([-0.5, 2]);
    expect(
      numbersOf(
        'is.na(day)',
        day.map((cell) => ({ day: cell })),
      ),
    ).toEqual([1, 0, 1, 0]);
  });

  test('is read before an async call returns', async () => {
    const data = { y: [1, 2, 3], day: [0, 1, 2].map((days) => new Date(days * MS_PER_DAY)) };
    const fitting = lm.async('y ~ day', data);
    data.day[2].setTime(0);
    expectClose((await fitting).coefficients, [1, 1]);
  });

  test('is a level of factor(), in the order of time', () => {
    const cells = instants('2024-03-04T09:30:00.25Z', '0099-01-02', '2024-03-04', 'never');
    expect(factor(cells).levels).toEqual(['99-01-02', '2024-03-04', '2024-03-04 09:30:00.25']);
    expect([...factor(cells, { levels: ['2024-03-04'] }).codes]).toEqual([-1, -1, 0, -1]);
  });

  test('is its days as a response, as weights and in prcomp', () => {
    const { y, k, day } = table;
    const days = day.map((date) => date.getTime() / MS_PER_DAY);
    expectExactly(lm('day ~ y', { y, day }).coefficients, lm('days ~ y', { y, days }).coefficients);
    const weighted = (weights) => lm('y ~ k', { y, k, day, days }, { weights }).coefficients;
    expectClose(weighted('exp((day - max(day)) / 90)'), weighted('exp((days - max(days)) / 90)'));
    expectExactly(weighted(day), weighted(days));
    expectExactly(prcomp({ y, day }).sdev, prcomp({ y, days }).sdev);
  });

  test('does not stand for a number in the new rows of prcomp, nor a number for it', () => {
    const { y, day } = table;
    const days = day.map((date) => date.getTime() / MS_PER_DAY);
    const [dated, counted] = [prcomp({ y, day }), prcomp({ y, day: days })];
    expectExactly(dated.predict({ y, day }).data, counted.predict({ y, day: days }).data);
    expectRefusal(() => dated.predict({ y, day: day.map(Number) }), 'ERR_DATA', "'day'", 'to hold dates');
    expectRefusal(() => counted.predict({ y, day }), 'ERR_DATA', "'day'", 'got dates');
    expect(dated.predict([{ y: 1, day: null }]).data[0]).toBeNaN();
  });

  test('is a covariate of glm, glmStream and assoc', async () => {
    const data = { y: table.k, at: table.at, quarter: labelsOf('quarters(at)', table, TOKYO) };
    const { coefficients } = glm('y ~ quarter', data, { family: 'poisson' });
    const options = { family: 'poisson', ...TOKYO };
    expectExactly(glm('y ~ quarters(at)', data, options).coefficients, coefficients);
    expectClose((await glmStream('y ~ quarters(at)', chunked(data, 7), options)).coefficients, coefficients, 1e-9);

    const genotypes = await genotypesOf(Matrix.from(range(48).map((i) => [i % 3])));
    const hour = numbersOf("format(at, '%H')", table, TOKYO);
    const { beta } = await assoc(genotypes, "y ~ as.numeric(format(at, '%H'))", data, TOKYO);
    expectClose(beta, (await assoc(genotypes, 'y ~ hour', { ...data, hour })).beta);
  });

  test('settles the type of a column whose first chunks are empty', async () => {
    const data = { y: table.y, day: table.day.map((date, row) => (row < 10 ? null : date)) };
    for (const term of ['day', 'weekdays(day)', "I(day < '2024-09-01')", 'months(day + 9)', "cut(day, 'quarter')"])
      await expectAsLm(`y ~ ${term}`, data, chunked(data, 4), {}, 1e-7);
    await expectAsLm('y ~ I(day - min(day, na.rm = TRUE))', data, chunked(data, 4));
    const mixed = () => [data, { y: [1], day: [20_000] }];
    expectError(await rejectionOf(lmStream('y ~ day', mixed)), 'ERR_DATA', 'only dates', 'row 48');
  });
});

test.each([
  ['I(day + end)', 'ERR_DATA', /cannot be added/],
  ["I(day < 'soon')", 'ERR_DATA', /expected dates.*'soon'/],
  ["I(day < '2024-02-30')", 'ERR_DATA', /'2024-02-30'/],
  ["I(day < '03/04/2024')", 'ERR_DATA', /day or the month/],
  ["I(day - as.Date('x', '%F'))", 'ERR_DATA', /format '%F'; got 'x'/],
  ['I(iso - 1)', 'ERR_DATA', /as\.Date\(\) reads it/],
  ['weekdays(k)', 'ERR_DATA', /dates, which as\.Date/],
  ['as.POSIXct(1.7e12 + k)', 'ERR_DATA', /seconds/],
  ['as.Date(packed)', 'ERR_DATA', /'%Y%m%d'/],
  ["as.Date(british, 'dd/mm/yyyy')", 'ERR_FORMULA', /no year/],
  ["as.Date(british, '%F')", 'ERR_DATA', /no date in the format '%F'/],
  ["format(day, '%Q')", 'ERR_FORMULA', /'%Q'/],
  ["format(day, 'yyyy')", 'ERR_FORMULA', /with codes/],
  ["format(day, '%Y', tz = 'Nowhere')", 'ERR_FORMULA', /IANA/],
  ["difftime(end, day, units = 'years')", 'ERR_FORMULA', /'weeks'/],
  ["as.numeric(day, units = 'days')", 'ERR_DATA', /difference of dates/],
  ['cut(day, 3)', 'ERR_FORMULA', /as\.numeric/],
  ["cut(day, 'fortnight')", 'ERR_FORMULA', /period/],
  ["cut(day, 'month', right = TRUE)", 'ERR_FORMULA', /'right'/],
  ["cut(day, c('2024-01-01', '2024-01-01'))", 'ERR_FORMULA', /distinct/],
  ["cut(old, 'day')", 'ERR_TOO_LARGE', /10000 periods/],
  ['weekdays(day + 1e300)', 'ERR_DATA', /weekdays/],
])('%s is refused', (term, code, mention) => expectRefusal(() => modelMatrix(`~ ${term}`, table), code, mention));

test.each([
  ['iso', /iso holds dates as text.*as\.Date\(iso\)/],
  ['british', /as\.Date\(british\)/],
  ['I(day > 2024-06-01)', /takes 2017 for a count of days/],
  ["I(british > '2024-06-01')", /compares text, not dates/],
])('%s gets a warning', (term, warning) => expect(warningsOf(term, table)).toEqual([expect.stringMatching(warning)]));

test.each(['factor(iso)', "I(iso > '2024-06-01')", 'I(day > 19800)'])('%s gets none', (term) =>
  expect(warningsOf(term, table)).toEqual([]),
);

describe('dates as text', () => {
  const y = [1, 3, 2, 5, 4, 7];
  const unsettled = ['01/02/2025', '02/03/2025', '03/04/2025', '04/05/2025', '05/06/2025'];

  test('lose a word with a warning in as.Date(), and refuse it elsewhere', () => {
    const data = { day: ['1970-01-03', 'soon', '', 'NA', '1970-01-01T23:00-05:00'] };
    expect(numbersOf('as.Date(day)', data)).toEqual([2, 1]);
    expect(warningsOf('as.Date(day)', data)).toEqual([expect.stringMatching(/no date, such as 'soon'/)]);
    expectRefusal(() => modelMatrix('~ weekdays(day)', data), 'ERR_DATA', "'soon' in row 1");
    expect(warningsOf('as.Date(day)', { day: ['1/31/45'] })).toEqual([expect.stringMatching(/2045-01-31/)]);
  });

  test.each([
    ['13/06/2025', 'day', '2025-04-03'],
    ['06/13/2025', 'month', '2025-03-04'],
  ])('take from %s in the last chunk that the %s is first, also for new rows', async (last, order, iso) => {
    const data = { y, day: [...unsettled, last] };
    const chunks = chunked(data, 2);
    const model = reopened(await expectAsLm('y ~ as.Date(day)', data, chunks, {}, 1e-7));
    expect(chunks.passes).toBe(order === 'day' ? 1 : 2);
    await expectAsLm('y ~ poly(as.Date(day), 2)', data, chunks, { subset: "as.Date(day) > '2025-02-01'" }, 1e-7);
    const expected = lm('y ~ as.Date(day)', data).fittedValues[2];
    for (const day of ['03/04/2025', iso, new Date(iso)]) expectClose(model.predict([{ day }]), [expected], 1e-9);
    const other = order === 'day' ? '06/13/2025' : '13/06/2025';
    expectRefusal(() => model.predict([{ day: other }]), 'ERR_DATA', `${order} first`, other);
    expectRefusal(() => model.predict([{ day: 20_000 }]), 'ERR_DATA', "'day'");
  });

  test.each([
    [[...unsettled, '06/07/2025'], /no cell that shows.*as\.Date\(day, '%d\/%m\/%Y'\)/],
    [['13/01/2025', ...unsettled.slice(1), '01/13/2025'], /day first in '13\/01\/2025', but the month first/],
  ])('need a format where the column does not settle the order: %#', async (day, mention) => {
    const data = { y, x: range(6), day };
    for (const [formula, options] of [['y ~ as.Date(day)'], ['y ~ x', { subset: "as.Date(day) > '2020-01-01'" }]]) {
      expectRefusal(() => lm(formula, data, options), 'ERR_DATA', mention);
      expectError(await rejectionOf(lmStream(formula, chunked(data, 2), options)), 'ERR_DATA', mention);
    }
  });

  test('in new rows may be ISO or a Date in place of the format, and a word only if the fit had one', () => {
    const fit = (last) => reopened(lm("y ~ as.Date(day, '%d/%m/%Y')", { y, day: [...unsettled, last] }));
    const model = fit('06/07/2025');
    const expected = model.predict([{ day: '03/04/2025' }]);
    for (const day of ['2025-04-03', new Date('2025-04-03T12:00Z')]) expectExactly(model.predict([{ day }]), expected);
    expectRefusal(() => model.predict([{ day: 'soon' }]), 'ERR_DATA', "'soon' in row 0");
    expectExactly(fit('unknown').predict([{ day: 'soon' }]), [Number.NaN]);
  });
});

describe('new rows for a column of dates', () => {
  const y = range(21).map((i) => i + (i % 7) ** 2);
  const days = range(21).map((i) => `2025-03-${10 + i}`);
  const formula = 'y ~ day + weekdays(day)';

  test.each([
    ['instants', instants(...days.map((day) => `${day}T00:00+09:00`))],
    ['days without a zone', zoneless(...days)],
  ])('may give it in any form, after a fit to %s', async (_, day) => {
    const model = reopened(lm(formula, { y, day }, TOKYO));
    const forms = [new Date('2025-04-01T15:00Z'), ...zoneless('2025-04-02'), '2025-04-02', '2025-04-01T15:00:00Z'];
    for (const cell of forms) expectClose(await model.predict.async([{ day: cell }]), [23 + 4], 1e-9);
    for (const cell of [null, '', new Date(Number.NaN)]) expectExactly(model.predict([{ day: cell }]), [Number.NaN]);
    for (const cell of [20_180, 1_743_552_000_000, 20_180n, true, 'soon', '20180', '02/04/2025', '13/04/2025'])
      expectRefusal(() => model.predict([{ day: cell }]), 'ERR_DATA', 'day', 'dates');
  });

  test('may not give dates for numbers or for labels', () => {
    for (const day of [range(21), days])
      expectRefusal(() => lm('y ~ day', { y, day }).predict([{ day: new Date() }]), 'ERR_DATA', 'got dates');
  });

  test('are read by a model that was stored', () => {
    const text = readFileSync(new URL('../models/stored/dates-version-2.json', import.meta.url), 'utf8');
    // Its response was the days since 2025-03-01, plus 10 on a Sunday in Tokyo, plus twice the days until `due`.
    const rows = [{ day: new Date('2025-04-05T15:00Z'), due: '08/04/2025' }];
    expectClose(modelFromJSON(text).predict(rows), [36 + 10 + 2 * 2], 1e-9);
  });
});
