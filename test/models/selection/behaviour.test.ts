import {
  anova,
  bgtest,
  bptest,
  buildInfo,
  drop1,
  fastLm,
  glm,
  linearHypothesis,
  lm,
  lmStream,
  modelFromJSON,
  type SavedLinearModel,
  setThreads,
  step,
  update,
  vif,
} from 'eigenstat';
import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { expectRefusal } from '../../support/assertions.js';
import { reference } from '../../support/reference.js';
import { randomVector } from '../../support/samples.js';

const data = reference('selection/data')[2];
const rows: number = data.y.length;

const close = (values: number[], digits = 8) => values.map((x) => (Number.isNaN(x) ? x : expect.closeTo(x, digits)));
const column = <Row, Key extends keyof Row>(table: { rows: Row[] }, key: Key) => table.rows.map((row) => row[key]);
const formulaOf = (model: object): string | undefined =>
  /formula = ([^\n]*?)(, \w+ = .*)?\)\n/.exec(String(model))?.[1];

/** Enough rows and levels for the factor to be absorbed. */
function wideData() {
  const noise = randomVector(15_000);
  const [x, z, e] = [0, 1, 2].map((k) => noise.slice(5000 * k, 5000 * (k + 1)));
  const town = x.map((_, i) => `t${(i * 7) % 60}`);
  const y = x.map((value, i) => value + ((i * 7) % 60) / 200 + e[i]);
  return { x, z, town, y, shop: x.map((_, i) => `s${Math.floor(i / 3) % 23}`), hit: y.map((value) => value > 0) };
}

