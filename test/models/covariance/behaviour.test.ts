import { readFileSync } from 'node:fs';
import { buildInfo, factor, feols, glm, glmStream, lm, lmStream, modelFromJSON, setThreads } from 'eigenstat';
import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { range } from '../../support/arithmetic.js';
import { expectClose, expectEachClose, expectError, expectRefusal, rejectionOf } from '../../support/assertions.js';
import { forAll } from '../../support/properties.js';
import { towns } from '../towns.js';
import { panel, pick } from './panel.js';

const data = panel();
const FORMULA = 'y ~ x + arm';
const byUser = { vcov: { cluster: 'user' } };
const errorsOf = (rows) => rows.map((row) => row.stdError);
const inChunks = (columns, size: number) => () =>
  range(Math.ceil(columns.y.length / size)).map((k) =>
    pick(columns, range(columns.y.length).slice(k * size, (k + 1) * size)),
  );

describe('ids of clusters', () => {
  const { se } = lm(FORMULA, data, byUser);

  test.each([
    ['text', (ids) => ids.map((id) => `u${id}`)],
    ['fractions', (ids) => ids.map((id) => 1 + id * Number.EPSILON)],
    ['both zeros, and infinity', (ids) => ids.map((id, i) => (id === 0 ? (i % 3 ? 0 : -0) : id / (id === 1 ? 0 : 1)))],
    ['bigints that no double holds', (ids) => ids.map((id) => 2n ** 62n + BigInt(id))],
    ['bigints, short and long', (ids) => BigInt64Array.from(ids, (id) => BigInt(id) + (id > 20 ? 2n ** 60n : 0n))],
    ['dates a millisecond apart', (ids) => ids.map((id) => new Date(1.7e12 + id))],
    ['a factor with unused levels', (ids) => factor(ids.map(String), { levels: range(50).map(String) })],
    ['an Int32Array', (ids) => Int32Array.from(ids, (id) => id * 1e6 - 2e7)],
  ])('may be %s', async (_, idsOf) => {
    const user = idsOf(data.user);
    expect(lm(FORMULA, { ...data, user }, byUser).se).toEqual(se);
    expect((await lm.async(FORMULA, data, { vcov: { clusterBy: user } })).se).toEqual(se);
    expectClose(errorsOf(lm(FORMULA, data).tidy({ vcov: { clusterBy: user } })), se, 0);
    const chunks = () => inChunks(data, 2)().map((chunk) => ({ ...chunk, user: idsOf(chunk.user) }));
    expectClose((await lmStream(FORMULA, chunks, byUser)).se, se, 1e-12);
  });

  test('may be text that first repeats after very many rows', () => {
    const many = panel(70_000, 40_001);
    const user = many.user.map((id) => `u${id}`);
    expect(lm('y ~ x', { ...many, user }, byUser).se).toEqual(lm('y ~ x', many, byUser).se);
  });

  test('may come from an expression', () => {
    const halves = { clusterBy: data.user.map((id) => Math.floor(id / 2)) };
    expect(lm(FORMULA, data, { vcov: { cluster: 'floor(user / 2)' } }).se).toEqual(
      lm(FORMULA, data, { vcov: halves }).se,
    );
  });

  test.each(['user + day', '(user + day)', 'user * day', 'user / day', 'floor(user / 2) + day'])(
    "are not the arithmetic of %s, which in R's formulas gives several ways",
    async (cluster) => {
      const options = { vcov: { cluster } };
      for (const fit of [lm, feols])
        expectRefusal(() => fit(FORMULA, data, options), 'ERR_FORMULA', "['firm', 'year']");
      const error = await rejectionOf(lmStream(FORMULA, inChunks(data, 100), options));
      expect(error.message).toContain('one way of clustering');
    },
  );

  test('may be arithmetic that is no formula, or a column whose name looks like one', () => {
    for (const cluster of ['I(user + 0 * day)', 'user * 2 + 1', 'a+b'])
      expect(lm(FORMULA, { ...data, 'a+b': data.user }, { vcov: { cluster } }).se).toEqual(se);
  });

  test('drop the rows where they are missing, but only at the fit', () => {
    const user = data.user.map((id, i) => (i === 5 ? null : id));
    const model = lm(FORMULA, { ...data, user }, { ...byUser, missing: 'exclude' });
    expect([model.nobs, model.residuals[5]]).toEqual([239, Number.NaN]);
    expectRefusal(() => lm(FORMULA, { ...data, user }, { ...byUser, missing: 'fail' }), 'ERR_DATA', 'user', 'row 5');
    expectRefusal(() => lm(FORMULA, data).tidy({ vcov: { clusterBy: user } }), 'ERR_DATA', 'clusterBy', 'row 5');
    const without = lm(FORMULA, data, { subset: user.map((id) => id !== null) });
    expectClose(errorsOf(without.tidy({ vcov: { clusterBy: user } })), model.se, 0);
  });

  test('are copied before an async call returns', async () => {
    const user = Float64Array.from(data.user);
    const fitting = lm.async(FORMULA, { ...data, user }, byUser);
    const bounds = lm(FORMULA, data).confint.async(0.9, { vcov: { clusterBy: user } });
    user.fill(0);
    expect((await fitting).confint(0.9)).toEqual(await bounds);
  });
});

