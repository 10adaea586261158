import * as arrow from 'apache-arrow';
import * as aq from 'arquero';
import { factor, lm, Matrix, modelFromJSON, modelMatrix, prcomp } from 'eigenstat';
import { assoc } from 'eigenstat/genetics';
import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { labelsOf, numbersOf, warningsOf } from '../dates/support.js';
import { genotypesOf } from '../genetics/cohort.js';
import { chunked, expectAsLm } from '../models/streamed/support.js';
import { expectClose, expectError, expectExactly, expectRefusal, rejectionOf } from '../support/assertions.js';
import { read } from './read.js';

const NA = Number.NaN;
const NEW_YORK = { timeZone: 'America/New_York' };

/** An instance of a class of that name, as @duckdb/node-api and decimal.js have them. */
function instance(name: string, fields: object, text: string) {
  const { [name]: Class } = { [name]: class {} };
  Class.prototype.toString = () => text;
  return Object.assign(new Class(), fields);
}

const decimal = (text: string) => instance('Decimal', {}, text);

describe('decimals', () => {
  test('are numbers, beside numbers and as weights', () => {
    const x = [instance('DuckDBDecimalValue', { scale: 2, value: -5n }, '-0.05'), 3, ...['1e+30', 'NaN'].map(decimal)];
    expect(read({ x })).toEqual({ numeric: [-0.05, 3, 1e30, NA] });
    const data = { y: [1, 2, 4], x: [1, 2, 3] };
    const fit = (weights) => lm('y ~ x', data, { weights }).coefficients;
    expectExactly(fit(['1', '2.50', '3'].map(decimal)), fit([1, 2.5, 3]));
  });

  test('of many digits are the nearest double, and exact levels', () => {
    const texts = ['9007199254740992', '9007199254740993'];
    expect(numbersOf('x', { x: texts.map(decimal) })).toEqual([2 ** 53, 2 ** 53]);
    expect(factor(texts.map(decimal)).levels).toEqual(texts);
  });

  test.each([
    instance('DuckDBBitValue', {}, '101'),
    instance('DuckDBTimeValue', { micros: 1n }, '00:00:00.000001'),
    instance('DuckDBIntervalValue', { months: 0, days: 3, micros: 0n }, '3 days'),
    decimal('0x10'),
    decimal(''),
    Object.create(null),
  ])('are not other objects: %#', (cell) => expectRefusal(() => read({ x: [cell] }), 'ERR_DATA', 'row 0', 'Convert'));
});

describe("DuckDB's dates", () => {
  test.each([
    ['DuckDBDateValue', { days: -1 }, '1969-12-31 00:00:00'],
    ['DuckDBTimestampSecondsValue', { seconds: 1741083072n }, '2025-03-04 10:11:12'],
    ['DuckDBTimestampMillisecondsValue', { millis: 1741083072500n }, '2025-03-04 10:11:12'],
    ['DuckDBTimestampValue', { micros: -1n }, '1969-12-31 23:59:59'],
    ['DuckDBTimestampNanosecondsValue', { nanos: 1741083072123456789n }, '2025-03-04 10:11:12'],
    ['DuckDBTimestampTZValue', { micros: 1741083072000000n }, '2025-03-04 05:11:12'],
  ])('reads a %s', (name, fields, text) => {
    const x = [instance(name, fields, ''), null];
    expect(numbersOf(`format(x, '%F %T') == '${text}'`, { x }, NEW_YORK)).toEqual([1]);
  });

  test.each([
    ['DuckDBDateValue', { days: 2 ** 31 - 1 }],
    ['DuckDBTimestampNanosecondsValue', { nanos: 1n - 2n ** 63n }],
  ])('refuses an infinite %s', (name, fields) =>
    expectRefusal(() => read({ x: [instance(name, fields, '')] }), 'ERR_DATA', 'infinite', 'row 0'),
  );
});

describe("Arrow's dates", () => {
  const dates = [new Date('2025-03-04'), null, new Date('1969-12-31'), new Date('1700-01-01')];
  const times = dates.map((date) => date?.getTime() ?? NA);
  const { DateDay, DateMillisecond, TimestampSecond, TimestampMillisecond, TimestampMicrosecond, TimestampNanosecond } =
    arrow;

  test.each([
    [new DateDay(), 'Tuesday'],
    [new DateMillisecond(), 'Tuesday'],
    [new TimestampSecond(), 'Monday'],
    [new TimestampMillisecond('Asia/Tokyo'), 'Monday'],
    [new TimestampMicrosecond('UTC'), 'Monday'],
    [new TimestampNanosecond(), 'Monday'],
  ])('reads %s in chunks and slices, and through Arquero', (type, weekday) => {
    const table = new arrow.Table({ x: arrow.vectorFromArray(dates, type) });
    expect(read(table.concat(table).slice(1))).toEqual({ dates: [...times.slice(1), ...times] });
    expect(read(aq.fromArrow(arrow.tableToIPC(table)))).toEqual({ dates: times });
    expect(labelsOf('weekdays(x)', table, NEW_YORK)[0]).toBe(weekday);
  });

  test('keeps whole milliseconds exact, and the fraction nearly so', () => {
    const agrees = (milliseconds: number, nanoseconds: number): void => {
      const data = BigInt64Array.from([0, nanoseconds], (part) => BigInt(milliseconds) * 1_000_000n + BigInt(part));
      const x = arrow.makeVector(arrow.makeData({ type: new TimestampNanosecond(), length: 2, data }));
      const [whole, more] = read({ x }).dates;
      expect(whole).toBe(milliseconds);
      expect(Math.abs(more - whole - nanoseconds / 1e6)).toBeLessThan(2e-3);
    };
    fc.assert(fc.property(fc.integer({ min: -9e12, max: 9e12 }), fc.nat(999_999), agrees), { seed: 1 });
  });

  test("reads Arquero's own Dates, in its order", () =>
    expect(read(aq.table({ x: dates, k: [4, 3, 2, 1] }).orderby('k'))).toEqual({ dates: times.toReversed() }));
});

