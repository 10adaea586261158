// A file's column of dates, as an array of Date.
import type { Check } from '../checks/check.js';
import { describe } from '../checks/describe.js';
import type { WrittenDate } from '../dates/written.js';
import { dateCell } from '../dates/zoneless.js';
import { requireHeap } from '../native/room.js';
import type { Steps } from '../native/steps.js';
import { mapInSlices } from './slices.js';

export const HEAP_BYTES_PER_DATE = 120;

export type DateColumn = (Date | null)[];

export function requireRoomForDates(check: Check, name: string, rows: number): void {
  requireHeap(check, `the dates of column ${describe(name)}`, HEAP_BYTES_PER_DATE * rows);
}

/** From the date that each level stands for. Each row gets a Date of its own, since a Date can be changed. */
export function datesOfCodes(codes: Int32Array, written: readonly (WrittenDate | undefined)[]): Steps<DateColumn> {
  return mapInSlices(codes, (code) => {
    const date = code < 0 ? undefined : written[code];
    return date === undefined ? null : dateCell(date.time, !date.hasOffset);
  });
}
