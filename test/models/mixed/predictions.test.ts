import { readFileSync } from 'node:fs';
import { emmeans, glmer, lmer, modelFromJSON } from 'eigenstat';
import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { expectClose, expectRefusal } from '../../support/assertions.js';
import { clinics, rowOf } from './clinics.js';

const data = clinics();
const linear = lmer('y ~ arm + offset(x / 2) + (scale(x) | clinic) + (1 | rater:ward)', data);
const counts = glmer('visits ~ x + (x || clinic) + (1 | rater)', data, { family: 'poisson' });

describe.each([
  ['lmer', linear],
  ['glmer', counts],
])('%s', (kind, model) => {
  test('predicts its fitted values from any of its rows, however it was saved', () => {
    const models = [model, modelFromJSON(JSON.stringify(model)), modelFromJSON(model.toJSON({ compact: true }))];
    const rows = fc.array(fc.nat(188), { minLength: 1, maxLength: 6 });
    const property = fc.property(rows, fc.constantFrom(...models), (picked, one) => {
      const predicted = one.predict(
        picked.map((i) => rowOf(data, i)),
        { type: 'response' },
      );
      expectClose(
        predicted,
        picked.map((i) => model.fittedValues[i]),
        1e-10,
      );
    });
    fc.assert(property, { seed: 1, numRuns: 30 });
    for (const one of models.slice(1)) {
      expect([one.kind, one.logLik(), one.varCorr(), one.tidy()]).toEqual([
        kind,
        model.logLik(),
        model.varCorr(),
        model.tidy(),
      ]);
      expect(JSON.stringify(one.coefByGroup())).toBe(JSON.stringify(model.coefByGroup()));
    }
    expect(models[1].toJSON()).toEqual(model.toJSON());
    expect(models[1].plot()).toBe(model.plot());
  });

  // Never write these files again: they stand for what users have stored.
  test('opens the stored model, which is the one that is fitted today', () => {
    const stored = modelFromJSON(readFileSync(new URL(`../stored/${kind}-version-2.json`, import.meta.url), 'utf8'));
    expectClose(stored.predict(data), model.predict(data), 1e-5);
    expectClose(stored.ranef().clinic.sd, model.ranef().clinic.sd, 1e-4);
    const bounds = (one) => emmeans(one, []).rows.map(({ lower, upper }) => [lower, upper]);
    expectClose(bounds(stored), bounds(model), 1e-4);
  });
});

test('a new or missing group is an error, NaN, or the population, while known groups keep their effects', () => {
  const rows = [
    { x: 0.5, clinic: 'c2', rater: 6 },
    { x: 0.5, clinic: 'new', rater: 6 },
    { x: 0.5, clinic: null, rater: 6 },
  ];
  const { clinic, rater } = counts.ranef();
  const fixed = counts.coefficients[0] + counts.coef.x / 2;
  const rated = fixed + rater.values.get(1, 0);
  const known = rated + clinic.values.get(2, 0) + clinic.values.get(2, 1) / 2;
  expectClose(counts.predict(rows, { unseen: 'population' }), [known, rated, rated]);
  expectClose(counts.predict(rows, { unseen: 'missing' }), [known, Number.NaN, Number.NaN]);
  expectClose(counts.predict(rows.toSpliced(1, 1)), [known, Number.NaN]);
  expectRefusal(() => counts.predict(rows), 'ERR_DATA', "'new' in row 1", "'population'");
  expectClose(counts.predict({ x: [0.5] }, { random: false, type: 'response' }), [Math.exp(fixed)]);
});

test('a combination is new even where each of its parts is known', () => {
  const model = lmer('y ~ (1 | clinic:ward)', data, { subset: 'clinic != "c0" | ward != 1' });
  expectRefusal(() => model.predict([{ clinic: 'c0', ward: 1 }]), 'ERR_DATA', "'c0:1'");
  expectClose(model.predict([{ clinic: 'c0', ward: 1 }], { unseen: 'population' }), model.coefficients);
});

test('a saved model says what it has not kept', () => {
  const [saved, compact] = [false, true].map((compact) => modelFromJSON(linear.toJSON({ compact })));
  expect(saved.anova().rows).toEqual(linear.anova().rows);
  expectRefusal(() => saved.predict(), 'ERR_VALUE', 'expected data');
  expectRefusal(() => saved.anova({ type: 1 }), 'ERR_VALUE', 'type 3');
  expectRefusal(() => saved.confint(), 'ERR_VALUE', "'wald'");
  for (const call of [() => compact.anova(), () => compact.plot(), () => emmeans(compact, 'arm')])
    expectRefusal(call, 'ERR_VALUE', 'compact');
  expect(compact.ranef().clinic.sd.data.every(Number.isNaN)).toBe(true);
});

test.each([
  ['factors[0].levels', (json) => json.factors[0].levels.fill('a')],
  ['factors', (json) => json.factors.splice(0)],
  ['random[0].modes', (json) => json.factors[0].levels.pop()],
  ['random[1].modes', (json) => json.random[1].modes.fill('NaN')],
  ['random[1].theta', (json) => json.random[1].theta.pop()],
  ['random[0].factor', (json) => Object.assign(json.random[0], { factor: 2 })],
  ['random[0].schema', (json) => Object.assign(json.random[0].schema, { groups: [] })],
  ['random[0].sd', (json) => json.random[0].sd.fill(-1)],
  ['random', (json) => json.random.pop()],
  ['derivatives[0]', (json) => json.derivatives[0].pop()],
  ['df', (json) => json.df.push(1)],
  ['sigma', (json) => Object.assign(json, { sigma: -1 })],
  ['family', (json) => Object.assign(json, { kind: 'glmer', family: 'Gamma', link: 'log' })],
])('a saved model with a damaged %s is refused', (field, damage) => {
  const json = linear.toJSON();
  damage(json);
  expectRefusal(() => modelFromJSON(json), 'ERR_FILE_FORMAT', `json.${field} to`);
});
