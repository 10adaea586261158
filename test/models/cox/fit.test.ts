import { buildInfo, coxph, coxZph, setThreads } from 'eigenstat';
import fc from 'fast-check';
import { afterEach, describe, expect, test } from 'vitest';
import { range } from '../../support/arithmetic.js';
import { expectClose, expectRefusal, rejectionOf } from '../../support/assertions.js';
import { forAll, seed } from '../../support/properties.js';
import { partialLikelihood, rowsAt, simulated } from './support.js';

const FORMULA = 'Surv(start, stop, event) ~ x + z';
const data = simulated(120);
const model = coxph(FORMULA, data);
const numbersOf = (fit) => [...fit.coefficients, ...fit.se, fit.logLik(), fit.concordance];

describe('the partial likelihood', () => {
  test('is that of its definition, however far apart the risks are', () => {
    const cases = {
      seed,
      count: fc.integer({ min: 2, max: 150 }),
      unit: fc.constantFrom(2, 20, 500),
      spread: fc.constantFrom(1, 40, 300, 5000),
      ties: fc.constantFrom('efron', 'breslow'),
    };
    forAll(cases, ({ seed, count, unit, spread, ties }) => {
      const rows = simulated(count, seed, unit);
      const offset = rows.z.map((value) => spread * value);
      const fit = coxph('Surv(start, stop, event) ~ 1', rows, { offset, ties });
      expectClose([fit.logLik(), 1], [partialLikelihood(rows, offset, ties === 'efron'), 1], 1e-11);
      expect(Math.abs(fit.residuals.reduce((sum, value) => sum + value))).toBeLessThan(1e-9);
    });
  });

  test('is the same where each interval is cut in two', () => {
    forAll({ seed }, ({ seed }) => {
      const whole = simulated(60, seed, 30);
      const cut = whole.stop.map((stop, i) => (stop + whole.start[i]) / 2);
      const pieces = {
        ...rowsAt(whole, [...range(60), ...range(60)]),
        start: [...whole.start, ...cut],
        stop: [...cut, ...whole.stop],
        event: [...cut.map(() => 0), ...whole.event],
      };
      const formula = `${FORMULA} + strata(g) + cluster(id)`;
      expectClose(numbersOf(coxph(formula, pieces)), numbersOf(coxph(formula, whole)), 1e-11);
    });
  });

  test('is the same in the one pass over heavily tied rows as where a row enters late', () => {
    const cases = {
      seed,
      terms: fc.constantFrom('x + z', 'x * g + offset(z)', 'x + z + strata(g)', 'x + factor(id %% 14)'),
      weights: fc.constantFrom(undefined, 'id %% 3', 'z^2'),
      ties: fc.constantFrom('efron', 'breslow'),
    };
    forAll(cases, ({ seed, terms, ...options }) => {
      const rows = simulated(1500, seed, 2);
      rows.stop = rows.stop.map((stop) => Math.min(stop, 6));
      // The last row is at risk only for the last time, and has no weight.
      rows.start = rows.start.map((_, i) => (i === 1499 ? 5 : 0));
      rows.stop[1499] = 6;
      const weights = `(start == 0) * (${options.weights ?? 1})`;
      const [tied, late] = ['stop', 'start, stop'].map((times) => {
        const fit = coxph(`Surv(${times}, event) ~ ${terms}`, rows, { ...options, weights });
        return [...numbersOf(fit), ...coxZph(fit, { transform: 'log' }).rows.map(({ statistic }) => statistic)];
      });
      expectClose(tied, late, 1e-11);
    });
  });

  test('keeps its digits after a row of enormous risk has come and gone', () => {
    const extra = { x: 0, z: 0, start: 2.25, stop: 2.5, event: 1, g: 'a', id: 0 };
    const more = Object.fromEntries(Object.entries(data).map(([name, column]) => [name, [...column, extra[name]]]));
    for (const risk of [60, 2000]) {
      const fit = coxph(FORMULA, more, { offset: [...data.x.map(() => 0), risk] });
      expectClose(numbersOf(fit).slice(0, -1), numbersOf(model).slice(0, -1), 1e-12);
    }
  });

  test.each([1e-200, 1e200])('does not depend on a unit of %d', (unit) => {
    const fit = coxph(FORMULA, { ...data, x: data.x.map((value) => value * unit) });
    expectClose([fit.coef.x * unit, fit.se[0] * unit], [model.coef.x, model.se[0]], 1e-12);
  });

  test('is the same in nearly dependent columns as in orthogonal ones', () => {
    const rows = { ...data, year: range(120).map((i) => 1990 + (i % 31)) };
    const [raw, orthogonal] = ['year + I(year^2) + I(year^3)', 'poly(year, 3)'].map((terms) => {
      const fit = coxph(`${FORMULA} + ${terms}`, rows);
      return [fit.rank, fit.coef.x, fit.se[0], fit.logLik(), fit.summary().waldTest.statistic];
    });
    expectClose(raw, orthogonal, 1e-8);
  });

  test('is the same for a large factor as for its indicators', () => {
    const rows = { ...simulated(900), f: range(900).map((i) => `f${String(i % 40).padStart(2, '0')}`) };
    const indicators = range(39).map((k) => `as.numeric(f == 'f${String(k + 1).padStart(2, '0')}')`);
    const [sparse, dense] = ['f', indicators.join(' + ')].map((terms) =>
      coxph(`${FORMULA} + ${terms} + cluster(id)`, rows),
    );
    expectClose(numbersOf(sparse), numbersOf(dense), 1e-11);
  });

  test('of 20,000 matched pairs gives the log of the ratio of the discordant ones', () => {
    const pair = range(40_000).map((i) => i >> 1);
    const event = pair.map((_, i) => 1 - (i % 2));
    const x = pair.map((k, i) => (k % 5 === 4 ? 1 : Number(k % 5 < 3 === (event[i] === 1))));
    const fit = coxph('Surv(time, event) ~ x + strata(pair)', { pair, event, x, time: pair.map(() => 1) });
    expectClose([fit.coef.x, fit.se[0] ** 2, fit.concordance], [Math.log(3), 1 / 12_000 + 1 / 4000, 0.7], 1e-11);
  });
});

