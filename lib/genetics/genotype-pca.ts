import { Check, MAX_SIZE } from '../checks/check.js';
import { refuseExtra } from '../checks/extra-arguments.js';
import { findEigenpairs, sortAndFixSigns } from '../lanczos/eigenpairs.js';
import type { Product } from '../lanczos/problem.js';
import type { Matrix } from '../matrix/matrix.js';
import { waitFor } from '../native/steps.js';
import { nonAutosomalWarnings } from './chromosomes.js';
import { checkGenotypes, type Genotypes } from './genotypes.js';
import { founderWarnings } from './pedigree.js';
import { SCAN_OPTIONS, Scan, type ScanOptions } from './scan.js';

/** The options of `genotypePca`. */
export interface GenotypePcaOptions extends ScanOptions {
  /** How many components: 10 by default, and never more than the samples. */
  rank?: number | undefined;
  /** The seed of the random starting vectors. It changes the results only within the tolerance. Fixed by default. */
  seed?: number | undefined;
  /**
   * The tolerance for each eigenpair's residual, relative to its eigenvalue; 1e-8 by default. A looser tolerance saves
   * passes over the file.
   */
  tolerance?: number | undefined;
}

const MAX_PASSES = 1000;
const MIN_TOLERANCE = 1e-12;

/** A few more vectors than are wanted, since convergence depends on the gap to the first value left out. */
function blockWidth(rank: number): number {
  return 4 * Math.ceil((rank + 2) / 4);
}

function checkTolerance(check: Check, value: unknown): number {
  const tolerance = check.tolerance('tolerance', value) ?? 1e-8;
  if (tolerance >= MIN_TOLERANCE) return tolerance;
  throw check.mismatch('ERR_VALUE', 'tolerance', `at least ${MIN_TOLERANCE}`, value);
}

/**
 * The leading eigenvalues of `grm`, descending, and their vectors of length 1, samples × rank, without forming that
 * matrix. Each vector's largest element is positive. Each step of its block Lanczos iteration reads the variants once.
 * `warnings` reports variants and samples that plink2 would treat differently.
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

  const times: Product = function* (x, y, { from, to }) {
    y.data.fill(0, y.offset, y.offset + y.rows * y.cols);
    yield* waitFor(scan.pass(({ packed, run }) => run('addRelationshipTimes', ...packed, x, y), from, to));
  };
  const map = { size: samples, width: blockWidth(rank), times };
  const goal = {
    count: rank,
    which: 'LA',
    tolerance,
    maxSteps: MAX_PASSES,
    advice: 'loosen the tolerance',
    seed,
  } as const;
  const { values, vectors } = await scan.runSteps(
    sortAndFixSigns(check, await scan.runSteps(findEigenpairs(check, map, goal))),
  );
  return scan.finish({ values: values.map((value) => Math.max(value, 0) / scan.count), vectors, warnings });
}
