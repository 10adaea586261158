import assert from 'node:assert/strict';
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { alleleStats, openBed } from 'eigenstat/genetics';
import { SampleFile } from '../../lib/cli/genetics/sample-file.js';
import { cellsOf } from '../csv/support.js';
import { fuzz } from './support/campaign.js';
import type { Draw } from './support/draw.js';
import { damaged, mutated, stored, withLineEnds } from './support/mutate.js';
import { isRefusal, requireClear, SLIPS } from './support/oracles.js';

const TOKENS = '#FID FID IID #IID SEX 0 1 2 -9 NA nan NONE A T X rs1 1.5 1e3 0x10 007 s1 f1 9007199254740993'.split(
  ' ',
);
/** By a genotype's two bits. */
const COUNTS = [2, Number.NaN, 1, 0];

function someSamples(draw: Draw) {
  const style = draw.pick(['s', '', '00', 'é_', 'HG-']);
  const iid = draw.list(1, draw.pick([5, 9, 70]), (i) => `${style}${i + 1}`);
  const family = draw.pick([(i: number) => `f${i >> 1}`, () => '0', (i: number) => iid[i]]);
  return { fid: iid.map((_, i) => family(i)), iid };
}

function textOf(draw: Draw, rows: unknown[][]): string {
  const [gap, edge] = [draw.pick([' ', '\t', '   ']), draw.oneIn(5) ? ' ' : ''];
  const lines = rows.map((fields) => edge + fields.join(gap) + edge);
  return withLineEnds(draw, draw.oneIn(5) ? lines.toSpliced(draw.integer(0, lines.length), 0, '') : lines);
}

const fieldsOf = (text: string) =>
  text
    .split(/[\r\n]/)
    .filter((line) => line.trim() !== '')
    .map((line) => line.trim().split(/[ \t]+/));

/** A reader that shares nothing with ours. It throws where the files should have been refused. */
function plainlyRead(fam: string, bim: string, bed: Buffer) {
  const people = fieldsOf(fam).filter(([first, second], i) => i > 0 || first !== '#FID' || second !== 'IID');
  const markers = fieldsOf(bim);
  const stride = Math.ceil(people.length / 4);
  assert.deepEqual([...bed.subarray(0, 3), bed.length], [0x6c, 0x1b, 1, 3 + stride * markers.length]);
  const [chromosome, id, position, allele1, allele2] = [0, 1, -3, -2, -1].map((k) => markers.map((row) => row.at(k)));
  return {
    samples: { fid: people.map((row) => row[0]), iid: people.map((row) => row[1]) },
    variants: { chromosome, id, position: Float64Array.from(position, Number), allele1, allele2 },
    counts: people.map((_, i) => markers.map((_, j) => COUNTS[(bed[3 + j * stride + (i >> 2)] >> (2 * (i % 4))) & 3])),
  };
}

