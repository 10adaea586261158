// Dates beside other values: comparisons, differences, and sums with a number of days.
import type { Zoning } from '../../data/cells.js';
import { MS_PER_DAY } from '../../dates/calendar.js';
import { calculate } from '../arithmetic.js';
import type { Context } from '../call.js';
import { apply, constant } from '../lazy/columns.js';
import { constantsOf } from '../lazy/fetch.js';
import { requireNumbers } from '../operands.js';
import type { Scope } from '../scope.js';
import { excerpt } from '../syntax/source.js';
import type { ChainNode, Link } from '../syntax/tree.js';
import { isNumbers, mapCells, type Numbers, type Value } from '../values.js';
import { datesOfText } from './text-dates.js';
import { type Dates, datesOf, isDates, rezoned, timesOf } from './times.js';

/** Dates on one scale, as plain milliseconds. */
export interface Aligned {
  readonly times: Numbers[];
  readonly zoning: Zoning;
  /** Turns milliseconds on that scale back into dates. */
  restore(times: Numbers): Dates;
}

function isBareMissing({ runner }: Scope, x: Value): boolean {
  return x.type === 'logical' && !x.perRow && constantsOf(runner, x).every(Number.isNaN);
}

/**
 * Puts dates on a common scale. Undefined unless one value is dates and the others are dates, text or NA. If any date
 * has no zone, instants are converted to local clock time, so that a day is 24 hours even when the clocks change.
 */
export function alignDates(scope: Scope, values: readonly Value[]): Aligned | undefined {
  if (!values.some(isDates) || values.some((x) => isNumbers(x) && !isDates(x) && !isBareMissing(scope, x)))
    return undefined;
  const zoning = values.some((x) => isDates(x) && x.dates.zoning === 'zoneless') ? 'zoneless' : 'instants';
  const times = values.map((x) => {
    if (!isNumbers(x)) return timesOf(datesOfText(scope, x, { zoning }));
    return isDates(x) ? timesOf(rezoned(scope.runner, x, zoning)) : x;
  });
  return { times, zoning, restore: (result) => datesOf(result, zoning, scope.dates.zone) };
}

/** The time between two dates, as a number of units of `size` milliseconds. */
export function durationOf(milliseconds: Numbers, size: number = MS_PER_DAY): Numbers {
  return { ...mapCells(milliseconds, (time) => apply('/', time, constant(size))), duration: milliseconds.cells };
}

function shifted(context: Context, link: Link, x: Dates, days: Numbers): Numbers {
  const { source } = context;
  const { operator, at } = link;
  if (days.columns !== undefined) return calculate(source, at, operator, x, days);
  const shift = days.duration ?? days.cells.map((cell) => apply('*', cell, constant(MS_PER_DAY)));
  const times = calculate(source, at, operator, timesOf(x), { type: 'numeric', cells: shift, perRow: days.perRow });
  return datesOf(times, x.dates.zoning, x.dates.zone);
}

/** Subtracts two dates, or adds or subtracts days. Undefined for other arithmetic, which treats a date as a number. */
export function dateArithmetic(context: Context, link: Link, left: Value, right: Value): Numbers | undefined {
  const { source, scope } = context;
  const { operator, at } = link;
  if (operator !== '+' && operator !== '-') return undefined;
  if (operator === '+' && isDates(right)) {
    if (isDates(left)) throw source.fault(at, 'two dates cannot be added; add a number of days', 'ERR_DATA');
    return shifted(context, link, right, requireNumbers(context, at, "'+'", left));
  }
  // A column of text that is subtracted from a date may hold numbers of days, so only a constant is read as a date.
  const isDifference = isDates(right) || (operator === '-' && right.type === 'text' && !right.perRow);
  const aligned = isDifference ? alignDates(scope, [left, right]) : undefined;
  if (aligned !== undefined) return durationOf(calculate(source, at, '-', aligned.times[0], aligned.times[1]));
  if (!isDates(left)) return undefined;
  return shifted(context, link, left, requireNumbers(context, link.operand, `'${operator}'`, right));
}

/** Whether a number looks like a mistyped date: 20240304, or about a year, as an unquoted 2024-03-04 evaluates to. */
const isMeantAsDate = (number: number): boolean => (number >= 1850 && number <= 2100) || number > 1e7;

/** Warns where dates are compared with a number that was probably meant as a date. */
export function warnOfDayCounts({ source, scope }: Context, node: ChainNode, operands: readonly Value[]): void {
  const given = operands.find((x) => x.type === 'numeric' && !x.perRow && !isDates(x));
  if (given === undefined || !operands.some(isDates)) return;
  const number = constantsOf(scope.runner, given).find(isMeantAsDate);
  if (number === undefined) return;
  const text = excerpt(source.textOf(node));
  scope.texts.warnOfComparison(
    text,
    () => `${text} takes ${number} for a count of days since 1970; write a date in quotes, such as '2025-03-04'`,
  );
}
