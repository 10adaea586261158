import { readFileSync } from 'node:fs';
import { buildInfo, factor, Matrix, modelFromJSON, setThreads, survdiff, survfit } from 'eigenstat';
import fc from 'fast-check';
import { afterEach, describe, expect, test } from 'vitest';
import { expectClose, expectRefusal, expectWithin, rejectionOf } from '../../support/assertions.js';

const data = { time: [1, 2, 2, 4, 5, 7, 8, 9], left: [1, 0, 1, 1, 0, 1, 1, 0], plan: [...'abababab'] };
const FORMULA = 'Surv(time, left) ~ plan';

const rowsOf = fc.array(
  fc.record({ time: fc.integer({ min: 2, max: 9 }), left: fc.boolean(), w: fc.nat(3), id: fc.nat(4) }),
  { minLength: 1, maxLength: 25 },
);
const holds = (test) => fc.assert(fc.property(rowsOf, test), { seed: 1, numRuns: 60 });

function expectSameCurve(actual, expected, tolerance = 1e-12) {
  const [a, b] = [actual, expected].map((fit) => fit.summary({ times: [2, 3, 5, 8, 9], extend: true }).curves[0]);
  for (const column of ['survival', 'se', 'events']) expectWithin(a[column], b[column], tolerance);
}

describe('survfit', () => {
  test('takes whole weights as repeated rows', () =>
    holds((rows) => {
      const repeated = rows.flatMap((row) => Array(row.w).fill(row));
      fc.pre(repeated.length > 0);
      expectSameCurve(
        survfit('Surv(time, left) ~ 1', rows, { weights: 'w' }),
        survfit('Surv(time, left) ~ 1', repeated),
      );
    }));

  test("is not changed by cutting each subject's time in two", () =>
    holds((rows) => {
      const halves = rows.flatMap((row, subject) => [
        { ...row, subject, from: 0, time: row.time - 1, left: false },
        { ...row, subject, from: row.time - 1 },
      ]);
      const whole = survfit('Surv(time, left) ~ 1', rows, { vcov: 'HC0' });
      expectSameCurve(survfit('Surv(from, time, left) ~ cluster(subject)', halves), whole);
    }));

  test('has robust errors that are the derivatives by the weights of the clusters', () =>
    holds((rows) => {
      const survivalWith = (id, step) => {
        const weights = rows.map((row) => (row.w + 0.5) * (row.id === id ? 1 + step : 1));
        return survfit('Surv(time, left) ~ cluster(id)', rows, { weights }).curves[0];
      };
      const pairs = [0, 1, 2, 3, 4].map((id) => [survivalWith(id, 1e-5).survival, survivalWith(id, -1e-5).survival]);
      const { se } = survivalWith(0, 0);
      expectWithin(
        se,
        se.map((_, i) => Math.hypot(...pairs.map(([up, down]) => (up[i] - down[i]) / 2e-5))),
        1e-7,
      );
    }));

  test.each(['Surv(time, left)', 'Surv(time - id - 1, time, left)'])(
    'sorts many tied rows as it does few, in %s',
    (left) => {
      const rows = Array.from({ length: 40 }, (_, i) => ({
        time: ((7 * i) % 11) * (1 + (i % 2) * 1e-12),
        left: i % 3 > 0,
        id: i % 4,
      }));
      const many = survfit(`${left} ~ id`, Array(1000).fill(rows).flat());
      expect(many.curves.map(({ nobs, ...curve }) => curve)).toEqual(
        survfit(`${left} ~ id`, rows, { weights: Array(40).fill(1000) }).curves.map(({ nobs, ...curve }) => curve),
      );
    },
  );

  test('keeps the digits of small weights beside a large one that enters late', () => {
    const rows = { from: [0, 0, 5], to: [1, 2, 9], left: [true, false, false], w: [0.1, 0.2, 1e17] };
    expectClose(survfit('Surv(from, to, left) ~ 1', rows, { weights: 'w' }).curves[0].survival, [2 / 3, 2 / 3, 2 / 3]);
  });

  test("orders the groups by a factor's levels, and gives each one's values", () => {
    const plan = factor(data.plan, { levels: ['b', 'unused', 'a'] });
    const { curves } = survfit('Surv(time, left) ~ plan + strata(time > 8)', { ...data, plan });
    expect(curves.map(({ name }) => name)).toEqual([
      'plan=b, time > 8=FALSE',
      'plan=b, time > 8=TRUE ',
      'plan=a, time > 8=FALSE',
    ]);
    expect(curves[1].levels).toEqual({ plan: 'b', 'time > 8': 'TRUE' });
  });

  test('warns of no events, of one cluster, and of a curve that ends before rows enter', () => {
    expect(survfit('Surv(time, left > 1) ~ plan', data).warnings).toEqual([expect.stringContaining('no events')]);
    expect(survfit('Surv(time, left) ~ cluster(time > 0)', data).warnings[0]).toContain('only one cluster');
    expect(survfit('Surv(time - 1, time, left) ~ 1', data).warnings[0]).toContain('before some rows have entered');
  });

  test.each([
    [{ level: 95 }, 'level'],
    [{ confType: 'none' }, 'confType'],
    [{ vcov: 'HC3' }, 'HC3'],
    [{ vcov: { cluster: ['plan', 'left'] } }, '2 ways'],
    [{ offset: 'time' }, 'offset'],
  ])('refuses %j', (options, mention) => expectRefusal(() => survfit(FORMULA, data, options), 'ERR_VALUE', mention));

  test('is summarised at its events, or at sorted times up to its end', () => {
    const fit = survfit(FORMULA, data);
    expect(fit.summary().curves.map(({ time }) => [...time])).toEqual([
      [1, 2, 8],
      [4, 7],
    ]);
    const [first, second] = JSON.parse(JSON.stringify(fit.summary({ times: [9, 3, 0, 3] }))).curves;
    expect(first).toMatchObject({ name: 'plan=a', time: [0, 3], atRisk: [4, 2], events: [0, 2], survival: [1, 0.5] });
    expect(second.time).toEqual([0, 3, 9]);
    expectRefusal(() => fit.summary({ times: [1, null] }), 'ERR_NOT_FINITE', /times\[1\]/);
  });
});

