import { buildInfo, chol, type LinearMixedModel, lmer, Matrix, setThreads, solve } from 'eigenstat';
import { rng } from 'eigenstat/stats';
import fc from 'fast-check';
import { afterEach, describe, expect, test } from 'vitest';
import { range, sum } from '../../support/arithmetic.js';
import { expectEachClose, expectRefusal, expectWithin, rejectionOf } from '../../support/assertions.js';
import { forAll, seed } from '../../support/properties.js';

const { threads } = buildInfo();
afterEach(() => setThreads(threads));

const sds = (model: LinearMixedModel) => model.varCorr().flatMap(({ sd }) => sd);
const dfs = (model: LinearMixedModel) => model.summary().coefficients.map(({ df }) => df ?? Number.NaN);

/** Groups `a` of about `size` rows. `pickB` gives a row's second group from its first and a uniform draw. */
function grouped(rows: number, size: number, pickB: (a: number, draw: number) => number, start = 1) {
  const random = rng(start);
  const a = random.runif(rows).map((draw) => Math.floor((draw * rows) / size));
  const b = random.runif(rows).map((draw, i) => pickB(a[i], draw));
  const c = random.runif(rows).map((draw) => Math.floor(20 * draw));
  const [x, noise, ofA, ofB, ofC, slopes] = range(6).map(() => random.rnorm(rows));
  const y = noise.map((own, i) => own + ofA[a[i]] + ofB[b[i]] + ofC[c[i]] + (1 + slopes[b[i]] / 2) * x[i]);
  return { a, b, c, x, y };
}

const anyOf = (count: number) => (_: number, draw: number) => Math.floor(draw * count);

describe('a balanced layout with one factor, whose REML estimates are those of the analysis of variance', () => {
  const [groups, size] = [12, 8];
  const g = range(groups * size).map((i) => i % groups);
  const random = rng(3);
  // In whole multiples of a power of two, so that every response below is exact.
  const [effects, noise] = [groups, g.length].map((count) =>
    Array.from(random.rnorm(count), (z) => Math.round(64 * z) / 64),
  );

  test.each([
    { name: 'ordinary data', mean: 0, spread: 1 },
    { name: 'a huge mean', mean: 2 ** 45, spread: 1 },
    { name: 'a nearly exact fit', mean: 0, spread: 2 ** 26 },
  ])('$name', ({ mean, spread }) => {
    const noiseMeans = range(groups).map((k) => sum(noise.filter((_, i) => g[i] === k)) / size);
    const within = sum(noise.map((z, i) => (z - noiseMeans[g[i]]) ** 2)) / (groups * (size - 1));
    const means = noiseMeans.map((own, k) => own + spread * effects[k]);
    const between = sum(means.map((own) => (own - sum(means) / groups) ** 2)) / (groups - 1);

    const model = lmer('y ~ 1 + (1 | g)', { g, y: noise.map((z, i) => mean + spread * effects[g[i]] + z) });
    expect(model.warnings).toEqual([]);
    expectEachClose([model.s, ...sds(model)], [within, between - within / size].map(Math.sqrt), 1e-7);
    expectEachClose(model.se, [Math.sqrt(between / groups)], 1e-7);
    expectEachClose(dfs(model), [groups - 1], 1e-4);
  });

  test('groups that differ less than their rows do have a variance of exactly 0', () => {
    const model = lmer('y ~ 1 + (1 | g)', { g, y: g.map((k, i) => Math.floor(i / groups) + effects[k] / 100) });
    expect([sds(model), model.converged, model.isSingular]).toEqual([[0], true, true]);
    expectEachClose(dfs(model), [g.length - 1], 1e-6);
  });

  test('a response that is constant in each group is reported, and still has a summary', () => {
    const model = lmer('y ~ 1 + (1 | g)', { g, y: g.map((k) => effects[k]) });
    expect(model.converged).toBe(false);
    expect(model.warnings.join()).toContain('fit the response almost exactly');
    expect(String(model.summary())).toContain('Random effects');
  });

  test('a constant response is refused', () => {
    expectRefusal(() => lmer('y ~ 1 + (1 | g)', { g, y: g.map(() => 0) }), 'ERR_VALUE', 'fit it exactly');
  });
});

