// Writes what a clock shows by a format with the codes of strftime, as R does in an English locale.
import {
  type CalendarDay,
  calendarDay,
  dayNumber,
  MONTH_NAMES,
  MS_PER_DAY,
  MS_PER_HOUR,
  MS_PER_MINUTE,
  timeOfDay,
  WEEKDAY_NAMES,
  weekdayOf,
} from './calendar.js';

interface Fields extends CalendarDay {
  readonly days: number;
  readonly sinceMidnight: number;
}

interface Code {
  /** The code's text is constant within each interval of this many milliseconds. */
  readonly resolution: number;
  /** The width to which a number is padded with `fill`. */
  readonly width: number;
  readonly fill: string;
  readonly of: (fields: Fields) => number | string;
}

const code = (resolution: number, of: Code['of'], width: number = 0, fill: string = '0'): Code => ({
  resolution,
  width,
  fill,
  of,
});

const sinceNewYear = ({ days, year }: Fields): number => days - dayNumber(year, 1, 1);
const sinceMonday = ({ days }: Fields): number => (weekdayOf(days) + 6) % 7;
const hourOf = ({ sinceMidnight }: Fields): number => Math.floor(sinceMidnight / MS_PER_HOUR);
const hourOfTwelve = (fields: Fields): number => hourOf(fields) % 12 || 12;
const lastTwoDigits = (year: number): number => ((year % 100) + 100) % 100;
/** An ISO week belongs to the year of its Thursday. */
const thursdayOf = (fields: Fields): number => fields.days - sinceMonday(fields) + 3;
const isoYear = (fields: Fields): number => calendarDay(thursdayOf(fields)).year;

const CODES: Readonly<Record<string, Code>> = {
  Y: code(MS_PER_DAY, ({ year }) => year),
  y: code(MS_PER_DAY, ({ year }) => lastTwoDigits(year), 2),
  C: code(MS_PER_DAY, ({ year }) => Math.floor(year / 100)),
  m: code(MS_PER_DAY, ({ month }) => month, 2),
  B: code(MS_PER_DAY, ({ month }) => MONTH_NAMES[month - 1]),
  b: code(MS_PER_DAY, ({ month }) => MONTH_NAMES[month - 1].slice(0, 3)),
  d: code(MS_PER_DAY, ({ day }) => day, 2),
  e: code(MS_PER_DAY, ({ day }) => day, 2, ' '),
  j: code(MS_PER_DAY, (fields) => sinceNewYear(fields) + 1, 3),
  A: code(MS_PER_DAY, ({ days }) => WEEKDAY_NAMES[weekdayOf(days)]),
  a: code(MS_PER_DAY, ({ days }) => WEEKDAY_NAMES[weekdayOf(days)].slice(0, 3)),
  u: code(MS_PER_DAY, (fields) => sinceMonday(fields) + 1),
  w: code(MS_PER_DAY, ({ days }) => weekdayOf(days)),
  U: code(MS_PER_DAY, (fields) => Math.floor((sinceNewYear(fields) + 7 - weekdayOf(fields.days)) / 7), 2),
  W: code(MS_PER_DAY, (fields) => Math.floor((sinceNewYear(fields) + 7 - sinceMonday(fields)) / 7), 2),
  V: code(MS_PER_DAY, (fields) => Math.floor((thursdayOf(fields) - dayNumber(isoYear(fields), 1, 1)) / 7) + 1, 2),
  G: code(MS_PER_DAY, isoYear),
  g: code(MS_PER_DAY, (fields) => lastTwoDigits(isoYear(fields)), 2),
  H: code(MS_PER_HOUR, hourOf, 2),
  k: code(MS_PER_HOUR, hourOf, 2, ' '),
  I: code(MS_PER_HOUR, hourOfTwelve, 2),
  l: code(MS_PER_HOUR, hourOfTwelve, 2, ' '),
  p: code(MS_PER_HOUR, (fields) => (hourOf(fields) < 12 ? 'AM' : 'PM')),
  M: code(MS_PER_MINUTE, ({ sinceMidnight }) => Math.floor(sinceMidnight / MS_PER_MINUTE) % 60, 2),
  S: code(1000, ({ sinceMidnight }) => Math.floor(sinceMidnight / 1000) % 60, 2),
};

const SYNONYMS: Readonly<Record<string, string>> = { F: '%Y-%m-%d', D: '%m/%d/%y', T: '%H:%M:%S', R: '%H:%M', h: '%b' };

/** Text, and the codes within it. */
function piecesOf(format: string): string[] {
  return format.replace(/%(.)/gs, (whole, letter: string) => SYNONYMS[letter] ?? whole).split(/(%-?.?)/s);
}

function codeOf(piece: string): Code | undefined {
  const found = piece[0] === '%' ? CODES[piece[piece.length - 1]] : undefined;
  return found && piece[1] === '-' ? { ...found, width: 0 } : found;
}

/** The first code of `format` that cannot be written. */
export function unknownCode(format: string): string | undefined {
  return piecesOf(format).find((piece) => piece[0] === '%' && piece !== '%%' && codeOf(piece) === undefined);
}

/** Formats a local clock time. */
export interface DateWriter {
  /** Times that are equal when rounded down to a multiple of this get one text. */
  readonly resolution: number;
  /** Whether the text is the same on every day. */
  readonly ignoresDay?: boolean;
  /** For a time within a Date's range. */
  write(time: number): string;
}

/** For a format without an `unknownCode`. */
export function formatWriter(format: string): DateWriter {
  const pieces = piecesOf(format).map((piece) => codeOf(piece) ?? (piece === '%%' ? '%' : piece));
  const resolutions = pieces.flatMap((piece) => (typeof piece === 'string' ? [] : piece.resolution));
  return {
    resolution: Math.min(MS_PER_DAY, ...resolutions),
    ignoresDay: !resolutions.includes(MS_PER_DAY),
    write(time) {
      const days = Math.floor(time / MS_PER_DAY);
      const { year, month, day } = calendarDay(days);
      const fields = { year, month, day, days, sinceMidnight: timeOfDay(time) };
      let text = '';
      for (const piece of pieces)
        text += typeof piece === 'string' ? piece : String(piece.of(fields)).padStart(piece.width, piece.fill);
      return text;
    },
  };
}

let labelFormats: readonly DateWriter[] | undefined;

/** R's `as.character`: the day, then the time unless it is midnight, then any milliseconds. */
export const DATE_LABELS: DateWriter = {
  resolution: 1,
  write(time) {
    labelFormats ??= ['%F', '%F %T'].map(formatWriter);
    const sinceMidnight = Math.floor(timeOfDay(time));
    const fraction = String((sinceMidnight % 1000) / 1000).slice(1);
    return sinceMidnight === 0 ? labelFormats[0].write(time) : labelFormats[1].write(time) + fraction;
  },
};
