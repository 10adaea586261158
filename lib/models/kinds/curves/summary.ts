// A curve at some times.
import type { Check } from '../../../checks/check.js';
import { allocate } from '../../../matrix/storage.js';
import { asVector } from '../../../matrix/vectors.js';
import { byColumn, POINT_COLUMNS } from './estimates.js';
import type { CurveValues } from './model.js';

/** Ascending, and each once. */
export function readTimes(check: Check, given: unknown): Float64Array {
  const times = asVector(check, 'times', given);
  const bad = times.findIndex((time) => !Number.isFinite(time));
  if (bad >= 0) throw check.mismatch('ERR_NOT_FINITE', `times[${bad}]`, 'a finite number', times[bad]);
  return times.toSorted().filter((time, i, sorted) => i === 0 || time !== sorted[i - 1]);
}

export function eventTimes({ time, events }: CurveValues): Float64Array {
  return time.filter((_, i) => events[i] > 0);
}

/**
 * As in R, the number at risk between two points is that of the later one.
 * @param times Ascending.
 * @param extend Whether to keep those after the curve's last point.
 */
export function valuesAt(check: Check, curve: CurveValues, times: Float64Array, extend: boolean): CurveValues {
  const { time } = curve;
  const count = extend ? times.length : times.findLastIndex((at) => at <= time[time.length - 1]) + 1;
  const cells = allocate(check, count, POINT_COLUMNS.length);
  const values = byColumn((_, j) => cells.subarray(j * count, (j + 1) * count));
  values.time.set(times.subarray(0, count));
  for (let k = 0, next = 0; k < count; k++) {
    for (; next < time.length && time[next] <= times[k]; next++) {
      values.events[k] += curve.events[next];
      values.censored[k] += curve.censored[next];
    }
    const last = next - 1;
    const coming = last >= 0 && time[last] === times[k] ? last : next;
    values.atRisk[k] = coming < time.length ? curve.atRisk[coming] : 0;
    values.survival[k] = last < 0 ? 1 : curve.survival[last];
    values.se[k] = last < 0 ? 0 : curve.se[last];
    values.lower[k] = last < 0 ? 1 : curve.lower[last];
    values.upper[k] = last < 0 ? 1 : curve.upper[last];
  }
  return { name: curve.name, ...values };
}
