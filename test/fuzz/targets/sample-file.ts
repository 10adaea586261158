import assert from 'node:assert/strict';
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { SampleFile } from '../../../lib/cli/genetics/sample-file.js';
import { identifyAll } from '../../../lib/cli/inputs.js';
import { cellsOf } from '../../csv/support.js';
import type { Trial } from '../support/campaign.js';
import { mutated, stored } from '../support/mutate.js';
import { isRefusal, SLIPS } from '../support/oracles.js';
import { PLINK_TOKENS, someSamples, textOf } from '../support/plink-text.js';

export async function trySampleFile({ draw, folder, show }: Trial) {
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
  const bytes = stored(draw, show('text', isValid ? valid : mutated(draw, valid, PLINK_TOKENS)));
  writeFileSync(path, bytes);

  const read = async () => {
    const [source] = await identifyAll([{ path, label: 'pheno.txt' }], {});
    const file = await SampleFile.open(source, {}, samples, 'PHENO');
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
}
