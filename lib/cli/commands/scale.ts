import type { Command } from 'commander';
import { scale } from '../../linalg/scale.js';
import { Matrix } from '../../matrix/matrix.js';
import { COLUMNS_FLAG, type ColumnFlags, finiteColumns, listNames, numericNames } from '../columns.js';
import { type CsvFlags, withCsvFlags } from '../csv-flags.js';
import { checkDestinations, deliverAll } from '../destinations.js';
import { Tables } from '../inputs.js';
import { jsonPieces } from '../json.js';
import { type CommonFlags, examples, list, withCommonFlags } from '../options.js';
import { tell } from '../output.js';
import { columnsOf, OUT_HELP, resultRecord, tablePieces } from '../table-output.js';

interface ScaleFlags extends CommonFlags, CsvFlags, ColumnFlags {
  readonly center: boolean;
  readonly scale: boolean;
  readonly out?: string;
}

async function run(path: string, flags: ScaleFlags): Promise<void> {
  const { out } = flags;
  await checkDestinations({ '--out': out }, [path]);
  const table = await (await Tables.at([path], flags)).open({ notesEmptyRows: true }).readAll();
  const names = numericNames(table, flags, 'kept as they are');
  const scaled = scale(Matrix.fromColumns(finiteColumns(table, names, true)), {
    center: flags.center,
    scale: flags.scale,
  });
  const constant = names.filter((_, j) => scaled.scale[j] === 0);
  if (constant.length > 0) tell(`Note: columns that do not vary become NA: ${listNames(constant)}`);

  const replaced = new Map(columnsOf(scaled).map((column, j) => [names[j], column]));
  const result = { ...table, columns: table.names.map((name) => replaced.get(name) ?? table.columns[name]) };
  const facts = { names, center: scaled.center, scale: scaled.scale };
  await deliverAll([[out, () => tablePieces(result, out)]], () => {
    if (flags.json) return jsonPieces({ ...facts, data: out === undefined ? resultRecord(result) : undefined });
    return out === undefined ? tablePieces(result) : [];
  });
}

export function addScale(program: Command): void {
  const command = program
    .command('scale')
    .summary('centre and scale columns')
    .description(
      "Give each numeric column mean 0 and standard deviation 1, as R's scale does, and print the table as CSV.",
    )
    .argument('<file>', 'a table; - is standard input')
    .option(...COLUMNS_FLAG, list)
    .option('--no-center', 'do not subtract the means')
    .option('--no-scale', 'do not divide by the standard deviations')
    .option('--out <file>', `write to a file: ${OUT_HELP}`)
    .addHelpText('after', examples('eigenstat scale data.csv --out scaled.csv'));
  withCsvFlags(withCommonFlags(command)).action(run);
}