describe('ids that a double cannot hold', () => {
  const labels = ['7', '1000000000000000', '1000000000000001', '9007199254740992', '9007199254740993'];
  const cells = [0, 1, 2, 3, 0, 1, 2, 3, 4, 4].map((k) => labels[k]);
  const y = cells.map((_, i) => Math.sin(i));
  const id = cells.map(BigInt);

  test.each([
    ['bigints', { y, id }],
    ['a BigInt64Array', { y, id: BigInt64Array.from(id) }],
    ['Arrow', arrow.tableFromArrays({ y, id: BigInt64Array.from(id) })],
    [
      'Arquero',
      aq.fromArrow(arrow.tableFromArrays({ y, k: y.map((_, i) => i), id: BigInt64Array.from(id) })).orderby('k'),
    ],
  ])('are exact levels, and no numbers, from %s', (_, data) => {
    for (const term of ['factor(id)', 'as.character(id)', 'interaction(id)'])
      expect(labelsOf(term, data)).toEqual(cells);
    expect(numbersOf("id == '9007199254740993'", data)).toEqual([0, 0, 0, 0, 0, 0, 0, 0, 1, 1]);
    expect(warningsOf("I(id %in% c('7', '9007199254740993'))", data)).toEqual([]);
    expect(lm('y ~ id - id', data, { subset: '!is.na(id)' }).nobs).toBe(10);
    const mentions = ["'id'", '9007199254740993', 'row 8', 'factor()'];
    for (const formula of ['y ~ id', 'id ~ y', 'y ~ log(id)', 'y ~ I(id > 5)', 'y ~ factor(id + 1)', 'y ~ offset(id)'])
      expectRefusal(() => lm(formula, data), 'ERR_DATA', ...mentions);
    expectRefusal(() => lm('y ~ 1', data, { weights: 'id' }), 'ERR_DATA', ...mentions);
    expectRefusal(() => prcomp(data), 'ERR_DATA', ...mentions);
  });

  test('ascend in factor(), in a stream and in a saved model', async () => {
    expect(factor(id).levels).toEqual(labels);
    expect(factor([-(10n ** 400n), 5]).levels).toEqual([`-1${'0'.repeat(400)}`, '5']);
    const data = { y, id };
    const model = modelFromJSON(JSON.stringify(await expectAsLm('y ~ factor(id)', data, chunked(data, 1))));
    expectClose(model.predict([{ id: id[9] }]), [(y[8] + y[9]) / 2]);
    const asFactors = chunked(data, 3, (chunk) => ({ ...chunk, id: factor(chunk.id) }));
    await expectAsLm('y ~ id', { y, id: factor(id) }, asFactors);
    expectRefusal(() => lm('y ~ id', { y, id: y }).predict({ id }), 'ERR_DATA', 'factor()');
  });

  test('are covariates of assoc only as a factor', async () => {
    const genotypes = await genotypesOf(Matrix.from(y.map((_, i) => [i % 3])));
    const scan = async (formula, column) => (await assoc(genotypes, formula, { y, id: column })).beta;
    expectClose(await scan('y ~ factor(id)', id), await scan('y ~ factor(id)', cells));
    expectError(await rejectionOf(scan('y ~ id', id)), 'ERR_DATA', 'factor()');
  });

  test('match a round number of as many digits in new rows, and no neighbour of it', () => {
    const fit = (round) => lm('y ~ factor(id)', { y: [1, 5], id: [1, round] });
    expectClose(fit(1e18).predict({ id: [10n ** 18n] }), [5]);
    expectClose(fit(10n ** 18n).predict({ id: [1e18] }), [5]);
    expectRefusal(() => fit(1e18).predict({ id: [10n ** 18n + 1n] }), 'ERR_DATA', '1000000000000000001');
  });

  test('stay numbers where a double holds them all', () =>
    expectExactly(modelMatrix('~ 0 + id', { id: [2n ** 60n, 1n] }).matrix.data, [2 ** 60, 1]));
});