describe('by plain arithmetic', () => {
  const covariance = (vcov, columns = data, options = {}) => lm(FORMULA, columns, { ...options, vcov }).vcov();

  test('a cluster for each row is HC1, and a lag of 0 is HC0', () => {
    expectClose(covariance({ clusterBy: range(240) }), covariance('HC1'));
    expectClose(covariance({ neweyWest: 0 }), covariance('HC0'), 0);
  });

  test('a way that is nested in another changes nothing', () =>
    expectClose(covariance({ cluster: ['user', 'arm'] }), covariance({ cluster: 'arm' }), 1e-11));

  test('a mean has the standard error of the means of equal clusters', () => {
    const means = range(40).map((id) => data.y.reduce((sum, y, i) => sum + (data.user[i] === id ? y / 6 : 0), 0));
    expectClose(lm('y ~ 1', data, byUser).se, lm('y ~ 1', { y: means }).se);
  });

  test('the errors follow the units of the response, and ignore those of the weights', () =>
    forAll(
      { power: fc.integer({ min: -250, max: 250 }), vcov: fc.constantFrom('HC3', byUser.vcov, { neweyWest: 3 }) },
      ({ power, vcov }) => {
        const se = (columns) => lm(FORMULA, columns, { vcov, weights: 'w' }).se;
        const scaled = { ...data, y: data.y.map((y) => y * 10 ** power), w: data.w.map((w) => w * 10 ** (power / -5)) };
        expectEachClose(
          se(scaled).map((value) => value / 10 ** power),
          se(data),
          1e-10,
        );
      },
    ));
});