describe('tests of terms', () => {
  test('a term of type 2 is that of type 1 when it comes last, under any covariance', () => {
    const orders = fc.shuffledSubarray(['x', 'z', 'a', 'b', 'poly(u, 2)'], { minLength: 2 });
    const choices = fc.constantFrom('classical', 'HC1', { cluster: 'g' } as const);
    fc.assert(
      fc.property(orders, choices, fc.boolean(), (terms, vcov, isCount) => {
        const options = { vcov, weights: 'w' } as const;
        const right = terms.join(' + ');
        const model = isCount
          ? glm(`count ~ ${right}`, data, { ...options, family: 'poisson' })
          : lm(`y ~ ${right}`, data, options);
        const last = (table: { rows: { term: string; pValue: number }[] }) =>
          table.rows.find(({ term }) => term === terms.at(-1))?.pValue;
        const expected = anova(update(model, `~ . - ${terms.at(-1)}`, data), model).rows[1].pValue;
        for (const table of [model.anova(), model.anova({ type: 2 }), model.anova({ type: 3 }), drop1(model)])
          expect(last(table)).toBeCloseTo(expected, 7);
      }),
      { seed: 1, numRuns: 30 },
    );
  });

  test.each([1, 2, 3] as const)("Wald tests of type %i are a linear model's own", (type) => {
    const model = lm('y ~ x * a + b', data);
    expect(column(model.anova({ type, test: 'Wald' }), 'statistic')).toEqual(
      close(column(model.anova({ type }), 'statistic')),
    );
  });

  test('every table names a robust covariance, and tests one coefficient as the summary does', () => {
    const [smaller, model] = ['y ~ a', 'y ~ a + x'].map((formula) => lm(formula, data, { vcov: { cluster: 'g' } }));
    const { pValue } = model.summary().coefficients[3];
    for (const table of [model.anova(), model.anova({ type: 2 }), drop1(model), anova(smaller, model)]) {
      expect(String(table)).toMatch(/^Coefficient covariances: clustered by g/);
      expect(table.rows.map((row) => row.pValue)).toContainEqual(expect.closeTo(pValue, 12));
    }
    expect(String(lm('y ~ x', data).anova({ vcov: { clusterBy: data.a } }))).toMatch(/Warning message.*clusters/s);
    expect(model.anova({ vcov: 'classical' }).rows).toEqual(lm('y ~ a + x', data).anova().rows);
    expectRefusal(() => anova(smaller, lm('y ~ a + x', data)), 'ERR_VALUE', 'one vcov');
    expectRefusal(() => anova(model, update(model, '~ a + poly(x, 2)', data)), 'ERR_VALUE', 'linearHypothesis');
  });

  test('a term that the covariance cannot test is NaN, with the reason', () => {
    const few = lm('y ~ x + c', data, { vcov: { cluster: 'b' } }).anova({ type: 2 });
    expect([few.rows[1].pValue, few.warnings.at(-1)]).toEqual([Number.NaN, expect.stringMatching(/singular.*: c$/)]);
    const aliased = lm('y ~ x + twice + z + a * c', data, { vcov: 'HC0' }).anova({ type: 2 });
    expect(aliased.rows.map(({ pValue }) => pValue > 0)).toEqual([false, false, true, true, true, true, false]);
    expect(aliased.warnings.at(-1)).toMatch(/aliased with other terms: x$/);
  });

  test('type 3 warns of contrasts that do not sum to zero, and refuses empty cells', () => {
    expect(String(lm('y ~ a * b', data, { contrasts: { a: 'sum' } }).anova({ type: 3 }))).toMatch(
      /contrasts of b do not sum/,
    );
    expect(lm('y ~ a * b', data, { contrasts: { a: 'sum', b: [[2], [-2]] } }).anova({ type: 3 }).warnings).toEqual([]);
    expectRefusal(() => lm('y ~ a * c', data).anova({ type: 3 }), 'ERR_SINGULAR', 'type 2');
  });

  test('a saved or streamed linear model has the same table', async () => {
    const model = lm('y ~ x * a + b', data, { weights: 'w' });
    const streamed = await lmStream('y ~ x * a + b', () => [data], { weights: 'w' });
    const expected = close(column(model.anova({ type: 2 }), 'sumSq'));
    const saved = modelFromJSON(JSON.stringify(model)) as SavedLinearModel;
    for (const other of [saved, streamed]) expect(column(other.anova({ type: 2 }), 'sumSq')).toEqual(expected);
    expect(String(saved.anova())).toBe(String(model.anova()));
    expect(column(drop1(streamed), 'aic')).toEqual(close(column(drop1(model), 'aic')));
  });

  test.each(['y ~ x + town + z + shop', 'hit ~ x + town + z'])(
    'drop1 of %s, with a large factor, agrees with refits',
    (formula) => {
      const wide = wideData();
      const model = formula[0] === 'y' ? lm(formula, wide) : glm(formula, wide, { family: 'binomial' });
      const {
        rows: [, ...deletions],
      } = drop1(model);
      const refits = deletions.map(({ term }) => update(model, `~ . - ${term}`, wide));
      expect(deletions.map(({ deviance }) => deviance)).toEqual(
        close(
          refits.map(({ deviance }) => deviance),
          6,
        ),
      );
      expect(deletions.map(({ df }) => df)).toEqual(refits.map(({ rank }) => model.rank - rank));
    },
  );

  test('the intercept is tested against 0, however large the mean', async () => {
    const shifted = { ...data, y: data.y.map((y: number) => y + 1000) };
    const byMatrix = fastLm(
      data.x.map((x: number) => [2, x]),
      shifted.y,
    );
    const expected = byMatrix.summary().coefficients[0].statistic ** 2;
    const models = [lm('y ~ x', shifted), await lmStream('y ~ x', () => [shifted])];
    const found = [...models.map((model) => model.anova({ type: 3 }).rows[0]), drop1(byMatrix).rows[1]];
    expect(found.map(({ statistic }) => statistic / expected)).toEqual(close([1, 1, 1]));
  });

  test('a refit that does not converge is warned of', () => {
    const start = glm('hit ~ x + z', data, { family: 'binomial' }).coefficients;
    const model = glm('hit ~ x + z', data, { family: 'binomial', start, maxIterations: 1 });
    expect(model.anova().warnings).toEqual([expect.stringMatching(/did not converge.*: x, z$/)]);
  });

  test('a table is plain data, with the warnings of its model', () => {
    const model = lm('y ~ x + twice + z', data);
    const json = JSON.parse(JSON.stringify(drop1(model)));
    expect(json.rows[3]).toEqual(drop1(model).rows[3]);
    expect(json.warnings).toEqual([expect.stringContaining('twice')]);
  });

  test('F between glms is that of their last term', () => {
    const [smaller, model] = ['count ~ x', 'count ~ x + a'].map((formula) =>
      glm(formula, data, { family: 'quasipoisson' }),
    );
    const table = anova(smaller, model, { test: 'F' });
    expect(table.rows[1].pValue).toBeCloseTo(model.anova({ test: 'F' }).rows[2].pValue, 12);
    expect(String(table)).toMatch(/Deviance +F +Pr\(>F\)/);
  });
});

