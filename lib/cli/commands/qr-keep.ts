import type { Command } from 'commander';
import { type QRKeepOptions, qrKeep } from '../../linalg/qr-keep.js';
import { Matrix } from '../../matrix/matrix.js';
import { escapeLabel } from '../../print/text.js';
import {
  COLUMNS_FLAG,
  COMPLETE_FLAG,
  type ColumnFlags,
  type CompleteColumns,
  listNames,
  readCompleteColumns,
  requireNames,
} from '../columns.js';
import { type CsvFlags, withCsvFlags } from '../csv-flags.js';
import { deliver } from '../destinations.js';
import { jsonPieces } from '../json.js';
import { type CommonFlags, choice, examples, list, tolerance, withCommonFlags } from '../options.js';
import { textPieces } from '../output.js';
import { stage } from '../progress.js';

interface QrKeepFlags extends CommonFlags, CsvFlags, ColumnFlags, Pick<QRKeepOptions, 'pivot' | 'tol'> {
  readonly keep?: readonly string[];
}

function section(title: string, names: readonly string[]): string {
  return [`${title} (${names.length}):`, ...names.map((name) => `  ${escapeLabel(name)}`)].join('\n');
}

/** Refuses dependent columns by name. The library would too, but its message gives indices. */
function requireIndependent(keep: readonly number[], { names, columns }: CompleteColumns, tol?: number): void {
  const independent = new Set(qrKeep(Matrix.fromColumns(keep.map((j) => columns[j])), { pivot: 'order', tol }));
  const dependent = keep.filter((_, k) => !independent.has(k)).map((j) => names[j]);
  if (dependent.length > 0)
    throw new Error(`expected the columns in --keep to be independent; the others determine ${listNames(dependent)}`);
}

async function run(path: string, flags: QrKeepFlags): Promise<void> {
  const { pivot, tol } = flags;
  const read = await readCompleteColumns(path, flags);
  const { names, columns } = read;
  const keep = flags.keep && requireNames('--keep', flags.keep, names).map((name) => names.indexOf(name));
  if (keep !== undefined) requireIndependent(keep, read, tol);
  const x = Matrix.fromColumns(columns);
  const chosen = new Set(await qrKeep.async(x, { keep, pivot, tol, onProgress: stage('Decomposing') }));
  const [kept, dropped] = [names.filter((_, j) => chosen.has(j)), names.filter((_, j) => !chosen.has(j))];
  await deliver(
    flags.json
      ? jsonPieces({ rank: kept.length, kept, dropped })
      : textPieces(section('Kept', kept), section('Dropped, as dependent on those', dropped)),
  );
}

export function addQrKeep(program: Command): void {
  const command = program
    .command('qr-keep')
    .summary('choose a largest set of independent columns')
    .description('Choose a largest set of linearly independent columns among the numeric ones, by QR.')
    .argument('<file>', 'a table; - is standard input')
    .option('--keep <a,b>', 'columns that must be kept', list)
    .option(...COLUMNS_FLAG, list)
    .option(...COMPLETE_FLAG)
    .addOption(choice('--pivot <rule>', 'prefer the longest columns (the default), or the first', ['norm', 'order']))
    .option('--tol <share>', 'below which a column counts as dependent (default: 1e-7)', tolerance)
    .addHelpText('after', examples('eigenstat qr-keep covariates.csv --keep age,sex'));
  withCsvFlags(withCommonFlags(command)).action(run);
}