describe('saved curves', () => {
  test('are the fitted ones, under any name', () => {
    const rows = JSON.parse(JSON.stringify(data).replace('plan', '__proto__'));
    const fit = survfit('Surv(time, left) ~ `__proto__`', rows, { level: 0.9 });
    const opened = modelFromJSON(JSON.stringify(fit));
    expect(opened.curves).toEqual(fit.curves);
    expect(Object.entries(opened.curves[0].levels)).toEqual([['__proto__', 'a']]);
    expect([opened.kind, String(opened), opened.plot()]).toEqual(['survfit', String(fit), fit.plot()]);
  });

  // Never write this file again: it stands for what users have stored.
  test('of version 2 still open', () => {
    const stored = modelFromJSON(readFileSync(new URL('../stored/survfit-version-2.json', import.meta.url), 'utf8'));
    const fit = survfit(FORMULA, data);
    expect([String(stored), String(stored.summary())]).toEqual([String(fit), String(fit.summary())]);
  });

  test.each([
    ['time', [2, 1, 5, 8]],
    ['time', []],
    ['survival', [2, 1, 1, 1]],
    ['atRisk', [4]],
    ['levels', [['plan']]],
  ])('with a damaged %s are refused', (field, value) => {
    const saved = survfit(FORMULA, data).toJSON();
    saved.curves[0][field] = value;
    expectRefusal(() => modelFromJSON(saved), 'ERR_FILE_FORMAT', field);
  });
});

describe('survdiff', () => {
  test('leaves out a group with no expected events', () => {
    const early = { time: [0.5, ...data.time], left: [0, ...data.left], plan: ['c', ...data.plan] };
    const result = survdiff(FORMULA, early);
    expectClose([result.statistic, result.df], [survdiff(FORMULA, data).statistic, 1]);
    expect(result.warnings).toEqual([expect.stringContaining('no event is expected for plan=c')]);
  });

  test('adds the tests of groups that never share a stratum', () => {
    const both = {
      time: [...data.time, ...data.time],
      left: [...data.left, ...data.left],
      plan: [...'ababababcdcdcdcd'],
    };
    const result = survdiff(`${FORMULA} + strata(plan %in% c('a', 'b'))`, both);
    expectClose([result.statistic, result.df], [2 * survdiff(FORMULA, data).statistic, 2]);
    expect(result.warnings[0]).toContain('fewer degrees of freedom');
    expect(survdiff(`${FORMULA} + strata(plan)`, data)).toMatchObject({ statistic: 0, df: 0, pValue: 1 });
  });

  test.each([
    ['Surv(time, left > 1) ~ plan', 'ERR_DATA', 'no events'],
    ['Surv(time, left) ~ I(time > 0)', 'ERR_DATA', 'two groups'],
    ['Surv(time, left) ~ strata(plan)', 'ERR_FORMULA', 'groups to compare'],
    ['Surv(0, time, left) ~ plan', 'ERR_FORMULA', 'coxph'],
    ['Surv(time, left) ~ plan + cluster(time)', 'ERR_FORMULA', 'coxph'],
  ])('refuses %s', (formula, code, mention) => expectRefusal(() => survdiff(formula, data), code, mention));
});

describe.each([
  [survfit, 'Surv(time / 2, time, left) ~ plan', { weights: 'time' }],
  [survfit, FORMULA, {}],
  [survdiff, `${FORMULA} + strata(left & time > 0.9)`, { rho: 1 }],
])('on many rows, %$', (call, formula, options) => {
  const { threads } = buildInfo();
  afterEach(() => setThreads(threads));
  const many = () => {
    const [time, a, b] = [1, 2, 3].map((seed) => Matrix.random(70_000, 1, { seed, distribution: 'uniform' }).data);
    return { time, left: a.map((x) => Number(x < 0.7)), plan: b.map((x) => Math.floor(3 * x)) };
  };
  const bytesOf = ({ curves, statistic }) =>
    curves?.map(({ lower }) => Buffer.from(lower.slice().buffer).toString('base64')) ?? statistic;

  test('has the same bits on any threads, and async whatever becomes of the data', async () => {
    const rows = many();
    setThreads(1);
    const expected = bytesOf(call(formula, rows, options));
    setThreads(3);
    const pending = call.async(formula, rows, options);
    for (const column of Object.values(rows)) column.fill(0);
    expect(bytesOf(await pending)).toEqual(expected);
  });

  test('can be cancelled', async () => {
    const controller = new AbortController();
    const controls = { signal: controller.signal, onProgress: () => controller.abort() };
    expect((await rejectionOf(call.async(formula, many(), { ...options, ...controls }))).name).toBe('AbortError');
  });
});
