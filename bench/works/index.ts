import type { Job } from '../harness/job.js';
import type { Work } from '../harness/work.js';
import { ARRAY_WORKS } from './arrays.js';
import { assocPauseWork } from './assoc-pause.js';
import { poissonLassoWork } from './claims.js';
import { CLASS_WORKS } from './classes.js';
import { commandJob, parquetJob } from './command.js';
import { glmNbWork } from './counts.js';
import { coxPauseWork, coxWork } from './cox.js';
import { CSV_WORKS, csvPauseWork } from './csv.js';
import { CURVE_WORKS } from './curves.js';
import { DISTRIBUTION_WORKS } from './distributions.js';
import { FACTORISATION_WORKS } from './factorisations.js';
import { FIXED_WORKS, fixedPauseWork } from './fixed.js';
import { GENETICS_JOBS } from './genetics.js';
import { GEOMETRY_WORKS } from './geometry.js';
import { glmerWork } from './glmer.js';
import { GLMNET_WORKS } from './glmnet.js';
import { correlatedWork, fastLmPureWork, normalEquationsWork } from './least-squares.js';
import { LMER_WORKS } from './lmer.js';
import { MODEL_PAUSE_WORKS, MODEL_WORKS } from './models.js';
import { parquetPauseWork } from './parquet.js';
import { PRODUCT_WORKS } from './products.js';
import { SAMPLE_WORKS } from './samples.js';
import { scaleInPlaceWork, scaleWork } from './scale.js';
import { stepWork } from './selection.js';
import { slopesWork } from './slopes.js';
import { SOLVE_WORKS } from './solve.js';
import { SPARSE_WORKS } from './sparse.js';
import { SPECTRAL_WORKS } from './spectral.js';
import { TENSOR_WORKS } from './tensor.js';
import { TRUNCATED_WORKS } from './truncated.js';

/** In the order of the reports. */
export const SUBJECTS: Readonly<Record<string, readonly (Work | Job)[]>> = {
  Models: [
    ...MODEL_WORKS,
    glmNbWork,
    glmerWork,
    ...CLASS_WORKS,
    ...LMER_WORKS,
    coxWork,
    ...CURVE_WORKS,
    ...GLMNET_WORKS,
    poissonLassoWork,
    stepWork,
    slopesWork,
    fastLmPureWork,
    correlatedWork,
    normalEquationsWork,
  ],
  'Fixed effects': FIXED_WORKS,
  'Tests and summaries': SAMPLE_WORKS,
  Distributions: DISTRIBUTION_WORKS,
  'Dense linear algebra': [...PRODUCT_WORKS, ...FACTORISATION_WORKS, ...SOLVE_WORKS, ...SPECTRAL_WORKS],
  'Arrays, geometry and tensors': [scaleWork, scaleInPlaceWork, ...ARRAY_WORKS, ...GEOMETRY_WORKS, ...TENSOR_WORKS],
  'Sparse matrices': SPARSE_WORKS,
  'A few eigenvalues': TRUNCATED_WORKS,
  'CSV and Parquet files': [...CSV_WORKS, commandJob, parquetJob],
  Genetics: GENETICS_JOBS,
  'Pauses of the event loop': [
    ...MODEL_PAUSE_WORKS,
    fixedPauseWork,
    coxPauseWork,
    csvPauseWork,
    parquetPauseWork,
    assocPauseWork,
  ],
};

export const WORKS_AND_JOBS: readonly (Work | Job)[] = Object.values(SUBJECTS).flat();

export function subjectOf(work: Work | Job): string {
  return Object.keys(SUBJECTS).filter((subject) => SUBJECTS[subject].includes(work))[0];
}

export function workNamed(name: string): Work {
  const work = WORKS_AND_JOBS.find((candidate) => candidate.name === name);
  if (work === undefined || !('input' in work)) throw new Error(`expected the name of a work; got '${name}'`);
  return work;
}
