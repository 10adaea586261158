import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { readCsv } from 'eigenstat';
import type { Job, Run } from '../harness/job.js';
import { type Arrays, MB } from '../harness/work.js';
import { COVARIATES, writeCohort } from './cohort.js';

const [SAMPLES, VARIANTS] = [5000, 50_000];
const COMPONENTS = 10;

const common = {
  size: '5,000 samples × 50,000 variants',
  prepare: (folder: string, factor: number) => writeCohort(folder, SAMPLES, VARIANTS, factor),
};

/** Both programs write the same files, so one reader serves both. */
function contenders(
  ours: string[],
  label: string,
  theirs: string[],
  answer: Run['answer'],
): Pick<Job, 'ours' | 'peers'> {
  const args = ['--silent', '--bfile', 'cohort', '--out', 'result', ...theirs];
  return { ours: { args: ours, answer }, peers: [{ peer: 'plink2', label, args, answer }] };
}

async function columnsOf(path: string, names: readonly string[]): Promise<Record<string, Float64Array>> {
  const table = await readCsv(path);
  return Object.fromEntries(names.map((name) => [name, table[name] as Float64Array]));
}

function association(response: string, family: string, file: string, columns: string[]): Pick<Job, 'ours' | 'peers'> {
  const formula = `${response} ~ ${COVARIATES.join(' + ')}`;
  const data = [
    '--pheno',
    'pheno.tsv',
    '--pheno-name',
    response,
    '--covar',
    'pheno.tsv',
    '--covar-name',
    ...COVARIATES,
  ];
  return contenders(
    ['assoc', 'cohort', formula, 'pheno.tsv', '--family', family, '--out', file],
    '--glm',
    [...data, '--glm', 'hide-covar', 'omit-ref', 'no-firth'],
    (_, folder) => columnsOf(join(folder, file), ['OBS_CT', ...columns]),
  );
}

function relationships(_: string, folder: string): Arrays {
  const bytes = readFileSync(join(folder, 'result.grm.bin'));
  return { triangle: new Float64Array(new Float32Array(bytes.buffer, bytes.byteOffset, bytes.length / 4)) };
}

async function components(_: string, folder: string): Promise<Arrays> {
  const names = Array.from({ length: COMPONENTS }, (_, k) => `PC${k + 1}`);
  const vectors = Object.entries(await columnsOf(join(folder, 'result.eigenvec'), names));
  const values = readFileSync(join(folder, 'result.eigenval'), 'utf8').trim().split('\n');
  const unsigned = vectors.map(([name, vector]) => [name, vector.map((value) => value * Math.sign(vector[0]))]);
  return { values: Float64Array.from(values, Number), ...Object.fromEntries(unsigned) };
}

const linear = {
  ...common,
  ...association('height', 'gaussian', 'result.height.glm.linear', ['BETA', 'SE', 'T_STAT', 'P']),
  tolerance: 2e-5,
};

/** plink2 prints six digits, and fits logistic models in single precision. */
export const GENETICS_JOBS: readonly Job[] = [
  {
    ...linear,
    name: 'linear assoc',
    atLeast: { ratio: 8 },
    aim: { ratio: 15 },
    maxBytes: 500 * MB,
  },
  // plink2 is several times quicker on a variant without a missing call.
  {
    ...linear,
    name: 'linear assoc, no missing calls',
    prepare: (folder, factor) => writeCohort(folder, SAMPLES, VARIANTS, factor, 0),
    atLeast: { ratio: 2 },
    aim: { ratio: 4 },
  },
  {
    ...common,
    name: 'logistic assoc',
    ...association('status', 'binomial', 'result.status.glm.logistic', ['OR', 'LOG(OR)_SE', 'Z_STAT', 'P']),
    tolerance: 1e-3,
    atLeast: { ratio: 1 },
  },
  {
    ...common,
    name: 'grm',
    ...contenders(
      ['grm', 'cohort', '--out', 'result'],
      '--make-grm-bin',
      ['--make-grm-bin', 'meanimpute'],
      relationships,
    ),
    tolerance: 1e-6,
    atLeast: { ratio: 1 },
  },
  {
    ...common,
    name: 'genotype pca',
    ...contenders(
      ['pca', 'cohort.bed', '--rank', `${COMPONENTS}`, '--out', 'result'],
      '--pca approx',
      ['--pca', `${COMPONENTS}`, 'approx'],
      components,
    ),
    tolerance: 1e-4,
    atLeast: { ratio: 2 },
  },
];
