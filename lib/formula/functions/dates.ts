import { describe } from '../../checks/describe.js';
import type { Zoning } from '../../data/cells.js';
import { calendarDay, MS_PER_DAY, MS_PER_HOUR, MS_PER_MINUTE } from '../../dates/calendar.js';
import { formatFault } from '../../dates/read-format.js';
import { DATE_LABELS, type DateWriter, formatWriter, unknownCode } from '../../dates/write-format.js';
import { MAX_FORMAT_LENGTH } from '../../dates/written.js';
import { findZone, type TimeZone, ZONE_WANTED } from '../../dates/zone.js';
import { calculate } from '../arithmetic.js';
import type { Call, Definition, Definitions } from '../call.js';
import { asText, labelDates } from '../categories.js';
import { alignDates, durationOf } from '../dates/operators.js';
import { datesOfText } from '../dates/text-dates.js';
import { clockTimes, type Dates, datesOf, isDates, rezoned, timesOf, wholeUnits } from '../dates/times.js';
import { apply, constant, ZERO } from '../lazy/columns.js';
import { constantsOf, firstRowWhere } from '../lazy/fetch.js';
import { isNumbers, mapCells, type Numbers, type Value } from '../values.js';

const UNITS = { secs: 1000, mins: MS_PER_MINUTE, hours: MS_PER_HOUR, days: MS_PER_DAY, weeks: 7 * MS_PER_DAY };
/** As a count of days since 1970, this is in the year 4707. */
const MAX_DAYS = 1e6;

/** The milliseconds in the argument `units`, which R lets be shortened. */
export function unitOf(call: Call): number {
  const given = call.has('units') ? call.text('units') : 'auto';
  if (given === 'auto') return MS_PER_DAY;
  const [, size] = Object.entries(UNITS).find(([name]) => given !== '' && name.startsWith(given)) ?? [];
  if (size !== undefined) return size;
  throw call.mismatch('units', "'secs', 'mins', 'hours', 'days' or 'weeks'");
}

/** The argument `tz`, or else the zone of `x`. In R, '' is the machine's zone; here it is the option `timeZone`. */
function zoneOf(call: Call, x: Value): TimeZone {
  const { zone: byOption } = call.context.scope.dates;
  if (!call.has('tz')) return isDates(x) ? x.dates.zone : byOption;
  const zone = call.text('tz') === '' ? byOption : findZone(call.text('tz'));
  if (zone !== undefined) return zone;
  throw call.mismatch('tz', ZONE_WANTED);
}

/** @param zoning What text is read as. */
function dateArgument(call: Call, name: string, zoning: Zoning, x: Value = call.vector(name)): Dates {
  const zone = zoneOf(call, x);
  if (isDates(x)) return datesOf(timesOf(x), x.dates.zoning, zone);
  if (!isNumbers(x)) return datesOfText(call.context.scope, x, { zoning, zone });
  throw call.mismatch(name, 'dates, which as.Date() makes of numbers', 'ERR_DATA');
}

/** Refuses a count so large that it cannot have been meant as days or seconds. */
function requireNearDates(call: Call, { cells, perRow }: Numbers, unit: string): void {
  const { runner } = call;
  const areFar = cells.map((time) =>
    apply('ifelse', apply('is.finite', time), apply('>', apply('abs', time), constant(MAX_DAYS * MS_PER_DAY)), ZERO),
  );
  const hasFar = perRow
    ? runner.compute(firstRowWhere(runner, areFar)) >= 0
    : constantsOf(runner, { cells: areFar, perRow }).includes(1);
  if (!hasFar) return;
  const remedy = "give 20250304 the format '%Y%m%d', and divide a count of smaller units";
  throw call.fault(`expected ${unit} in ${call.node.name}(), up to ${MAX_DAYS} days; ${remedy}`, 'ERR_DATA');
}

/** Days, or for instants seconds, since 1970 or since an origin, which as.Date() also takes as its second argument. */
function datesOfCounts(call: Call, x: Numbers, zoning: Zoning): Dates {
  const [unit, size] = zoning === 'zoneless' ? ['days', MS_PER_DAY] : ['seconds', 1000];
  let times = mapCells(x, (count) => apply('*', count, constant(size)));
  requireNearDates(call, times, unit);
  const name = ['origin', 'format'].find((parameter) => call.has(parameter));
  if (name !== undefined) {
    const origin = clockTimes(call.runner, dateArgument(call, name, 'zoneless'));
    times = calculate(call.context.source, call.node, '+', times, origin);
  }
  return datesOf(times, zoning, zoneOf(call, x));
}

/** The argument `x`, whether it is dates, counts or text. */
function converted(call: Call, zoning: Zoning): Dates {
  const x = call.vector('x');
  if (isDates(x)) return rezoned(call.runner, dateArgument(call, 'x', zoning, x), zoning);
  const hasFormat = call.has('format') && (!isNumbers(x) || call.value('format').type === 'text');
  const format = hasFormat ? call.text('format') : undefined;
  if (isNumbers(x) && !format?.includes('%')) return datesOfCounts(call, x, zoning);
  const fault = format === undefined ? undefined : formatFault(format);
  if (fault !== undefined) throw call.fault(`the format ${describe(format)} ${fault}`);
  const text = isNumbers(x) ? { ...asText(call.runner, x), origin: call.textOf('x') } : x;
  return datesOfText(call.context.scope, text, { zoning, zone: zoneOf(call, x), format, isLenient: true });
}

function asDate(call: Call): Value {
  const times = timesOf(converted(call, 'zoneless'));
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
  if (text.length > MAX_FORMAT_LENGTH) throw call.mismatch('format', `at most ${MAX_FORMAT_LENGTH} characters long`);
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
  const names = ['time1', 'time2'];
  const given = names.map((name) => call.vector(name));
  const zoning = given.some((x) => isDates(x) && x.dates.zoning === 'zoneless') ? 'zoneless' : 'instants';
  const ends = names.map((name, k) => dateArgument(call, name, zoning, given[k]));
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
  'as.POSIXct': {
    parameters: ['x', 'tz', 'format', 'tryFormats', 'optional', 'origin'],
    refused: ['tryFormats', 'optional'],
    apply: (call) => converted(call, 'instants'),
  },
  weekdays: named('%A', '%a'),
  months: named('%B', '%b'),
  quarters: { parameters: ['x', 'abbreviate'], apply: (call) => written(call, QUARTERS) },
  format: FORMAT,
  strftime: FORMAT,
  difftime: { parameters: ['time1', 'time2', 'tz', 'units'], apply: difftime },
};