fuzz('PLINK file sets', 120, async ({ draw, folder, show }) => {
  const { fid, iid } = someSamples(draw);
  const distance = draw.oneIn(5) ? [] : [draw.pick([0, 0.25])];
  const allele = () => draw.pick(['A', 'C', 'GT', '0', '1', '<DEL>']);
  const markers = draw.list(0, 6, (j) => [draw.pick([1, 'X']), `rs${j}`, ...distance, 1e8 * j, allele(), allele()]);
  const size = markers.length * Math.ceil(iid.length / 4);
  const spoils = draw.pick(['nothing', 'fam', 'fam', 'bim', 'bim', 'bed', 'bytes']);
  const text = (name: string, rows: unknown[][]) =>
    show(name, spoils === name ? mutated(draw, textOf(draw, rows), TOKENS) : textOf(draw, rows));
  const people = iid.map((id, i) => [fid[i], id, 0, 0, i % 3, -9]);
  const [fam, bim] = [text('fam', people), text('bim', markers)];
  // The spare bits of a variant's last byte are random too.
  const whole = Buffer.of(0x6c, 0x1b, 1, ...draw.list(size, size, () => draw.integer(0, 255)));
  const bed = show('bed', spoils === 'bed' ? damaged(draw, whole) : whole);
  const prefix = join(folder, 'set');
  for (const [suffix, content] of Object.entries({ fam, bim })) {
    const bytes = stored(draw, content);
    writeFileSync(
      `${prefix}.${suffix}`,
      spoils === 'bytes' && draw.oneIn(2) ? show(suffix, damaged(draw, bytes)) : bytes,
    );
  }
  writeFileSync(`${prefix}.bed`, bed);

  const set = await openBed(prefix).catch((error) => requireClear(error, ['ERR_FILE_FORMAT'], /set\.(bed|bim|fam)/));
  if (isRefusal(set)) {
    assert.notEqual(spoils, 'nothing', set.message);
    return false;
  }
  try {
    const counts = (await set.read()).toArray();
    if (spoils === 'bytes') return true;
    assert.deepEqual({ samples: set.samples, variants: set.variants, counts }, plainlyRead(fam, bim, bed));
    const some = (count: number) => draw.list(0, Math.min(count, 5), () => draw.integer(0, count - 1));
    const [samples, variants] = [some(counts.length), some(set.variants.id.length)];
    const chosen = await set.read(show('selection', { samples, variants }));
    assert.deepEqual(
      chosen.toArray(),
      samples.map((i) => variants.map((j) => counts[i][j])),
    );
    const { frequency } = await alleleStats(set);
    for (const j of set.variants.id.keys()) {
      const known = counts.map((row) => row[j]).filter((count) => !Number.isNaN(count));
      assert.equal(frequency[j], known.reduce((sum, count) => sum + count, 0) / (2 * known.length));
    }
    return true;
  } finally {
    await set.close();
  }
});

fuzz('PLINK sample files', 80, async ({ draw, folder, show }) => {
  const samples = someSamples(draw);
  const ids = draw.pick([['FID', 'IID'], ['#FID', 'IID'], ['#IID'], []]);
  const width = draw.integer(1, 3);
  const cell = () => (draw.oneIn(6) ? draw.pick(['NA', '-9', 'nan']) : String(draw.integer(0, 4000) / 4));
  const cells = samples.iid.map(() => draw.list(width, width, cell));
  const listed = [...cells.keys()].filter((i) => i === 0 || !draw.oneIn(5));
  const rows = listed.map((i) => [...(ids.length === 1 ? [] : [samples.fid[i]]), samples.iid[i], ...cells[i]]);
  if (draw.oneIn(2)) rows.reverse();
  const names = cells[0].map((_, j) => `PHENO${j + 1}`);
  const valid = textOf(draw, ids.length > 0 ? [[...ids, ...names], ...rows] : rows);
  const isValid = draw.oneIn(4);
  const path = join(folder, 'pheno.txt');
  const bytes = stored(draw, show('text', isValid ? valid : mutated(draw, valid, TOKENS)));
  writeFileSync(path, bytes);

  const read = async () => {
    const file = await SampleFile.open({ path, label: 'pheno.txt', bytes: bytes.length }, {}, samples, 'PHENO');
    return { file, ...(await file.read(file.names, samples)) };
  };
  const result = await read().catch((error: Error) => {
    // The command's own errors have no code.
    if (isValid || (error.name !== 'Error' && !isRefusal(error))) throw error;
    assert.match(error.message, /pheno\.txt/);
    assert.doesNotMatch(error.message, SLIPS);
  });
  if (result === undefined) return false;
  const { file, columns, matches } = result;
  const ofMatches = (name: string) =>
    Array.from(matches.rows, (row) => cellsOf(columns.get(name) as Float64Array)[row]);
  assert.deepEqual(
    ofMatches(file.id),
    Array.from(matches.samples, (i) => samples.iid[i]),
  );
  if (!isValid) return true;
  assert.deepEqual([file.names, [...matches.samples]], [names, listed]);
  const expected = names.map((_, j) => listed.map((i) => (cells[i][j] === '-9' ? Number.NaN : Number(cells[i][j]))));
  assert.deepEqual(names.map(ofMatches), expected);
  return true;
});
