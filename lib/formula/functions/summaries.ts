import type { Call, Definition, Definitions } from '../call.js';
import { constantOf, lengthOf } from '../values.js';
import { mean, quantiles, range, sum, variance, withoutMissing } from './statistics.js';
import { concatenated } from './vectors.js';

/** A summary is learned once, so that new rows are compared with the fitted data and not with each other. */
function remembered(
  parameters: readonly string[],
  refused: readonly string[],
  learn: (call: Call) => readonly number[],
): Definition {
  return {
    parameters,
    refused,
    apply: (call) =>
      constantOf(
        call.fact(
          call.remember((aside) => ({ value: learn(aside) })),
          'value',
        ),
      ),
  };
}

function present(call: Call, values: Float64Array): Float64Array {
  return call.flag('na.rm', false) ? withoutMissing(values) : values;
}

function sample(call: Call): Float64Array {
  return present(call, call.asNumbers(call.vector('x')).values);
}

function ofAll(summarise: (values: Float64Array) => readonly number[]): Definition {
  return remembered(['...', 'na.rm'], [], (call) =>
    summarise(present(call, concatenated(call.unnamedRest().map((value) => call.asNumbers(value).values)))),
  );
}

function quantilesOf(call: Call, probabilities: readonly number[]): number[] {
  const values = sample(call);
  if (values.some(Number.isNaN))
    throw call.fault(`${call.node.name}() met missing values; add na.rm = TRUE`, 'ERR_DATA');
  if (call.has('type') && call.number('type') !== 7) throw call.mismatch('type', '7, the only one supported');
  return quantiles(values, probabilities);
}

function quantile(call: Call): number[] {
  const probabilities = call.has('probs') ? call.finiteNumbers('probs') : [0, 0.25, 0.5, 0.75, 1];
  if (probabilities.some((p) => p < 0 || p > 1)) throw call.mismatch('probs', 'from 0 to 1');
  return quantilesOf(call, probabilities);
}

function median(call: Call): number[] {
  const values = sample(call);
  return values.some(Number.isNaN) ? [Number.NaN] : quantiles(values, [0.5]);
}

function interquartileRange(call: Call): number[] {
  const [lower, upper] = quantilesOf(call, [0.25, 0.75]);
  return [upper - lower];
}

export function summaryFunctions(): Definitions {
  return {
    mean: remembered(['x', 'trim', 'na.rm'], ['trim'], (call) => [mean(sample(call))]),
    var: remembered(['x', 'y', 'na.rm', 'use'], ['y', 'use'], (call) => [variance(sample(call))]),
    sd: remembered(['x', 'na.rm'], [], (call) => [Math.sqrt(variance(sample(call)))]),
    median: remembered(['x', 'na.rm'], [], median),
    quantile: remembered(['x', 'probs', 'na.rm', 'names', 'type'], [], quantile),
    IQR: remembered(['x', 'na.rm', 'type'], [], interquartileRange),
    length: remembered(['x'], [], (call) => [lengthOf(call.value('x'))]),
    min: ofAll((values) => [range(values)[0]]),
    max: ofAll((values) => [range(values)[1]]),
    range: ofAll(range),
    sum: ofAll((values) => [sum(values)]),
  };
}
