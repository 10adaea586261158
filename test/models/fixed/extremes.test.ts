import { feglm, feols, fepois } from 'eigenstat';
import { expect, test } from 'vitest';
import { expectEachClose, expectWithin } from '../../support/assertions.js';
import { panel } from './panel.js';

const data = panel();
const scaled = (name, size) => ({ ...data, [name]: data[name].map((value) => value * size) });

test.each([1e-6, 1e-12])('amounts or weights of about %d give the same slopes', (size) => {
  const options = { weights: 'w', offset: 'z / 9', vcov: 'HC1' } as const;
  for (const family of ['poisson', 'gaussian'] as const) {
    const fit = (given) =>
      feglm('count ~ x | worker + year', given, { ...options, family, link: 'log', epsilon: 1e-12 });
    const plain = fit(data);
    for (const name of ['count', 'w']) {
      const model = fit(scaled(name, size));
      const ratio = name === 'count' && family === 'gaussian' ? size ** 2 : size;
      expect(model.warnings).toEqual([]);
      expectEachClose(
        [model.coef.x, model.se[0], model.deviance / ratio],
        [plain.coef.x, plain.se[0], plain.deviance],
        1e-5,
      );
    }
  }
});

test("one count of 1e9 among small ones gives fixest's slope", () => {
  const rows = Array.from({ length: 60 }, (_, i) => ({
    g: i % 6,
    h: i % 5,
    x: Math.sin(i * i),
    count: i === 7 ? 1e9 : i % 3,
  }));
  expectEachClose([fepois('count ~ x | g + h', rows, { maxIterations: 100 }).coef.x], [-55.1259], 1e-5);
});

test('an error does not advise the option start, which these models lack', () => {
  expect(() => feglm('y ~ x | worker', data, { link: 'log' })).toThrow(/suits the response$/);
});

test('measures from 1e9 up print with an exponent, as in fixest', () => {
  const rmse = (size) => String(feols('y ~ 1', { y: [size, -size] })).match(/RMSE: (\S+)/)[1];
  expect([304_215_706.4, 3.0421e9, 3.0421e16].map(rmse)).toEqual(['304,215,706.4', '3.042e+9', '3.042e+16']);
});

test('a constant response has no R²', () => {
  expect(feols('I(0 * y + 3) ~ x | worker', data).rSquared).toBeNaN();
});

test('each unconnected market has its own reference level', () => {
  const model = feols('y ~ x | worker + firm', data);
  const firsts = ['a', 'b'].map((market) => data.firm.find((firm) => firm.startsWith(market)));
  expect(firsts.map((firm) => model.fixef().firm[firm])).toEqual([0, 0]);
  expectWithin(model.predict(data), model.fittedValues, 1e-8);
});

test('a warning tells where fixest overlooks that an effect is nested in the clusters', () => {
  const given = { ...panel(600, 1, 150), team: panel(600, 1, 150).worker.map((worker) => worker % 40) };
  const [named, other] = ['team', 'I(team)'].map((cluster) =>
    feols('y ~ x | worker + team', given, { vcov: { cluster } }),
  );
  expect(other.warnings).toEqual([]);
  expect(named.warnings).toEqual([expect.stringMatching(/nested in the clusters.*\d+% larger/)]);
  expect(named.se[0]).toBeGreaterThan(1.1 * other.se[0]);
});