describe('update', () => {
  test.each([
    ['y ~ a * b + offset(t) - 1', '. ~ . + c - a', 'y ~ b + c + a:b + offset(t) - 1'],
    ['size ~ a + b', 'log(.) ~ .:x', 'log(size) ~ a:x + b:x'],
    ['y ~ a + b', '~ . - a - b', 'y ~ 1'],
    ['y ~ b:a + a', '. ~ .', 'y ~ a + b:a'],
    ['y + 1 ~ (z > 5)', '. * 2 ~ . + x', '(y + 1) * 2 ~ (z > 5) + x'],
    ['y ~ x + z', '. ~ I(.)', 'y ~ I(x + z)'],
  ])('%s by %s', (formula, change, expected) => {
    expect(formulaOf(update(lm(formula, data), change, data))).toBe(expected);
  });

  test("the old formula's dot does not take in new columns", () => {
    const { y, x, z } = data;
    expect(update(lm('y ~ .', { y, x, z }), '. ~ . - x', data).names).toEqual(['(Intercept)', 'z']);
  });

  test('keeps options that were arrays, even for rows that had been dropped, whatever became of them', () => {
    const options = () => ({
      family: 'poisson' as const,
      weights: Float64Array.from(data.w),
      offset: [...data.t],
      subset: data.u.map((u: number) => u > 35),
      contrasts: {
        a: [
          [1, 0],
          [0, 2],
          [-1, -2],
        ],
      },
      vcov: { clusterBy: [...data.g] },
    });
    const given = options();
    const model = glm('count ~ a + m', data, given);
    for (const array of [given.weights, given.offset, given.subset, given.contrasts.a[0], given.vcov.clusterBy])
      array.fill(0);
    const again = update(update(model, '~ x', data), '~ . + a', data);
    const expected = glm('count ~ x + a', data, options());
    expect([again.coefficients, again.se]).toEqual([expected.coefficients, expected.se]);
  });

  test('replaces and removes options', () => {
    const model = glm('hit ~ x', data, { family: 'binomial', link: 'probit', weights: 'w', start: [0, 0] });
    const changed = update(model, '~ . + z', data, { family: 'poisson', weights: null });
    expect(changed.coefficients).toEqual(glm('hit ~ x + z', data, { family: 'poisson' }).coefficients);
  });

  test('warns that an offset cannot be subtracted', () => {
    const model = update(lm('y ~ x + offset(t)', data), '~ . - offset(t)', data);
    expect(model.warnings).toEqual([expect.stringContaining('still has it')]);
  });
});

