// What is made of a column once all its cells have been seen, and what the user is told of it.
import { describe } from '../checks/describe.js';
import type { Factor } from '../data/factor.js';
import { gatherNumbers } from '../data/gather.js';
import type { DecimalMark } from '../data/numerals.js';
import type { FileColumn } from '../data/problems.js';
import { inSlices, mapInSlices } from '../data/slices.js';
import type { Steps } from '../native/steps.js';
import { type Grouping, groupedValue } from './grouping.js';
import { describeCategories, describeStrayWords, type Finding, hasStrayWords } from './mixtures.js';
import type { Tally } from './tally.js';

/** A text column is listed as a problem if it has at least one number for this many words. */
const WORDS_PER_NUMBER = 10;

/** What remains to be done with a column that was read as text: a conversion, or the fault to give it. */
export type Finisher = ((text: Factor) => Steps<FileColumn>) | string;

function* groupedNumbers({ codes, levels }: Factor, decimal: DecimalMark): Steps<Float64Array> {
  const values = Float64Array.from(yield* mapInSlices(levels, (level) => groupedValue(level, decimal)));
  const numbers = new Float64Array(codes.length);
  yield* inSlices(codes.length, (from, to) => {
    gatherNumbers(values, codes.subarray(from, to), numbers.subarray(from, to));
  });
  return numbers;
}

/** Converts numbers with thousands separators, and lists a problem if the separator is a guess. */
function judgeGrouped(tally: Tally): Finisher {
  const { name, grouping, unclearMark } = tally;
  const decimal = tally.groupedDecimal as DecimalMark;
  const cell = grouping?.first ?? unclearMark?.example;
  if (!grouping?.isProven && cell !== undefined) {
    const { text, line, reading } = cell;
    const problem =
      `has ${describe(text)} in column ${describe(name)}, which is read as ${groupedValue(text, decimal)}; ` +
      `set ${reading.option('thousands')} to confirm that, or list the column in ${reading.option('text')}`;
    reading.note('thousands', line, problem, name);
  }
  tally.notePossibleZero();
  return (text) => groupedNumbers(text, decimal);
}

function describeGrouped(name: string, { first }: Grouping): Finding {
  const { text, reading } = first;
  const problem =
    `has ${describe(text)} in column ${describe(name)}, which looks like a number with thousands separators, ` +
    `but no one set of marks fits all its numbers; correct them, or change ${reading.option('thousands')} or ` +
    `${reading.option('decimal')}, or list the column in ${reading.option('text')}`;
  return { example: first, problem };
}

/** Lists the column's problem, and gives it a fault where taking it for categories would be a mistake. */
function judgeMixed(tally: Tally): string | undefined {
  const { name, mixture, grouping, unclearMark } = tally;
  let [finding, isFault]: [Finding | undefined, boolean] = [unclearMark, unclearMark?.misleadsFormulas === true];
  if (mixture !== undefined)
    [finding, isFault] = [
      describeStrayWords(mixture, false),
      hasStrayWords(mixture, tally.distinctNumbers, tally.isQuoted),
    ];
  else if (grouping !== undefined) [finding, isFault] = [describeGrouped(name, grouping), true];
  const { example, problem } = finding as Finding;
  const { line, reading } = example;
  reading.flag(`text ${name}`, line, problem, name, 'The column is read as text', isFault ? 'fault' : 'notable');
  return isFault ? reading.sentence(line, problem) : undefined;
}

function judgeText(tally: Tally): void {
  tally.noteContraryAmounts();
  const mixture = tally.fixed === undefined && tally.distinctNumbers > 0 ? tally.mixture : undefined;
  if (mixture === undefined || WORDS_PER_NUMBER * mixture.numbers < mixture.words) return;
  const { example, problem } = describeCategories(mixture);
  example.reading.remark(`text ${tally.name}`, example.line, problem, tally.name);
}

function refuse({ example: { line, reading }, problem }: Finding): never {
  throw reading.lineError(line, problem);
}

/** A column that the option `numeric` lists cannot fall back on text. */
export function requireNoWords({ mixture }: Tally): void {
  if (mixture !== undefined) refuse(describeStrayWords(mixture, true));
}

export function requireClearMarks({ unclearMark }: Tally): void {
  if (unclearMark !== undefined) refuse(unclearMark);
}

/** For a column that was read as text. Undefined where it stays as it is. */
export function judge(tally: Tally): Finisher | undefined {
  const { kind, dates } = tally;
  if (dates !== undefined) {
    dates.requireSound();
    return (text) => dates.convert(text);
  }
  if (kind === 'grouped') return judgeGrouped(tally);
  if (kind === 'mixed') return judgeMixed(tally);
  if (kind === 'text') judgeText(tally);
  return undefined;
}
