import {
  buildInfo,
  glm,
  Matrix,
  matmul,
  modelFromJSON,
  modelMatrix,
  multinom,
  polr,
  setThreads,
  tcrossprod,
} from 'eigenstat';
import { describe, expect, test } from 'vitest';
import { range } from '../../support/arithmetic.js';
import { expectClose, expectEachClose, expectRefusal, expectWithin } from '../../support/assertions.js';
import { forAll, seed } from '../../support/properties.js';
import { MODELS, normal, simulated } from './support.js';

const data = simulated();
const separationOf = ({ warnings }) =>
  warnings
    .find((warning) => warning.startsWith('separation'))
    ?.split(': ')
    .at(-1);

describe.each(MODELS)('%s', (name, fit) => {
  const plain = fit('y ~ x', data);
  const slope = name === 'multinom' ? 3 : 0;

  test.each([1e-200, 1e200])('takes predictors and weights of size %d', (size) => {
    const scaled = fit('y ~ x', { ...data, x: data.x.map((x) => x * size) });
    expectEachClose(
      [scaled.coefficients[slope] * size, scaled.se[slope] * size],
      [plain.coefficients[slope], plain.se[slope]],
      1e-10,
    );
    expectClose(fit('y ~ x', data, { weights: data.x.map(() => size) }).coefficients, plain.coefficients, 1e-10);
  });

  test('keeps its digits on raw powers of a year', () => {
    const raw = fit('y ~ x + I(x^2) + I(x^3)', { ...data, x: data.x.map((x) => 2000 + 10 * x) });
    const orthogonal = fit('y ~ poly(x, 3)', data);
    expect(raw.warnings).toEqual([]);
    expectClose(raw.predict(), orthogonal.predict(), 1e-7);
    const last = name === 'multinom' ? 3 : 2;
    expectClose(raw.coefficients[last] / raw.se[last], orthogonal.coefficients[last] / orthogonal.se[last], 1e-6);
  });

  test('is not moved by a far row that it predicts', () => {
    const model = fit('y ~ x', { x: [...data.x, 1e8], y: [...data.y, 2] });
    expect(model.warnings).toEqual([]);
    expectClose(model.coefficients, plain.coefficients, 1e-6);
  });

  test('an offset moves its coefficient', () => {
    const offset = name === 'multinom' ? 'cbind(0 * x, 0 * x, 3 * x)' : '3 * x + 1000';
    const model = fit(`y ~ x + offset(${offset})`, data);
    expectClose(model.coefficients[slope], plain.coefficients[slope] - 3, 1e-10);
    expectClose(model.predict(data), plain.predict(), 1e-10);
  });

  test('a weight is so many copies of its row', () =>
    forAll({ seed }, ({ seed }) => {
      const some = simulated(60, seed);
      const weights = some.z.map((z) => Math.floor(Math.abs(2 * z)));
      const copies = (column) => column.flatMap((value, i) => new Array(weights[i]).fill(value));
      const [weighted, copied] = [
        fit('y ~ x', some, { weights }),
        fit('y ~ x', { x: copies(some.x), y: copies(some.y) }),
      ];
      expectClose(weighted.bic(), copied.bic(), 1e-9);
      if (!separationOf(copied))
        expectClose([...weighted.coefficients, ...weighted.se], [...copied.coefficients, ...copied.se], 1e-6);
    }));

  test("a row's score is the sum of its copies' scores", () => {
    const weights = data.z.map((z) => Math.floor(Math.abs(2 * z)));
    const id = weights.flatMap((weight, i) => new Array(weight).fill(i));
    const [x, y, z] = [data.x, data.y, data.z].map((column) => id.map((i) => column[i]));
    const clusters = new Set(id).size;
    const weighted = fit('y ~ x + offset(z)', data, { weights, vcov: 'HC0' });
    const copied = fit('y ~ x + offset(z)', { x, y, z, id }, { vcov: { cluster: 'id' } });
    expectEachClose(
      weighted.se.map((se) => se * Math.sqrt(clusters / (clusters - 1))),
      copied.se,
      1e-7,
    );
    // Each row's score, from its own log probability.
    const saved = weighted.toJSON();
    const logs = (j, change) => {
      const shares = modelFromJSON({
        ...saved,
        coefficients: saved.coefficients.with(j, saved.coefficients[j] + change),
      }).predict(data);
      return data.y.map((k, i) => weights[i] * Math.log(shares.get(i, k)));
    };
    const scores = Matrix.from(
      range(weighted.rank).map((j) => {
        const above = logs(j, 1e-5);
        return logs(j, -1e-5).map((below, i) => (above[i] - below) / 2e-5);
      }),
    );
    expectClose(weighted.vcov(), tcrossprod(matmul(weighted.vcov({ type: 'classical' }), scores)), 1e-7);
  });

  test('drops an aliased column, and names it', () => {
    const model = fit('y ~ x + I(2 * x) + flat', { ...data, flat: data.x.map(() => 7) });
    expect(model.warnings).toEqual(['not estimated, being aliased with other columns: I(2 * x), flat']);
    expectClose(model.coefficients.filter(Number.isFinite), plain.coefficients, 1e-10);
    expectClose(model.predict(), plain.predict(), 1e-10);
    expect(model.tidy({ vcov: 'HC0' }).map((row) => row.stdError.toFixed(9))).toEqual(
      plain.tidy({ vcov: 'HC0' }).map((row) => row.stdError.toFixed(9)),
    );
  });

  test('a large factor gives what its columns give', () => {
    const large = {
      ...simulated(3000),
      f: range(3000).map((i) => `f${i % 20}`),
      h: range(3000).map((i) => `h${i % 17}`),
    };
    const formula = 'y ~ x + f + h + f:z + g';
    const model = fit(formula, large);
    const { matrix } = modelMatrix(formula, large);
    const expanded = fit('y ~ X', { y: large.y, X: matrix.block(0, 1, matrix.rows, matrix.cols - 1) });
    expectClose(model.coefficients, expanded.coefficients, 1e-9);
    expectClose(model.vcov(), expanded.vcov(), 1e-8);
    expectClose(model.vcov({ type: 'HC1' }), expanded.vcov({ type: 'HC1' }), 1e-8);
  });

  test('names the estimates that run to infinity, and no others', () => {
    const complete = fit('y ~ x', { x: data.x, y: data.x.map((x) => Number(x > -1) + Number(x > 1)) });
    expect(separationOf(complete)).toBe(complete.names.join(', '));
    expect(complete.deviance).toBeLessThan(1e-9);

    const sure = data.y.map((y, i) => Number(y === 2 && i < 30));
    const partial = fit('y ~ x + sure', { ...data, sure });
    expect(separationOf(partial)).toBe(name === 'multinom' ? '2:sure' : 'sure');
    const rest = fit('y ~ x', { ...data, sure }, { subset: 'sure == 0' });
    expectClose([partial.coef[rest.names[slope]], partial.deviance], [rest.coefficients[slope], rest.deviance], 1e-8);
  });

  test("recovers where Newton's step overshoots for a small group of a rare class", () => {
    const { x, z } = simulated(20_000);
    const y = x.map((value, i) => (i < 18 || i % 1000 === 500 ? 2 : i < 20 ? i % 2 : Number(3 * value > z[i])));
    const small = range(x.length).map((i) => Number(i < 20));
    expect(fit('y ~ x + small', { x, y, small })).toMatchObject({ converged: true, warnings: [] });
    const sure = range(x.length).map((i) => Number(i < 5));
    expect(separationOf(fit('y ~ x + small + sure', { x, y, small, sure }))).toContain('sure');
  });

  test('says so where it runs out of iterations', () => {
    const warnings = ['the algorithm did not converge in 1 iteration'];
    expect(fit('y ~ x', data, { maxIterations: 1 })).toMatchObject({ converged: false, warnings });
  });

  test('has the same bits on any number of threads', () => {
    const large = simulated(30_000);
    const { threads } = buildInfo();
    const saved = [1, 3].map((count) => {
      setThreads(count);
      return JSON.stringify(fit('y ~ x * g + z', large));
    });
    setThreads(threads);
    expect(saved[1]).toBe(saved[0]);
  });

  test('predicts 0 and 1 far out, and NaN for a gap', () => {
    expectWithin(
      plain.predict({ x: [-1e6, 1e200, null] }),
      [
        [1, 0, 0],
        [0, 0, 1],
        [Number.NaN, Number.NaN, Number.NaN],
      ],
      0,
    );
    expect(plain.predict({ x: [-5, 5, null] }, { type: 'class' })).toEqual(['0', '2', null]);
    expect(plain.predict({ x: [] }).rows).toBe(0);
  });
});

