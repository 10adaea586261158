import { factor, glm, lm, Matrix } from 'eigenstat';
import { assoc } from 'eigenstat/genetics';
import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { expectEachClose, expectError, expectExactly, rejectionOf } from '../support/assertions.js';
import { forAllAsync, seed } from '../support/properties.js';
import { COHORT, genotypesOf, openCohort, randomCounts, range } from './cohort.js';

const FIELDS = ['n', 'beta', 'se', 'statistic', 'pValue'];
const tableOf = (result) => FIELDS.map((name) => Array.from(result[name]));
const normal = (length, seed) => Matrix.random(length, 1, { seed }).data;

test.each(COHORT.scans)("$formula, $family, gives R's numbers", async ({ formula, family, separated, ...expected }) => {
  const result = await assoc(await openCohort(), formula, COHORT.data, { family });
  expectEachClose(tableOf(result), tableOf(expected), 1e-9);
  expectEachClose(
    result.negLog10P,
    expected.pValue.map((p) => -Math.log10(p)),
    1e-8,
  );
  expect(result.warnings).toEqual(separated > 0 ? [expect.stringContaining(`${separated} of 40`)] : []);
});

describe('beside a fit of each variant by itself', () => {
  /** The estimate and its standard error; NaN where the variant has no test. */
  function fitted(fit, formula, data, g) {
    const called = g.filter((count) => !Number.isNaN(count));
    if (new Set(called).size < 2) return [Number.NaN, Number.NaN];
    const model = fit(`${formula} + g`, { ...data, g });
    const hasFailed = model.warnings.some((warning) => /separation|converge/.test(warning));
    return hasFailed ? [Number.NaN, Number.NaN] : [model.coefficients.at(-1), model.se.at(-1)];
  }

  async function expectAgreement(counts, formula, data, family, tolerance) {
    const fit = family === 'binomial' ? (text, rows) => glm(text, rows, { family }) : lm;
    const { beta, se } = await assoc(await genotypesOf(counts), formula, data, { family });
    for (const [j, g] of counts.transpose().toArray().entries()) {
      const [estimate, error] = fitted(fit, formula, data, g);
      // An estimate near 0 has no digits of its own, so it is judged beside its standard error.
      const unit = error || 1;
      expectEachClose(
        [(beta[j] - estimate) / unit + 1, se[j]],
        [Number.isNaN(estimate) ? Number.NaN : 1, error],
        tolerance,
      );
    }
  }

  const rows = fc.oneof(fc.integer({ min: 12, max: 70 }), fc.integer({ min: 500, max: 1100 }));
  const missing = fc.constantFrom(0, 0.02, 0.45, 0.6);

  test('a linear scan agrees, in any units and with rare or dependent covariates', async () => {
    const unit = fc.constantFrom(1, 1e-170, 1e170);
    await forAllAsync(
      { rows, missing, seed, unit },
      ({ rows, missing, seed, unit }) => {
        const x = normal(rows, seed + 1).map((value) => (2000 + value) * unit);
        const data = {
          y: normal(rows, seed + 2).map((value) => (100 + value) * unit),
          x,
          rare: range(rows).map((i) => +(i === 3)),
        };
        return expectAgreement(
          randomCounts(rows, 37, seed, missing),
          'y ~ x + I(2 * x) + rare',
          data,
          'gaussian',
          1e-9,
        );
      },
      20,
    );
  });

  test('a linear scan agrees with any number of covariates, on any share of the samples', async () => {
    const covariates = fc.integer({ min: 1, max: 45 });
    const share = fc.constantFrom(1, 0.9, 0.3);
    await forAllAsync(
      { rows: fc.integer({ min: 900, max: 2200 }), covariates, share, missing, hasIntercept: fc.boolean(), seed },
      ({ rows, covariates, share, missing, hasIntercept, seed }) => {
        const chances = Matrix.random(rows, 1, { seed: seed + 1, distribution: 'uniform' }).data;
        const y = normal(rows, seed + 2).map((value, i) => (chances[i] < share ? value : Number.NaN));
        const columns = Object.fromEntries(range(covariates).map((k) => [`x${k}`, normal(rows, seed + 3 + k)]));
        const formula = `y ~ ${Number(hasIntercept)} + ${Object.keys(columns).join(' + ')}`;
        return expectAgreement(randomCounts(rows, 8, seed, missing), formula, { y, ...columns }, 'gaussian', 1e-10);
      },
      25,
    );
  });

  test.each(['y ~ 0', 'y ~ 0 + zero'])(
    '%s, which leaves no covariate, is a line through the origin',
    async (formula) => {
      const data = { y: normal(70, 1), zero: new Float64Array(70) };
      await expectAgreement(randomCounts(70, 8, 2, 0.1), formula, data, 'gaussian', 1e-10);
    },
  );

  test('among many samples, a variant with one exception to any genotype keeps its digits', async () => {
    const rows = 40_003;
    const counts = Matrix.generate(rows, 3, (i, j) => (i % 97 === 1 ? Number.NaN : i === 40_002 ? (j + 1) % 3 : j));
    const data = { y: normal(rows, 1), x: Float64Array.from(range(rows)) };
    await expectAgreement(counts, 'y ~ x', data, 'gaussian', 1e-10);
  });

  test.each([99, 104, 12_000])('p-values among %d samples are those of lm, from 1 to nearly 0', async (rows) => {
    const counts = Matrix.generate(rows, 1, (i) => i % 3);
    const genotypes = await genotypesOf(counts);
    const g = counts.data;
    const noise = lm('y ~ g', { y: normal(rows, 1), g }).residuals;
    for (const t of [1e-4, 0.3, 0.8, 1.5, 3, 6, 30, 34]) {
      const y = noise.map((value, i) => value + (t * g[i]) / Math.sqrt((2 * rows) / 3));
      const { pValue } = await assoc(genotypes, 'y ~ 1', { y });
      expectEachClose(pValue, [lm('y ~ g', { y, g }).summary().coefficients.at(-1).pValue], 1e-14 * (1 + 10 * t * t));
    }
  });

  test('a logistic scan agrees, and fails where glm warns', async () => {
    await forAllAsync(
      { rows, missing, seed },
      ({ rows, missing, seed }) => {
        const [x, noise] = [normal(rows, seed + 1), normal(rows, seed + 2)];
        const data = { y: x.map((value, i) => Number(value + 2 * noise[i] > 0.5)), x };
        return expectAgreement(randomCounts(rows, 19, seed, missing), 'y ~ x', data, 'binomial', 1e-8);
      },
      20,
    );
  });

  test('a variant that explains nearly everything keeps its digits', async () => {
    const counts = randomCounts(300, 3, 1, 0.02);
    const y = normal(300, 2).map((noise, i) => (counts.get(i, 0) || 0) + 1e-7 * noise);
    await expectAgreement(counts, 'y ~ 1', { y }, 'gaussian', 1e-6);
  });

  test.each([
    [1.5e-7, 0],
    [0.7e-7, 1],
  ])("a covariate that differs from another by %s of its length meets lm's tolerance", async (share, dropped) => {
    // The two patterns are orthogonal, and of one length.
    const x = range(40).map((i) => (i % 2 ? 1 : -1));
    const near = x.map((value, i) => value + (i % 4 < 2 ? share : -share));
    const data = { x, near, y: normal(40, 2) };
    const { warnings } = await assoc(await genotypesOf(randomCounts(40, 1, 5)), 'y ~ x + near', data);
    expect(lm('y ~ x + near', data).rank).toBe(3 - dropped);
    expect(warnings.filter((warning) => warning.includes('near'))).toHaveLength(dropped);
  });

  test('an outlying covariate is no separation', async () => {
    const x = normal(300, 1).fill(80, 0, 1);
    const y = normal(300, 2).map((noise, i) => Number(x[i] + noise > 0));
    const { beta, warnings } = await assoc(
      await genotypesOf(randomCounts(300, 1, 5)),
      'y ~ x',
      { x, y },
      { family: 'binomial' },
    );
    const g = randomCounts(300, 1, 5).data;
    expectEachClose([beta[0]], [glm('y ~ x + g', { x, y, g }, { family: 'binomial' }).coef.g], 1e-8);
    expect(warnings).toEqual([]);
  });
});

