import { MAX_TIME } from '../../dates/calendar.js';
import { type Period, periodStarts, readPeriod } from '../../dates/periods.js';
import { DATE_LABELS } from '../../dates/write-format.js';
import type { Call } from '../call.js';
import { datesOfText } from '../dates/text-dates.js';
import { clockTimes, type Dates, isDates } from '../dates/times.js';
import type { LazyColumn } from '../lazy/columns.js';
import { constantsOf } from '../lazy/fetch.js';
import { MAX_CONSTANTS } from '../limits.js';
import { isNumbers, isSingle, type Numbers } from '../values.js';

/** What cut() sorts its points into. */
export interface Intervals {
  readonly points: LazyColumn;
  /** Ascending. */
  readonly breaks: readonly number[];
  readonly levels: readonly string[];
}

const WANTED = "at least two distinct dates, or a period such as 'week', 'month' or '2 years'";

function periodBreaks(call: Call, times: Numbers, period: Period): number[] {
  const [least, most] = call.sampler.tallies([times])[0].range();
  if (!(Math.max(Math.abs(least), Math.abs(most)) <= MAX_TIME))
    throw call.mismatch('x', 'finite dates, not all missing', 'ERR_DATA');
  const breaks: number[] = [];
  for (const start of periodStarts(period, least, Number(call.flag('start.on.monday', true)))) {
    if (breaks.length > MAX_CONSTANTS) throw call.fault(`expected at most ${MAX_CONSTANTS} periods`, 'ERR_TOO_LARGE');
    breaks.push(start);
    if (start > most) break;
  }
  return breaks;
}

function breaksOf(call: Call, times: Numbers, right: boolean): readonly number[] {
  const { runner, context } = call;
  const given = call.constant('breaks');
  if (given.type === 'text' && isSingle(given)) {
    const period = readPeriod(call.text('breaks'));
    if (period === undefined) throw call.mismatch('breaks', WANTED);
    if (right) throw call.mismatch('right', 'FALSE for a period');
    return call.fact(
      call.remember((unrecorded) => ({ breaks: periodBreaks(unrecorded, times, period) })),
      'breaks',
    );
  }
  const dates = isNumbers(given) ? given : datesOfText(context.scope, given, { zoning: 'zoneless' });
  if (!isDates(dates)) throw call.mismatch('breaks', `${WANTED}, unless x is wrapped in as.numeric()`);
  return constantsOf(runner, clockTimes(runner, dates)).sort((a, b) => a - b);
}

/** Cuts dates by local clock time. As in R, an interval is named after its start. */
export function dateIntervals(call: Call, x: Dates, right: boolean): Intervals {
  const times = clockTimes(call.runner, x);
  const breaks = breaksOf(call, times, right);
  const isSound = (time: number, k: number): boolean => Math.abs(time) <= MAX_TIME && !(time < breaks[k - 1] + 1);
  if (breaks.length < 2 || !breaks.every(isSound)) throw call.mismatch('breaks', WANTED);
  return { points: times.cells[0], breaks, levels: breaks.slice(0, -1).map(DATE_LABELS.write) };
}
