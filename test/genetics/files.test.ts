import { closeSync, openSync, readdirSync, readFileSync, truncateSync, writeFileSync, writeSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { Matrix } from 'eigenstat';
import { alleleStats, openBed, writeBed } from 'eigenstat/genetics';
import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { Check } from '../../lib/checks/check.js';
import { checkGenotypes, openRange } from '../../lib/genetics/genotypes.js';
import { expectError, expectExactly, rejectionOf } from '../support/assertions.js';
import { LAYOUTS } from '../support/layouts.js';
import { cleanExit, runScript } from '../support/processes.js';
import { forAllAsync, layout, seed, size } from '../support/properties.js';
import { scratchFolder } from '../support/scratch.js';
import { COHORT, cohortFiles, genotypesOf, namesFor, openCohort, opened, randomCounts, range } from './cohort.js';

describe('openBed', () => {
  test("reads plink2's files", async () => {
    const genotypes = await openCohort();
    expect([genotypes.samples.fid[102], genotypes.samples.iid[0]]).toEqual(['s103', 's1']);
    expect(Object.values(genotypes.variants).map((column) => column[39])).toEqual(['1', 'rs40', 4000, 'A', 'G']);
    expectExactly(await genotypes.read(), COHORT.counts);
  });

  test.each([
    ['CRLF and runs of spaces', (text) => text.replaceAll('\t', '   ').replaceAll('\n', ' \r\n')],
    ['old Mac line ends, and none at the end', (text) => text.trimEnd().replaceAll('\n', '\r')],
    ['a byte-order mark and blank lines', (text) => `\ufeff${text.replace('\n', '\n\n')}\n\n`],
    ['other kinds of space around each line', (text) => text.replace(/^.+$/gm, '\f$&\u00a0')],
    ['UTF-16', (text) => Buffer.from(`\ufeff${text}`, 'utf16le')],
  ])('reads names with %s', async (_, edit) => {
    const [clean, edited] = [await openCohort(), await openCohort({ fam: edit, bim: edit })];
    expect([edited.samples, edited.variants]).toEqual([clean.samples, clean.variants]);
  });

  test('reads any names from a file of several blocks, and any range of them as bytes too', async () => {
    const count = 70_000;
    const id = range(count).map((j) => (j === 69_000 ? 'Zoë🧬' : `variant_${j}`));
    const chromosome = range(count).map((j) => (j < 60_000 ? 'chr1' : 'chr2'));
    const position = Float64Array.from(range(count), (j) => (j === 5 ? -1 : j * 100_000));
    const prefix = cohortFiles({
      fam: () => 'f i 0 0 0 -9 and more fields\n',
      bed: (bytes) => Buffer.concat([bytes.subarray(0, 3), Buffer.alloc(count)]),
      bim: () => id.map((name, j) => `${chromosome[j]}\t${name}\t0\t${position[j]}\tA\tGT\n`).join(''),
    });
    const { variants } = await opened(prefix);
    expect(variants).toEqual({ chromosome, id, position, allele1: id.map(() => 'A'), allele2: id.map(() => 'GT') });

    const check = new Check('test');
    const part = await openRange(check, prefix, () => ({ first: 100, end: 69_900 }), true);
    await part.close();
    expect(part.variants.id).toEqual(id.slice(100, 69_900));
    const bytes = Buffer.concat(checkGenotypes(check, part).names.id.bytes(7, 69_000));
    expect(bytes.toString()).toBe(`${id.slice(107, 69_100).join('\n')}\n`);
  });

  test("passes over plink2's header in a .fam", async () => {
    const headed = await openCohort({ fam: (text) => `#FID IID PAT MAT SEX PHENO1\n${text}` });
    expect(headed.samples).toEqual((await openCohort()).samples);
  });

  test('takes the name of the .bed, a .bim without distances, and positions as R writes them', async () => {
    const prefix = cohortFiles({ bim: (text) => text.replaceAll('\t0\t', '\t').replace('\t100\t', '\t1e+05\t') });
    expect([...(await opened(`${prefix}.bed`)).variants.position].slice(0, 2)).toEqual([100_000, 200]);
  });

  test.each([
    [{ bed: (bytes) => bytes.fill(0, 0, 1) }, /cohort\.bed .*magic number/],
    [{ bed: () => '' }, /magic number/],
    [{ bed: (bytes) => bytes.fill(0, 2, 3) }, /sample-major/],
    [{ bed: (bytes) => bytes.fill(0x10, 2, 3) }, /\.pgen/],
    [{ bed: (bytes) => bytes.subarray(0, -1) }, /1043 bytes, for the 103 samples .* 40 variants .*got 1042/],
    [{ bim: (text) => `${text}1 extra 0 5 A G\n` }, /41 variants/],
    [{ bim: (text) => text.replace('\t200\t', '\tx\t') }, /line 2 of .*cohort\.bim has 'x'/],
    [{ bim: (text) => text.replace('rs3', 'rs 3') }, /line 3 .* 7 fields/],
    [{ fam: (text) => text.replaceAll('\t', ',') }, /line 1 of .*cohort\.fam has 1 of the 6/],
    [{ fam: () => '\n' }, /empty/],
    [{ bed: (bytes) => bytes.subarray(0, 2) }, /magic number/],
    [{ fam: (text) => `FID IID PAT MAT SEX PHENO\n${text}` }, /line 1 .* is a header/],
    [{ fam: (text) => `#IID PAT MAT SEX A B\n${text}` }, /line 1 .* is a header/],
    [{ fam: (text) => text.replace('s3\t', 's 3\t') }, /line 3 .* 7 fields, where the first line has 6/],
    [{ bim: (text) => text.replace(/rs\d+/g, '') }, /line 1 .* an empty field/],
    [{ bim: (text) => text.replace(/\w+$/gm, '') }, /line 1 .* an empty field/],
    [{ bim: (text) => text.replace('rs3', '') }, /line 3 .* 5 fields, where the first line has 6/],
    [{ bim: (text) => text.replace(/\tG\n$/, '') }, /line 40 .* 5 fields/],
  ])('refuses damaged files, case %#', async (edits, mention) => {
    expectError(await rejectionOf(openBed(cohortFiles(edits))), 'ERR_FILE_FORMAT', 'openBed', mention);
  });

  test('refuses a line without end, and passes on that a file is absent', async () => {
    const endless = cohortFiles({ bim: () => 'x'.repeat(3e6) });
    expectError(await rejectionOf(openBed(endless)), 'ERR_TOO_LARGE', /line 1/);
    await expect(openBed(join(scratchFolder(), 'absent'))).rejects.toMatchObject({ code: 'ENOENT' });
  });

  test('refuses more variants than it could name, before reading them', async () => {
    const prefix = cohortFiles({ fam: () => 'f i 0 0 0 -9\n' });
    truncateSync(`${prefix}.bed`, 2e8);
    expectError(await rejectionOf(openBed(prefix)), 'ERR_TOO_LARGE', /at most 100000000 variants/);
    truncateSync(`${prefix}.bed`, 1e7);
    const script = `import { openBed } from 'eigenstat/genetics'; await openBed(process.env.PREFIX).catch(({ code }) => console.log(code));`;
    expect(runScript(script, { PREFIX: prefix, NODE_OPTIONS: '--max-old-space-size=200' })).toEqual(
      cleanExit('ERR_TOO_LARGE'),
    );
  });

  test('numbers the lines of a long file, whose line ends fall across its blocks', async () => {
    const lines = range(150_000).map((i) => `f${'x'.repeat(i % 2)} ${i} 0 0 0 -9\r\n`);
    const error = await rejectionOf(openBed(cohortFiles({ fam: () => `${lines.join('')}short\r\n` })));
    expectError(error, 'ERR_FILE_FORMAT', /line 150001 /);
  });

  test('reads past 4 GB', async () => {
    const [samples, variants] = [200_000, 90_000];
    const prefix = join(scratchFolder(), 'vast');
    writeFileSync(`${prefix}.fam`, 'f i 0 0 0 -9\n'.repeat(samples));
    writeFileSync(`${prefix}.bim`, '1 v 0 1 A G\n'.repeat(variants));
    // The file is a hole, which takes no disk and reads as two copies everywhere, but for its last variant.
    const file = openSync(`${prefix}.bed`, 'w');
    writeSync(file, Uint8Array.of(0x6c, 0x1b, 1));
    writeSync(
      file,
      new Uint8Array(samples / 4).fill(0b11_10_01_11),
      0,
      samples / 4,
      3 + ((variants - 1) * samples) / 4,
    );
    closeSync(file);
    const stats = await alleleStats(await opened(prefix), { variants: [variants - 1, variants - 2] });
    expectExactly(
      [[...stats.frequency], [...stats.missingRate]],
      [
        [1 / 6, 1],
        [0.25, 0],
      ],
    );
  });
});

describe('read', () => {
  test('gives any selection of what writeBed wrote from any view', async () => {
    const picks = fc.array(fc.nat(), { maxLength: 40 });
    await forAllAsync({ rows: size, cols: size, seed, layout, samples: picks, variants: picks }, async (sample) => {
      const counts = randomCounts(sample.rows, sample.cols, sample.seed);
      const genotypes = await genotypesOf(LAYOUTS[sample.layout](counts.toArray()));
      const [samples, variants] = [
        sample.samples.map((i) => i % sample.rows),
        sample.variants.map((j) => j % sample.cols),
      ];
      expectExactly(await genotypes.read(), counts);
      const expected = samples.map((i) => variants.map((j) => counts.get(i, j)));
      expect((await genotypes.read({ samples, variants })).toArray()).toEqual(expected);
    });
  });

  test('works over many blocks, in order and out of it, for several callers at once', async () => {
    const counts = randomCounts(5, 40_000, 1);
    const genotypes = await genotypesOf(counts);
    const variants = range(40_000).map((j) => (j < 39_000 ? j : 78_999 - j));
    const [all, chosen] = await Promise.all([genotypes.read(), genotypes.read({ variants })]);
    expectExactly(all, counts);
    expectExactly(chosen, counts.slice(range(5), variants));
  });

  test('refuses a bad index, closed files, and a file that has shrunk', async () => {
    const prefix = cohortFiles();
    const genotypes = await opened(prefix);
    expectError(await rejectionOf(genotypes.read({ variants: [0, 40] })), 'ERR_VALUE', /variants\[1\].*40/);
    expectError(await rejectionOf(genotypes.read({ samples: [0.5] })), 'ERR_VALUE', /0\.5/);
    expectError(await rejectionOf(genotypes.read({ sample: [0] })), 'ERR_VALUE', /did you mean 'samples'/);
    expectError(await rejectionOf(alleleStats({ ...genotypes })), 'ERR_TYPE', /openBed/);
    truncateSync(`${prefix}.bed`, 100);
    expectError(await rejectionOf(genotypes.read()), 'ERR_FILE_FORMAT', /\.bed changed/);
    await genotypes.close();
    expectError(await rejectionOf(genotypes.read()), 'ERR_VALUE', /closed/);
  });
});

describe('writeBed', () => {
  test("writes plink2's bytes, whole or by blocks, also over the files being read", async () => {
    const prefix = cohortFiles();
    const genotypes = await opened(prefix);
    async function* blocks() {
      for (let first = 0; first < 40; first += 8) yield genotypes.read({ variants: range(8).map((j) => first + j) });
    }
    for (const counts of [COHORT.counts, blocks()]) {
      await writeBed(prefix, counts, genotypes);
      expect(readFileSync(`${prefix}.bed`, 'hex')).toBe(COHORT.files.bed);
      expect(['bim', 'fam'].map((suffix) => readFileSync(`${prefix}.${suffix}`, 'utf8'))).toEqual([
        COHORT.files.bim,
        COHORT.files.fam,
      ]);
    }
  });

  test('a prefix that ends like a suffix is a file set of its own', async () => {
    const prefix = cohortFiles();
    await writeBed(`${prefix}.fam`, [[2], [1]], namesFor(2, 1));
    expectExactly(await (await opened(`${prefix}.fam`)).read(), [[2], [1]]);
    expectExactly(await (await opened(`${prefix}.bim`)).read(), COHORT.counts);
    expectError(await rejectionOf(writeBed(`${dirname(prefix)}/`, [[2]], namesFor(1, 1))), 'ERR_VALUE', /folder/);
  });

  const names = namesFor(2, 2);
  const column = Matrix.zeros(2, 1);
  test.each([
    [[column, Matrix.from([[0], [3]])], names, 'ERR_VALUE', /got 3 for sample 1 of variant 1/],
    [[column], names, 'ERR_SHAPE', /2 columns.*got 1/],
    [[column, column, column], names, 'ERR_SHAPE', /got 3/],
    [Matrix.zeros(3, 2), names, 'ERR_SHAPE', /2 rows/],
    [Matrix.zeros(2, 2), { ...names, samples: { fid: ['f', 'f'], iid: ['a', 'b c'] } }, 'ERR_VALUE', /iid\[1\].*'b c'/],
    [Matrix.zeros(2, 2), { ...names, variants: { ...names.variants, id: ['v'] } }, 'ERR_SHAPE', /variants\.id/],
    [Matrix.zeros(2, 2), undefined, 'ERR_TYPE', /info\.samples\.fid/],
  ])('a fault leaves the old files as they were, case %#', async (counts, info, code, mention) => {
    const prefix = cohortFiles();
    expectError(await rejectionOf(writeBed(prefix, counts, info)), code, 'writeBed', mention);
    expect(readdirSync(dirname(prefix))).toHaveLength(3);
    expectExactly(await (await opened(prefix)).read(), COHORT.counts);
  });
});