describe("a model's own covariance", () => {
  const model = lm(FORMULA, data, byUser);
  const compact = modelFromJSON(JSON.stringify(model.toJSON({ compact: true })));

  test('is named in the summary, whose tests count the clusters', () => {
    expect(String(model.summary())).toContain('Standard errors: clustered by user (40 clusters); t tests on 39 DF');
    expect(model.summary().fStatistic).toMatchObject({ numDf: 3, denDf: 39 });
    const quasi = String(glm('hit ~ x', data, { family: 'quasibinomial', vcov: 'HC1' }).summary());
    expect(quasi).toMatch(/z value[\s\S]*Standard errors: heteroskedasticity-consistent \(HC1\)\n/);
  });

  test('is kept by a compact model, and so is the classical one', () => {
    expect(String(compact.summary())).toBe(String(model.summary()));
    expect([compact.se, compact.confint(), compact.tidy(byUser)]).toEqual([model.se, model.confint(), model.tidy()]);
    expect(String(compact.summary({ vcov: 'classical' }))).toBe(String(lm(FORMULA, data).summary()));
    expectRefusal(() => compact.vcov(), 'ERR_VALUE', 'compact');
    expectRefusal(() => compact.tidy({ vcov: 'HC1' }), 'ERR_VALUE', 'HC1', 'saved');
  });

  test('may be cut down to some of its ways', () =>
    expect(lm(FORMULA, data, { vcov: { cluster: ['day', 'user'] } }).tidy(byUser)).toEqual(model.tidy()));

  test("gives a glm Wald's intervals", () => {
    const logistic = glm('hit ~ x', data, { family: 'binomial', ...byUser });
    expectClose(
      logistic.confint().lower,
      logistic.coefficients.map((b, j) => b - 1.959963984540054 * logistic.se[j]),
    );
    expectRefusal(() => logistic.confint(0.95, { method: 'profile' }), 'ERR_VALUE', 'classical');
    expect(logistic.confint(0.95, { vcov: 'classical' })).toEqual(
      glm('hit ~ x', data, { family: 'binomial' }).confint(),
    );
  });

  test('opens from a stored file', () => {
    const stored = modelFromJSON(readFileSync(new URL('../stored/clustered-version-2.json', import.meta.url), 'utf8'));
    const fresh = lm('y ~ x + town', towns(), { vcov: { cluster: 'arm' } });
    expectClose(stored.vcov(), fresh.vcov(), 1e-9);
    expect(stored.summary().covariance).toBe('clustered by arm (3 clusters)');
  });

  test.each([
    ['df', -1],
    ['type', 'HC9'],
    ['classicalSe', [1]],
    ['meat', { dense: [], mixed: [], own: [], pairs: [] }],
  ])('is refused where its saved %s is damaged', (field, value) => {
    const saved = model.toJSON();
    saved.covariance[field] = value;
    expectRefusal(() => modelFromJSON(saved), 'ERR_FILE_FORMAT', `json.covariance.${field}`);
  });
});

describe('warnings', () => {
  test('say that rows of weight 0 do not count, as they do in sandwich', async () => {
    const gappy = { ...data, w: data.w.map((w) => w - 1) };
    const expected = [expect.stringContaining('rows of weight 0 (80 of 240)')];
    for (const vcov of ['HC0', { cluster: 'user' }, { neweyWest: 2 }] as const) {
      const options = { weights: 'w', vcov };
      const binomial = { ...options, family: 'binomial' } as const;
      const models = [
        lm(FORMULA, gappy, options),
        glm('hit ~ x', gappy, binomial),
        await lmStream(FORMULA, inChunks(gappy, 100), options),
        await glmStream('hit ~ x', inChunks(gappy, 100), binomial),
      ];
      for (const model of models) {
        expect(model.warnings).toEqual(expected);
        expect(modelFromJSON(model.toJSON()).summary({ vcov: 'classical' }).warnings).toEqual([]);
      }
      expect(feols(FORMULA, gappy, options).warnings.join()).not.toContain('sandwich');
    }
  });

  test('say that unused levels are no clusters, where that shows in the errors', () => {
    const withLevels = (count) => factor(data.user.map(String), { levels: range(count).map(String) });
    const warningsOf = (user) => lm(FORMULA, { ...data, user }, byUser).warnings;
    expect(warningsOf(withLevels(50))).toEqual([expect.stringMatching(/the 40 levels of user .* all 50/)]);
    expect(lm(FORMULA, data).tidy({ vcov: { clusterBy: withLevels(50) } }).warnings).toHaveLength(1);
    expect(warningsOf(withLevels(41))).toEqual([]);
  });

  test('tell of few clusters, only while those are in force', () => {
    const model = lm('y ~ x', data, { vcov: { cluster: 'arm' } });
    expect(model.warnings).toEqual([expect.stringContaining('arm has only 3 clusters')]);
    expect(model.summary({ vcov: 'HC1' }).warnings).toEqual([]);
    expect(lm('y ~ x', data).tidy({ vcov: { clusterBy: { arm: data.arm } } }).warnings).toEqual(model.warnings);
  });

  test('tell of a negative variance', () => {
    // Each way's sums cancel, and only their combinations' are left, to be subtracted.
    const board = { a: [0, 0, 1, 1], b: [0, 1, 0, 1], y: [1, -1, -1, 1] };
    const model = lm('y ~ 1', board, { vcov: { cluster: ['a', 'b'] } });
    expectClose(model.vcov(), [[-1 / 3]]);
    expect([model.se[0], model.warnings.at(-1)]).toEqual([Number.NaN, expect.stringContaining('negative variance')]);
  });

  test('tell of a leverage of 1', () => {
    const model = lm(FORMULA, { ...data, arm: data.arm.with(0, 'alone') }, { vcov: 'HC3' });
    expect([model.se[1], model.warnings]).toEqual([Number.NaN, [expect.stringContaining('leverage of 1')]]);
  });

  test('tell why there is no F statistic', () => {
    const summary = lm(FORMULA, data, { vcov: { cluster: 'arm' } }).summary();
    expect(summary.fStatistic).toMatchObject({ value: Number.NaN, pValue: Number.NaN });
    expect(String(summary)).toContain('more clusters than coefficients');
  });
});

