// Calls that would fill a small JavaScript heap, which V8 answers by aborting.

import { gzipSync } from 'node:zlib';
import { factor, linSpaced, modelFromJSON, readCsv } from 'eigenstat';
import { openBed } from 'eigenstat/genetics';
import { endlessCohort, FAM_LINE, file, given, longFile, range } from '../inputs.mjs';

const LONG_ID = 'a'.repeat(1000);
const megabyteOfIds = (part) => gzipSync(range(1000, (i) => `${LONG_ID}${part}.${i}\n`).join(''));

const WAYS = {
  'levels of numbers': given(() => linSpaced(3e6, 0, 1), factor),
  'gzipped CSV texts': given(() => file(Buffer.concat([gzipSync('x\n'), ...range(60, megabyteOfIds)])), readCsv),
  'a wide CSV file': given(() => longFile('1', ',1', 100_000), readCsv),
  'gzipped samples': given(() => endlessCohort(LONG_ID + FAM_LINE), openBed),
  'a saved model of empty objects': given(() => `[${'{},'.repeat(2e6)}{}]`, modelFromJSON),
};

export const HEAP = Object.entries(WAYS).map(([name, prepare]) => ({
  row: 'Strings and plain arrays',
  name,
  prepare,
  mention: /heap/,
}));
