import type { Command } from 'commander';
import { prcomp } from '../../models/prcomp.js';
import { COLUMNS_FLAG, COMPLETE_FLAG, type ColumnFlags, listNames, readCompleteColumns } from '../columns.js';
import { type CsvFlags, flagOf, withCsvFlags } from '../csv-flags.js';
import { checkDestinations, deliverAll } from '../destinations.js';
import { UsageError } from '../failure.js';
import { chromosomesFlag } from '../genetics/chromosomes.js';
import { componentNames } from '../genetics/formats.js';
import { type GenotypePcaFlags, namesGenotypes, runGenotypePca } from '../genetics/pca.js';
import { jsonPieces } from '../json.js';
import { inOrder } from '../model-data.js';
import { examples, fraction, integer, list, withCommonFlags } from '../options.js';
import { textPieces } from '../output.js';
import { stage } from '../progress.js';
import { columnsOf, OUT_HELP, type Result, resultRecord, tablePieces } from '../table-output.js';

interface PcaFlags extends GenotypePcaFlags, CsvFlags, ColumnFlags {
  readonly center: boolean;
  readonly scale?: boolean;
}

const GENOTYPE_FLAGS = ['rank', 'tolerance', 'chromosomes', 'out', 'plot', 'json', 'threads'];

/** Refuses constant columns by name. The library would report only the first, as a column of its argument x. */
function requireScalable(names: readonly string[], columns: readonly Float64Array[], center: boolean): void {
  const flat = names.filter((_, j) => columns[j].every((value) => value === (center ? columns[j][0] : 0)));
  if (flat.length > 0)
    throw new Error(
      `expected columns that vary, for --scale; got constant ${listNames(flat)}; --columns chooses others`,
    );
}

async function runOnTable(path: string, flags: PcaFlags): Promise<void> {
  const { center, scale, rank, out, plot } = flags;
  await checkDestinations({ '--out': out, '--plot': plot }, [path]);
  const { table, names, columns, spread } = await readCompleteColumns(path, flags, out !== undefined || flags.json);
  if (scale) requireScalable(names, columns, center);
  const data = inOrder(names, Object.fromEntries(names.map((name, j) => [name, columns[j]])));
  const pca = await prcomp.async(data, { center, scale, rank, onProgress: stage('Decomposing') });
  const components = componentNames(pca.x.cols);
  const scores = (): Result => ({ names: components, columns: columnsOf(pca.x).map(spread), rowNames: table.rowNames });
  const record = (): object => ({
    ...pca.summary(),
    names: pca.names,
    center: pca.center,
    scale: pca.scale,
    rotation: resultRecord({ names: components, columns: columnsOf(pca.rotation) }),
    scores: out === undefined ? resultRecord(scores()) : undefined,
  });
  await deliverAll(
    [
      [out, () => tablePieces(scores(), out)],
      [plot, () => [pca.plot()]],
    ],
    () => (flags.json ? jsonPieces(record()) : textPieces(String(pca.summary()), String(pca))),
  );
}

function run(path: string, flags: PcaFlags, command: Command): Promise<void> {
  if (!namesGenotypes(path)) {
    for (const name of ['tolerance', 'chromosomes'] as const)
      if (flags[name] !== undefined) throw new UsageError(`expected --${name} only with a .bed file`);
    return runOnTable(path, flags);
  }
  const stray = Object.keys(flags).find(
    (name) => command.getOptionValueSource(name) === 'cli' && !GENOTYPE_FLAGS.includes(name),
  );
  if (stray !== undefined) {
    const flag = flagOf(stray, Reflect.get(flags, stray));
    throw new UsageError(`expected ${flag} only with a table; got it with genotypes`);
  }
  return runGenotypePca(path, flags);
}

export function addPca(program: Command): void {
  const command = program
    .command('pca')
    .summary('find principal components')
    .description(
      "Find the principal components of the numeric columns, as R's prcomp does; or those of genotypes, as plink2 --pca does.",
    )
    .argument('<file>', 'a table, or PREFIX.bed; - is standard input')
    .option(...COLUMNS_FLAG, list)
    .option(...COMPLETE_FLAG)
    .option('--scale', 'give each column a variance of 1 first')
    .option('--no-center', 'do not subtract the means')
    .option('--rank <count>', 'the most components to keep (for genotypes, 10 by default)', integer(1))
    .option('--tolerance <share>', "of the genotypes' eigenvectors; a looser one is quicker (default: 1e-8)", fraction)
    .addOption(chromosomesFlag("leave out the genotypes' X, Y and MT as plink2 does, or use them (default: diploid)"))
    .option('--out <file>', `write each row's scores: ${OUT_HELP}. For genotypes, FILE.eigenvec and FILE.eigenval`)
    .option('--plot <file.svg>', 'draw the variances, and the scores on the first two components')
    .addHelpText(
      'after',
      examples(
        'eigenstat pca data.csv --scale --rank 3 --plot pca.svg',
        'eigenstat pca cohort.bed --rank 10 --out cohort',
      ),
    );
  withCsvFlags(withCommonFlags(command)).action(run);
}