describe('each form of the factor gives the minimum of the criterion that is computed from the whole covariance', () => {
  const ROWS = 700;
  type Rows = ReturnType<typeof grouped>;

  /** For y ~ x + (1 | a) + (1 | b) + (0 + x | b), with c as a fixed factor or a random one. */
  function criterion({ a, b, c, x, y }: Rows, variances: Record<string, number>, reml: boolean): number {
    const { ofA, ofB, ofSlope, ofC, residual } = variances;
    const v = Matrix.zeros(ROWS, ROWS);
    const cells = v.data;
    for (let j = 0; j < ROWS; j++) {
      for (let i = 0; i < ROWS; i++) {
        const shared = b[i] === b[j] ? ofB + ofSlope * (x[i] * x[j]) : 0;
        cells[j * ROWS + i] =
          shared + (a[i] === a[j] ? ofA : 0) + (c[i] === c[j] ? (ofC ?? 0) : 0) + (i === j ? residual : 0);
      }
    }
    const levels = ofC === undefined ? range(20).slice(1) : [];
    const columns = Matrix.from(range(ROWS).map((i) => [1, x[i], ...levels.map((k) => Number(c[i] === k)), y[i]]));
    const diagonal = (square: Matrix) => range(square.rows).map((k) => square.get(k, k));
    const pivots = diagonal(chol(columns.transpose().matmul(solve(v, columns)), { triangle: 'upper' }));
    const length = pivots.pop() ?? Number.NaN;
    const logarithms = [...diagonal(chol(v)), ...(reml ? pivots : [])].map(Math.log);
    return 2 * sum(logarithms) + length ** 2 + (ROWS - (reml ? pivots.length : 0)) * Math.log(2 * Math.PI);
  }

  test.each([
    { name: 'nested', pickB: (a: number) => Math.floor(a / 3), c: '(1 | c)', reml: true },
    {
      name: 'thinly crossed',
      pickB: (a: number, draw: number) => Math.floor(a / 3 + 2 * draw),
      c: 'factor(c)',
      reml: true,
    },
    {
      name: 'thinly crossed, by ML',
      pickB: (a: number, draw: number) => Math.floor(a / 3 + 2 * draw),
      c: 'factor(c)',
      reml: false,
    },
    {
      name: 'crossed in clusters',
      pickB: (a: number, draw: number) => (a % 8) * 12 + Math.floor(12 * draw),
      c: '(1 | c)',
      reml: false,
    },
    { name: 'crossed', pickB: anyOf(60), c: 'factor(c)', reml: true },
  ])('$name', ({ pickB, c, reml }) => {
    const data = grouped(ROWS, 2, pickB);
    const model = lmer(`y ~ x + ${c} + (1 | a) + (x || b)`, data, { reml });
    const variances: Record<string, number> = { residual: model.s ** 2 };
    for (const { group, names, sd } of model.varCorr())
      variances[names[0] === 'x' ? 'ofSlope' : `of${group[0].toUpperCase()}`] = sd[0] ** 2;
    expectWithin([-2 * model.logLik()], [criterion(data, variances, reml)], 1e-8);
    for (const [name, variance] of Object.entries(variances)) {
      const [up, down] = [1.001, 0.999].map((factor) =>
        criterion(data, { ...variances, [name]: factor * variance }, reml),
      );
      expectWithin([up], [down], 1e-6);
    }
  });
});

