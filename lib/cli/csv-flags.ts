import type { Command } from 'commander';
import { Check } from '../checks/check.js';
import { type CsvOptions, checkCsvOptions, type Settings } from '../csv/options.js';
import { EigenstatError } from '../errors.js';
import { messageOf, UsageError } from './failure.js';
import { integer, list } from './options.js';

type DateFormats = Settings['dates'];

/** `columns` is left out, since what `--columns` means depends on the command. */
export interface CsvFlags extends Omit<CsvOptions, 'columns'> {
  readonly dates?: DateFormats;
  readonly naIsText?: boolean;
  readonly sheet?: string;
}

/** For the characters that are hard to type in a shell. */
const NAMED_CHARACTERS = new Map([
  ['tab', '\t'],
  ['\\t', '\t'],
  ['space', ' '],
  ['none', ''],
]);

function character(text: string): string {
  return NAMED_CHARACTERS.get(text) ?? text;
}

/** Names, or one name with its format, which may hold a comma. */
function dateColumns(text: string, earlier: DateFormats = {}): DateFormats {
  const [, name, format] = /^(.+?)=(.*%.*)$/s.exec(text) ?? [];
  const given = format === undefined ? list(text).map((column) => [column, undefined]) : [[name, format]];
  return { ...earlier, ...Object.fromEntries(given) };
}

export function withCsvFlags(command: Command): Command {
  return command
    .optionsGroup('Reading CSV, Parquet, Arrow, .xlsx or JSON (what is left out is detected):')
    .option('--sheet <name>', "a workbook's sheet, by its name or its position from 1")
    .option('--delimiter <char>', "such as ';', tab or space", character)
    .option('--decimal <char>', 'the decimal mark: . or ,')
    .option('--thousands <char>', 'what groups the digits of large numbers', character)
    .option('--encoding <name>', 'such as latin1 or utf-16le')
    .option('--missing <a,b>', 'cells that are missing, besides NA and empty ones', list)
    .option('--na-is-text', 'in a text column, NA is text')
    .option('--text <columns>', 'columns to read as text', list)
    .option('--numeric <columns>', 'columns to read as numbers, also money and percentages', list)
    .option('--dates <columns>', 'columns to read as dates, or one as day=%d/%m/%Y; repeatable', dateColumns)
    .option('--fill', 'pad short rows with missing cells')
    .option('--strict', 'refuse a file with a flaw, such as a word among numbers')
    .option('--header', 'the first row names the columns')
    .option('--no-header', 'it does not: they are V1, V2 and so on')
    .option('--row-names', 'each row starts with a label')
    .option('--no-row-names', 'it does not')
    .option('--skip <lines>', 'how many lines lie above the table', integer(0))
    .option('--comment <char>', 'ignore the lines that start with it')
    .option('--quote <char>', 'the quote character, or none', character)
    .option('--escape <style>', 'of a quote within quotes: double or backslash');
}

/** '--row-names' for 'rowNames', or '--no-row-names' where its value is false. */
export function flagOf(option: string, value?: unknown): string {
  return `--${value === false ? 'no-' : ''}${option.replace(/[A-Z]/g, (capital) => `-${capital.toLowerCase()}`)}`;
}

export function csvOptions(flags: CsvFlags): CsvOptions {
  const missing = [...(flags.naIsText ? [] : ['NA']), '', ...(flags.missing ?? [])];
  try {
    return checkCsvOptions(new Check('readCsv'), { ...flags, missing, columns: undefined }, flagOf);
  } catch (error) {
    throw error instanceof EigenstatError ? new UsageError(messageOf(error)) : error;
  }
}