describe('weights and clusters', () => {
  test("whole numbers are repeats under Breslow's ties, and 0 leaves a row out", () => {
    const weights = range(120).map((i) => i % 3);
    const repeated = rowsAt(
      data,
      weights.flatMap((count, i) => new Array(count).fill(i)),
    );
    const fit = coxph(FORMULA, data, { weights, ties: 'breslow' });
    expectClose(numbersOf(fit), numbersOf(coxph(FORMULA, repeated, { ties: 'breslow' })), 1e-12);
    expect([fit.nobs, fit.summary().covariance]).toEqual([80, undefined]);
  });

  test('fractions give robust errors, unless vcov says otherwise', () => {
    const weights = data.x.map(() => 0.25);
    expectClose(coxph(FORMULA, data, { weights }).se, coxph(FORMULA, data, { vcov: 'HC0' }).se, 1e-12);
    expectClose(
      coxph(FORMULA, data, { weights, vcov: 'classical' }).se,
      model.se.map((se) => 2 * se),
      1e-12,
    );
  });

  test('cluster(), the option and a method agree', () => {
    const fit = coxph(`${FORMULA} + cluster(id)`, data);
    expect(coxph(FORMULA, data, { vcov: { cluster: 'id' } }).summary()).toEqual(fit.summary());
    expectClose(model.vcov({ type: { clusterBy: data.id } }).data, fit.vcov().data);
    expectClose(fit.vcov({ type: 'classical' }).data, model.vcov().data);
    expectRefusal(() => coxph(`${FORMULA} + cluster(id)`, data, { vcov: 'HC1' }), 'ERR_VALUE', 'both');
  });
});

