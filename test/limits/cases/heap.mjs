// Calls that would fill a small JavaScript heap, which V8 answers by aborting.

import { factor, LeastSquares, linSpaced, modelFromJSON, readCsv } from 'eigenstat';
import { openBed } from 'eigenstat/genetics';
import { BIM_LINE, cohort, FAM_LINE, given, gzipBomb, range } from '../inputs.mjs';

const LONG_ID = 'a'.repeat(1000);

function cohortWith(suffix, line, variants) {
  const prefix = cohort(1, 1, variants);
  gzipBomb(line, line, `cohort.${suffix}`);
  return prefix;
}

const WAYS = {
  'levels of numbers': given(() => linSpaced(3e6, 0, 1), factor),
  'gzipped CSV texts': given(() => gzipBomb('x\n', range(1000, (i) => `${LONG_ID}${i}\n`).join('')), readCsv),
  'gzipped samples': given(() => cohortWith('fam', LONG_ID + FAM_LINE, 1), openBed),
  'gzipped variants': given(() => cohortWith('bim', BIM_LINE.replace('v', LONG_ID), 200_000), openBed),
  'a saved model of empty objects': given(() => `[${'{},'.repeat(2e6)}{}]`, modelFromJSON),
  'a saved state of empty arrays': given(() => `[${'[],'.repeat(2e6)}[]]`, LeastSquares.fromJSON),
};

export const CASES = Object.entries(WAYS).map(([name, prepare]) => ({
  row: 'Strings and plain arrays',
  name,
  prepare,
  mention: /heap/,
}));
