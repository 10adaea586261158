import { survdiff, survfit } from 'eigenstat';
import { describe, expect, test } from 'vitest';
import { expectRefusal } from '../../support/assertions.js';

const day = (text) => text && new Date(text);
const data = {
  from: [0, 0, 1, 2],
  time: [3, 1, 2, 4],
  zeroOne: [1, 0, 1, 1],
  oneTwo: [2, 1, 2, 2],
  truth: [true, false, true, true],
  spelled: ['TRUE', 'FALSE', 'TRUE', 'TRUE'],
  state: ['left', 'active', 'left', 'left'],
  three: [0, 1, 2, 1],
  plan: ['a', 'b', 'a', 'b'],
  signup: ['2024-01-01', '2024-02-01', '2024-03-01', '2024-04-01'].map(day),
  end: ['2024-01-31', null, '2024-03-11', null].map(day),
};
const curveOf = (left, options?, rows = data) => survfit(`${left} ~ 1`, rows, options).curves[0];
const warningsOf = (left, options?, rows = data) => survfit(`${left} ~ 1`, rows, options).warnings;

describe('an event', () => {
  test.each([
    'Surv(time, zeroOne)',
    'Surv(time, oneTwo)',
    'Surv(time, truth)',
    'Surv(time, spelled)',
    'Surv(time, state == "left")',
    'Surv(event = oneTwo == 2, time = time)',
    'survival::Surv(time + 1, zeroOne, type = "right", origin = 1)',
    'Surv(0, time2 = time, event = truth)',
  ])('is read from %s', (left) => {
    expect([...curveOf(left).time]).toEqual([1, 2, 3, 4]);
    expect([...curveOf(left).events]).toEqual([0, 1, 1, 1]);
    expect(warningsOf(left)).toEqual([]);
  });

  test('has its coding told from all the rows, before the subset', () => {
    expect(curveOf('Surv(time, oneTwo)', { subset: 'oneTwo == 1' }).totalEvents).toBe(0);
  });

  test.each([1, 2])('is a reported guess where every code is %i', (code) => {
    const left = `Surv(time, 0 * time + ${code})`;
    expect(curveOf(left).totalEvents).toBe(4);
    expect(warningsOf(left)).toEqual([expect.stringContaining(`no code but ${code}`)]);
    expect(warningsOf('Surv(time)')).toEqual([]);
  });

  test.each([
    ['state', /state == 'left'/],
    ['three', /0, 1, 2/],
    ['factor(zeroOne)', /a factor/],
    ['end', /!is\.na\(end\)/],
    ['cbind(zeroOne, truth)', /a matrix/],
  ])('cannot be %s', (event, mention) => expectRefusal(() => curveOf(`Surv(time, ${event})`), 'ERR_DATA', mention));

  test('that tests blank text with is.na is reported', () => {
    const rows = { ...data, end: ['2024-01-31', '', '2024-03-11', ''] };
    expect(warningsOf('Surv(time, !is.na(end))', {}, rows)).toEqual([expect.stringContaining('is.na(as.Date(end))')]);
    expect(warningsOf('Surv(time, !is.na(as.Date(end)))', {}, rows)).toEqual([]);
  });

  test('that is blank for the censored is reported', () => {
    const rows = { ...data, truth: [true, null, true, true] };
    expect(warningsOf('Surv(time, truth)', {}, rows)).toEqual([
      expect.stringMatching(/row 1\..*only rows with an event/),
    ]);
  });
});

describe('a time', () => {
  test.each(["ifelse(is.na(end), as.Date('2024-05-01'), end)", "pmin(end, as.Date('2024-05-01'), na.rm = TRUE)"])(
    'is a difference of dates, up to %s',
    (last) => {
      const left = `Surv(${last} - signup, !is.na(end))`;
      expect([...curveOf(left).time]).toEqual([10, 30, 90]);
      expect([...curveOf(left).censored]).toEqual([0, 1, 1]);
      expect(warningsOf(left)).toEqual([]);
    },
  );

  test.each(['Surv(end - signup, !is.na(end))', 'Surv(end - signup)', 'Surv(0, end - signup, truth | TRUE)'])(
    'that is missing for those who have not left is reported in %s',
    (left) => {
      expect(warningsOf(left)).toEqual([expect.stringMatching(/missing in 2 rows.*only rows with an event/)]);
      expect(warningsOf(left, { subset: '!is.na(end)' })).toEqual([]);
    },
  );

  test('that is missing in some censored rows is reported by the test too', () => {
    const rows = { ...data, time: [3, null, 2, 4], zeroOne: [1, 0, 1, 0] };
    expect(survdiff('Surv(time, zeroOne) ~ plan', rows).warnings[0]).toMatch(/row 1\. Such censored rows/);
  });

  test.each([
    ['signup', /difference of dates such as end - signup/],
    ['as.character(signup)', /as\.Date/],
    ['truth', /event comes last/],
    ['state', /'left'/],
  ])('cannot be %s', (time, mention) => expectRefusal(() => curveOf(`Surv(${time}, zeroOne)`), 'ERR_DATA', mention));

  test('may be negative, with a warning, unless it is a difference of dates', () => {
    expect(warningsOf('Surv(time - 2, truth)')).toEqual(['the time time - 2 is negative in row 1']);
    expectRefusal(() => curveOf('Surv(signup - end, truth)'), 'ERR_DATA', 'negative', 'row 0', '-30');
  });

  test('is merged with one that differs only by rounding', () => {
    const curve = curveOf('Surv(time)', {}, { time: [0.1 + 0.2, 0.3, 0.3001] });
    expect([[...curve.time], [...curve.events]]).toEqual([
      [0.3, 0.3001],
      [2, 1],
    ]);
  });
});

describe('an interval', () => {
  const left = 'Surv(from, time, truth)';

  test('that is negative names its row, unless the subset leaves it out', () => {
    const rows = { ...data, from: [0, 0, 5, 2] };
    expectRefusal(() => curveOf(left, {}, rows), 'ERR_DATA', 'negative', 'row 2', /\(5, 2\]/);
    expect(curveOf(left, { subset: 'from < time' }, rows).nobs).toBe(3);
  });

  test('that is empty is dropped, with a warning', () => {
    const rows = { ...data, from: [0, 0, 2, 2] };
    expect(curveOf(left, {}, rows).nobs).toBe(3);
    expect(warningsOf(left, {}, rows)).toEqual([expect.stringContaining('is empty in row 2')]);
  });

  test('that only rounding keeps open is refused', () => {
    expectRefusal(() => curveOf(left, {}, { ...data, from: [0, 0, 2 - 1e-12, 2] }), 'ERR_DATA', 'row 2', 'merged');
  });
});

test.each([
  ['time ~ plan', /Surv\(time, event\)/],
  ['Surv() ~ plan', /'time'/],
  ['Surv(time, truth, type = "left") ~ 1', /not supported/],
  ['Surv(time, truth) ~ plan * three', /no interaction/],
  ['Surv(time, truth) ~ three:strata(plan)', /no interaction/],
  ['Surv(time, truth) ~ three:cluster(plan)', /by itself/],
  ['Surv(time, truth) ~ strata()', /at least one column/],
  ['Surv(time, truth) ~ cluster(plan) + cluster(three)', /at most one/],
  ['Surv(time, truth) ~ offset(three)', /offset/],
])('the formula %s is refused', (formula, mention) =>
  expectRefusal(() => survfit(formula, data), 'ERR_FORMULA', mention),
);
