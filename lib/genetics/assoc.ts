import { Check } from '../checks/check.js';
import { refuseExtra } from '../checks/extra-arguments.js';
import type { Data } from '../data/table.js';
import { checkFormula } from '../formula/frame.js';
import { allocate } from '../matrix/storage.js';
import { MODEL_MATRIX } from '../models/core/define-model.js';
import { aliasWarning } from '../models/core/estimates.js';
import type { ScanOutputs } from '../native/genetics-kernels.js';
import { type ChromosomeModel, modelsByKind } from './chromosome-models.js';
import { CHROMOSOME_RULES, ON_X, ON_Y } from './chromosomes.js';
import { checkGenotypes, type Genotypes } from './genotypes.js';
import { MISSING_CODE_RULES } from './missing-codes.js';
import { ProjectedModel } from './null-model.js';
import { SCAN_OPTIONS, Scan, type ScanOptions } from './scan.js';
import { studyDesign } from './study-design.js';

/** The options of `assoc`. */
export interface AssocOptions extends ScanOptions {
  /** The column of data that holds each row's IID. Without it, the rows are the samples in the file's order. */
  id?: string | undefined;
  /** The column that holds the FID, where that must match too. */
  familyId?: string | undefined;
  /** 'gaussian' (the default) fits `lm`, and 'binomial' a logistic `glm`. */
  family?: 'gaussian' | 'binomial' | undefined;
  /** Columns of text to read as numbers, as for `lm`. */
  numeric?: readonly string[] | true | undefined;
  /** The zone in which a date has its day and hour, as for `lm`. */
  timeZone?: string | undefined;
  /**
   * Whether to read PLINK's codes for missing values. With 'plink', these are missing: −9, the text NONE, NA or NaN, a
   * sex of 0, and a status of 0 among controls (1) and cases (2). Such a status may then be a binomial response without
   * recoding. With 'none', the codes are ordinary values. By default they are ordinary values, with a warning.
   */
  missingCodes?: 'plink' | 'none' | undefined;
  /**
   * How to treat the sex chromosomes and MT. With 'plink', the .fam's sex is a covariate on X, Y is tested in males, Y
   * and MT count from 0 to 1, and variants at negative positions are not tested. With 'diploid' every variant is tested
   * as autosomal. The default is the same as 'diploid', with a warning.
   */
  chromosomes?: 'plink' | 'diploid' | undefined;
}

/** Each array has one value for each variant. A variant that could not be tested has NaN in all but `n`. */
export interface AssocResult {
  /** The number of samples that have the genotype and every variable of the formula. */
  n: Int32Array;
  /** The effect of each copy of `allele1`; in a logistic fit, the log of the odds ratio. */
  beta: Float64Array;
  /** The standard error of `beta`. */
  se: Float64Array;
  /** The t statistic, or the z statistic in a logistic fit. */
  statistic: Float64Array;
  /** The two-sided p-value. */
  pValue: Float64Array;
  /** −log₁₀ p, which keeps its precision where p is too small for a double. */
  negLog10P: Float64Array;
  /** How many samples have a row of data. */
  matched: number;
  /** How many of those have every variable of the formula. */
  used: number;
  /** Names the covariates that were dropped, counts the logistic fits that failed, and reports suspicious data. */
  warnings: string[];
}

type Tests = Omit<AssocResult, 'matched' | 'used' | 'warnings'>;

const NOTHING_LEFT =
  'the response is constant, or the covariates alone fit it exactly: nothing is left for a variant to explain, so the tests mean nothing';

function failureWarnings(failures: number, beta: Float64Array): string[] {
  if (failures === 0) return [];
  const hint =
    failures > 1 && beta.every(Number.isNaN)
      ? '; as none succeeded, the covariates alone may separate the response'
      : '';
  return [`logistic fits that separated or did not converge, and are NaN: ${failures} of ${beta.length}${hint}`];
}

