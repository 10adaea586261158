// Text where only a number makes sense. docs/data.md gives the rules.

import { describe } from '../checks/describe.js';
import { rowName } from '../data/chunk-check.js';
import { isDateText } from '../data/date-text.js';
import { requireNoFault } from '../data/factor.js';
import { requireExact } from '../data/long-integers.js';
import { isMissingNumber } from '../data/missing-text.js';
import { isWord } from '../data/numeric-text.js';
import { truthFromText } from '../data/truth-text.js';
import { runSteps } from '../native/steps.js';
import { lookUp, mapLevels } from './categories.js';
import { codesOf } from './lazy/fetch.js';
import type { Runner } from './lazy/runner.js';
import { excerpt } from './syntax/source.js';
import type { TextEvidence, TextReader } from './text-reader.js';
import { type Categories, describeNonNumericType, isNumbers, type Numbers, type Value } from './values.js';

const MAX_UNITS_LISTED = 3;

/** What reading text needs of a scope. */
export interface TextScope {
  readonly runner: Runner;
  readonly texts: TextReader;
}

/** Text, with what is known of its whole column. */
export interface SurveyedText {
  readonly text: Categories;
  /** For messages. */
  readonly label: string;
  readonly evidence: TextEvidence;
  /** One for each level. */
  readonly numbers: Float64Array;
}

export function surveyText({ runner, texts }: TextScope, text: Categories): SurveyedText {
  const origin = text.origin ?? '';
  const evidence = texts.evidenceOf(origin);
  return { text, label: excerpt(origin), evidence, numbers: runner.compute(evidence.add(runner, text), text.perRow) };
}

/** The cell with its row, such as "'pending' in row 7". */
export function describeCell(runner: Runner, text: Categories, isWanted: (cell: string) => boolean): string {
  const { levels, perRow } = text;
  const codes = runSteps(runner.check, codesOf(runner, text));
  const areWanted: boolean[] = new Array(levels.length);
  const row = codes.findIndex((code) => {
    if (code >= 0) areWanted[code] ??= isWanted(levels[code]);
    return areWanted[code];
  });
  return describe(levels[codes[row]]) + (perRow ? ` in ${rowName(runner.check, row)}` : '');
}

function describeUnits(units: readonly string[]): string {
  const named = units
    .filter((unit) => unit !== '')
    .map((unit) => (unit === '%' ? 'percentages' : `amounts in ${describe(unit)}`));
  return named.length === 0
    ? 'plain numbers, or amounts in one currency'
    : named.slice(0, MAX_UNITS_LISTED).join(' or ');
}

/** Refuses new rows whose units or decimal marks may differ from the fit's. Predictions cannot carry a warning. */
function requireFittedScale(runner: Runner, { text, label, evidence: { numerals, fittedUnits } }: SurveyedText): void {
  const refusal = (wanted: string, culprit: string, reason: string): Error => {
    const got = describeCell(runner, text, (cell) => cell === culprit);
    return runner.check.error('ERR_DATA', `expected ${label} to hold ${wanted}; got ${got}${reason}`);
  };
  const other = numerals.cellOutside(fittedUnits);
  if (other !== undefined)
    throw refusal(
      `${describeUnits(fittedUnits)}, to match the rows that the model was fitted to`,
      other,
      '. Units are not converted',
    );
  const { doubt } = numerals;
  if (doubt !== undefined)
    throw refusal(
      'numbers that have one meaning',
      doubt,
      ', whose mark may stand for thousands or decimals. Give it as a number, or without a thousands mark',
    );
}

/** Registers the warnings about how this text was read, now that its numbers are used. */
function reportUse({ runner, texts }: TextScope, surveyed: SurveyedText, use: 'column' | 'cells'): void {
  const { label, evidence } = surveyed;
  const { numerals } = evidence;
  // If a later chunk of a stream has a word, the column is not read as numbers after all, and needs no warning.
  const concerns = (): string[] => (use === 'column' && numerals.word !== undefined ? [] : numerals.concerns());
  texts.warn(`${use} of ${label}`, () => concerns().map((concern) => `${label} ${concern}`));
  if (texts.isRecalling) requireFittedScale(runner, surveyed);
}

