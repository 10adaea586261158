// Input whose size shows only as it is read, in a process with the whole cap to fill. Too slow for the tests.

import { factor, linSpaced, readCsv } from 'eigenstat';
import { openBed } from 'eigenstat/genetics';
import { readMatrixMarket } from 'eigenstat/sparse';
import { endlessCohort, FAM_LINE, given, gzipBomb, marketHead } from '../inputs.mjs';

export const FILLING = [
  { row: 'Memory for', name: 'gzipped CSV numbers', prepare: given(() => gzipBomb('x,y\n', '1,2\n'), readCsv) },
  {
    row: 'Memory for',
    name: 'gzipped Matrix Market entries',
    prepare: given(() => gzipBomb(marketHead('1 1 2000000000'), '1 1 1\n'), readMatrixMarket),
  },
  { row: 'Levels of a factor, or', name: 'different numbers', prepare: given((n) => linSpaced(n, 1, n), factor) },
  {
    row: 'Samples, as lines',
    name: 'gzipped samples',
    prepare: given(() => endlessCohort(FAM_LINE), openBed),
  },
];
