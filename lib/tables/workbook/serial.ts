// A sheet holds a date as a serial number: the days since an epoch, with a fraction for the time.
import { MS_PER_DAY } from '../../dates/calendar.js';

export const EPOCH_1904 = Date.UTC(1904, 0, 1);
const EPOCH_1900 = Date.UTC(1899, 11, 30);
/** Excel counts a 29 February 1900, which never was. */
const FALSE_LEAP_DAY = 60;

/** In milliseconds since 1970, as if the sheet's clock were in UTC. */
export function timeOfSerial(serial: number, countsFrom1904: boolean): number {
  const elapsed = Math.round(serial * MS_PER_DAY);
  if (countsFrom1904) return EPOCH_1904 + elapsed;
  // Excel has no negative dates, and LibreOffice, which has, counts no false day.
  return EPOCH_1900 + elapsed + (serial >= 1 && serial < FALSE_LEAP_DAY ? MS_PER_DAY : 0);
}

export function serialOfTime(time: number, countsFrom1904: boolean): number {
  const serial = (time - (countsFrom1904 ? EPOCH_1904 : EPOCH_1900)) / MS_PER_DAY;
  return !countsFrom1904 && serial >= 2 && serial <= FALSE_LEAP_DAY ? serial - 1 : serial;
}
