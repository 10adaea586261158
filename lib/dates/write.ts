import { timeOfDay } from './calendar.js';

/**
 * A time within a Date's range as ISO text, which `readIsoDate` reads back to the millisecond. An instant ends in Z.
 * A time without a zone does not, and at midnight is only its day.
 */
export function isoText(time: number, isZoneless: boolean): string {
  const text = new Date(Math.floor(time)).toISOString().replace('.000Z', 'Z');
  if (!isZoneless) return text;
  return text.slice(0, timeOfDay(time) === 0 ? text.indexOf('T') : -1);
}