test("a variant's test has the same bits among any other variants", async () => {
  const genotypes = await genotypesOf(randomCounts(70, 2100, 1));
  const data = { y: normal(70, 2), x: normal(70, 3) };
  const variants = [2099, 0, 700, 1401];
  const all = tableOf(await assoc(genotypes, 'y ~ x', data));
  expectExactly(
    tableOf(await assoc(genotypes, 'y ~ x', data, { variants })),
    all.map((values) => variants.map((j) => values[j])),
  );
});

test.each(['gaussian', 'binomial'])("later writes to the caller's arrays do not change a %s scan", async (family) => {
  const rows = 5000;
  const genotypes = await genotypesOf(randomCounts(rows, 3, 1));
  const data = {
    IID: genotypes.samples.iid.toReversed(),
    FID: factor(genotypes.samples.fid),
    y: normal(rows, 2).map((value) => Number(value > 0)),
    x: normal(rows, 3),
    age: range(rows).map((i) => String(i % 50)),
    site: range(rows).map((i) => 'abc'[i % 3]),
    batch: factor(range(rows).map((i) => i % 7)),
  };
  const options = { id: 'IID', familyId: 'FID', family, numeric: ['age'] };
  const expected = await assoc(genotypes, 'y ~ .', data, options);
  const running = assoc(genotypes, 'y ~ .', data, options);
  for (const column of Object.values(data)) (column.codes ?? column).fill(-1);
  options.numeric.pop();
  expect(await running).toEqual(expected);
  expect(expected.beta.every(Number.isFinite)).toBe(true);
});

