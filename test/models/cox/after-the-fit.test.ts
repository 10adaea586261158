import { readFileSync } from 'node:fs';
import {
  anova,
  avgSlopes,
  coefficientPlot,
  coxph,
  coxZph,
  drop1,
  emmeans,
  lm,
  modelFromJSON,
  step,
  update,
} from 'eigenstat';
import { describe, expect, test } from 'vitest';
import { expectClose, expectRefusal } from '../../support/assertions.js';
import { simulated } from './support.js';

const data = { ...simulated(60), h: simulated(60, 2).x.map((value) => (value < 0 ? 'p' : '__proto__')) };
const FORMULA = 'Surv(stop, event) ~ x + z + g + strata(h)';
const model = coxph(FORMULA, data);

describe('strata() within an interaction', () => {
  const numbered = { ...data, k: data.id.map((id) => id % 2) };
  const crossed = coxph('Surv(stop, event) ~ z + x * strata(k)', numbered);
  const spelt = coxph('Surv(stop, event) ~ z + x + x:factor(k) + strata(k)', numbered);

  test('stratifies, and gives each stratum the slope of its own fit', () => {
    const fit = coxph('Surv(stop, event) ~ x:strata(k)', numbered);
    const own = [0, 1].map((k) => coxph('Surv(stop, event) ~ x', numbered, { subset: `k == ${k}` }).coef.x);
    expectClose(fit.coefficients, own, 1e-10);
    expect(fit.names).toEqual(['x:strata(k)k=0', 'x:strata(k)k=1']);
  });

  test("has R's names", () => {
    expect(coxph('Surv(stop, event) ~ x * strata(g)', data).names).toEqual(['x', 'x:strata(g)b', 'x:strata(g)c']);
    expect(coxph('Surv(stop, event) ~ strata(h, k) / x', numbered).names[3]).toBe('strata(h, k)h=p, k=1:x');
  });

  test('predicts, and compares, as the same model with a factor', () => {
    const numbersOf = (fit) => [
      ...modelFromJSON(JSON.stringify(fit)).survival([{ x: 1, z: 0, k: 1 }], [2, 5]).data,
      ...emmeans(fit, 'k', { at: { x: 1 } }).rows.map(({ estimate }) => estimate),
      drop1(fit).rows.at(-1).statistic,
      step(fit, numbered).aic(),
      step(fit, numbered, { k: 0 }).aic(),
    ];
    expectClose(numbersOf(crossed), numbersOf(spelt), 1e-10);
  });

  test('is never the way by which step gains or loses strata', () => {
    expectRefusal(() => step(coxph('Surv(stop, event) ~ x:strata(g)', data), data), 'ERR_VALUE', /by itself/);
    expectRefusal(() => step(model, data, { scope: '~ . + x:strata(id)' }), 'ERR_VALUE', /strata\(id\)/);
  });
});

describe('tests of terms', () => {
  test('compare the fits of the smaller models, with their strata, weights and offset', () => {
    const larger = coxph(FORMULA, data, { weights: 'id %% 3 + 1', offset: 'z^2' });
    const smaller = update(larger, '. ~ . - g', data);
    const statistic = 2 * (larger.logLik() - smaller.logLik());
    const tables = [anova(smaller, larger), larger.anova(), drop1(larger)];
    expectClose(
      tables.map(({ rows }) => rows.at(-1).statistic),
      [statistic, statistic, statistic],
      1e-10,
    );
    expect(String(tables[0])).toMatch(/ Model 1: ~ x \+ z \+ strata\(h\)\n.*\n +loglik +Chisq Df/);
    expectRefusal(() => anova(coxph('Surv(stop, event) ~ x', data), model), 'ERR_VALUE', 'no strata');
  });

  test('step keeps the strata', () => {
    const found = step(model, data);
    expect(found.names).toContain('x');
    expect(found.baselineHazard()).toHaveLength(2);
    expect(found.aic()).toBeLessThan(model.aic());
    expectRefusal(() => step(model, data, { scope: '~ . + strata(id)' }), 'ERR_VALUE', /strata\(id\)/);
  });

  test('a profile interval ends where the deviance has risen by 3.84', () => {
    const { upper } = model.confint(0.95, { method: 'profile', terms: ['x'] });
    const held = update(model, `. ~ . - x + offset(${upper[0]} * x)`, data);
    expectClose([held.deviance - model.deviance], [3.841459], 1e-3);
    expectClose(
      model.confint().lower.map(Math.exp),
      model.tidy({ exponentiate: true }).map((row) => row.lower),
    );
    expect(coefficientPlot(model, { exponentiate: true })).toContain('>gb<');
  });

  test('marginal means differ by log hazard ratios, and slopes are refused', () => {
    const [first] = emmeans(modelFromJSON(model.toJSON()), 'g').pairs().rows;
    expectClose([first.estimate, first.stdError], [-model.coef.gb, model.se[2]]);
    const gapped = coxph('Surv(stop, event) ~ g * h', data, { subset: 'g != "c" | h == "p"' });
    expect(emmeans(gapped, ['g', 'h']).rows.filter((row) => Number.isNaN(row.estimate))).toHaveLength(1);
    expectRefusal(() => avgSlopes(model, data), 'ERR_VALUE', 'coxph', 'ratios');
  });

  test('marginal means of the strata get a warning, since the baseline hazards are not in them', () => {
    for (const fit of [model, modelFromJSON(model.toJSON())]) {
      const { rows, warnings } = emmeans(fit, 'h').pairs();
      expect(rows[0].estimate).toBe(0);
      expect(warnings.join()).toContain('cannot be compared between strata');
      expect(emmeans(fit, 'g', { by: 'h' }).warnings).toEqual([]);
    }
  });

  test.each([FORMULA, 'Surv(start, stop, event) ~ x + z'])(
    'means and coxZph leave out rows of weight 0: %s',
    (formula) => {
      const weights = 'id %% 3';
      const [zeroed, dropped] = [{ weights }, { weights, subset: 'id %% 3 > 0' }].map((some) =>
        coxph(formula, data, some),
      );
      expectClose(zeroed.means, dropped.means);
      for (const transform of ['km', 'rank'] as const) {
        const statistics = (fit) => coxZph(fit, { transform }).rows.map(({ statistic }) => statistic);
        expectClose(statistics(zeroed), statistics(dropped), 1e-9);
      }
    },
  );

  test('coxZph takes columns one by one, and only a fitted Cox model', () => {
    const { rows } = coxZph(model, { terms: false });
    expect(rows.map(({ term }) => term)).toEqual([...model.names, 'GLOBAL']);
    expect(rows.at(-1)).toEqual(coxZph(model).rows.at(-1));
    expect(coxZph(coxph('Surv(0 * x, event) ~ x', data)).warnings.join()).toMatch(/too few times/);
    expectRefusal(() => coxZph(modelFromJSON(model.toJSON())), 'ERR_VALUE', 'saved');
    expectRefusal(() => coxZph(lm('x ~ z', data)), 'ERR_VALUE', /'lm'/);
  });
});