test.each([
  ['hc3', 'ERR_VALUE', "'hc3'"],
  [3, 'ERR_TYPE', 'neweyWest'],
  [{}, 'ERR_VALUE', 'one of'],
  [{ clusters: 'user' }, 'ERR_VALUE', "'cluster'"],
  [{ cluster: 'user', neweyWest: 1 }, 'ERR_VALUE', 'cluster and neweyWest'],
  [{ cluster: 'users' }, 'ERR_FORMULA', 'user'],
  [{ cluster: [] }, 'ERR_VALUE', 'got 0'],
  [{ cluster: ['user', 'user'] }, 'ERR_VALUE', 'different'],
  [{ cluster: data.user }, 'ERR_TYPE', 'clusterBy'],
  [{ cluster: data.arm }, 'ERR_VALUE', 'clusterBy'],
  [{ cluster: 'cbind(user, day)' }, 'ERR_DATA', 'matrix'],
  [{ cluster: 'user < 99' }, 'ERR_DATA', 'two clusters'],
  [{ clusterBy: 'user' }, 'ERR_TYPE', 'cluster'],
  [{ clusterBy: [data.user, data.day] }, 'ERR_TYPE', 'by name'],
  [{ clusterBy: [1, 2] }, 'ERR_SHAPE', '240'],
  [{ neweyWest: 1.5 }, 'ERR_VALUE', '1.5'],
  [{ neweyWest: 240 }, 'ERR_VALUE', '240 rows'],
])('bad choice %# is refused', (vcov, code, words) => expectRefusal(() => lm(FORMULA, data, { vcov }), code, words));

test('a name that the fit did not cluster by is refused, with the remedy', () =>
  expectRefusal(() => lm(FORMULA, data).summary(byUser), 'ERR_VALUE', "'user'", 'clusterBy'));

describe('a stream', () => {
  test('takes one more pass, and its bits do not depend on the chunks', async () => {
    let passes = 0;
    const counted = () => {
      passes++;
      return inChunks(data, 7)();
    };
    const options = { vcov: { cluster: ['user', 'day'] } };
    const model = await lmStream(FORMULA, counted, options);
    expect([passes, model.se]).toEqual([2, (await lmStream(FORMULA, () => [data], options)).se]);
  });

  test('refuses clusterBy, and clusters that change between passes', async () => {
    const given = lmStream(FORMULA, () => [data], { vcov: { clusterBy: data.user } });
    expectError(await rejectionOf(given), 'ERR_VALUE', 'clusterBy');
    const versions = [data, { ...data, user: data.day }];
    expectError(await rejectionOf(lmStream(FORMULA, () => [versions.shift()], byUser)), 'ERR_DATA', "'user'");
  });
});

describe.each([['HC2'], [{ neweyWest: 5 }], [{ cluster: ['firm', 'time'] }]])('%j over several batches', (vcov) => {
  const many = towns(110_000);
  const formula = 'count ~ x + z + town + arm';

  test('has the same bits on any number of threads and off the event loop, and the same numbers in a stream', async () => {
    const options = { family: 'poisson', weights: 'gaps', vcov };
    const { threads } = buildInfo();
    try {
      setThreads(1);
      const alone = glm(formula, many, options).vcov();
      setThreads(3);
      expectClose((await glm.async(formula, many, options)).vcov(), alone, 0);
      expectClose((await glmStream(formula, () => [many], options)).vcov(), alone, 1e-9);
    } finally {
      setThreads(threads);
    }
  });
});