describe('step', () => {
  test('ends where no single change lowers the AIC, with a large factor too', () => {
    const wide = wideData();
    const model = step(lm('y ~ z + shop', wide), wide, { scope: '~ (x + z + town)^2 + shop' });
    expect(model.steps.rows.map((row) => row.step).slice(1, 3)).toEqual(['+ x', '+ town']);
    const aics = column(drop1(model), 'aic');
    expect(Math.min(...aics)).toBe(aics[0]);
    expect(model.steps.rows.at(-1)?.aic).toBeCloseTo(aics[0], 6);
  });

  test('of two terms that tie, the first enters', () => {
    for (const scope of [
      ['x', 'twice'],
      ['twice', 'x'],
    ])
      expect(step(lm('y ~ 1', data), data, { scope: `~ ${scope.join(' + ')}` }).names[1]).toBe(scope[0]);
  });

  test('keeps the covariance, and stops after so many steps', () => {
    const model = step(lm('y ~ x + u + t + w', data, { vcov: 'HC1' }), data, { k: 10, steps: 1 });
    expect(model.steps.rows).toHaveLength(2);
    expect(model.se).toEqual(lm(formulaOf(model) as string, data, { vcov: 'HC1' }).se);
  });

  test('gives the same bits async and on one thread, whatever then becomes of the data', async () => {
    const own = structuredClone({ ...data, x: Float64Array.from(data.x) });
    const options = { scope: '~ x * a * b + z' };
    const model = glm('count ~ u', data, { family: 'poisson' });
    const pending = step.async(model, own, options);
    for (const values of Object.values<number[]>(own)) values.fill(0);
    const later = await pending;
    const { threads } = buildInfo();
    setThreads(1);
    const now = step(model, data, options);
    setThreads(threads);
    expect([later.coefficients, later.steps.rows]).toEqual([now.coefficients, now.steps.rows]);
  });
});

test('an option that is undefined is as if left out', () => {
  const [smaller, model] = [lm('y ~ x', data), lm('y ~ x + u', data)];
  expect(anova(smaller, model, { test: undefined })).toEqual(anova(smaller, model));
  expect(step(model, data, { scope: { lower: undefined, upper: undefined } }).steps).toEqual(
    step(model, data, { scope: {} }).steps,
  );
});

test('the async forms can be cancelled midway', async () => {
  const wide = wideData();
  const model = glm('hit ~ x + z + town', wide, { family: 'binomial' });
  for (const start of [
    (options: object) => step.async(model, wide, options),
    (options: object) => drop1.async(model, options),
    (options: object) => update.async(model, '~ . + shop', wide, options),
    (options: object) => model.anova.async({ ...options, type: 2 }),
  ]) {
    const controller = new AbortController();
    const pending = start({ signal: controller.signal });
    setImmediate(() => controller.abort());
    await expect(pending).rejects.toMatchObject({ name: 'AbortError' });
  }
});

