import { inSlices } from '../../data/slices.js';
import { MS_PER_DAY, MS_PER_HOUR, timeOfDay } from '../../dates/calendar.js';
import { DATE_LABELS } from '../../dates/write-format.js';
import type { TimeZone } from '../../dates/zone.js';
import type { Steps } from '../../native/steps.js';

/** The amounts by which daylight saving time can move local midnight in UTC, modulo one day. */
const SHIFTS = [MS_PER_HOUR, MS_PER_HOUR / 2].flatMap((shift) => [shift, MS_PER_DAY - shift]);

/** Detects a column of calendar days that were stored as midnights of another time zone. It can be fed in chunks. */
export class SameHour {
  readonly #zone: TimeZone;
  /** The one or two times of day seen so far, in UTC. Undefined once they vary more than daylight saving explains. */
  #hours: number[] | undefined = [];
  #first: number | undefined;
  #hasSeveral = false;
  #areMidnights = true;

  constructor(zone: TimeZone) {
    this.#zone = zone;
  }

  /** Where clocks go forward at midnight, a day starts at one o'clock. */
  #startsDay(time: number): boolean {
    const clock = this.#zone.toClock(time);
    return this.#zone.toClock(time - 1) < clock - timeOfDay(clock);
  }

  #see(time: number, hours: number[]): void {
    this.#first ??= time;
    this.#hasSeveral ||= time !== this.#first;
    this.#areMidnights &&= timeOfDay(this.#zone.toClock(time)) === 0 || this.#startsDay(time);
    const hour = timeOfDay(time);
    if (hour === hours[0] || hour === hours[1]) return;
    if (hours.length === 0 || (hours.length === 1 && SHIFTS.includes(Math.abs(hour - hours[0])))) hours.push(hour);
    else this.#hours = undefined;
  }

  *add(times: Float64Array): Steps<void> {
    yield* inSlices(times.length, (from, to) => {
      for (let row = from; row < to && this.#hours !== undefined; row++)
        if (!Number.isNaN(times[row])) this.#see(times[row], this.#hours);
    });
  }

  /** @param label The column. */
  warnings(label: string): string[] {
    if (this.#hours === undefined || this.#areMidnights || !this.#hasSeveral) return [];
    const clock = (hour: number): string => DATE_LABELS.write(hour).slice('1970-01-01 '.length) || '00:00:00';
    const hours = this.#hours.map(clock).sort().join(' or ');
    return [
      `${label} has every date at ${hours} UTC, which is not midnight in the time zone in use, ${this.#zone.name}. ` +
        'They are probably days from a database driver, and may be off by one; set timeZone to the zone in which they are midnights',
    ];
  }
}
