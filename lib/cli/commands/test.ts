import { Argument, type Command } from 'commander';
import type { Data } from '../../data/table.js';
import { type ChisqTestOptions, chisqTest } from '../../stats/chisq-test.js';
import { fisherTest } from '../../stats/fisher-test.js';
import { kruskalTest } from '../../stats/kruskal-test.js';
import { ksTest } from '../../stats/ks-test.js';
import { type TTestOptions, tTest } from '../../stats/t-test.js';
import { ALTERNATIVES, type TestOptions, type TestResult } from '../../stats/test-result.js';
import { type WilcoxTestOptions, wilcoxTest } from '../../stats/wilcox-test.js';
import { type CrossTable, xtabs } from '../../stats/xtabs.js';
import { type CsvFlags, flagOf, withCsvFlags } from '../csv-flags.js';
import { deliver } from '../destinations.js';
import { UsageError } from '../failure.js';
import { readRows } from '../model-files.js';
import {
  type CommonFlags,
  choice,
  examples,
  finite,
  finiteList,
  fraction,
  timeZoneOption,
  withCommonFlags,
} from '../options.js';
import { tellWarnings, textPieces } from '../output.js';

type Options = TestOptions & Omit<TTestOptions & WilcoxTestOptions, 'paired'> & ChisqTestOptions;

interface RowFlags {
  readonly subset?: string;
  readonly timeZone?: string;
}

type TestFlags = CommonFlags & CsvFlags & RowFlags & Options;

interface Test {
  readonly takes: readonly (keyof Options)[];
  run(formula: string, data: Data, options: Options, rows: RowFlags): { result: TestResult; table?: CrossTable };
}

function ofSamples(
  test: (formula: string, data: Data, options: Options & RowFlags) => TestResult,
  ...takes: Test['takes']
): Test {
  return { takes, run: (formula, data, options, rows) => ({ result: test(formula, data, { ...options, ...rows }) }) };
}

function ofCounts(test: (table: CrossTable, options: Options) => TestResult, ...takes: Test['takes']): Test {
  return {
    takes,
    run(formula, data, options, rows) {
      const table = xtabs(formula, data, rows);
      return { result: test(table, options), table };
    },
  };
}

const TESTS = {
  t: ofSamples(tTest, 'alternative', 'level', 'mu', 'varEqual'),
  wilcox: ofSamples(wilcoxTest, 'alternative', 'mu', 'exact', 'correct'),
  ks: ofSamples(ksTest, 'alternative', 'exact'),
  kruskal: ofSamples(kruskalTest),
  chisq: ofCounts(chisqTest, 'correct', 'p'),
  fisher: ofCounts(fisherTest, 'alternative', 'level'),
};

/** Refuses a flag that only other tests take. */
function optionsFor(name: keyof typeof TESTS, flags: TestFlags): Options {
  const given = Object.values(TESTS).flatMap(({ takes }) => takes.filter((option) => flags[option] !== undefined));
  const stray = given.find((option) => !TESTS[name].takes.includes(option));
  if (stray !== undefined)
    throw new UsageError(`expected no ${flagOf(stray, flags[stray])}, which ${name} does not take`);
  return Object.fromEntries(given.map((option) => [option, flags[option]]));
}

async function run(name: keyof typeof TESTS, formula: string, patterns: string[], flags: TestFlags): Promise<void> {
  const options = optionsFor(name, flags);
  const rows = { subset: flags.subset, timeZone: flags.timeZone };
  const { result, table } = TESTS[name].run(formula, await readRows(formula, patterns, flags), options, rows);
  if (!flags.json) return deliver(textPieces(...(table ? [String(table)] : []), String(result)));
  tellWarnings(result.warnings);
  return deliver([`${JSON.stringify({ ...result, table })}\n`]);
}

export function addTest(program: Command): void {
  const command = program
    .command('test')
    .summary('run a t, Wilcoxon, chi-squared or other classical test')
    .description(
      'Run a classical test, and print it as R does. t, wilcox, ks and kruskal take "y ~ group"; t and wilcox also "y ~ 1", or "after - before ~ 1" for pairs. ' +
        'chisq and fisher take "~ a + b", or "n ~ a + b" where rows hold counts; chisq also "~ a".',
    )
    .addArgument(new Argument('<test>', 'which test').choices(Object.keys(TESTS)))
    .argument('<formula>', 'an R formula, in quotes')
    .argument('<files...>', 'tables with the same columns; - is standard input')
    .addOption(
      choice('--alternative <side>', 'of the first group against the second (default: two.sided)', ALTERNATIVES),
    )
    .option('--level <share>', 't, fisher: of the confidence interval (default: 0.95)', fraction)
    .option('--mu <number>', 't, wilcox: the location or difference under the null hypothesis (default: 0)', finite)
    .option('--var-equal', "t: pool the variances, in place of Welch's test")
    .option('--exact', 'wilcox, ks: an exact p-value (the default for small samples)')
    .option('--no-exact', 'an approximate one')
    .option('--correct', 'wilcox, chisq: with a continuity correction (the default)')
    .option('--no-correct', 'without one')
    .option('--p <a,b>', "chisq of one variable: its levels' expected shares (default: equal)", finiteList)
    .option('--subset <condition>', "which rows to use, such as 'age > 30'")
    .addOption(timeZoneOption())
    .addHelpText(
      'after',
      examples(
        'eigenstat test t "revenue ~ arm" orders.csv --level 0.99',
        'eigenstat test chisq "~ arm + converted" visits.parquet --json',
      ),
    );
  withCsvFlags(withCommonFlags(command)).action(run);
}