describe('two classes are a binomial glm', () => {
  const binary = { ...data, y: data.y.map((y) => y > 0) };
  const expected = (link, formula = 'y ~ x + offset(z)') =>
    glm(formula, binary, { family: 'binomial', link, epsilon: 1e-15 });

  test('in multinom', () => {
    const model = multinom('y ~ x + offset(z)', binary);
    expect(model.names).toEqual(['TRUE:(Intercept)', 'TRUE:x']);
    expectClose(model.coefficients, expected('logit').coefficients, 1e-10);
    expectClose(model.vcov({ type: 'HC0' }), expected('logit').vcov({ type: 'HC0' }), 1e-6);
  });

  test.each(['logit', 'probit'])('in polr, with the %s link', (link) => {
    const [intercept, slope] = expected(link).coefficients;
    expectClose(polr('y ~ x + offset(z)', binary, { link }).coefficients, [slope, -intercept], 1e-7);
  });
});

test('many classes, whose pairs come in batches, each get their share', () => {
  const y = range(2500).map((i) => (i * i) % 53);
  const model = multinom('y ~ 1', { y });
  const counts = model.classes.map((label) => y.filter((value) => String(value) === label).length);
  expect(counts.length).toBe(27);
  expectEachClose(
    model.se,
    counts.slice(1).map((count) => Math.sqrt(1 / count + 1 / counts[0])),
    1e-10,
  );
});

