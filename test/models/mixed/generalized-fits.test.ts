import { buildInfo, glm, glmer, modelMatrix, setThreads } from 'eigenstat';
import { rng } from 'eigenstat/stats';
import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { expectClose, expectEachClose, expectRefusal, expectWithin } from '../../support/assertions.js';
import { forAll, seed } from '../../support/properties.js';
import { referenceCases } from '../../support/reference.js';

const BINOMIAL = { family: 'binomial' } as const;
const POISSON = { family: 'poisson' } as const;
const FORMULA = 'y ~ x + (1 | g)';

function simulated(from = 1, rows = 240, groups = 12) {
  const random = rng(from);
  const [effects, x, noise, draws] = [random.rnorm(groups), random.rnorm(rows), random.rnorm(rows), random.runif(rows)];
  const g = x.map((_, i) => i % groups);
  const eta = x.map((value, i) => value / 2 + effects[g[i]]);
  const y = eta.map((value, i) => Number(draws[i] < 1 / (1 + Math.exp(-value))));
  const f = Array.from(x, (_, i) => 'abc'[Math.floor(i / groups) % 3]);
  return { x, g, f, id: x.map((_, i) => i), eta, noise, y };
}

const data = simulated();
const sdsOf = (model) => model.varCorr().flatMap(({ sd }) => sd);
const summaryOf = (model) => [...model.coefficients, ...model.se, ...sdsOf(model), model.logLik()];
const known = (values) => [...values].filter((value) => !Number.isNaN(value));

test.each(referenceCases('mixed/generalized'))('%s is as good as the fit of lme4', (_, expected) => {
  const model = glmer(expected.formula, expected.data, expected.options);
  const excess = -2 * model.logLik() - expected.deviance;
  expect(model.converged).toBe(true);
  expect(excess).toBeLessThan(1e-6);
  // Where lme4 stopped short, or in another minimum, its estimates are no reference.
  if (!expected.isTight || excess < -1e-6) return;
  expectWithin(known(model.coefficients), known(expected.coefficients), 1e-3 * Math.min(...expected.se));
  // Its Hessian comes from second differences of a deviance that is not exact.
  expectEachClose(known(model.se), expected.se, 3e-3);
  expectEachClose([model.deviance], [expected.residualDeviance], 1e-4);
  expectWithin(model.predict().slice(0, 5), expected.linearPredictor, 1e-3);
});

test.each(referenceCases('mixed/several-minima'))(
  '%s, which has several minima, is no worse than lme4',
  (_, expected) => {
    const model = glmer(expected.formula, expected.data, expected.options);
    expect(-2 * model.logLik() - expected.deviance).toBeLessThan(1e-6);
    expect(model.warnings.join()).toContain('several maxima');
  },
);

