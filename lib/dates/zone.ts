// Time zones, from the rules that Node's Intl holds. Nothing here looks at the machine's own zone or locale.
import type { Check } from '../checks/check.js';
import { dayNumber, MS_PER_DAY, MS_PER_HOUR, MS_PER_MINUTE } from './calendar.js';

/** No zone has changed its offset twice within this time. */
const SPAN = 3 * MS_PER_DAY;
/** No zone changed its offset before this time. */
const FIRST_CHANGE = dayNumber(1800, 1, 1) * MS_PER_DAY;
/** From here on, every zone's rules repeat with the calendar. Both bounds keep the cache small. */
const RULES_REPEAT_FROM = dayNumber(2200, 1, 1) * MS_PER_DAY;
const CALENDAR_CYCLE = (dayNumber(400, 1, 1) - dayNumber(0, 1, 1)) * MS_PER_DAY;

/** The offsets in one span: `before` until `change`, and `after` from then on. */
interface Offsets {
  readonly before: number;
  readonly change: number;
  readonly after: number;
}

/** Converts between instants and what a zone's clocks show, which is held as if it were UTC. */
export class TimeZone {
  readonly #format: Intl.DateTimeFormat | undefined;
  readonly #spans = new Map<number, Offsets>();

  /** @param format Gives the zone's offset; UTC has none. */
  constructor(
    readonly name: string,
    format?: Intl.DateTimeFormat,
  ) {
    this.#format = format;
  }

  get isUtc(): boolean {
    return this.#format === undefined;
  }

  /** Gets the offset from Intl. That takes microseconds, so the results are cached. */
  #askOffset(time: number): number {
    const [, sign, hours = 0, minutes = 0, seconds = 0] =
      /GMT([+−-])(\d+):(\d+)(?::(\d+))?/.exec(this.#format?.format(time) ?? '') ?? [];
    const size = Number(hours) * MS_PER_HOUR + Number(minutes) * MS_PER_MINUTE + Number(seconds) * 1000;
    return sign === '+' ? size : 0 - size;
  }

  #learnSpan(span: number): Offsets {
    let [low, high] = [span * SPAN, (span + 1) * SPAN];
    const before = this.#spans.get(span - 1)?.after ?? this.#askOffset(low);
    const after = this.#spans.get(span + 1)?.before ?? this.#askOffset(high);
    // Clocks change on a whole second.
    while (before !== after && high - low > 1000) {
      const middle = low + Math.floor((high - low) / 2000) * 1000;
      if (this.#askOffset(middle) === before) low = middle;
      else high = middle;
    }
    const offsets = { before, change: high, after };
    this.#spans.set(span, offsets);
    return offsets;
  }

  #offsetAt(instant: number): number {
    if (this.#format === undefined || !Number.isFinite(instant)) return 0;
    const time =
      instant < RULES_REPEAT_FROM
        ? Math.max(instant, FIRST_CHANGE)
        : RULES_REPEAT_FROM + ((instant - RULES_REPEAT_FROM) % CALENDAR_CYCLE);
    // A Map finds a small integer several times faster than a double.
    const span = Math.floor(time / SPAN) | 0;
    const { before, change, after } = this.#spans.get(span) ?? this.#learnSpan(span);
    return time < change ? before : after;
  }

  toClock(instant: number): number {
    return instant + this.#offsetAt(instant);
  }

  /** As in JavaScript, a time that the clocks showed twice is the first, and one that they skipped is moved forward. */
  toInstant(clock: number): number {
    const [earlier, later] = [this.#offsetAt(clock - MS_PER_DAY), this.#offsetAt(clock + MS_PER_DAY)];
    if (earlier === later || this.#offsetAt(clock - earlier) === earlier) return clock - earlier;
    return clock - (this.#offsetAt(clock - later) === later ? later : earlier);
  }
}

export const UTC = new TimeZone('UTC');

/**
 * Accepts only IANA names. Intl also takes offsets, in some releases of Node, and misleading abbreviations: its BST is
 * Bangladesh's time.
 */
const IANA_NAME = /^(?:[a-z][\w+/-]{3,60}|GB|NZ|UCT|GMT|[EMH]ST|[CEMW]ET|PRC|RO[CK])$/i;
/** More than there are zones. */
const MAX_KEPT_ZONES = 1000;

const zones = new Map<string, TimeZone>();

/** Undefined where no zone has this name. */
export function findZone(name: string): TimeZone | undefined {
  if (name.toUpperCase() === UTC.name) return UTC;
  const known = zones.get(name);
  if (known !== undefined || !IANA_NAME.test(name)) return known;
  let format: Intl.DateTimeFormat;
  try {
    format = new Intl.DateTimeFormat('en-US', { timeZone: name, timeZoneName: 'longOffset', hour: 'numeric' });
  } catch (error) {
    if ((error as Error).name === 'RangeError') return undefined;
    throw error;
  }
  const zone = format.resolvedOptions().timeZone === UTC.name ? UTC : new TimeZone(name, format);
  if (zones.size >= MAX_KEPT_ZONES) zones.clear();
  zones.set(name, zone);
  return zone;
}

export const ZONE_WANTED = "the IANA name of a time zone, such as 'America/New_York'";

/** The option `timeZone`. */
export function checkZone(check: Check, name: unknown = UTC.name): TimeZone {
  const zone = typeof name === 'string' ? findZone(name) : undefined;
  if (zone !== undefined) return zone;
  throw check.mismatch(typeof name === 'string' ? 'ERR_VALUE' : 'ERR_TYPE', 'timeZone', ZONE_WANTED, name);
}
