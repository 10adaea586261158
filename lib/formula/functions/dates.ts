import { describe } from '../../checks/describe.js';
import type { Zoning } from '../../data/cells.js';
import { calendarDay, MS_PER_DAY, MS_PER_HOUR, MS_PER_MINUTE } from '../../dates/calendar.js';
import { formatFault } from '../../dates/read-format.js';
import { DATE_LABELS, type DateWriter, formatWriter, unknownCode } from '../../dates/write-format.js';
import { findZone, type TimeZone, ZONE_WANTED } from '../../dates/zone.js';
import { calculate } from '../arithmetic.js';
import type { Call, Definition, Definitions } from '../call.js';
import { asText, labelDates } from '../categories.js';
import { alignDates, durationOf } from '../dates/operators.js';
import { datesOfText } from '../dates/text-dates.js';
import { clockTimes, type Dates, datesOf, isDates, timesOf, wholeUnits } from '../dates/times.js';
import { apply, constant, ZERO } from '../lazy/columns.js';
import { constantsOf, firstRowWhere } from '../lazy/fetch.js';
import { isNumbers, mapCells, type Numbers, type Value } from '../values.js';

const UNITS = { secs: 1000, mins: MS_PER_MINUTE, hours: MS_PER_HOUR, days: MS_PER_DAY, weeks: 7 * MS_PER_DAY };
/** In the year 4707. A larger number is more likely 20250304, or seconds. */
const MAX_DAY_COUNT = 1e6;

/** The milliseconds in the argument `units`, which R lets be shortened. */
export function unitOf(call: Call): number {
  const given = call.has('units') ? call.text('units') : 'auto';
  if (given === 'auto') return MS_PER_DAY;
  const [, size] = Object.entries(UNITS).find(([name]) => given !== '' && name.startsWith(given)) ?? [];
  if (size !== undefined) return size;
  throw call.mismatch('units', "'secs', 'mins', 'hours', 'days' or 'weeks'");
}

/** R's '' is the machine's zone, for which the option stands here. */
function zoneOf(call: Call): TimeZone {
  const name = call.has('tz') ? call.text('tz') : '';
  const zone = name === '' ? call.context.scope.dates.zone : findZone(name);
  if (zone !== undefined) return zone;
  throw call.mismatch('tz', ZONE_WANTED);
}

/** @param zoning What text is read as. */
function dateArgument(call: Call, name: string, zoning: Zoning): Dates {
  const x = call.vector(name);
  const zone = zoneOf(call);
  if (isDates(x)) return datesOf(timesOf(x), x.dates.zoning, zone);
  if (!isNumbers(x)) return datesOfText(call.context.scope, x, { zoning, zone });
  throw call.mismatch(name, 'dates, which as.Date() makes of numbers', 'ERR_DATA');
}

function requireDayCounts(call: Call, x: Numbers): void {
  const { runner } = call;
  const areHuge = x.cells.map((cell) =>
    apply('ifelse', apply('is.finite', cell), apply('>', apply('abs', cell), constant(MAX_DAY_COUNT)), ZERO),
  );
  const hasHuge = x.perRow
    ? runner.compute(firstRowWhere(runner, areHuge)) >= 0
    : constantsOf(runner, { cells: areHuge, perRow: false }).includes(1);
  if (!hasHuge) return;
  const remedy = "give 20250304 the format '%Y%m%d', and divide seconds by 86400";
  throw call.fault(`expected numbers of days in as.Date(), of at most ${MAX_DAY_COUNT}; ${remedy}`, 'ERR_DATA');
}

/** Days since an origin, which R takes as the second argument. */
function timesOfDayCounts(call: Call, x: Numbers): Numbers {
  requireDayCounts(call, x);
  const times = mapCells(x, (days) => apply('*', days, constant(MS_PER_DAY)));
  const name = ['origin', 'format'].find((parameter) => call.has(parameter));
  if (name === undefined) return times;
  return calculate(
    call.context.source,
    call.node,
    '+',
    times,
    clockTimes(call.runner, dateArgument(call, name, 'zoneless')),
  );
}

function clockTimesOf(call: Call, zone: TimeZone): Numbers {
  const x = call.vector('x');
  if (isDates(x)) return clockTimes(call.runner, datesOf(timesOf(x), x.dates.zoning, zone));
  const hasFormat = call.has('format') && (!isNumbers(x) || call.value('format').type === 'text');
  const format = hasFormat ? call.text('format') : undefined;
  if (isNumbers(x) && !format?.includes('%')) return timesOfDayCounts(call, x);
  const fault = format === undefined ? undefined : formatFault(format);
  if (fault !== undefined) throw call.fault(`the format ${describe(format)} ${fault}`);
  const text = isNumbers(x) ? { ...asText(call.runner, x), origin: call.textOf('x') } : x;
  return timesOf(datesOfText(call.context.scope, text, { zoning: 'zoneless', zone, format, isLenient: true }));
}

function asDate(call: Call): Value {
  const times = clockTimesOf(call, zoneOf(call));
  const days = mapCells(times, (time) => apply('*', wholeUnits(time, MS_PER_DAY), constant(MS_PER_DAY)));
  return datesOf(days, 'zoneless', call.context.scope.dates.zone);
}

function written(call: Call, writer: DateWriter): Value {
  const labels = labelDates(call.runner, dateArgument(call, 'x', 'zoneless'), writer);
  return { ...labels, type: 'text', isRaw: true };
}

function format(call: Call): Value {
  const text = call.has('format') ? call.text('format') : '';
  if (text === '') return written(call, DATE_LABELS);
  const unknown = unknownCode(text);
  if (unknown !== undefined) throw call.fault(`the code ${describe(unknown)} of ${call.node.name}() is not supported`);
  if (!text.includes('%')) throw call.mismatch('format', "a format with codes, such as '%Y-%m'");
  return written(call, formatWriter(text));
}

function named(full: string, short: string): Definition {
  return {
    parameters: ['x', 'abbreviate'],
    apply: (call) => written(call, formatWriter(call.flag('abbreviate', false) ? short : full)),
  };
}

const QUARTERS: DateWriter = {
  resolution: MS_PER_DAY,
  write: (time) => `Q${Math.ceil(calendarDay(Math.floor(time / MS_PER_DAY)).month / 3)}`,
};

function difftime(call: Call): Value {
  const { source, scope } = call.context;
  const given = ['time1', 'time2'].map((name) => call.vector(name));
  const zoning = given.some((x) => isDates(x) && x.dates.zoning === 'zoneless') ? 'zoneless' : 'instants';
  const ends = ['time1', 'time2'].map((name) => dateArgument(call, name, zoning));
  const [later, earlier] = alignDates(scope, ends)?.times ?? [];
  return durationOf(calculate(source, call.node, '-', later, earlier), unitOf(call));
}

const FORMAT: Definition = { parameters: ['x', 'format', 'tz'], apply: format };

export const DATES: Definitions = {
  'as.Date': {
    parameters: ['x', 'format', 'tryFormats', 'optional', 'origin', 'tz'],
    refused: ['tryFormats', 'optional'],
    apply: asDate,
  },
  weekdays: named('%A', '%a'),
  months: named('%B', '%b'),
  quarters: { parameters: ['x', 'abbreviate'], apply: (call) => written(call, QUARTERS) },
  format: FORMAT,
  strftime: FORMAT,
  difftime: { parameters: ['time1', 'time2', 'tz', 'units'], apply: difftime },
};