describe('glmer', () => {
  test("has Laplace's deviance at its own modes, which solve their equations", () => {
    forAll({ seed }, ({ seed }) => {
      const sample = simulated(seed);
      const model = glmer(FORMULA, sample, BINOMIAL);
      const variance = sdsOf(model)[0] ** 2;
      const { values, sd } = model.ranef().g;
      const [scores, weights] = [new Float64Array(12), new Float64Array(12)];
      for (const [i, mean] of model.fittedValues.entries()) {
        scores[sample.g[i]] += sample.y[i] - mean;
        weights[sample.g[i]] += mean * (1 - mean);
      }
      const modes = scores.map((score) => variance * score);
      expectWithin(values.data, modes, 1e-7);
      const variances = weights.map((weight) => variance / (1 + variance * weight));
      expectWithin(sd.data, variances.map(Math.sqrt), 1e-7);
      const penalty = weights.reduce((sum, w, k) => sum + modes[k] * scores[k] + Math.log1p(variance * w), 0);
      expectWithin([-2 * model.logLik()], [model.deviance + penalty], 1e-6);
    });
  });

  test('takes a weight of 2 as two rows, and a weight of 0 as none', () => {
    forAll(
      { seed, link: fc.constantFrom('logit', 'probit', 'cloglog') },
      ({ seed, link }) => {
        const { x, y, g } = simulated(seed);
        const weights = x.map((_, i) => Math.floor(i / 12) % 3);
        const repeated = (column) => [...column].flatMap((value, i) => new Array(weights[i]).fill(value));
        const long = glmer(FORMULA, { x: repeated(x), y: repeated(y), g: repeated(g) }, { ...BINOMIAL, link });
        expectWithin(summaryOf(glmer(FORMULA, { x, y, g }, { ...BINOMIAL, link, weights })), summaryOf(long), 1e-5);
      },
      10,
    );
  });

  test('is the glm where the groups are all alike', () => {
    const [x, y] = [data.x, data.y].map((column) => column.map((_, i) => column[Math.floor(i / 12)]));
    const model = glmer(FORMULA, { ...data, x, y }, BINOMIAL);
    const plain = glm('y ~ x', { x, y }, { ...BINOMIAL, epsilon: 1e-14 });
    expect(sdsOf(model)).toEqual([0]);
    expect([model.isSingular, model.converged]).toEqual([true, true]);
    expectClose(summaryOf(model), [...plain.coefficients, ...plain.se, 0, plain.logLik()], 1e-8);
  });

  test('does not depend on the units or the origin of a slope', () => {
    const fit = (x) => glmer('y ~ x + (x | g)', { ...data, x }, BINOMIAL);
    const [plain, moved] = [fit(data.x), fit(data.x.map((value) => 1e4 * (value + 300)))];
    expectEachClose([moved.logLik(), 1e4 * moved.coef.x], [plain.logLik(), plain.coef.x], 1e-6);
  });

  test('needs no fixed effects', () => {
    const whole = glmer(FORMULA, data, BINOMIAL);
    const held = glmer(
      'y ~ 0 + offset(known) + (1 | g)',
      { ...data, known: whole.predict(data, { random: false }) },
      BINOMIAL,
    );
    expectEachClose([held.logLik(), ...sdsOf(held)], [whole.logLik(), ...sdsOf(whole)], 1e-6);
  });

  test.each([1e6, 1e9])('finds the spread of the groups among counts near %d', (size) => {
    const y = data.eta.map((eta, i) =>
      Math.round(size * Math.exp(eta) + data.noise[i] * Math.sqrt(size * Math.exp(eta))),
    );
    const model = glmer(FORMULA, { ...data, y }, POISSON);
    // Each group's effect is then known, so these are the estimates of a normal sample.
    const effects = data.eta.slice(0, 12).map((eta, i) => eta - data.x[i] / 2);
    const mean = effects.reduce((sum, effect) => sum + effect) / 12;
    const sd = Math.sqrt(effects.reduce((sum, effect) => sum + (effect - mean) ** 2, 0) / 12);
    expectEachClose(
      [model.coefficients[0], ...sdsOf(model), model.se[0]],
      [Math.log(size) + mean, sd, sd / Math.sqrt(12)],
      1e-3,
    );
    expect(model.warnings).toEqual([]);
  });

  test.each(['a', 'b'])('warns where level %s never succeeds, and fits the other rows as if alone', (level) => {
    const formula = 'y ~ x + f + (1 | g)';
    const model = glmer(formula, { ...data, y: data.y.map((y, i) => (data.f[i] === level ? 0 : y)) }, BINOMIAL);
    const alone = glmer(formula, data, { ...BINOMIAL, subset: `f != '${level}'` });
    const seen = (one) => [one.coef.x, one.se[1], ...sdsOf(one), one.logLik()];
    expect(model.warnings.join()).toContain('possible separation');
    expect(model.converged).toBe(true);
    expect(Math.max(...model.coefficients.map(Math.abs))).toBeLessThan(50);
    expectEachClose(seen(model), seen(alone), 1e-5);
  });

  test('warns where no group has both outcomes', () => {
    const bySide = glmer(FORMULA, { ...data, y: data.g.map((g) => g % 2) }, BINOMIAL);
    expect(bySide.warnings.join()).toContain('each level of g has only failures or only successes');
    const byRow = glmer('y ~ x + (1 | g) + (1 | id)', data, BINOMIAL);
    expect(byRow.warnings.join()).toContain('each level of id has only');
    expect(byRow.warnings.join()).not.toContain('each level of g');
  });

  test.each(['x * f', '0 + f + x', 'f + x + copy', 'x:f'])(
    'gives a large factor in %s the fit of its columns',
    (fixed) => {
      const sample = simulated(3, 1500, 15);
      const f = sample.f.map((_, i) => `level ${Math.floor(i / 15) % 25}`);
      const all = { ...sample, f, copy: f.map((level) => Number(level === 'level 3')) };
      const model = glmer(`y ~ ${fixed} + (x | g)`, all, BINOMIAL);
      const columns = modelMatrix(`~ ${fixed}`, all).matrix;
      const dense = glmer('y ~ 0 + columns + (x | g)', { ...all, columns }, BINOMIAL);
      expectWithin(known(summaryOf(model)), known(summaryOf(dense)), 1e-4);
    },
  );

  test('refuses a constant response, and means that the link cannot give', () => {
    expectRefusal(() => glmer(FORMULA, { ...data, y: data.y.map(() => 1) }, BINOMIAL), 'ERR_DATA', 'constant');
    expectRefusal(() => glmer(FORMULA, data, { ...BINOMIAL, weights: data.y }), 'ERR_DATA', 'constant');
    const beyond = () => glmer('y ~ offset(x) + (1 | g)', data, { ...BINOMIAL, link: 'identity' });
    expectRefusal(beyond, 'ERR_NO_CONVERGENCE', 'identity', 'another link');
  });

  test('has the same bits on any number of threads', () => {
    const large = simulated(2, 40_000, 500);
    const { threads } = buildInfo();
    const saved = [1, 3].map((count) => {
      setThreads(count);
      return [FORMULA, 'y ~ x + (x | g)'].map((formula) => JSON.stringify(glmer(formula, large, BINOMIAL))).join();
    });
    setThreads(threads);
    expect(saved[1]).toBe(saved[0]);
  });

  test('can be cancelled during its search', async () => {
    const controller = new AbortController();
    const onProgress = (done) => done > 0.15 && controller.abort();
    const options = { ...BINOMIAL, link: 'probit', signal: controller.signal, onProgress } as const;
    const fit = glmer.async('y ~ x + (x | g) + (1 | f)', simulated(2, 40_000, 500), options);
    await expect(fit).rejects.toMatchObject({ name: 'AbortError' });
  });
});
