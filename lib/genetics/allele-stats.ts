import { Check } from '../checks/check.js';
import { refuseExtra } from '../checks/extra-arguments.js';
import { allocate } from '../matrix/storage.js';
import { countKinds, ON_X, ON_Y } from './chromosomes.js';
import { checkGenotypes, type Genotypes } from './genotypes.js';
import { founderWarnings } from './pedigree.js';
import { SCAN_OPTIONS, Scan, type ScanOptions } from './scan.js';

/** What `alleleStats` gives. Each array has one value for each variant. */
export interface AlleleStats {
  /** The frequency of `allele1` among the called genotypes; NaN if the variant has no calls. */
  frequency: Float64Array;
  /** The share of the samples that have no call. */
  missingRate: Float64Array;
  /** Warnings of where plink2 would count differently: on X and Y, and with samples that are not founders. */
  warnings: string[];
}

/** MT needs no warning, since counting each of its calls twice does not change a frequency. */
function sexChromosomeWarnings(kinds: Uint8Array): string[] {
  const counts = countKinds(kinds, [ON_X, ON_Y]);
  if (counts === undefined) return [];
  return [
    `variants that are counted twice in every sample: ${counts}; plink2 counts X once in males, and Y in males alone`,
  ];
}

/**
 * Each variant's allele frequency and missing rate. It counts all samples, as plink2's `--nonfounders` does. It assumes
 * two copies of each variant, on X and Y too.
 */
export async function alleleStats(genotypes: Genotypes, options?: ScanOptions): Promise<AlleleStats> {
  refuseExtra('alleleStats', 2, arguments);
  const check = new Check('alleleStats');
  const source = checkGenotypes(check, genotypes);
  const scan = new Scan(check, source, check.options(options, SCAN_OPTIONS));
  const [frequency, missingRate] = [allocate(check, scan.count, 1), allocate(check, scan.count, 1)];
  await scan.pass(({ packed, first, end, run }) =>
    run('countAlleles', ...packed, frequency.subarray(first, end), missingRate.subarray(first, end)),
  );
  const warnings = [...sexChromosomeWarnings(scan.kinds()), ...founderWarnings(source.pedigree)];
  return scan.finish({ frequency, missingRate, warnings });
}
