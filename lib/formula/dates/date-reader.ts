import type { Check } from '../../checks/check.js';
import { describe } from '../../checks/describe.js';
import type { DateOrder } from '../../dates/read.js';
import { DateSurvey } from '../../dates/survey.js';
import type { TimeZone } from '../../dates/zone.js';
import type { Steps } from '../../native/steps.js';
import { numbersOf } from '../lazy/fetch.js';
import { quoteName } from '../syntax/deparse.js';
import { excerpt } from '../syntax/source.js';
import type { TextScope } from '../text-numbers.js';
import type { Value } from '../values.js';
import { SameHour } from './same-hour.js';
import { type Dates, datesOf, isDates, timesOf } from './times.js';

/** How an expression's text was read as dates, as a schema holds it, so that new rows are read alike. */
export interface DateReading {
  readonly expression: string;
  readonly order?: DateOrder;
  /** Whether as.Date() made some of it missing. */
  readonly hasWords?: boolean;
}

/** The part of a schema that says how to read the dates of new rows. */
export interface DateMemory {
  /** Absent for UTC. */
  readonly timeZone?: string;
  readonly dateTexts?: readonly DateReading[];
}

/** What the text of one expression has shown so far. */
export class DateEvidence {
  readonly survey = new DateSurvey();
  /** An example of a cell that is not a date: the first in sorted order, so that the order of rows cannot matter. */
  word: string | undefined;
}

/** The advice that ends an error about dates whose order of day and month is unknown. */
export function formatAdvice(label: string): string {
  return `give its format, as in as.Date(${label}, '%d/%m/%Y')`;
}

/** Holds a fit's time zone, and what its columns have shown of their dates, in all its scopes and chunks. */
export class DateReader {
  readonly #remembered: readonly DateReading[] | undefined;
  #evidence: Map<string, DateEvidence> | undefined;
  #hours: Map<string, SameHour> | undefined;
  /** The arrays that have been watched, since a formula may name a column many times. */
  #watched: WeakSet<Float64Array> | undefined;

  /** @param remembered A fitted model's readings, for new rows. */
  constructor(
    readonly zone: TimeZone,
    remembered?: readonly DateReading[],
  ) {
    this.#remembered = remembered;
  }

  /** Undefined where the model did not read this expression's text as dates. */
  recall(expression: string): DateReading | undefined {
    return this.#remembered?.find((reading) => reading.expression === expression);
  }

  evidenceOf(expression: string): DateEvidence {
    this.#evidence ??= new Map();
    const evidence = this.#evidence.get(expression) ?? new DateEvidence();
    this.#evidence.set(expression, evidence);
    return evidence;
  }

  /** Warns if all the instants of `expression` have the same time of day, which suggests a wrong time zone. */
  *watchHours({ texts }: TextScope, expression: string, times: Float64Array): Steps<void> {
    if (texts.isRecalling || this.#watched?.has(times)) return;
    this.#watched ??= new WeakSet();
    this.#hours ??= new Map();
    const hours = this.#hours.get(expression) ?? new SameHour(this.zone);
    this.#hours.set(expression, hours);
    this.#watched.add(times);
    texts.warn(`hours of ${expression}`, () => hours.warnings(excerpt(expression)));
    yield* hours.add(times);
  }

  *#watchColumn(scope: TextScope, name: string, x: Dates): Steps<void> {
    yield* this.watchHours(scope, quoteName(name), yield* numbersOf(scope.runner, timesOf(x)));
  }

  /** Gives a column of dates the fit's time zone. Any other column is returned unchanged. */
  apply(scope: TextScope, name: string, value: Value): Value {
    if (!isDates(value)) return value;
    const { runner } = scope;
    const { zone } = this;
    if (value.dates.isMixed && !zone.isUtc)
      throw runner.check.error(
        'ERR_DATA',
        `expected column ${describe(name)} of data to hold one kind of date, for the time zone ${zone.name}; ` +
          'got instants, and also days or clock times that have no zone',
      );
    const x = datesOf(timesOf(value), value.dates.zoning, zone);
    if (x.dates.zoning === 'instants') runner.compute(this.#watchColumn(scope, name, x));
    return x;
  }

  /** Once all the rows have been seen, refuses text whose order of day and month is still unknown. */
  requireOrders(check: Check): void {
    for (const [expression, { survey }] of this.#evidence ?? []) {
      const label = excerpt(expression);
      if (survey.fault !== undefined) throw check.error('ERR_DATA', `${label} ${survey.fault}; ${formatAdvice(label)}`);
    }
  }

  /** Sorted, so that a stream gives what a table does. */
  memory(): DateMemory {
    const zone = this.zone.isUtc ? undefined : { timeZone: this.zone.name };
    if (this.#evidence === undefined) return zone ?? {};
    const readings = Array.from(this.#evidence, ([expression, { survey, word }]) => ({
      expression,
      ...(survey.order && { order: survey.order }),
      ...(word !== undefined && { hasWords: true }),
    }));
    return { ...zone, dateTexts: readings.sort((a, b) => (a.expression < b.expression ? -1 : 1)) };
  }
}