/**
 * Refuses a file's column that was meant as numbers, and integers that were rounded, unless the formula has said what
 * to make of them.
 */
export function requireUsable({ check }: Runner, value: Value): void {
  if (value.type === 'numeric') requireExact(check, value.long);
  if (value.type !== 'text' || value.fault === undefined) return;
  const ways = 'In a formula, as.numeric() reads it cell by cell, and factor() takes it as categories';
  requireNoFault(check, `${value.fault}. ${ways}`);
}

/** Undefined where the text has a word. */
export function numbersOfText(scope: TextScope, text: Categories): Numbers | undefined {
  requireUsable(scope.runner, text);
  const surveyed = surveyText(scope, text);
  if (surveyed.evidence.numerals.word !== undefined) return undefined;
  reportUse(scope, surveyed, 'column');
  return lookUp(text, surveyed.numbers, 'numeric');
}

/** Numbers as they are, and numeric text as numbers. Undefined for a factor and for other text. */
export function readAsNumbers(scope: TextScope, value: Value): Numbers | undefined {
  if (!isNumbers(value)) return value.type === 'text' ? numbersOfText(scope, value) : undefined;
  requireUsable(scope.runner, value);
  return value;
}

/** Describes a value that `readAsNumbers` refused, for an error. */
export function describeNoNumbers(runner: Runner, value: Value): string {
  const typeName = describeNonNumericType(value);
  if (isNumbers(value) || typeName !== 'text' || !value.levels.some(isWord)) return typeName;
  const hasNumerals = value.perRow && !value.levels.every(isWord);
  let hint = hasNumerals ? '; as.numeric() would make such a cell missing' : '';
  if (isDateText(value.levels)) hint = '; as.Date() reads it as dates';
  return `text, such as ${describeCell(runner, value, isWord)}${hint}`;
}

/** For is.na(). Text such as 'NaN' counts as missing in a column of numbers, but not in a column of words. */
export function withMarksMissing(scope: TextScope, value: Value): Value {
  if (value.type !== 'text' || !value.perRow) return value;
  const { label, evidence } = surveyText(scope, value);
  // Decide only once such text appears, since a decision that changes makes a stream be read again.
  if (!evidence.numerals.hasMissingMarks) return value;
  const areMissing = evidence.kind === 'numbers' || evidence.kind === 'truths';
  if (scope.texts.decide(`marks in ${label}`, areMissing ? 'missing' : 'words') === 'words') return value;
  const gaps = mapLevels(scope.runner, value, (level) => (isMissingNumber(level) ? Number.NaN : 0));
  return lookUp(value, gaps, 'numeric');
}

/** as.numeric, cell by cell. Undefined for a file's column that has no readable cell. */
export function readEachCell(scope: TextScope, text: Categories): Numbers | undefined {
  const surveyed = surveyText(scope, text);
  const { label, evidence, numbers } = surveyed;
  const { kind } = evidence;
  // 'numbers' and 'mixed' are read alike here, so a change from one to the other need not restart a stream.
  if (scope.texts.decide(`cells of ${label}`, kind === 'numbers' ? 'mixed' : kind) === 'labels') return undefined;
  reportUse(scope, surveyed, 'cells');
  scope.texts.warn(`words of ${label}`, () => {
    const word = evidence.lostWord;
    return word === undefined ? [] : [`${label} has text that is no number, such as ${describe(word)}; it is missing`];
  });
  if (kind !== 'truths' && !text.isFromFile) return lookUp(text, numbers, 'numeric');
  const withTruths = mapLevels(scope.runner, text, (level, code) =>
    Number.isNaN(numbers[code]) && (kind === 'truths' || level.length > 1) ? truthFromText(level) : numbers[code],
  );
  return lookUp(text, withTruths, 'numeric');
}
