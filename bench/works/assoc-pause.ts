import { readCsv } from 'eigenstat';
import { assoc, openBed } from 'eigenstat/genetics';
import { call, callsIn, pauseOf, type Work } from '../harness/work.js';
import { COVARIATES, writeCohort } from './cohort.js';

/** The pause comes from matching the samples and fitting the covariates, so a few variants show it. */
const [SAMPLES, VARIANTS] = [400_000, 8];

export const assocPauseWork: Work = pauseOf({
  name: 'assoc pause',
  size: '400,000 samples matched by id, 10 covariates and 8 variants',
  input: () => ({}),
  prepare: (folder) => writeCohort(folder, SAMPLES, VARIANTS, 1),
  async ours() {
    const [genotypes, data] = [await openBed('cohort'), await readCsv('pheno.tsv')];
    return call({
      run: () => assoc(genotypes, `height ~ ${COVARIATES.join(' + ')}`, data, { id: 'IID' }),
      answer: ({ n, beta, se }) => ({ n: Float64Array.from(n), beta, se }),
    });
  },
  peers: [callsIn('assoc-pause', 'F')('NumPy', 'least squares for each variant', 'scan')],
  tolerance: 1e-8,
});
