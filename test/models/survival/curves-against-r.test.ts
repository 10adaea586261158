import { readFileSync } from 'node:fs';
import { survdiff, survfit } from 'eigenstat';
import { expect, test } from 'vitest';
import { expectClose, expectWithin } from '../../support/assertions.js';
import { reference } from '../../support/reference.js';

const path = process.env.CURVE_CASES;
const cases = Object.entries(
  path ? JSON.parse(readFileSync(path, 'utf8'), (_, value) => value ?? Number.NaN) : reference('models/curves'),
);

/** Without the call and the warnings. */
const tableOf = (result) =>
  String(result)
    .replace(/^.*?\n\n/s, '')
    .replace(/\n\nWarning message.*/s, '');

/** R has no bound for some points at which the curve is exactly 0 or 1, and has no error. */
const isBoundless = (curve, recorded, i) => curve.se[i] === 0 && Number.isNaN(recorded.lower[i]);

function expectPoints(curve, recorded) {
  for (const column of ['time', 'atRisk', 'events', 'censored', 'survival'])
    expectClose(curve[column], recorded[column], 1e-9);
  const kept = (values) => Array.from(values).filter((_, i) => !isBoundless(curve, recorded, i));
  for (const column of ['se', 'lower', 'upper']) expectWithin(kept(curve[column]), kept(recorded[column]), 1e-8);
}

test.each(cases.filter(([name]) => name.startsWith('survfit')))("%s gives R's curves", (_, recorded) => {
  const { formula, data, options, times, names } = recorded;
  const fit = survfit(formula, data, options);
  const summary = fit.summary({ times, extend: true });
  expect(fit.curves).toHaveLength(recorded.curves.length);
  // R names no curve where there is only one.
  if (names.length > 0) expect(fit.curves.map(({ name }) => name)).toEqual(names);
  let isComparable = names.length > 0 || fit.curves[0].name === '';
  for (const [k, curve] of fit.curves.entries()) {
    const { points, at, medians } = recorded.curves[k];
    expectPoints(curve, points);
    expectPoints(summary.curves[k], at);
    if (curve.time.some((_, i) => isBoundless(curve, points, i))) isComparable = false;
    else expectClose([curve.median, curve.medianLower, curve.medianUpper], medians);
  }
  if (!isComparable || path) return;
  expect(tableOf(fit)).toBe(recorded.text);
  // Only for plain intervals does R print a missing bound as NaN.
  if (options.confType !== 'plain') expect(tableOf(summary).trimEnd()).toBe(recorded.summary.trimEnd());
});

test.each(cases.filter(([name]) => name.startsWith('survdiff')))("%s gives R's test", (_, recorded) => {
  const result = survdiff(recorded.formula, recorded.data, recorded.options);
  expect(result.df).toBe(recorded.df);
  expectWithin([result.statistic, result.pValue], [recorded.statistic, recorded.pValue], 1e-9);
  for (const count of ['observed', 'expected'])
    expectClose(
      result.groups.map((group) => group[count]),
      recorded[count],
    );
  expectClose(result.variance, recorded.variance, 1e-12);
  if (!path) expect(tableOf(result)).toBe(recorded.text);
});
