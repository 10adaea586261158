import { Check } from '../checks/check.js';
import { refuseExtra } from '../checks/extra-arguments.js';
import type { Matrix } from '../matrix/matrix.js';
import { newMatrix } from '../matrix/operands.js';
import { checkGenotypes, type Genotypes } from './genotypes.js';
import { SCAN_OPTIONS, Scan, type ScanOptions } from './scan.js';

/**
 * The genetic relationship matrix, samples × samples, as plink2's `--make-rel meanimpute`. It averages products of
 * standardised counts over the m variants: each count minus 2p, divided by √(2p(1 − p)). A missing call counts as the
 * mean. Constant variants add nothing, yet count in m. plink2 agrees only with `--nonfounders`, and leaves out X, Y and
 * MT, which count here unless `variants` leaves them out.
 * @throws `ERR_TOO_LARGE` where the matrix would not fit in memory.
 */
export async function grm(genotypes: Genotypes, options?: ScanOptions): Promise<Matrix> {
  refuseExtra('grm', 2, arguments);
  const check = new Check('grm');
  const scan = new Scan(check, checkGenotypes(check, genotypes), check.options(options, SCAN_OPTIONS));
  scan.requireVariants();
  const sum = newMatrix(check, scan.samples, scan.samples);
  await scan.pass(({ packed, run }) => run('addRelationship', ...packed, sum));
  await scan.run('finishRelationship', sum, scan.count);
  return scan.finish(sum);
}