test('the units and the origin of a random slope change nothing else', () => {
  const exponent = fc.integer({ min: -30, max: 30 });
  forAll({ seed, exponent, origin: fc.constantFrom(0, 10, 2000) }, (drawn) => {
    const data = grouped(200, 4, anyOf(15), drawn.seed);
    const unit = 10 ** drawn.exponent;
    const fit = (x: Float64Array) => lmer('y ~ x + (x | b) + (1 | a)', { ...data, x }, { reml: false });
    const [plain, moved] = [fit(data.x), fit(data.x.map((value) => (value + drawn.origin) * unit))];
    expectWithin([moved.logLik()], [plain.logLik()], 1e-8);
    expectEachClose([moved.se[1] * unit, dfs(moved)[1]], [plain.se[1], dfs(plain)[1]], 1e-4);
  });
});

test('rows of weight 0 do not count, and the size of the weights changes only the residual', () => {
  const data = grouped(300, 4, anyOf(15));
  const weights = rng(5)
    .runif(300)
    .map((draw, i) => (i % 7 === 0 ? 0 : draw));
  const formula = 'y ~ x + (x | b) + (1 | a)';
  const kept = lmer(formula, { ...data, weights }, { weights: 'weights', subset: 'weights > 0' });
  for (const factor of [1, 1e-40, 1e40]) {
    const model = lmer(formula, data, { weights: weights.map((weight) => weight * factor) });
    expectEachClose(
      [model.logLik(), model.s / Math.sqrt(factor), ...sds(model), ...model.se],
      [kept.logLik(), kept.s, ...sds(kept), ...kept.se],
      1e-6,
    );
  }
});

test('a nearly exact fit converges where crossed levels have fewer rows than effects', () => {
  const { a, b, x } = grouped(600, 4, anyOf(20));
  const random = rng(9);
  const [ofA, slopes, ofB, noise] = range(4).map(() => random.rnorm(600));
  const [coarse, fine] = [1e-4, 1e-5].map((size) => {
    const y = noise.map((own, i) => ofA[a[i]] + slopes[a[i]] * x[i] + ofB[b[i]] + size * own);
    return lmer('y ~ x + (x | a) + (1 | b)', { a, b, x, y });
  });
  expect(fine.warnings).toEqual([]);
  expectEachClose([10 * fine.s, ...sds(fine), ...fine.se], [coarse.s, ...sds(coarse), ...coarse.se], 2e-3);
});

test('without an intercept, the factor with fewer levels takes up the mean', () => {
  const data = grouped(20_000, 20, anyOf(400));
  const model = lmer('y ~ 0 + x + (1 | a) + (1 | b)', { ...data, y: data.y.map((value) => value + 30) });
  expectEachClose(sds(model), [1, 30], 0.1);
});

describe.each([
  { name: 'one factor', formula: 'y ~ x + (x | a)', pickB: anyOf(2) },
  { name: 'crossed factors', formula: 'y ~ x + factor(c) + (1 | a) + (x | b)', pickB: anyOf(220) },
  { name: 'nested factors', formula: 'y ~ x + (1 | a) + (x | b) + (1 | c)', pickB: (a: number) => Math.floor(a / 4) },
])('$name', ({ formula, pickB }) => {
  const data = grouped(30_000, 6, pickB);
  const results = (model: LinearMixedModel) => [
    model.logLik(),
    sds(model),
    model.coefficients,
    dfs(model),
    model.ranef().a.sd.data.join(),
    model.fittedValues.join(),
  ];

  test('give the same bits on any number of threads', async () => {
    setThreads(1);
    const expected = results(lmer(formula, data));
    setThreads(3);
    expect(results(await lmer.async(formula, data))).toEqual(expected);
  });
});

test('a search can be cancelled', async () => {
  const controller = new AbortController();
  const onProgress = (done: number) => done > 0.4 && controller.abort();
  const fit = lmer.async('y ~ x + (1 | a) + (x | b)', grouped(30_000, 6, anyOf(800)), {
    signal: controller.signal,
    onProgress,
  });
  expect(await rejectionOf(fit)).toBe(controller.signal.reason);
});
