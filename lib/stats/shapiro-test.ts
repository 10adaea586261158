// Royston, "A remark on algorithm AS 181: the W-test for normality" (1995), whose polynomials these are.

import { Check } from '../checks/check.js';
import { refuseExtra } from '../checks/extra-arguments.js';
import { pnorm, qnorm } from '../distributions/index.js';
import { MAX_SHAPIRO_VALUES } from './limits.js';
import { type TestResult, testResult } from './test-result.js';
import { readValues, sortedValues, tooFewValues, type Values } from './values.js';

/** Polynomials in 1/√n that correct the weights of the largest and the second largest value. */
const END_CORRECTIONS = [
  [0, 0.221157, -0.147981, -2.07119, 4.434685, -2.706056],
  [0, 0.042981, -0.293762, -1.752461, 5.682633, -3.582633],
];

function polynomial(coefficients: readonly number[], x: number): number {
  return coefficients.reduceRight((total, coefficient) => total * x + coefficient, 0);
}

function sumOfSquares(values: Float64Array): number {
  return values.reduce((total, value) => total + value * value, 0);
}

/** The weights of the upper half of the sample, from the largest value down. The lower half has their negatives. */
function upperWeights(n: number): Float64Array {
  if (n === 3) return Float64Array.of(Math.SQRT1_2);
  const shares = Float64Array.from({ length: n >> 1 }, (_, i) => (i + 0.625) / (n + 0.25));
  const scores = qnorm(shares, { lowerTail: false });
  const length = Math.sqrt(2 * sumOfSquares(scores));
  const ends = Float64Array.from(
    END_CORRECTIONS.slice(0, n > 5 ? 2 : 1),
    (correction, i) => scores[i] / length + polynomial(correction, 1 / Math.sqrt(n)),
  );
  const scale = Math.sqrt((0.5 - sumOfSquares(ends)) / sumOfSquares(scores.subarray(ends.length)));
  return scores.map((score, i) => ends[i] ?? score * scale);
}

/** 1 − W: the share of the variance that the weights leave unexplained. */
function oneMinusW(sorted: Float64Array): number {
  const n = sorted.length;
  const upper = upperWeights(n);
  const weights = sorted.map((_, i) => (i < upper.length ? -upper[i] : (upper[n - 1 - i] ?? 0)));
  const range = sorted[n - 1] - sorted[0];
  const scaled = sorted.map((value) => (value - sorted[n >> 1]) / range);
  const mean = scaled.reduce((total, value) => total + value) / n;
  const centred = scaled.map((value) => value - mean);
  const slope = centred.reduce((total, value, i) => total + value * weights[i], 0);
  return sumOfSquares(centred.map((value, i) => value - slope * weights[i])) / sumOfSquares(centred);
}

function pValueOfGap(gap: number, n: number): number {
  if (n === 3) return Math.max(0, (6 / Math.PI) * (Math.asin(Math.sqrt(1 - gap)) - Math.PI / 3));
  const [y, mean, logSd] =
    n <= 11
      ? [
          -Math.log(polynomial([-2.273, 0.459], n) - Math.log(gap)),
          polynomial([0.544, -0.39978, 0.025054, -6.714e-4], n),
          polynomial([1.3822, -0.77857, 0.062767, -0.0020322], n),
        ]
      : [
          Math.log(gap),
          polynomial([-1.5861, -0.31082, -0.083751, 0.0038915], Math.log(n)),
          polynomial([-0.4803, -0.082676, 0.0030302], Math.log(n)),
        ];
  return pnorm(y, { mean, sd: Math.exp(logSd), lowerTail: false });
}

/**
 * The Shapiro–Wilk test of normality, as R's `shapiro.test`, for 3 to 5,000 values.
 * @example
 * shapiroTest(mtcars.mpg).pValue; // 0.1229
 */
export function shapiroTest(x: Values): TestResult {
  refuseExtra('shapiroTest', 1, arguments);
  const check = new Check('shapiroTest', 'x');
  const warnings: string[] = [];
  const sorted = sortedValues(check, readValues(check, 'x', x, warnings));
  const n = sorted.length;
  if (n < 3) throw tooFewValues(check, 'x', 3, n);
  if (n > MAX_SHAPIRO_VALUES)
    throw check.error('ERR_TOO_LARGE', `expected x to have at most ${MAX_SHAPIRO_VALUES} values; got ${n}`);
  const range = sorted[n - 1] - sorted[0];
  if (!Number.isFinite(range))
    throw check.error('ERR_NOT_FINITE', `expected x to have a finite range; got ${sorted[0]} to ${sorted[n - 1]}`);
  if (range === 0) throw check.error('ERR_DATA', `expected values that vary; all of x are ${sorted[0]}`);
  const gap = oneMinusW(sorted);
  return testResult({
    method: 'Shapiro-Wilk normality test',
    dataName: 'x',
    statistic: ['W', 1 - gap],
    pValue: pValueOfGap(gap, n),
    warnings,
  });
}