test('tests of own residuals are those of the equivalent model without weights or offset', () => {
  const weighted = lm('y ~ x + offset(t)', data, { weights: 'w0' });
  const scaled = lm('I(sqrt(w0) * (y - t)) ~ sqrt(w0) + I(sqrt(w0) * x) - 1', data, { subset: 'w0 > 0' });
  expect(bgtest(weighted, { order: 2, ownResiduals: true }).statistic).toBeCloseTo(
    bgtest(scaled, { order: 2 }).statistic,
    9,
  );
  const squares = Array.from(weighted.residuals, (residual, i) => data.w0[i] * residual ** 2);
  const { rSquared } = lm('squares ~ x', { ...data, squares }, { subset: 'w0 > 0' }).summary();
  expect(bptest(weighted, { ownResiduals: true })).toMatchObject({
    statistic: expect.closeTo((rows - 4) * rSquared, 9),
    warnings: [],
  });
  expect(String(bptest(weighted))).toMatch(/BP = .*do not allow for the model's weights and offset/s);
});

describe('refuses', () => {
  const model = lm('y ~ x + z', data);
  const counts = glm('count ~ x + z', data, { family: 'poisson' });
  const saved = modelFromJSON(JSON.stringify(counts)) as unknown as typeof counts;
  const half = Object.fromEntries(['y', 'x', 'z'].map((name) => [name, data[name].slice(0, 50)]));
  test.each<[string, () => unknown, string, string]>([
    ['a fourth type', () => model.anova({ type: 4 as 3 }), 'ERR_VALUE', '1, 2 or 3'],
    ['χ² for a linear model', () => model.anova({ test: 'Chisq' }), 'ERR_VALUE', "'F'"],
    ['likelihood ratios of a saved model', () => saved.anova({ type: 2 }), 'ERR_VALUE', 'Wald'],
    ['drop1 of a saved model', () => drop1(saved), 'ERR_VALUE', 'saved'],
    ['a negative penalty', () => drop1(model, { k: -1 }), 'ERR_VALUE', 'k'],
    ['update of a saved model', () => update(saved, '. ~ .', data), 'ERR_VALUE', 'saved'],
    ['update of matrices', () => update(fastLm([[1], [2]], [1, 3]), '. ~ .', data), 'ERR_VALUE', 'matrices'],
    ['a change without a tilde', () => update(model, '. - x', data), 'ERR_FORMULA', 'change'],
    ["another fitter's option", () => update(model, '. ~ .', data, { family: 'poisson' }), 'ERR_VALUE', 'family'],
    ['step on other rows', () => step(model, half), 'ERR_DATA', '120 rows'],
    [
      'a lower bound that the model lacks',
      () => step(model, data, { scope: { lower: '~ a' } }),
      'ERR_VALUE',
      'lacks a',
    ],
    ['vif of one term', () => vif(lm('y ~ a', data)), 'ERR_VALUE', '2 terms'],
    ['vif of aliased terms', () => vif(lm('y ~ x + twice', data)), 'ERR_SINGULAR', 'twice'],
    ['bptest of a glm', () => bptest(counts), 'ERR_VALUE', 'glm'],
    ['bptest without a predictor', () => bptest(lm('y ~ 1', data)), 'ERR_VALUE', 'predictor'],
    ['more lags than rows', () => bgtest(model, { order: rows }), 'ERR_VALUE', 'order'],
  ])('%s', (_, call, code, mention) => expectRefusal(call, code, mention));
});

describe('terms with dependent columns', () => {
  const dependent = { ...data, sum: data.x.map((x: number, i: number) => x + 3 * data.z[i]) };

  test('a saved model has the sequential table of the fitted one', () => {
    const model = lm('y ~ x + z + sum + u', dependent);
    const saved = modelFromJSON(JSON.stringify(model)) as SavedLinearModel;
    expect(column(saved.anova(), 'term')).toEqual(['x', 'z', 'u', 'Residuals']);
    expect(column(saved.anova(), 'sumSq')).toEqual(close(column(model.anova(), 'sumSq')));
  });

  test.each(['ordered-qr', 'colpiv-qr', 'svd', 'eigen'] as const)('%s tests only what is estimable', (method) => {
    const options = { type: 2, vcov: 'HC1' } as const;
    const expected = lm('y ~ x + z + u', dependent).anova(options).rows[2].statistic;
    for (const right of ['x + z + sum', 'sum + x + z', 'z + sum + x']) {
      const model = lm(`y ~ ${right} + u`, dependent, { method });
      expect(column(model.anova(options), 'statistic')).toEqual(
        close([Number.NaN, Number.NaN, Number.NaN, expected, Number.NaN], 6),
      );
      const sums = new Map(model.anova().rows.map(({ term, sumSq }) => [term, sumSq]));
      const saved = modelFromJSON(JSON.stringify(model)) as SavedLinearModel;
      for (const { term, sumSq } of saved.anova().rows)
        if (!Number.isNaN(sumSq)) expect(sumSq).toBeCloseTo(sums.get(term) as number, 6);
      expectRefusal(() => model.anova({ type: 3 }), 'ERR_SINGULAR', 'type 2');
      expectRefusal(() => vif(model), 'ERR_SINGULAR', 'expected');
    }
  });
});

describe('printed tables', () => {
  const small = { y: [1, 3, 2, 6, 7, 5], x: [1, 2, 3, 4, 5, 6], z: [1, 0, 0, 1, 0, 0] };

  test('a heading spells out the dot of a formula', () => {
    const model = lm('y ~ .', small);
    for (const table of [drop1(model), linearHypothesis(model, 'x = z')]) expect(String(table)).toContain('y ~ x + z');
  });

  test("a glm's F statistics have the same digits in types 2 and 3", () => {
    const cells = (type: 2 | 3) =>
      String(glm('y ~ x + z', small).anova({ type, test: 'F' }))
        .match(/^[xz] .*/gm)
        ?.map((line) => line.split(/ +/));
    expect(cells(3)).toEqual(cells(2));
  });
});
