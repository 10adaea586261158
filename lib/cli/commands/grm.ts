import type { Command } from 'commander';
import { grm } from '../../genetics/grm.js';
import { checkDestinations, deliver } from '../destinations.js';
import { type ChromosomeFlags, chromosomesFlag, relatedVariants } from '../genetics/chromosomes.js';
import { deliverTogether, genotypePaths, outputPaths, PREFIX_ARGUMENT, withGenotypes } from '../genetics/file-set.js';
import { grmBinPieces, grmCountPieces, grmIdPieces } from '../genetics/formats.js';
import { jsonPieces } from '../json.js';
import { type CommonFlags, examples, withCommonFlags } from '../options.js';
import { tellWarnings, textPieces } from '../output.js';
import { stage } from '../progress.js';

interface GrmFlags extends CommonFlags, ChromosomeFlags {
  readonly out: string;
}

async function run(prefix: string, flags: GrmFlags): Promise<void> {
  const { out, json } = flags;
  const destinations = outputPaths(out, ['.grm.bin', '.grm.N.bin', '.grm.id']);
  await checkDestinations(destinations, genotypePaths(prefix));
  const files = Object.values(destinations);
  await withGenotypes(prefix, async (genotypes) => {
    const { chosen, count: variants, warnings } = relatedVariants(genotypes, flags);
    tellWarnings(warnings);
    const matrix = await grm(genotypes, { variants: chosen, onProgress: stage('Multiplying') });
    const samples = matrix.rows;
    await deliverTogether(files, [
      grmBinPieces(matrix),
      grmCountPieces(samples, variants),
      grmIdPieces(genotypes.samples),
    ]);
    const report = `Wrote the relationships of ${samples} samples, over ${variants} variants, to ${files.join(', ')}.`;
    await deliver(json ? jsonPieces({ samples, variants, files, warnings }) : textPieces(report));
  });
}

export function addGrm(program: Command): void {
  const command = program
    .command('grm')
    .summary('find the relationship matrix of a PLINK file set')
    .description(
      "Write the genetic relationship matrix in GCTA's binary format, as plink2 --make-grm-bin meanimpute --nonfounders does.",
    )
    .argument(...PREFIX_ARGUMENT)
    .requiredOption('--out <name>', 'write NAME.grm.bin, NAME.grm.N.bin and NAME.grm.id')
    .addOption(chromosomesFlag('leave out X, Y and MT as plink2 does, or use them (default: diploid)'))
    .addHelpText('after', examples('eigenstat grm cohort --out cohort'));
  withCommonFlags(command).action(run);
}
