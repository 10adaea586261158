import type { Command } from 'commander';
import { Check } from '../../checks/check.js';
import { formatDescription } from '../../stats/column-summary.js';
import { describeColumns } from '../../stats/describe.js';
import { type CsvFlags, withCsvFlags } from '../csv-flags.js';
import { deliver } from '../destinations.js';
import { Tables } from '../inputs.js';
import { modelData } from '../model-data.js';
import { type CommonFlags, examples, list, withCommonFlags } from '../options.js';
import { textPieces } from '../output.js';
import { expandWildcards } from '../windows-shell.js';

interface DescribeFlags extends CommonFlags, CsvFlags {
  readonly columns?: readonly string[];
}

async function run(patterns: string[], flags: DescribeFlags): Promise<void> {
  const tables = await Tables.at(patterns.flatMap(expandWildcards), flags);
  const table = await tables.open({ columns: flags.columns, dropsRowNames: true }).readAll();
  const columns = describeColumns(new Check('describe', 'data'), modelData(table));
  if (!flags.json) return deliver(textPieces(formatDescription(columns)));
  return deliver([`${JSON.stringify(Object.fromEntries(columns.map(({ name, summary }) => [name, summary])))}\n`]);
}

export function addDescribe(program: Command): void {
  const command = program
    .command('describe')
    .summary("summarise a table's columns")
    .description(
      "Print each column's quartiles and mean, or its commonest values, and how many are missing, as R's summary does.",
    )
    .argument('<files...>', 'tables with the same columns; - is standard input')
    .option('--columns <a,b>', 'the columns to summarise (default: all)', list)
    .addHelpText(
      'after',
      examples('eigenstat describe trees.csv', 'eigenstat describe sales-*.parquet --columns price,region --json'),
    );
  withCsvFlags(withCommonFlags(command)).action(run);
}