describe("polr's tails keep their digits", () => {
  // With classes of equal size, the thresholds are the link's quantiles at thirds.
  const at = (link, offsets) => {
    const model = polr('y ~ offset(o)', { y: [1, 2, 3], o: [0, 0, 0] }, { link });
    return { thresholds: model.coefficients, shares: model.predict({ o: offsets }).toArray() };
  };

  test('logit', () => {
    const { shares } = at('logit', [-600, 600]);
    const tiny = Math.exp(-600);
    expectEachClose(
      shares,
      [
        [1, 1.5 * tiny, tiny / 2],
        [tiny / 2, 1.5 * tiny, 1],
      ],
      1e-12,
    );
  });

  test('probit', () => {
    const { thresholds, shares } = at('probit', [-30, 30, -10]);
    // The asymptotic series of the normal tail.
    const tail = (z) =>
      (Math.exp((-z * z) / 2) / z / Math.sqrt(2 * Math.PI)) *
      range(20).reduceRight((sum, k) => 1 - ((2 * k + 1) / (z * z)) * sum, 1);
    const row = (shift) => [1, tail(shift + thresholds[0]) - tail(shift + thresholds[1]), tail(shift + thresholds[1])];
    expectEachClose(shares, [row(30), row(30).reverse(), row(10)], 1e-11);
  });

  test('cloglog', () => {
    const { shares } = at('cloglog', [-6, 600]);
    const [low, high, far] = [Math.log(1.5), Math.log(3), Math.exp(6)];
    expectEachClose(shares[0], [1, Math.exp(-low * far), Math.exp(-high * far)], 1e-11);
    expectEachClose(shares[1], [low * Math.exp(-600), (high - low) * Math.exp(-600), 1], 1e-12);
  });

  test.each([
    ['logit', 2000],
    ['probit', 100],
  ])('a %s fit goes on where probabilities underflow', (link, size) => {
    // Each class has as much weight on either side, so the thresholds are opposite.
    const o = normal(30, 5).flatMap((value) => [value * size, -value * size]);
    const y = range(30).flatMap((i) => [i % 3, 2 - (i % 3)]);
    const model = polr('y ~ offset(o)', { y, o }, { link });
    expect(model.converged).toBe(true);
    expect(model.deviance).toBeGreaterThan(1e4);
    if (link === 'probit') expectClose(model.coefficients[0], -model.coefficients[1], 1e-9);
  });

  test('an offset that leaves no likelihood is refused', () =>
    expectRefusal(
      () => polr('y ~ offset(o)', { y: [1, 2, 3], o: [0, 0, -5000] }, { link: 'cloglog' }),
      'ERR_NOT_FINITE',
      'offset',
    ));
});
