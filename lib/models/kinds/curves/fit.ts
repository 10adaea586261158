// From a frame's rows to their Kaplan–Meier curves.
import type { Check } from '../../../checks/check.js';
import { mapInSlices } from '../../../data/slices.js';
import { criticalValue } from '../../../distributions/index.js';
import type { Grouping } from '../../../formula/groups.js';
import { apply, stored } from '../../../formula/lazy/columns.js';
import { firstRowWhere } from '../../../formula/lazy/fetch.js';
import { Runner } from '../../../formula/lazy/runner.js';
import { allocateIndices, newLayout } from '../../../matrix/storage.js';
import { kernel, part, type Steps } from '../../../native/steps.js';
import type { BandScale } from '../../../native/survival-kernels.js';
import type { SurvivalFrame } from '../../survival/frame.js';
import { inOrder, type SortedTimes, sortByTime } from '../../survival/order.js';
import { byColumn, POINT_COLUMNS } from './estimates.js';
import type { NamedGroups } from './groups.js';
import type { SurvivalCurve } from './model.js';

export interface CurveSettings {
  readonly level: number;
  readonly scale: BandScale;
  /** Undefined leaves the choice to R's rule. */
  readonly isRobust: boolean | undefined;
  readonly cluster: Grouping | undefined;
}

/** The columns that the kernel summariseCurves writes. */
const SUMMARY_COLUMNS = 5;

function* hasFractions(check: Check, weights: Float64Array): Steps<boolean> {
  const column = stored(weights);
  return (yield* firstRowWhere(new Runner(check, weights.length), [apply('!=', column, apply('floor', column))])) >= 0;
}

/** As in R, whole weights count rows, and other weights are those of a sample, which call for the jackknife. */
function* needsJackknife(
  check: Check,
  { weights, start }: SurvivalFrame,
  { isRobust, cluster }: CurveSettings,
  warnings: string[],
): Steps<boolean> {
  if (cluster?.count === 1)
    warnings.push(`${cluster.name} makes only one cluster, so the standard errors mean nothing`);
  if (cluster !== undefined) return true;
  if (isRobust !== undefined) return isRobust;
  if (weights === undefined || !(yield* hasFractions(check, weights))) return false;
  if (start !== undefined)
    warnings.push(
      'the weights are not whole numbers, so the standard errors are robust ones, which take each interval for a ' +
        'subject of its own. Where a subject has several, name the subjects with cluster(id)',
    );
  return true;
}

function startOf({ start, byStart, stop }: SortedTimes, first: number): number {
  return start && byStart ? start[byStart[first]] : Math.min(0, stop[first]);
}

/** @param groups Undefined for one curve of all the rows. */
export function* fitCurves(
  check: Check,
  frame: SurvivalFrame,
  groups: NamedGroups | undefined,
  settings: CurveSettings,
  warnings: string[],
): Steps<SurvivalCurve[]> {
  const sorted = yield* part(0, 0.6, sortByTime(check, frame, groups));
  const { start, stop, event, weights, byStart, ends, order } = sorted;
  const isRobust = yield* part(0.6, 0.6, needsJackknife(check, frame, settings, warnings));
  const clusters = settings.cluster && (yield* part(0.6, 0.6, inOrder(check, settings.cluster.codes, order)));
  const pointEnds = allocateIndices(check, ends.length);
  yield* part(0.6, 0.6, kernel('countCurvePoints', [stop, ends, pointEnds]));
  const points = newLayout(check, pointEnds[ends.length - 1], POINT_COLUMNS.length);
  const summaries = newLayout(check, ends.length, SUMMARY_COLUMNS);
  const z = criticalValue(1 - settings.level, Number.POSITIVE_INFINITY);
  yield* part(
    0.6,
    0.8,
    kernel('kaplanMeier', [start, stop, event, weights, byStart, ends, isRobust, clusters, points]),
  );
  yield* part(0.8, 0.95, kernel('curveBands', [settings.scale, z, points]));
  yield* part(0.95, 1, kernel('summariseCurves', [points, pointEnds, summaries]));

  return yield* mapInSlices(groups?.list ?? [{ name: '', levels: {} }], (group, k): SurvivalCurve => {
    const [firstRow, firstPoint] = k === 0 ? [0, 0] : [ends[k - 1], pointEnds[k - 1]];
    const summary = (j: number): number => summaries.data[j * ends.length + k];
    if (!Number.isFinite(summary(0)))
      throw check.error('ERR_NOT_FINITE', 'expected the sum of the weights to be finite; divide them by a constant');
    return {
      ...group,
      nobs: ends[k] - firstRow,
      start: startOf(sorted, firstRow),
      maxAtRisk: summary(0),
      totalEvents: summary(1),
      median: summary(2),
      medianLower: summary(3),
      medianUpper: summary(4),
      ...byColumn((_, j) => points.data.subarray(j * points.rows + firstPoint, j * points.rows + pointEnds[k])),
    };
  });
}
