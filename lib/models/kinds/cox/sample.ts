// The rows of a Cox model in the order of time, with their risk sets. None of it depends on the model's terms.
import type { Check } from '../../../checks/check.js';
import type { FrameSpec } from '../../../formula/frame.js';
import type { FrameOptions } from '../../../formula/frame-options.js';
import { allocate, allocateIndices } from '../../../matrix/storage.js';
import type { CoxTimeArrays, RiskSetArrays, Ties } from '../../../native/cox-kernels.js';
import { kernel, part, type Steps } from '../../../native/steps.js';
import { selectedDesign } from '../../core/refit.js';
import { buildSurvivalFrame, type SurvivalFrame } from '../../survival/frame.js';
import { inOrder, requireEvents, type SortedTimes, sortByTime } from '../../survival/order.js';
import { tallyWeights, type WeightTally } from './weights.js';

export interface CoxSample extends WeightTally {
  readonly sorted: SortedTimes;
  readonly timeArrays: CoxTimeArrays;
  readonly sets: RiskSetArrays;
  /** In the order of `sorted`. */
  readonly offset: Float64Array | undefined;
  /** How many rows have an event and a positive weight. */
  readonly events: number;
  /** The times of events, one stratum after another, and where each stratum's end. */
  readonly times: Float64Array;
  readonly timeEnds: Int32Array;
}

/** The baseline hazard stands for the intercept, so factors are coded as if there were one, and then it goes. */
export function* buildCoxFrame(
  check: Check,
  formula: unknown,
  data: unknown,
  options: FrameOptions,
  spec: FrameSpec,
): Steps<SurvivalFrame> {
  const frame = yield* buildSurvivalFrame(check, formula, data, options, spec);
  const { names, assign } = frame.schema;
  const schema = { ...frame.schema, hasIntercept: false, names: names.slice(1), assign: assign.slice(1) };
  return { ...frame, schema, design: selectedDesign(frame.design, schema) };
}

export function* sampleOf(check: Check, frame: SurvivalFrame, ties: Ties): Steps<CoxSample> {
  const sorted = yield* part(0, 0.7, sortByTime(check, frame));
  requireEvents(check, sorted);
  const { order, ends, start, stop, event, weights, byStart } = sorted;
  const timeArrays: CoxTimeArrays = [ends, stop, event, weights, start, byStart];
  const indices = (count: number): Int32Array => allocateIndices(check, count);
  const [events, eventEnds, chainEnds] = [1, 1, 2].map((factor) => indices(factor * sorted.events));
  const [links, reaches] = [0, 1].map(() => indices((start ? 2 : 1) * order.length));
  const [times, timeEnds] = [allocate(check, sorted.events, 1), indices(ends.length)];
  const finding = kernel('findRiskSets', [
    ...timeArrays,
    events,
    eventEnds,
    chainEnds,
    links,
    reaches,
    times,
    timeEnds,
  ]);
  const used = yield* part(0.7, 0.95, finding);
  if (used.events === 0)
    throw check.error('ERR_DATA', 'expected at least one event; got no events in the rows whose weight is above 0');
  return {
    sorted,
    timeArrays,
    sets: [
      ties,
      event,
      weights,
      events.subarray(0, used.events),
      eventEnds.slice(0, used.times),
      chainEnds.slice(0, 2 * used.times),
      links.subarray(0, used.links),
      reaches.subarray(0, used.links),
    ],
    offset: frame.offset && (yield* part(0.95, 1, inOrder(check, frame.offset, order))),
    events: used.events,
    times: times.slice(0, used.times),
    timeEnds,
    ...(yield* tallyWeights(sorted)),
  };
}
