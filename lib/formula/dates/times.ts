// In a formula, a date is a number of days. It also keeps its milliseconds, which have no rounding error.
import type { Zoning } from '../../data/cells.js';
import { scratchNumbers } from '../../data/scratch.js';
import { inSlices } from '../../data/slices.js';
import { MS_PER_DAY } from '../../dates/calendar.js';
import type { TimeZone } from '../../dates/zone.js';
import type { Steps } from '../../native/steps.js';
import { apply, constant, type LazyColumn, stored } from '../lazy/columns.js';
import { type Cells, numbersOf } from '../lazy/fetch.js';
import type { Runner } from '../lazy/runner.js';
import type { DateParts, Numbers, Value } from '../values.js';

export type Dates = Numbers & { readonly dates: DateParts };

export function isDates(value: Value): value is Dates {
  return value.type === 'numeric' && value.dates !== undefined;
}

export function datesOf({ cells: times, perRow }: Cells, zoning: Zoning, zone: TimeZone): Dates {
  const cells = times.map((time) => apply('/', time, constant(MS_PER_DAY)));
  return { type: 'numeric', cells, perRow, dates: { times, zoning, zone } };
}

/** Their milliseconds, as plain numbers. */
export function timesOf({ dates, perRow }: Dates): Numbers {
  return { type: 'numeric', cells: dates.times, perRow };
}

/** The number of whole `size`s in a time. */
export function wholeUnits(time: LazyColumn, size: number): LazyColumn {
  return apply('floor', apply('/', time, constant(size)));
}

function* converting(runner: Runner, x: Dates, convert: (time: number) => number): Steps<Cells> {
  const times = yield* numbersOf(runner, timesOf(x));
  const converted = scratchNumbers(runner.check, times.length);
  yield* inSlices(times.length, (from, to) => {
    for (let row = from; row < to; row++) converted[row] = convert(times[row]);
  });
  return { cells: x.perRow ? [stored(converted)] : Array.from(converted, constant), perRow: x.perRow };
}

/** Converts instants to local clock times, or the reverse. */
export function rezoned(runner: Runner, x: Dates, zoning: Zoning): Dates {
  const { zone } = x.dates;
  if (x.dates.zoning === zoning) return x;
  if (zone.isUtc) return datesOf(timesOf(x), zoning, zone);
  const convert = (time: number): number => (zoning === 'instants' ? zone.toInstant(time) : zone.toClock(time));
  return datesOf(runner.compute(converting(runner, x, convert), x.perRow), zoning, zone);
}

/** Local clock times, in milliseconds. */
export function clockTimes(runner: Runner, x: Dates): Numbers {
  return timesOf(rezoned(runner, x, 'zoneless'));
}
