import { readFileSync } from 'node:fs';
import { avgSlopes, emmeans, factor, glm, linearHypothesis, lm, modelFromJSON, tukeyHSD } from 'eigenstat';
import { describe, expect, test } from 'vitest';
import { expectClose, expectWithin } from '../../support/assertions.js';

// AFTER_THE_FIT_CASES names another file that record.R wrote.
const file = process.env.AFTER_THE_FIT_CASES ?? new URL('../../reference/after-the-fit/cases.json', import.meta.url);
const recorded = JSON.parse(readFileSync(file, 'utf8'));
const cases = Object.entries(recorded).filter(([name]) => name.startsWith('case'));

function dataOf(name: string) {
  const { b, o, day, ...others } = recorded[name];
  return {
    ...others,
    b: factor(b, { levels: ['M', 'F'] }),
    o: factor(o, { levels: ['lo', 'mid', 'hi'], ordered: true }),
    day: day.map((text) => new Date(text)),
  };
}

function fit({ formula, data, options }, vcov?) {
  return (options.family ? glm : lm)(formula, dataOf(data), { ...options, vcov });
}

const column = (rows, name: string) => rows.map((row) => row[name]);
const numbers = (values) => values.map((value) => value ?? Number.NaN);
const having = (part: string) =>
  cases
    .filter(([, found]) => found[part])
    .map(([name, found]) => [`${name}: ${found[part].formula ?? found.formula}`, found]);

function expectColumns(rows, expected, tolerances: Record<string, number>) {
  for (const [name, tolerance] of Object.entries(tolerances))
    expectClose(column(rows, name), numbers(expected[name]), tolerance);
}

/** Without the warnings and the name of the covariance, which R does not print. */
const printedLines = (table) =>
  String(table)
    .split(/\n+(?:Warning message|Standard errors)/)[0]
    .trimEnd()
    .split('\n')
    .map((line) => line.trimEnd());
const rLines = (lines) => printedLines(lines.join('\n').replace(/ Consider using\n.*/, ''));

describe.each(having('means'))('emmeans, %s', (_, found) => {
  const { factors, options, adjust, levels, rows, pairs, printed, printedPairs } = found.means;
  const means = () => emmeans(fit(found), factors, { ...options, vcov: found.vcov });

  test('gives the means and pairs', () => {
    const ours = means();
    for (const [name, labels] of Object.entries(levels))
      expect(ours.rows.map((row) => row.levels[name])).toEqual(labels);
    expectColumns(ours.rows, rows, { estimate: 1e-7, stdError: 1e-6, lower: 1e-6, upper: 1e-6 });
    const compared = ours.pairs({ adjust }).rows;
    expect(column(compared, 'contrast')).toEqual(pairs.contrast);
    // R's studentised range has about four digits.
    expectColumns(compared, pairs, { estimate: 1e-6, stdError: 1e-6, lower: adjust === 'tukey' ? 1e-4 : 1e-6 });
    expectWithin(column(compared, 'pValue'), numbers(pairs.pValue), 1e-6);
  });

  test('prints as R does', () => {
    expect(printedLines(means())).toEqual(rLines(printed));
    expect(printedLines(means().pairs({ adjust }))).toEqual(rLines(printedPairs));
  });

  test('is the same for a saved model', () => {
    const saved = modelFromJSON(JSON.stringify(fit(found, found.vcov)));
    const [ours, fitted] = [emmeans(saved, factors, options), means()];
    for (const name of ['estimate', 'lower']) expectClose(column(ours.rows, name), column(fitted.rows, name), 1e-10);
  });
});

test.each(having('hypothesis'))('linearHypothesis, %s', (_, found) => {
  const { equations, statistic, df, pValue } = found.hypothesis;
  const ours = linearHypothesis(fit(found), equations, { vcov: found.vcov });
  expect(ours.df).toBe(df);
  expectWithin([Math.sqrt(ours.statistic), ours.pValue], [Math.sqrt(statistic), pValue], 1e-5);
});

test.each(having('tukey'))('tukeyHSD, %s', (_, found) => {
  const { formula, term, rows } = found.tukey;
  const ours = tukeyHSD(lm(formula, dataOf(found.data)), term, { level: 0.9 }).rows;
  expect(column(ours, 'contrast')).toEqual(rows.contrast);
  expectColumns(ours, rows, { estimate: 1e-8, lower: 1e-4, upper: 1e-4 });
  expectWithin(column(ours, 'pValue'), numbers(rows.pValue), 1e-6);
});

test.each(having('slopes'))('avgSlopes, %s', (_, found) => {
  const { variables, rows } = found.slopes;
  const ours = avgSlopes(fit(found), dataOf(found.data), { variables, vcov: found.vcov }).rows;
  expect([column(ours, 'term'), column(ours, 'contrast')]).toEqual([rows.term, rows.contrast]);
  // R's derivatives are finite differences.
  expectColumns(ours, rows, { estimate: 1e-5, stdError: 1e-4, lower: 1e-4 });
});
