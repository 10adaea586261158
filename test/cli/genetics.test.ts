import { existsSync, readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { assoc, genotypePca, grm, writeBed } from 'eigenstat/genetics';
import { describe, expect, test } from 'vitest';
import { namesFor, opened, randomCounts, range } from '../genetics/cohort.js';
import { parse, texts } from '../plot/read-svg.js';
import { expectClose, expectEachClose } from '../support/assertions.js';
import { randomVector } from '../support/samples.js';
import { parquetOf } from '../tables/parquet-files.js';
import { cellsOf, expectFailure, numbersOf, workplace } from './run.js';

const [SAMPLES, VARIANTS] = [120, 11];
const COUNTS = randomCounts(SAMPLES, VARIANTS, 3);
// Ids that would merge as numbers, and that repeat over two families.
const IID = range(SAMPLES).map((i) => ['007', '7', '1.10', '1.1', 'NA'][i >> 1] ?? String(100 + (i >> 1)));
const FID = range(SAMPLES).map((i) => (i % 2 ? '01' : '1'));
const DATA = {
  y: randomVector(SAMPLES, 1),
  age: randomVector(SAMPLES, 2).map((value) => Math.round(50 + 20 * value)),
  ill: randomVector(SAMPLES, 3).map((value) => Number(value > 0)),
};

/** The rows are in reverse, so that they must be matched. */
function table(header, cells, delimiter = '\t') {
  const rows = range(SAMPLES).reverse().map(cells);
  return [...(header ? [header.split(' ')] : []), ...rows].map((row) => `${row.join(delimiter)}\n`).join('');
}
const plinkTable = (names, cells) => table(`#FID IID ${names}`, (i) => [FID[i], IID[i], ...cells(i)]);
const PHENO = plinkTable('y age ill', (i) => [DATA.y[i], DATA.age[i], DATA.ill[i]]);

async function study(files = {}, samples = { fid: FID, iid: IID }) {
  const place = workplace({ 'pheno.tsv': PHENO, ...files });
  const prefix = join(place.folder, 'g');
  await writeBed(prefix, COUNTS, { ...namesFor(SAMPLES, VARIANTS), samples });
  const genotypes = await opened(prefix);
  return {
    ...place,
    genotypes,
    /** Expects the library's numbers for `data`, and gives the messages. */
    async expectScan(args, formula, data, family = 'gaussian') {
      const { status, stdout, stderr } = place.attempt(['assoc', 'g', ...args, '--family', family, '--json']);
      expect(status, stderr).toBe(0);
      const { results } = JSON.parse(stdout, (_, value) => value ?? Number.NaN);
      const { n, beta } = await assoc(genotypes, formula, data, { family });
      expectEachClose([results.n, results.beta], [Array.from(n), Array.from(beta)], 1e-10);
      return stderr;
    },
  };
}

describe('assoc', () => {
  test('takes Parquet beside text, and passes over a column that cannot be read', async () => {
    const ids = { FID: ['STRING', FID], IID: ['STRING', IID] };
    const blob = ['BYTE_ARRAY', IID.map((id) => Buffer.from(id))];
    const { expectScan } = await study({
      'y.csv': table('FID IID y', (i) => [FID[i], IID[i], DATA.y[i]], ';'),
      'age.parquet': parquetOf({ ...ids, blob, age: ['INT32', DATA.age] }),
    });
    const args = ['y ~ .', 'y.csv', '--covar', 'age.parquet', '--delimiter', ';'];
    expect(await expectScan(args, 'y ~ age', DATA)).toMatch(/'blob'.*binary/);
  });

  test.each([
    ['gaussian', 'y', 'BETA SE T_STAT', (beta) => beta],
    ['binomial', 'ill', 'OR LOG(OR)_SE Z_STAT', Math.exp],
  ])("%s has plink2's columns", async (family, response, names, effect) => {
    const { run, genotypes } = await study();
    const [header, ...rows] = cellsOf(run(['assoc', 'g', `${response} ~ age`, 'pheno.tsv', '--family', family]), '\t');
    const { n, beta, se, statistic, pValue } = await assoc(genotypes, `${response} ~ age`, DATA, { family });
    expect(header.join(' ')).toBe(`#CHROM POS ID REF ALT A1 TEST OBS_CT ${names} P`);
    expect(rows.map((row) => row.slice(0, 8).join(' '))).toEqual(
      range(VARIANTS).map((j) => `1 ${j + 1} v${j} G A A ADD ${n[j]}`),
    );
    const expected = range(VARIANTS).map((j) => [effect(beta[j]), se[j], statistic[j], pValue[j]]);
    expectEachClose(numbersOf(rows.map((row) => row.slice(8))), expected, 1e-8);
  });

  test('writes a p-value below the smallest double, and draws both plots', async () => {
    const y = DATA.y.map((noise, i) => COUNTS.get(i, 4) + 1e-4 * noise);
    const { run, read, genotypes } = await study({ p: plinkTable('y', (i) => [Number.isNaN(y[i]) ? 'NA' : y[i]]) });
    expect(run(['assoc', 'g.bed', 'y ~ 1', 'p', '--out', 'o', '--plot', 'm.svg', '--qq', 'q.svg'])).toBe('');
    const [mantissa, exponent] = cellsOf(read('o'), '\t')[5][11].split('e').map(Number);
    expect(exponent).toBeLessThan(-324);
    expectClose(-Math.log10(mantissa) - exponent, (await assoc(genotypes, 'y ~ 1', { y })).negLog10P[4], 1e-10);
    expect(texts(parse(read('m.svg')))).toContain('v4');
    expect(read('q.svg')).toContain('λ = ');
  });

  test('parts are even, may be empty, and join to the whole', async () => {
    const { run } = await study();
    const rows = (...flags) => cellsOf(run(['assoc', 'g', 'y ~ age', 'pheno.tsv', ...flags]), '\t').slice(1);
    const parts = [1, 2, 3].map((k) => rows('--part', `${k}/3`));
    expect(parts.map(({ length }) => length)).toEqual([3, 4, 4]);
    expect(parts.flat()).toEqual(rows());
    expect(rows('--part', '1/20')).toEqual([]);
  });

  test.each([
    ['spaces, without #', 'FID IID y', '  ', 'y'],
    ['tabs and spaces mixed', '#FID IID y', '\t', 'y', (text) => text.replace(/^([^\t]*)\t/gm, ' $1  ')],
    ['commas', '#FID IID y', ',', 'y'],
    ['no header', '', ' ', 'PHENO1'],
  ])('reads a file with %s', async (_, header, delimiter, name, edit = String) => {
    const text = table(header, (i) => [FID[i], i === 20 ? 'stranger' : IID[i], i === 30 ? 'NA' : DATA.y[i]], delimiter);
    const y = DATA.y.with(20, null).with(30, null);
    const messages = await (await study({ p: edit(text) })).expectScan([`${name} ~ 1`, 'p'], 'y ~ 1', { y });
    expect(messages).toMatch(/Matched 119 of 120 samples.*the 118 samples that have every variable/s);
  });

  test('matches on IID alone without an FID, or with --id; there -9 is a number, with a note', async () => {
    const iid = range(SAMPLES).map((i) => `0${i}`);
    const age = DATA.age.with(3, -9);
    const files = {
      p: table('#IID y', (i) => [iid[i], DATA.y[i]]),
      'p.csv': table('y age who', (i) => [DATA.y[i], age[i], iid[i]], ','),
    };
    const { expectScan } = await study(files, { fid: FID, iid });
    await expectScan(['y ~ 1', 'p'], 'y ~ 1', DATA);
    const messages = await expectScan(['y ~ .', 'p.csv', '--id', 'who'], 'y ~ age', { ...DATA, age });
    expect(messages).toContain("-9 is a number in 1 cell of 'age'");
  });

  test("PLINK's -9 and NONE are missing, unless --minus-9 says otherwise", async () => {
    const [y, site] = [DATA.y.with(3, -9), range(SAMPLES).map((i) => 'abc'[i % 3])];
    const { expectScan } = await study({
      p: plinkTable('y site', (i) => [y[i], ['NONE', 'na', 'NAN'][i - 8] ?? site[i]]),
    });
    const data = { y, site: site.fill(null, 8, 11) };
    const messages = await expectScan(['y ~ site', 'p'], 'y ~ site', { ...data, y: y.with(3, null) });
    expect(messages).toMatch(/-9 is missing.*'NONE' is missing in 1 cell of 'site'/s);
    await expectScan(['y ~ site', 'p', '--minus-9', 'number'], 'y ~ site', data);
  });

  test("reads PLINK's 1 and 2 as control and case, and says when it does not", async () => {
    const status = DATA.ill
      .map((ill) => ill + 1)
      .with(5, 0)
      .with(6, -9);
    const { expectScan, attempt } = await study({ p: plinkTable('status', (i) => [status[i]]) });
    const ill = DATA.ill.with(5, null).with(6, null);
    expect(await expectScan(['status ~ 1', 'p'], 'ill ~ 1', { ill }, 'binomial')).toMatch(/2 is a case.*0 is missing/);
    expect(attempt(['assoc', 'g', 'status ~ 1', 'p']).stderr).toContain('give --family binomial');
    expect(await expectScan(['status == 2 ~ 1', 'p'], 'ill ~ 1', { ill }, 'binomial')).toContain(
      "0 is missing in 1 cell of 'status'",
    );
    const plain = ['status == 2 ~ 1', 'p', '--missing-codes', 'none', '--minus-9', 'missing'];
    expect(await expectScan(plain, 'ill ~ 1', { ill: ill.with(5, 0) }, 'binomial')).not.toContain('Note');
  });

  test('a response that does not tell 1 from 2 keeps its zeros', async () => {
    const count = range(SAMPLES).map((i) => i % 3);
    const { expectScan } = await study({ p: plinkTable('count', (i) => [count[i]]) });
    const messages = await expectScan(['count > 0 ~ 1', 'p'], 'count > 0 ~ 1', { count }, 'binomial');
    expect(messages).toContain('but is fitted as plain numbers');
  });

  test("a SEX of 0 is missing in PLINK's files, and in others on request", async () => {
    const iid = range(SAMPLES).map((i) => `s${i}`);
    const SEX = range(SAMPLES).map((i) => (i < 4 ? 0 : 1 + (i % 2)));
    const cells = (i) => [iid[i], DATA.y[i], SEX[i]];
    const files = { p: table('#IID y SEX', cells), other: table('who y SEX', cells) };
    const { expectScan } = await study(files, { fid: iid, iid });
    const [known, other] = [{ ...DATA, SEX: SEX.map((sex) => sex || null) }, ['y ~ SEX', 'other', '--id', 'who']];
    expect(await expectScan(['y ~ SEX', 'p'], 'y ~ SEX', known)).toContain("0 is missing in 4 cells of 'SEX'");
    expect(await expectScan(other, 'y ~ SEX', { ...DATA, SEX })).toContain("0 is a number in 4 cells of 'SEX'");
    await expectScan([...other, '--missing-codes', 'plink'], 'y ~ SEX', known);
  });

  test('TRUE and FALSE are logical, in either file', async () => {
    const ill = DATA.ill.with(4, null);
    const p = plinkTable('ill', (i) => [['False', 'True'][ill[i]] ?? 'NA']);
    const { expectScan } = await study({ p, y: plinkTable('y age', (i) => [DATA.y[i], DATA.age[i]]) });
    await expectScan(['ill ~ 1', 'p'], 'ill ~ 1', { ill });
    await expectScan(['ill ~ 1', 'p'], 'ill ~ 1', { ill }, 'binomial');
    await expectScan(['y ~ I(age * ill)', 'y', '--covar', 'p'], 'y ~ I(age * ill)', { ...DATA, ill });
  });

  test('a response of words must say who is a case, unless they are no and yes', async () => {
    const cells = (i) => [['control', 'case'][DATA.ill[i]], ['No', 'Yes'][DATA.ill[i]], i ? 'ny'[DATA.ill[i]] : '.'];
    const { attempt, expectScan } = await study({ p: plinkTable('status said gaps', cells) });
    const scan = (formula) => attempt(['assoc', 'g', formula, 'p', '--family', 'binomial']);
    expectFailure(scan('status ~ 1'), 'status == "case"');
    expectFailure(scan('gaps ~ 1'), "'.', 'n', 'y'", '--missing');
    await expectScan(['status == "case" ~ 1', 'p'], 'ill ~ 1', DATA, 'binomial');
    expect(await expectScan(['said ~ 1', 'p'], 'ill ~ 1', DATA, 'binomial')).toContain("'Yes' is a case");
  });

  test('tells of rows that differ from a sample only in their family, and of the names that it gave', async () => {
    const p = table('', (i) => [i === 20 || i === 30 ? '0' : FID[i], i === 40 ? 'stranger' : IID[i], DATA.y[i]]);
    const y = DATA.y.with(20, null).with(30, null).with(40, null);
    const messages = await (await study({ p })).expectScan(['PHENO1 ~ 1', 'p'], 'y ~ 1', { y });
    expect(messages).toContain("for their FID alone: 2, such as '115', in '0' where the .fam has '1'");
    expect(messages).toContain("p has no header, so its columns are 'PHENO1'");
  });

  test('tells where words have made a factor of numbers, and the remedy works', async () => {
    const visits = range(SAMPLES).map((i) => (i % 5 ? i % 7 : null));
    const { attempt, expectScan } = await study({ p: plinkTable('y visits', (i) => [DATA.y[i], visits[i] ?? 'many']) });
    const args = ['y ~ visits', 'p'];
    expect(attempt(['assoc', 'g', ...args]).stderr).toContain(
      "'visits' is a factor of 8 levels, since it holds 'many'",
    );
    await expectScan([...args, '--numeric', 'visits', '--missing', 'many'], 'y ~ visits', { ...DATA, visits });
  });

  test('--text and --numeric may name a column of one of two files, with a header or without', async () => {
    const batch = range(SAMPLES).map((i) => i % 3);
    const padded = table('', (i) => [FID[i], IID[i], `0${batch[i]}`]);
    const { expectScan } = await study({ named: plinkTable('batch', (i) => [batch[i]]), padded });
    const data = { ...DATA, batch };
    await expectScan(['y ~ batch', 'pheno.tsv', '--covar', 'named', '--text', 'batch'], 'y ~ factor(batch)', data);
    await expectScan(['y ~ COVAR1', 'pheno.tsv', '--covar', 'padded', '--numeric', 'COVAR1'], 'y ~ batch', data);
  });

  test.each(['--text', '--numeric', '--dates'])('%s must name a column', async (flag) => {
    const { attempt } = await study({});
    expectFailure(attempt(['assoc', 'g', 'y ~ 1', 'pheno.tsv', flag, 'nowhere']), `'nowhere', which ${flag} names`);
  });

  test('refuses bad input, and leaves the old file', async () => {
    const { attempt, read } = await study({
      old: 'kept',
      bare: 'a 1.5\nb 2.5\nc 3.5\n',
      header: '#FID IID y\n',
      nameless: 'who,y\nNA,1\n',
      twice: PHENO + PHENO.split('\n')[1],
      ages: plinkTable('age', (i) => [i]),
      controls: plinkTable('ill', () => [1]),
      families: table('#IID y', (i) => [i === 0 ? '7' : `x${i}`, i]),
      plain: table('who y', (i) => [i, i]),
    });
    const scan = (...args) => attempt(['assoc', 'g', ...args, '--out', 'old']);
    expectFailure(scan('y ~ 1', 'twice'), 'twice: expected each id to occur once', 'rows 1 and 121');
    expectFailure(scan('y ~ age', 'pheno.tsv', '--covar', 'ages'), "'age' in one file");
    expectFailure(scan('y ~ 1', 'pheno.tsv', '--covar', 'ages'), 'to use a column of ages');
    expectFailure(scan('y ~ 1', 'pheno.tsv', '--covar', 'pheno.tsv'), 'as a covariate');
    expectFailure(scan('ill ~ 1', 'controls', '--family', 'binomial'), 'to have controls and cases');
    expectFailure(scan('y ~ 1', 'header'), /got no rows\n/);
    expectFailure(scan('y ~ 1', 'nameless', '--id', 'who'), 'a missing id in every row');
    expectFailure(scan('y ~ 1', 'bare'), 'give --no-header if they are data, or --header if');
    expectFailure(scan('y ~ 1', 'families'), 'a column FID');
    expectFailure(scan('y ~ 1', 'plain'), '--id', "'who'");
    for (const part of ['0/3', '4/3', '1']) expect(scan('y ~ 1', 'pheno.tsv', '--part', part).status).toBe(2);
    expect(scan('y ~ 1', 'pheno.tsv', '--plot', 'g.fam').stderr).toContain('g.fam is also an input');
    expect(scan('y ~ 1', 'pheno.tsv', '--plot', '--json').stderr).toContain('got the flag --json');
    expect(read('old')).toBe('kept');
  });
});

describe('grm', () => {
  test("writes GCTA's three files", async () => {
    const { json, read, folder, genotypes } = await study();
    expect(json(['grm', 'g', '--out', 'r'])).toMatchObject({ samples: SAMPLES, variants: VARIANTS });
    const floats = (name) => {
      const bytes = readFileSync(join(folder, name));
      return range(bytes.length / 4).map((k) => bytes.readFloatLE(4 * k));
    };
    const triangle = (await grm(genotypes)).toArray().flatMap((row, i) => row.slice(0, i + 1));
    expect(floats('r.grm.bin')).toEqual(triangle.map(Math.fround));
    expect(floats('r.grm.N.bin')).toEqual(triangle.map(() => VARIANTS));
    expect(cellsOf(read('r.grm.id'), '\t')).toEqual(IID.map((id, i) => [FID[i], id]));
  });

  test('writes none where one cannot be written', async () => {
    const { attempt, folder } = await study({ 'r.grm.id/file': '' });
    expectFailure(attempt(['grm', 'g', '--out', 'r']), 'r.grm.id: it is a folder');
    expect(readdirSync(folder).filter((name) => name.includes('grm'))).toEqual(['r.grm.id']);
  });
});

describe('pca', () => {
  test("writes plink2's two files, and assoc reads the vectors as covariates", async () => {
    const { run, read, genotypes, expectScan } = await study();
    run(['pca', 'g.bed', '--rank', '2', '--out', 'pcs', '--plot', 'pcs.svg']);
    const { values, vectors } = await genotypePca(genotypes, { rank: 2 });
    const [header, ...rows] = cellsOf(read('pcs.eigenvec'), '\t');
    const written = numbersOf(rows.map((row) => row.slice(2)));
    expect(header).toEqual(['#FID', 'IID', 'PC1', 'PC2']);
    expectEachClose(written, vectors.toArray(), 1e-8);
    expectEachClose(cellsOf(read('pcs.eigenval')).map(Number), values, 1e-8);
    expect(texts(parse(read('pcs.svg')))).toContain('Eigenvalue');
    expect(run(['pca', 'g', '--rank', '2'])).toBe(read('pcs.eigenvec'));

    const data = { ...DATA, PC2: written.map((row) => row[1]) };
    await expectScan(['y ~ age + PC2', 'pheno.tsv', '--covar', 'pcs.eigenvec'], 'y ~ age + PC2', data);
  });

  test('refuses the flags of the other kind of file', async () => {
    const { attempt, folder } = await study();
    expect(attempt(['pca', 'g.bed', '--scale', '--out', 'pcs']).stderr).toContain('--scale only with a table');
    expect(attempt(['pca', 'pheno.tsv', '--tolerance', '0.1']).stderr).toContain('only with a .bed file');
    expect(existsSync(join(folder, 'pcs.eigenvec'))).toBe(false);
  });
});
