import type { Call, Definition, Definitions } from '../call.js';
import { alignDates } from '../dates/operators.js';
import { datesOf, isDates, timesOf } from '../dates/times.js';
import { ZERO } from '../lazy/columns.js';
import { type Quantiles, type Sampler, samplerInMemory } from '../sampler.js';
import type { Facts } from '../scope.js';
import type { Tally } from '../tally.js';
import { constantOf, type Numbers, type Value, widthOf } from '../values.js';

/** A summary is learned once, so that new rows are compared with the fitted data and not with each other. */
function remembered(
  parameters: readonly string[],
  refused: readonly string[],
  learn: (call: Call) => Facts,
): Definition {
  return {
    parameters,
    refused,
    apply(call) {
      const facts = call.remember(learn);
      const zoning = (['instants', 'zoneless'] as const).find((name) => facts[name] !== undefined);
      const numbers = constantOf(call.fact(facts, zoning ?? 'value'));
      return zoning === undefined ? numbers : datesOf(numbers, zoning, call.context.scope.dates.zone);
    },
  };
}

type Summary = (call: Call, x: Numbers) => readonly number[];

/** For a summary such as the mean or the median, which is a date if the values are dates. */
function ofLocation(summarise: Summary): (call: Call) => Facts {
  return (call) => {
    const x = sample(call);
    return isDates(x) ? { [x.dates.zoning]: summarise(call, timesOf(x)) } : { value: summarise(call, x) };
  };
}

function ofSpread(summarise: Summary): (call: Call) => Facts {
  return (call) => ({ value: summarise(call, sample(call)) });
}

function samplerFor(call: Call, { perRow }: Value): Sampler {
  return perRow ? call.sampler : samplerInMemory(call.runner);
}

function sample(call: Call): Numbers {
  return call.asNumbers(call.vector('x'));
}

function hasUnremovedGaps(call: Call, { missing }: Tally | Quantiles): boolean {
  return !call.flag('na.rm', false) && missing > 0;
}

function ofTally(summarise: (tally: Tally) => number): Summary {
  return (call, x) => {
    const [tally] = samplerFor(call, x).tallies([x]);
    return [hasUnremovedGaps(call, tally) ? Number.NaN : summarise(tally)];
  };
}

function variance(tally: Tally): number {
  return tally.count < 2 ? Number.NaN : tally.sumOfSquares(tally.mean()) / (tally.count - 1);
}

function ofAll(...summaries: ((tallies: readonly Tally[], call: Call) => number)[]): Definition {
  return remembered(['...', 'na.rm'], [], (call) => {
    const given = call.unnamedRest();
    const dates = summaries.includes(total) ? undefined : alignDates(call.context.scope, given);
    const parts = dates?.times ?? given.map((value) => call.asNumbers(value));
    const [columns, constants] = [true, false].map((perRow) => parts.filter((part) => part.perRow === perRow));
    const tallies = [
      ...(columns.length > 0 ? call.sampler.tallies(columns) : []),
      ...samplerInMemory(call.runner).tallies(constants),
    ];
    const hasGaps = tallies.some((tally) => hasUnremovedGaps(call, tally));
    return {
      [dates?.zoning ?? 'value']: summaries.map((summarise) => (hasGaps ? Number.NaN : summarise(tallies, call))),
    };
  });
}

function least(tallies: readonly Tally[]): number {
  return tallies.reduce((best, tally) => Math.min(best, tally.range()[0]), Number.POSITIVE_INFINITY);
}

function most(tallies: readonly Tally[]): number {
  return tallies.reduce((best, tally) => Math.max(best, tally.range()[1]), Number.NEGATIVE_INFINITY);
}

function total(tallies: readonly Tally[], { runner }: Call): number {
  const sums = tallies.map((tally) => tally.sum());
  if (sums.length === 1) return sums[0];
  const [whole] = samplerInMemory(runner).tallies([constantOf(sums)]);
  return whole.missing > 0 ? Number.NaN : whole.sum();
}

function length(call: Call): Facts {
  const x = call.value('x');
  if (!x.perRow) return { value: [x.cells.length] };
  return { value: [call.sampler.tallies([{ cells: [ZERO], perRow: true }])[0].count * widthOf(x)] };
}

function quantilesOf(call: Call, x: Numbers, probabilities: readonly number[]): number[] {
  if (call.has('type') && call.number('type') !== 7) throw call.mismatch('type', '7, the only one supported');
  const found = samplerFor(call, x).quantiles(x, probabilities);
  if (hasUnremovedGaps(call, found))
    throw call.fault(`${call.node.name}() met missing values; add na.rm = TRUE`, 'ERR_DATA');
  return found.values;
}

function quantile(call: Call, x: Numbers): number[] {
  const probabilities = call.has('probs') ? call.finiteNumbers('probs') : [0, 0.25, 0.5, 0.75, 1];
  if (probabilities.some((p) => p < 0 || p > 1)) throw call.mismatch('probs', 'from 0 to 1');
  return quantilesOf(call, x, probabilities);
}

function median(call: Call, x: Numbers): number[] {
  const found = samplerFor(call, x).quantiles(x, [0.5]);
  return hasUnremovedGaps(call, found) ? [Number.NaN] : found.values;
}

function interquartileRange(call: Call, x: Numbers): number[] {
  const [lower, upper] = quantilesOf(call, x, [0.25, 0.75]);
  return [upper - lower];
}

export function summaryFunctions(): Definitions {
  return {
    mean: remembered(['x', 'trim', 'na.rm'], ['trim'], ofLocation(ofTally((tally) => tally.mean()))),
    var: remembered(['x', 'y', 'na.rm', 'use'], ['y', 'use'], ofSpread(ofTally(variance))),
    sd: remembered(['x', 'na.rm'], [], ofSpread(ofTally((tally) => Math.sqrt(variance(tally))))),
    median: remembered(['x', 'na.rm'], [], ofLocation(median)),
    quantile: remembered(['x', 'probs', 'na.rm', 'names', 'type'], [], ofLocation(quantile)),
    IQR: remembered(['x', 'na.rm', 'type'], [], ofSpread(interquartileRange)),
    length: remembered(['x'], [], length),
    min: ofAll(least),
    max: ofAll(most),
    range: ofAll(least, most),
    sum: ofAll(total),
  };
}
