import type { Command } from 'commander';
import { gatherNumbers } from '../../data/gather.js';
import type { Pieces } from '../../files/write-whole.js';
import { type AssocResult, assoc } from '../../genetics/assoc.js';
import type { Genotypes } from '../../genetics/genotypes.js';
import { MISSING_CODE_RULES } from '../../genetics/missing-codes.js';
import type { Variants } from '../../genetics/names.js';
import { manhattanPlot, qqPlot } from '../../genetics/plots.js';
import { withCsvFlags } from '../csv-flags.js';
import { checkDestinations, deliverAll } from '../destinations.js';
import { type ChromosomeFlags, chromosomesFlag, scannedVariants } from '../genetics/chromosomes.js';
import { genotypePaths, type Part, PREFIX_ARGUMENT, part, sourceOf, withGenotypes } from '../genetics/file-set.js';
import { glmPieces } from '../genetics/formats.js';
import type { SampleFlags } from '../genetics/sample-file.js';
import { needsOf, readStudy, type Study } from '../genetics/study.js';
import { identifyAll, locateAll } from '../inputs.js';
import { jsonPieces } from '../json.js';
import { type CommonFlags, choice, examples, timeZoneOption, withCommonFlags } from '../options.js';
import { tell, tellWarnings } from '../output.js';
import { stage } from '../progress.js';

interface AssocFlags extends CommonFlags, SampleFlags, ChromosomeFlags {
  readonly family: 'gaussian' | 'binomial';
  readonly covar?: string;
  readonly part?: Part;
  readonly timeZone?: string;
  readonly out?: string;
  readonly plot?: string;
  readonly qq?: string;
}

function resultColumns(variants: Variants, { n, beta, se, statistic, pValue, negLog10P }: AssocResult): object {
  return { ...variants, n: Float64Array.from(n), beta, se, statistic, pValue, negLog10P };
}

/** The names and the tests of the `listed` variants alone. */
function only(listed: Int32Array, variants: Variants, result: AssocResult): [Variants, AssocResult] {
  const pick = <Cell>(cells: ArrayLike<Cell>): Cell[] => Array.from(listed, (j) => cells[j]);
  const [chromosome, id, allele1, allele2] = [variants.chromosome, variants.id, variants.allele1, variants.allele2].map(
    pick,
  );
  const [beta, se, statistic, pValue, negLog10P] = [
    result.beta,
    result.se,
    result.statistic,
    result.pValue,
    result.negLog10P,
  ].map((values) => gatherNumbers(values, listed));
  return [
    { chromosome, id, position: Float64Array.from(listed, (j) => variants.position[j]), allele1, allele2 },
    { ...result, n: listed.map((j) => result.n[j]), beta, se, statistic, pValue, negLog10P },
  ];
}

function countTested({ negLog10P }: AssocResult): number {
  let count = 0;
  for (let j = 0; j < negLog10P.length; j++) if (!Number.isNaN(negLog10P[j])) count++;
  return count;
}

async function scan(genotypes: Genotypes, formula: string, study: Study, flags: AssocFlags): Promise<void> {
  const { family, timeZone, out, chromosomes = 'plink' } = flags;
  const { data, id, familyId, files } = study;
  const { listed, notes: chromosomeNotes } = scannedVariants(genotypes, flags);
  const notes = [...study.notes, ...chromosomeNotes];
  const samples = genotypes.samples.iid.length;
  for (const { file, rows, matched } of files)
    tell(`Matched ${matched} of ${samples} samples to the ${rows} rows of ${file}.`);
  for (const note of notes) tell(`Note: ${note}`);

  // Missing codes have already been applied to each file separately.
  const options = {
    id,
    familyId,
    family,
    timeZone,
    chromosomes,
    missingCodes: 'none',
    onProgress: stage('Testing'),
  } as const;
  const all = await assoc(genotypes, formula, data, options);
  const [variants, result] = listed === undefined ? [genotypes.variants, all] : only(listed, genotypes.variants, all);
  const { matched, used, warnings, negLog10P } = result;
  const tested = countTested(result);
  tell(`Tested ${tested} of ${all.n.length} variants, on the ${used} samples that have every variable.`);
  tellWarnings(warnings);

  const names = (listed === undefined && sourceOf(genotypes).names) || variants;
  const table = (): Pieces => glmPieces(names, variants.position as Float64Array, result, family === 'binomial');
  const facts = { formula, family, samples, matched, used, variants: all.n.length, tested, notes, warnings };
  await deliverAll(
    [
      [out, table],
      [flags.plot, () => [manhattanPlot(variants, negLog10P)]],
      [flags.qq, () => [qqPlot(negLog10P)]],
    ],
    () => {
      if (!flags.json) return out === undefined ? table() : [];
      return jsonPieces({ ...facts, results: out === undefined ? resultColumns(variants, result) : undefined });
    },
  );
}

async function run(prefix: string, formula: string, phenotypes: string, flags: AssocFlags): Promise<void> {
  const needs = needsOf(formula);
  const paths = flags.covar === undefined ? [phenotypes] : [phenotypes, flags.covar];
  const destinations = { '--out': flags.out, '--plot': flags.plot, '--qq': flags.qq };
  await checkDestinations(destinations, [...genotypePaths(prefix), ...paths]);
  const inputs = await identifyAll(await locateAll(paths), flags);
  await withGenotypes(
    prefix,
    async (genotypes) => scan(genotypes, formula, await readStudy(inputs, genotypes.samples, needs, flags), flags),
    flags.part,
  );
}

export function addAssoc(program: Command): void {
  const command = program
    .command('assoc')
    .summary('test each variant of a PLINK file set')
    .description(
      "Add each variant's count of allele 1 to a model, and print its test in the columns of plink2's --glm.",
    )
    .argument(...PREFIX_ARGUMENT)
    .argument('<formula>', "the model without a variant, such as 'height ~ age + sex'")
    .argument('<phenotypes>', "PLINK's phenotype file, or any table with --id; - is standard input")
    .addOption(
      choice('--family <name>', 'binomial fits controls and cases', ['gaussian', 'binomial']).default('gaussian'),
    )
    .option('--covar <file>', 'more columns for the formula, such as an .eigenvec file')
    .option('--id <column>', "the column that holds each row's IID (default: FID and IID)")
    .addOption(
      choice(
        '--missing-codes <rule>',
        "whether -9, NONE, and a status or sex of 0 are missing (default: plink in PLINK's files)",
        MISSING_CODE_RULES,
      ),
    )
    .addOption(choice('--minus-9 <meaning>', 'what -9 is, whatever the other codes are', ['missing', 'number']))
    .addOption(chromosomesFlag('test X, Y and MT as plink2 does, or as autosomes (default: plink)'))
    .addOption(timeZoneOption())
    .option('--part <K/N>', 'test only the Kth of N equal runs of variants, counting from 1', part)
    .option('--out <file>', 'write the tests to a file: compressed if it ends in .gz')
    .option('--plot <file.svg>', 'draw a Manhattan plot')
    .option('--qq <file.svg>', 'draw a Q-Q plot, with the genomic inflation')
    .addHelpText(
      'after',
      examples(
        'eigenstat assoc cohort "height ~ age + sex" pheno.tsv --out height.tsv --plot manhattan.svg',
        'eigenstat assoc cohort "asthma ~ age + PC1 + PC2" pheno.tsv --covar cohort.eigenvec --family binomial',
        'eigenstat assoc cohort "height ~ age" people.csv --id person --part 3/20 --out part-3.tsv',
      ),
    );
  withCsvFlags(withCommonFlags(command)).action(run);
}
