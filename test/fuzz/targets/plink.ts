import assert from 'node:assert/strict';
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { alleleStats, openBed } from 'eigenstat/genetics';
import type { Trial } from '../support/campaign.js';
import { damaged, mutated, stored } from '../support/mutate.js';
import { isRefusal, requireClear } from '../support/oracles.js';
import { PLINK_TOKENS, someSamples, textOf } from '../support/plink-text.js';

/** By a genotype's two bits. */
const COUNTS = [2, Number.NaN, 1, 0];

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

export async function tryFileSet({ draw, folder, show }: Trial) {
  const { fid, iid } = someSamples(draw);
  const distance = draw.oneIn(5) ? [] : [draw.pick([0, 0.25])];
  const allele = () => draw.pick(['A', 'C', 'GT', '0', '1', '<DEL>']);
  const markers = draw.list(0, 6, (j) => [draw.pick([1, 'X']), `rs${j}`, ...distance, 1e8 * j, allele(), allele()]);
  const size = markers.length * Math.ceil(iid.length / 4);
  const spoils = draw.pick(['nothing', 'fam', 'fam', 'bim', 'bim', 'bed', 'bytes']);
  const text = (name: string, rows: unknown[][]) =>
    show(name, spoils === name ? mutated(draw, textOf(draw, rows), PLINK_TOKENS) : textOf(draw, rows));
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
}
