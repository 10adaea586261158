import { Check, MAX_SIZE } from '../checks/check.js';
import { refuseExtra } from '../checks/extra-arguments.js';
import type { Matrix } from '../matrix/matrix.js';
import { newMatrix } from '../matrix/operands.js';
import { nonAutosomalWarnings } from './chromosomes.js';
import { checkGenotypes, type Genotypes } from './genotypes.js';
import { founderWarnings } from './pedigree.js';
import { SCAN_OPTIONS, Scan, type ScanOptions } from './scan.js';

/** The options of `genotypePca`. */
export interface GenotypePcaOptions extends ScanOptions {
  /** How many components: 10 by default, and never more than the samples. */
  rank?: number | undefined;
  /** Of the start vectors; it changes the results only within the tolerance. Fixed by default. */
  seed?: number | undefined;
  /** On each pair's residual, relative to its value; 1e-8 by default. A looser one saves passes over the file. */
  tolerance?: number | undefined;
}

const MOST_PASSES = 1000;
const LEAST_TOLERANCE = 1e-12;
/** The basis holds this many blocks before it restarts. */
const BLOCKS_IN_BASIS = 10;

/** A few more vectors than are wanted, since convergence depends on the gap to the first value left out. */
function blockWidth(rank: number, samples: number): number {
  return Math.min(4 * Math.ceil((rank + 2) / 4), samples);
}

function checkTolerance(check: Check, value: unknown): number {
  const tolerance = check.tolerance('tolerance', value) ?? 1e-8;
  if (tolerance >= LEAST_TOLERANCE) return tolerance;
  throw check.mismatch('ERR_VALUE', 'tolerance', `at least ${LEAST_TOLERANCE}`, value);
}

/**
 * The leading eigenvalues of `grm`, descending, and their vectors of length 1, samples × rank, without forming that
 * matrix. Each vector's largest element is positive. Each step of its block Lanczos iteration reads the variants once.
 * `warnings` tells of variants and samples that plink2 would treat otherwise.
 * @throws `ERR_NO_CONVERGENCE` after 1,000 steps.
 */
export async function genotypePca(
  genotypes: Genotypes,
  options?: GenotypePcaOptions,
): Promise<{ values: Float64Array; vectors: Matrix; warnings: string[] }> {
  refuseExtra('genotypePca', 2, arguments);
  const check = new Check('genotypePca');
  const given = check.options(options, ['rank', 'seed', 'tolerance', ...SCAN_OPTIONS]);
  const source = checkGenotypes(check, genotypes);
  const scan = new Scan(check, source, given);
  const { samples } = scan;
  const rank = Math.min(check.integer('rank', given.rank ?? 10, 1, MAX_SIZE), samples);
  const seed = check.integer('seed', given.seed ?? 1, Number.MIN_SAFE_INTEGER, Number.MAX_SAFE_INTEGER);
  const tolerance = checkTolerance(check, given.tolerance);
  scan.requireVariants();
  const warnings = [
    ...nonAutosomalWarnings(scan.kinds(), 'the option variants chooses which to use'),
    ...founderWarnings(source.pedigree),
  ];

  let width = blockWidth(rank, samples);
  const room = samples < (BLOCKS_IN_BASIS + 1) * width ? samples : BLOCKS_IN_BASIS * width;
  const [basis, projected] = [newMatrix(check, samples, room), newMatrix(check, room, room)];
  const [values, vectors] = [new Float64Array(rank), newMatrix(check, samples, rank)];
  await scan.run('startLanczos', seed, basis.block(0, 0, samples, width));
  let [size, error, done] = [width, 1, 0];
  for (let pass = 0; pass < MOST_PASSES; pass++) {
    const block = basis.block(0, size - width, samples, width);
    const product = newMatrix(check, samples, width);
    // The count of passes is not known ahead, so progress follows the digits that have been gained.
    const next = Math.max(done + (1 - done) / 20, Math.log(error) / Math.log(tolerance));
    await scan.pass(({ packed, run }) => run('addRelationshipTimes', ...packed, block, product), done, next);
    done = next;
    ({ size, width, error } = await scan.run(
      'advanceLanczos',
      basis,
      projected,
      size,
      width,
      product,
      tolerance,
      values,
      vectors,
    ));
    if (width === 0) return scan.finish({ values: values.map((value) => value / scan.count), vectors, warnings });
  }
  const got = `${error.toPrecision(2)} after ${MOST_PASSES} passes`;
  throw check.error(
    'ERR_NO_CONVERGENCE',
    `expected a residual below ${tolerance}; got ${got}, so loosen the tolerance`,
  );
}