/** Tests each run of variants of one kind against its model. */
async function testVariants(
  scan: Scan,
  kinds: Uint8Array,
  models: readonly (ChromosomeModel | undefined)[],
): Promise<{ tests: Tests; failures: number }> {
  const n = new Int32Array(scan.count);
  const numbers = Array.from({ length: 5 }, () => allocate(scan.check, scan.count, 1).fill(Number.NaN));
  const [beta, se, statistic, pValue, negLog10P] = numbers;
  let failures = 0;
  await scan.pass(async ({ packed: [bytes, samples], first, end, run }) => {
    const stride = bytes.length / (end - first);
    for (let from = first, to = first; from < end; from = to) {
      const chosen = models[kinds[from]];
      while (to < end && models[kinds[to]] === chosen) to++;
      if (chosen === undefined) continue;
      const calls = bytes.subarray((from - first) * stride, (to - first) * stride);
      const outputs = [n, ...numbers].map((all) => all.subarray(from, to)) as ScanOutputs;
      failures += await chosen.model.test(run, [calls, samples], outputs);
      if (!chosen.isHaploid) continue;
      // Halving a predictor doubles its coefficient and standard error, and leaves the test as it is.
      for (const values of [beta, se]) for (let j = from; j < to; j++) values[j] *= 2;
    }
  });
  return { tests: { n, beta, se, statistic, pValue, negLog10P }, failures };
}

function exactFitWarnings(base: ProjectedModel, models: readonly (ChromosomeModel | undefined)[]): string[] {
  if (base.fitsExactly) return [NOTHING_LEFT];
  return Object.entries({ X: ON_X, Y: ON_Y })
    .filter(([, kind]) => models[kind]?.model.fitsExactly)
    .map(([name]) => `on ${name}, ${NOTHING_LEFT}`);
}

/**
 * Tests one variant at a time, by fitting `formula` with its count of `allele1` as one more predictor. The numbers are
 * those of `lm` or `glm`, which would leave out the samples whose call is missing. A variant that is constant or
 * aliased has no test, and nor has a logistic fit that separates or does not converge.
 * @throws `ERR_DATA` for an id that occurs twice, or where no id matches.
 * @example
 * const { beta, negLog10P } = await assoc(genotypes, 'height ~ age + sex', await readCsv('pheno.tsv'), { id: 'IID' });
 */
export async function assoc(
  genotypes: Genotypes,
  formula: string,
  data: Data,
  options?: AssocOptions,
): Promise<AssocResult> {
  refuseExtra('assoc', 4, arguments);
  const check = new Check('assoc', MODEL_MATRIX);
  const given = check.options(options, [
    'id',
    'familyId',
    'family',
    'numeric',
    'timeZone',
    'missingCodes',
    'chromosomes',
    ...SCAN_OPTIONS,
  ]);
  const source = checkGenotypes(check, genotypes);
  const scan = new Scan(check, source, given);
  const family = check.choice('family', given.family, ['gaussian', 'binomial']) ?? 'gaussian';
  const missingCodes = check.choice('missingCodes', given.missingCodes, MISSING_CODE_RULES);
  const chromosomes = check.choice('chromosomes', given.chromosomes, CHROMOSOME_RULES);
  const text = checkFormula(check, formula);
  const { id, familyId, numeric, timeZone } = given;
  const { design, names, matched, warnings } = await scan.runSteps(
    studyDesign(check, source.samples, text, data, { id, familyId, numeric, timeZone, family, missingCodes }),
  );
  const base = await scan.runSteps(ProjectedModel.of(scan, design));
  if (base.aliased.length > 0) warnings.push(aliasWarning(Array.from(base.aliased, (j) => names[j])));
  const kinds = scan.kinds();
  const models = await scan.runSteps(modelsByKind(base, kinds, source.pedigree, chromosomes, warnings));
  const { tests, failures } = await testVariants(scan, kinds, models);
  warnings.push(...exactFitWarnings(base, models), ...failureWarnings(failures, tests.beta));
  return scan.finish({ ...tests, matched, used: design.x.rows, warnings });
}