describe('predictions', () => {
  const row = { x: 1, z: 0, g: 'b', h: '__proto__' };

  test('survival follows from the risk and the baseline hazard', async () => {
    const { time, hazard } = model.baselineHazard().find(({ stratum }) => stratum === row.h);
    const [risk] = model.predict([row], { type: 'risk' });
    const expected = [1, ...hazard, hazard.at(-1)].map((value, k) => (k === 0 ? 1 : Math.exp(-risk * value)));
    expectClose((await model.survival.async([row], [time[0] - 0.5, ...time, 1e9])).data, expected);
  });

  test('what is missing gives NaN, and an unseen stratum is an error unless it is to be missing', () => {
    const rows = [row, { ...row, x: null }, { ...row, h: null }, { ...row, h: 'new' }];
    expectRefusal(() => model.predict(rows), 'ERR_DATA', /'new'/, 'row 3');
    const { data: cells } = model.survival(rows, [3, null], { unseen: 'missing' });
    expect(Array.from(cells, Number.isNaN)).toEqual([false, ...new Array(7).fill(true)]);
  });

  test('rows that are excluded keep their places', () => {
    const fit = coxph(FORMULA, { ...data, x: data.x.with(1, Number.NaN) }, { missing: 'exclude' });
    for (const values of [fit.predict(), fit.residuals])
      expect([values.length, values.findIndex(Number.isNaN)]).toEqual([60, 1]);
  });
});

describe('a saved model', () => {
  // Never write this file again: it stands for what users have stored.
  const text = readFileSync(new URL('../stored/coxph-version-2.json', import.meta.url), 'utf8');

  test('opens, and is the model that is fitted today', () => {
    const [stored, fit] = [modelFromJSON(text), coxph(`${FORMULA} + cluster(id)`, data)];
    expect(String(stored.summary())).toBe(String(fit.summary()));
    expectClose(stored.survival(data, [2, 9]).data, fit.survival(data, [2, 9]).data, 1e-9);
    expect(stored.toJSON()).toEqual(JSON.parse(text));
  });

  test('that is compact predicts, but has no baseline', () => {
    const compact = modelFromJSON(model.toJSON({ compact: true }));
    expectClose(compact.predict(data), model.predict(data));
    expectRefusal(() => compact.survival(data, [1]), 'ERR_VALUE', 'compact');
  });

  test.each([
    ['ties', (json) => Object.assign(json, { ties: 'exact' })],
    ['events', (json) => Object.assign(json, { events: 61 })],
    ['strata', (json) => Object.assign(json, { strata: ['p', 'p'] })],
    ['strata', (json) => delete json.strata],
    ['centres', (json) => json.centres.pop()],
    ['means', (json) => json.means.fill('NaN')],
    ['baseline', (json) => delete json.baseline],
    ['baseline.ends', (json) => json.baseline.ends.reverse()],
    ['baseline.times', (json) => json.baseline.times.reverse()],
    ['baseline.logHazards', (json) => json.baseline.logHazards.reverse()],
    ['baseline.logHazards', (json) => json.baseline.logHazards.pop()],
  ])('whose %s is damaged is refused', (field, damage) => {
    const json = JSON.parse(text);
    damage(json);
    expectRefusal(() => modelFromJSON(json), 'ERR_FILE_FORMAT', `json.${field}`);
  });
});