describe('data that have no answer', () => {
  test('no events and negative intervals are refused', () => {
    expectRefusal(() => coxph(FORMULA, { ...data, event: data.event.map(() => 0) }), 'ERR_DATA', 'no events');
    expectRefusal(() => coxph(FORMULA, data, { weights: '1 - event' }), 'ERR_DATA', 'no events', 'weight');
    expectRefusal(() => coxph(FORMULA, { ...data, stop: data.stop.with(7, -1) }), 'ERR_DATA', 'negative', 'row 7');
  });

  test('a group without events is named, and the other coefficients are those without it', () => {
    const rows = { ...data, event: data.event.map((value, i) => (data.g[i] === 'b' ? 0 : value)) };
    const fit = coxph(`${FORMULA} + g`, rows);
    expect(fit.warnings).toEqual([expect.stringMatching(/may be infinite.*: gb;/)]);
    expectClose([fit.coef.x], [coxph(`${FORMULA} + g`, rows, { subset: 'g != "b"' }).coef.x], 1e-8);
  });

  test.each([5, 200, 5000])('a number that orders %d events exactly is named', (count) => {
    const fit = coxph('Surv(time) ~ x', { time: range(count), x: range(count).map((i) => -i) });
    expect(fit.warnings.at(-1)).toMatch(/may be infinite.*: x;/);
    expect(fit.logLik()).toBeGreaterThan(-1e-6);
  });

  test('the time itself is named as a predictor, but a number with a far outlier is not', () => {
    const time = simulated(1000).x.map((value) => -Math.log(Math.abs(value)));
    expect(coxph('Surv(time) ~ copy', { time, copy: time }).warnings.at(-1)).toMatch(/may be infinite.*: copy;/);
    const rows = { ...data, start: data.start.with(0, -1), stop: data.stop.with(0, 0), x: data.x.with(0, 1e5) };
    const fit = coxph('Surv(stop, event) ~ x + z', rows);
    expect(fit.warnings).toEqual([]);
    expectClose(fit.coefficients, coxph('Surv(stop, event) ~ x + z', rows, { subset: 'stop > 0' }).coefficients, 1e-8);
  });

  test('a column is aliased that varies only between strata, or only with time', () => {
    expect(coxph(`${FORMULA} + g + strata(g)`, data).warnings).toEqual([expect.stringMatching(/at risk: gb, gc$/)]);
    const periods = { ...data, start: data.id.map((id) => id % 4), stop: data.id.map((id) => (id % 4) + 1) };
    expect(coxph(`${FORMULA} + log(stop)`, periods).coef['log(stop)']).toBeNaN();
  });

  test('a fit that is stopped says so', () => {
    expect(coxph(FORMULA, data, { maxIterations: 1 }).warnings).toEqual([
      'the algorithm did not converge in 1 iteration',
    ]);
  });
});

describe('many rows', () => {
  const { threads } = buildInfo();
  afterEach(() => setThreads(threads));
  const rows = { ...simulated(50_000, 2, 3000), f: range(50_000).map((i) => `f${i % 40}`) };
  const bitsOf = (fit) => [JSON.stringify(fit), fit.residuals.join(), JSON.stringify(coxZph(fit))].join();

  test.each([`${FORMULA} + f + cluster(id)`, 'Surv(stop, event) ~ x + z + strata(g)'])(
    '%s gives the same bits on any number of threads, and async',
    async (formula) => {
      setThreads(1);
      const expected = bitsOf(coxph(formula, rows));
      setThreads(3);
      expect(bitsOf(await coxph.async(formula, rows)) === expected).toBe(true);
    },
  );

  test('can be cancelled', async () => {
    const controller = new AbortController();
    const onProgress = (share: number) => share > 0.3 && controller.abort();
    const reason = await rejectionOf(coxph.async(FORMULA, rows, { signal: controller.signal, onProgress }));
    expect(reason.name).toBe('AbortError');
  });
});
