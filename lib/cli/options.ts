import { type Command, InvalidArgumentError, Option } from 'commander';
import { MAX_SIZE } from '../checks/check.js';
import { findZone, ZONE_WANTED } from '../dates/zone.js';
import { setThreads } from '../native/info.js';
import { tell } from './output.js';

// Parsers of options' values. What they throw is a usage error.

const MAX_THREADS = 256;

function numberWhere(holds: (value: number) => boolean, wanted: string): (text: string) => number {
  return (text) => {
    const value = text.trim() === '' ? Number.NaN : Number(text);
    if (!holds(value)) throw new InvalidArgumentError(`Expected ${wanted}.`);
    return value;
  };
}

export function integer(least: number, most: number = MAX_SIZE): (text: string) => number {
  const wanted = most === MAX_SIZE ? `of at least ${least}` : `from ${least} to ${most}`;
  return numberWhere((value) => Number.isInteger(value) && value >= least && value <= most, `an integer ${wanted}`);
}

export const finite = numberWhere(Number.isFinite, 'a number');
export const tolerance = numberWhere((value) => value >= 0 && value < 1, 'at least 0 and below 1');
export const positive = numberWhere((value) => value > 0, 'a number above 0');
export const fraction = numberWhere((value) => value > 0 && value < 1, 'a number between 0 and 1');
export const share = numberWhere((value) => value >= 0 && value <= 1, 'a number from 0 to 1');
export const notNegative = numberWhere((value) => value >= 0, 'a number of at least 0');

/** A value of lambda, or one of the two that cross-validation chooses. */
export type Penalty = number | 'min' | '1se';

export function penalty(text: string): Penalty {
  if (text === 'min' || text === '1se') return text;
  return numberWhere((value) => value >= 0, 'min, 1se or a number of at least 0')(text);
}

/** Items between commas; the option may also be repeated. `\,` is a comma within an item. */
export function list(text: string, earlier: readonly string[] = []): string[] {
  return [...earlier, ...text.split(/(?<!\\),/).map((item) => item.replaceAll('\\,', ',').trim())];
}

export function finiteList(text: string, earlier: readonly number[] = []): number[] {
  return [...earlier, ...list(text).map(finite)];
}

export function choice(flags: string, description: string, choices: readonly string[]): Option {
  return new Option(flags, description).choices(choices);
}

/** For the commands that take a formula. */
export function timeZoneOption(): Option {
  return new Option('--time-zone <name>', 'in which a date has its day and hour (default: UTC)').argParser((name) => {
    if (findZone(name) === undefined) throw new InvalidArgumentError(`Expected ${ZONE_WANTED}.`);
    return name;
  });
}

/** The examples under a command's help. Use double quotes in them, the only kind that every shell accepts. */
export function examples(...lines: string[]): string {
  return `\nExample${lines.length > 1 ? 's' : ''}:\n${lines.map((line) => `  ${line}`).join('\n')}`;
}

export interface CommonFlags {
  readonly json?: boolean;
}

/** Adds what every command takes. */
export function withCommonFlags(command: Command): Command {
  return command
    .optionsGroup('Options:')
    .option('--json', 'print JSON, for programs')
    .option('--threads <count>', 'how many threads to use (default: all)', integer(1, MAX_THREADS))
    .hook('preAction', () => {
      const { threads } = command.opts<{ threads?: number }>();
      if (threads !== undefined) setThreads(threads);
    });
}

/** Warns when a repeated option replaces its earlier value, since a user who gives `--subset` twice may mean both. */
export function warnOfReplacedValues(command: Command): void {
  for (const option of command.options.filter(({ required }) => required)) {
    let earlier: string | undefined;
    command.on(`option:${option.name()}`, (text: string) => {
      const isList = typeof command.getOptionValue(option.attributeName()) === 'object';
      if (!isList && earlier !== undefined && earlier !== text)
        tell(`Warning: ${option.long} takes one value, so '${text}' replaces '${earlier}'`);
      earlier = text;
    });
  }
}
