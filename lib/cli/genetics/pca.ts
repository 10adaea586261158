import { existsSync } from 'node:fs';
import { genotypePca } from '../../genetics/genotype-pca.js';
import { eigenvectorPlot } from '../../plot/pca.js';
import { checkDestinations, deliverAll, STANDARD } from '../destinations.js';
import { jsonPieces } from '../json.js';
import type { CommonFlags } from '../options.js';
import { tell, tellWarnings, textPieces } from '../output.js';
import { stage } from '../progress.js';
import { columnsOf, resultRecord } from '../table-output.js';
import { type ChromosomeFlags, relatedVariants } from './chromosomes.js';
import { deliverTogether, genotypePaths, outputPaths, withGenotypes } from './file-set.js';
import { componentNames, eigenvalPieces, eigenvecPieces } from './formats.js';

export interface GenotypePcaFlags extends CommonFlags, ChromosomeFlags {
  readonly rank?: number;
  readonly tolerance?: number;
  readonly out?: string;
  readonly plot?: string;
}

/** A .bed file, or the prefix of one where no table has that name. */
export function namesGenotypes(path: string): boolean {
  return path.endsWith('.bed') || (path !== STANDARD && !existsSync(path) && existsSync(`${path}.bed`));
}

export async function runGenotypePca(prefix: string, flags: GenotypePcaFlags): Promise<void> {
  const { rank, tolerance, out = STANDARD, plot } = flags;
  const isPrinted = out === STANDARD;
  const destinations = isPrinted ? {} : outputPaths(out, ['.eigenvec', '.eigenval']);
  await checkDestinations(
    { '--out': isPrinted ? out : undefined, ...destinations, '--plot': plot },
    genotypePaths(prefix),
  );
  await withGenotypes(prefix, async (genotypes) => {
    const { chosen, count, warnings } = relatedVariants(genotypes, flags);
    tellWarnings(warnings);
    const options = { rank, tolerance, variants: chosen, onProgress: stage('Decomposing') };
    const { values, vectors } = await genotypePca(genotypes, options);
    const { samples } = genotypes;
    const [files, columns] = [Object.values(destinations), columnsOf(vectors)];
    if (!isPrinted) await deliverTogether(files, [eigenvecPieces(samples, columns), eigenvalPieces(values)]);

    const facts = { samples: vectors.rows, variants: count, values, files, warnings };
    const rounded = Array.from(values, (value) => Number(value.toPrecision(6)));
    const report = `Eigenvalues for ${facts.samples} samples and ${facts.variants} variants: ${rounded.join(' ')}`;
    await deliverAll([[plot, () => [eigenvectorPlot(values, vectors)]]], () => {
      if (flags.json) {
        const table = { ...samples, ...resultRecord({ names: componentNames(columns.length), columns }) };
        return jsonPieces({ ...facts, vectors: isPrinted ? table : undefined });
      }
      if (!isPrinted) return textPieces(`${report}\nWrote ${files.join(' and ')}.`);
      tell(report);
      return eigenvecPieces(samples, columns);
    });
  });
}