test("a scan does not write to the caller's arrays", async () => {
  const data = { hits: Float64Array.from(range(103), (i) => i % 3), misses: new Float64Array(103).fill(2) };
  const before = structuredClone(data);
  await assoc(await openCohort(), 'cbind(hits, misses) ~ 1', data, { family: 'binomial', missingCodes: 'none' });
  expect(data).toEqual(before);
});

describe('warnings', () => {
  test.each([200, 600_000])('a lone carrier among %d separates, and is counted', async (rows) => {
    const y = new Float64Array(rows).map((_, i) => i % 2);
    const counts = Matrix.generate(rows, 2, (i, j) => Number(i <= j));
    const { n, beta, warnings } = await assoc(await genotypesOf(counts), 'y ~ 1', { y }, { family: 'binomial' });
    expect([n[0], beta[0], beta[1]]).toEqual([rows, Number.NaN, expect.closeTo(0, 5)]);
    expect(warnings).toEqual([expect.stringMatching(/separated.*1 of 2$/)]);
    expect(glm('y ~ g', { y, g: counts.col(0).toFloat64Array() }, { family: 'binomial' }).warnings).toEqual([
      expect.stringMatching(/separation/),
    ]);
  });

  test.each(['same ~ x', 'x ~ I(3 * x + 1)', 'x ~ factor(name)'])('%s leaves nothing to test', async (formula) => {
    const data = { x: normal(103, 1), same: range(103).fill(0.1), name: range(103).map(String) };
    const { warnings } = await assoc(await openCohort(), formula, data);
    expect(warnings).toEqual([expect.stringMatching(/nothing is left/)]);
  });

  test('ids that lost their leading zeros are counted', async () => {
    const genotypes = await openCohort({
      fam: (text) => text.replace(/\ts(\d+)/g, (_, k) => `\t${k.padStart(2, '0')}`),
    });
    const data = { IID: range(103).map((i) => i + 1), y: normal(103, 1) };
    const { matched, warnings } = await assoc(genotypes, 'y ~ 1', data, { id: 'IID' });
    expect([matched, warnings]).toEqual([94, [expect.stringMatching(/holds numbers: 9, such as '01'/)]]);
  });

  test("PLINK's coding of cases is refused with its remedy", async () => {
    const [genotypes, data] = [await openCohort(), { status: range(103).map((i) => 1 + (i % 2)) }];
    const scan = (formula) => assoc(genotypes, formula, data, { family: 'binomial' });
    expectError(await rejectionOf(scan('status ~ 1')), 'ERR_DATA', /got 1, 2; .*missingCodes: 'plink'/);
    expect((await scan('status == 2 ~ 1')).used).toBe(103);
  });

  test('a response of words says who is a case, unless the first plainly is a control', async () => {
    const genotypes = await openCohort();
    const warningsOf = async (words) => {
      const status = COHORT.data.ill.map((ill) => words[ill]);
      return (await assoc(genotypes, 'status ~ 1', { status }, { family: 'binomial', variants: [9] })).warnings;
    };
    expect(await warningsOf(['control', 'case'])).toEqual([expect.stringMatching(/'case', is a control.*== "case"/)]);
    expect(await warningsOf(['no', 'yes'])).toEqual([]);
  });

  test('rows that are taken in order, against their own ids, are told of', async () => {
    const genotypes = await openCohort();
    const warningsOf = async (IID) => (await assoc(genotypes, 'y ~ 1', { IID, y: normal(103, 1) })).warnings;
    const { iid } = genotypes.samples;
    expect(await warningsOf(iid.toReversed())).toEqual([expect.stringMatching(/row 0 has 's103'.*give id: 'IID'/)]);
    for (const ids of [iid, range(103), iid.map(() => ({}))]) expect(await warningsOf(ids)).toEqual([]);
  });

  test('a dependent covariate is named', async () => {
    const result = await assoc(await openCohort(), 'height ~ age + I(12 * age) + site', COHORT.data);
    expect(result.warnings).toEqual([expect.stringMatching(/aliased.*: I\(12 \* age\)$/)]);
    expectEachClose(tableOf(result), tableOf(COHORT.scans[0]), 1e-9);
  });
});

