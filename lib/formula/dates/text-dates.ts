// Reads text as dates, where a formula needs dates. docs/dates.md gives the rules.

import { describe, firstExample } from '../../checks/describe.js';
import type { Zoning } from '../../data/cells.js';
import { isMissingNumber } from '../../data/missing-text.js';
import { inSlices, mapInSlices } from '../../data/slices.js';
import { type DateOrder, readDate, readIsoDate, readingsOf } from '../../dates/read.js';
import { formatReader } from '../../dates/read-format.js';
import type { WrittenDate } from '../../dates/written.js';
import type { TimeZone } from '../../dates/zone.js';
import type { Steps } from '../../native/steps.js';
import { firstRowsIfAnyUnused, lookUp } from '../categories.js';
import type { Scope } from '../scope.js';
import { excerpt } from '../syntax/source.js';
import { describeCell } from '../text-numbers.js';
import type { Categories } from '../values.js';
import { DateEvidence, formatAdvice } from './date-reader.js';
import { type Dates, datesOf } from './times.js';

export interface TextDateOptions {
  /** Whether to give instants or zoneless dates. Text without an offset is local time in `zone`. */
  readonly zoning: Zoning;
  readonly zone?: TimeZone;
  /** A format that `formatFault` has accepted. */
  readonly format?: string | undefined;
  /** Whether a column's cell that is no date is missing, with a warning, as in as.Date(). Otherwise it is an error. */
  readonly isLenient?: boolean;
}

/** The levels that occur and are no marks of missing values, with undefined for the others. */
function* presentLevels({ runner }: Scope, x: Categories): Steps<(string | undefined)[]> {
  const firstRows = yield* firstRowsIfAnyUnused(runner, x);
  return yield* mapInSlices(x.levels, (level, code) =>
    (firstRows?.[code] ?? 0) < 0 || isMissingNumber(level) ? undefined : level,
  );
}

/** Until a chunk of a stream settles the order, the day is put first; if that proves wrong, the stream is read again. */
function* learnOrder(
  scope: Scope,
  x: Categories,
  levels: readonly (string | undefined)[],
  { survey }: DateEvidence,
): Steps<DateOrder | undefined> {
  yield* inSlices(levels.length, (from, to) => {
    for (const level of levels.slice(from, to)) if (level !== undefined && !/^\d{4}-/.test(level)) survey.see(level);
  });
  const { order, fault } = survey;
  if (fault !== undefined && (order !== undefined || scope.survey === undefined || !x.perRow)) {
    const label = excerpt(x.origin ?? '');
    throw scope.runner.check.error('ERR_DATA', `${label} ${fault}; ${formatAdvice(label)}`);
  }
  if (!x.perRow || (order === undefined && fault === undefined)) return order;
  return scope.texts.decide(`order of ${x.origin}`, order ?? 'day');
}

function refusal({ runner, texts }: Scope, x: Categories, cell: string, order?: DateOrder, format?: string): Error {
  let wanted = "dates, such as '2025-03-04'";
  if (format !== undefined) wanted = `dates in the format ${describe(format)}`;
  else if (order !== undefined && texts.isRecalling && x.perRow)
    wanted = `dates with the ${order} first, as when the model was fitted`;
  const isUnordered = format === undefined && order === undefined && readingsOf(cell) !== undefined;
  const reason = isUnordered ? ', and the model has not learned whether the day or the month comes first' : '';
  const got = describeCell(runner, x, (other) => other === cell);
  const subject = x.perRow ? `${excerpt(x.origin ?? '')} to hold ` : '';
  return runner.check.error('ERR_DATA', `expected ${subject}${wanted}; got ${got}${reason}`);
}

/** The time of each level. */
function* readingLevels(scope: Scope, x: Categories, options: TextDateOptions): Steps<Float64Array> {
  const { dates, texts } = scope;
  const { zoning, zone = dates.zone, format, isLenient = false } = options;
  const origin = x.origin ?? '';
  const isRecalled = texts.isRecalling && x.perRow;
  const recalled = isRecalled ? dates.recall(origin) : undefined;
  const evidence = x.perRow ? dates.evidenceOf(origin) : new DateEvidence();
  const levels = yield* presentLevels(scope, x);
  const order = isRecalled || format !== undefined ? recalled?.order : yield* learnOrder(scope, x, levels, evidence);

  const byFormat = format === undefined ? undefined : formatReader(format, true);
  // New rows may use ISO dates despite the format, unless the fit treated text outside the format as missing.
  const takesIso = byFormat === undefined || (isRecalled && !recalled?.hasWords);
  const readCell = (text: string): WrittenDate | undefined =>
    byFormat?.(text) ?? (takesIso ? readIsoDate(text) : undefined) ?? (byFormat ? undefined : readDate(text, order));
  // Predictions carry no warnings. So text that is not a date becomes missing only if the fit had such text too, and a
  // date with its day and month in the other order is an error.
  const isExpected = (text: string): boolean =>
    recalled?.hasWords === true && (format !== undefined || readingsOf(text) === undefined);
  const mayLose = (text: string): boolean => isLenient && x.perRow && (!isRecalled || isExpected(text));

  const times = new Float64Array(levels.length).fill(Number.NaN);
  const instants = times.slice();
  yield* inSlices(levels.length, (from, to) => {
    for (let code = from; code < to; code++) {
      const text = levels[code];
      if (text === undefined) continue;
      const date = readCell(text);
      if (date === undefined) {
        if (!mayLose(text)) throw refusal(scope, x, text, order, format);
        evidence.word = firstExample(evidence.word, text);
      } else if (date.hasOffset) {
        instants[code] = date.time;
        times[code] = zoning === 'instants' ? date.time : zone.toClock(date.time);
      } else {
        times[code] = zoning === 'instants' ? zone.toInstant(date.time) : date.time;
      }
    }
  });
  if (isRecalled) return times;
  if (x.perRow && zone === dates.zone) yield* dates.watchHours(scope, origin, instants);
  warnOfGuesses(scope, origin, evidence, format);
  return times;
}

function warnOfGuesses({ texts }: Scope, origin: string, evidence: DateEvidence, format: string | undefined): void {
  const label = excerpt(origin);
  const { survey } = evidence;
  texts.warn(`century of ${origin}`, () => (survey.guess === undefined ? [] : [`${label} ${survey.guess}`]));
  if (evidence.word === undefined) return;
  const wanted = format === undefined ? 'no date' : `no date in the format ${describe(format)}`;
  // Filed with the comparisons' warnings, which are shown when no row is left: a wrong format can cause that.
  texts.warnOfComparison(
    `dates of ${origin}`,
    () => `${label} has text that is ${wanted}, such as ${describe(evidence.word)}; it is missing`,
  );
}

/** Text, or a factor by its labels. */
export function datesOfText(scope: Scope, x: Categories, options: TextDateOptions): Dates {
  const times = scope.runner.compute(readingLevels(scope, x, options), x.perRow);
  return datesOf(lookUp(x, times, 'numeric'), options.zoning, options.zone ?? scope.dates.zone);
}