describe('matching rows to samples', () => {
  const rows = range(103).map((i) => ({
    IID: `s${i + 1}`,
    height: COHORT.data.height[i],
    age: COHORT.data.age[i],
    site: COHORT.data.site[i],
  }));
  const stranger = { IID: 'nobody', height: Number.POSITIVE_INFINITY, age: 900, site: 'moon' };

  test('order, strangers and rows without an id change nothing, and a dot leaves the id out', async () => {
    const genotypes = await openCohort();
    const mixed = [stranger, { ...stranger, IID: null }, ...rows.toReversed()];
    const result = await assoc(genotypes, 'height ~ .', mixed, { id: 'IID' });
    expectEachClose(tableOf(result), tableOf(COHORT.scans[0]), 1e-9);
    expect(result).toMatchObject({ matched: 103, used: 101 });
    const spline = 'height ~ ns(age, 3)';
    expectExactly(
      (await assoc(genotypes, spline, mixed, { id: 'IID' })).beta,
      (await assoc(genotypes, spline, rows)).beta,
    );
  });

  test('a sample without a row counts as one with missing values', async () => {
    const genotypes = await openCohort();
    const absent = await assoc(genotypes, 'height ~ age', rows.slice(7), { id: 'IID' });
    const blank = await assoc(
      genotypes,
      'height ~ age',
      rows.map((row, i) => (i < 7 ? { ...row, height: null } : row)),
    );
    expectExactly(tableOf(absent), tableOf(blank));
  });

  test('numbers match as text, and families tell equal ids apart', async () => {
    const fam = () =>
      range(103)
        .map((i) => `f${i % 2} ${100_000 * (i >> 1)} 0 0 0 -9\n`)
        .join('');
    const genotypes = await openCohort({ fam });
    const data = rows.map((row, i) => ({ ...row, FID: `f${i % 2}`, IID: 100_000 * (i >> 1) })).reverse();
    const result = await assoc(genotypes, 'height ~ .', data, { id: 'IID', familyId: 'FID' });
    expectEachClose(tableOf(result), tableOf(COHORT.scans[0]), 1e-9);
    expectError(
      await rejectionOf(assoc(genotypes, 'height ~ 1', data.slice(0, 2), { id: 'IID' })),
      'ERR_DATA',
      /familyId/,
    );
  });

  test.each([
    [[...rows, rows[4]], { id: 'IID' }, 'ERR_DATA', /'s5' in rows 4 and 103/],
    [[stranger], { id: 'IID' }, 'ERR_DATA', /'nobody'.*'s1'/],
    [rows, { id: 'iid' }, 'ERR_DATA', /did you mean 'IID'/],
    [rows.slice(1), {}, 'ERR_SHAPE', /103 rows.*102/],
    [[rows[9], stranger, { ...stranger, IID: 's1' }], { id: 'IID' }, 'ERR_NOT_FINITE', /row 2/],
    [rows, { family: 'binomial' }, 'ERR_DATA', /between 0 and 1/],
    [rows, { family: 'poisson' }, 'ERR_VALUE', /'binomial'/],
  ])('names the fault, case %#', async (data, options, code, mention) => {
    expectError(await rejectionOf(assoc(await openCohort(), 'height ~ age', data, options)), code, 'assoc', mention);
  });
});
