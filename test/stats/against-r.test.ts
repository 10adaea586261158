import { factor } from 'eigenstat';
import * as stats from 'eigenstat/stats';
import { expect, test } from 'vitest';
import { expectEachClose, expectWithin } from '../support/assertions.js';
import { referenceCases } from '../support/reference.js';

const FUNCTIONS = { ...stats };

/** Where R is silent, these add to its warnings. */
const OUR_WARNINGS = /search stops early|level with no counts|test is two-sided|missing in some rows/;

function revive(value) {
  if (value === 'undefined') return undefined;
  if (value === 'pnorm') return (x) => stats.pnorm(x);
  if (typeof value !== 'object' || Array.isArray(value)) return value;
  if (value.times) return value.times.map((time) => new Date(time));
  if (value.factor) return factor(value.factor, { levels: value.levels });
  return Object.fromEntries(Object.entries(value).map(([name, column]) => [name, revive(column)]));
}

/** R takes some tails from 1, which leaves them no digits below this. */
const TAIL_NOISE = 1e-13;
const NUMBER = /(\d+(?:\.\d+)?(?:e[+-]\d+)?)/;

/** A number that lies halfway between two roundings, as 11/32 does, may be printed as either. */
function expectText(actual: string, expected: string, result) {
  const isHalfway = (value) => /5$/.test(String(Number(value?.toPrecision(12))).replace(/e.*/, ''));
  const shown = actual.replace(/\n\nWarning messages?:.*/s, '');
  if (shown === expected || !(isHalfway(result.pValue) || result.pValue < TAIL_NOISE * 1e4))
    return expect(shown).toBe(expected);
  const withoutP = (text) => text.replace(new RegExp(`\\sp-value\\s[=<]\\s-?${NUMBER.source}`), '');
  expect(withoutP(shown)).toBe(withoutP(expected));
}

function expectFields(actual, expected) {
  for (const [field, value] of Object.entries(expected)) {
    if (field === 'method' || field === 'rows') expect(actual[field]).toEqual(value);
    else if (field === 'counts') expectEachClose(actual.counts, value);
    else {
      const [ours, theirs] = [[actual[field]].flat(), [value].flat()];
      expect(ours.length).toBe(theirs.length);
      for (const [i, x] of theirs.entries())
        expectWithin([ours[i]], [x], Number.isFinite(x) ? 1e-9 * Math.abs(x) + TAIL_NOISE : 0);
    }
  }
}

test.each(referenceCases('stats/tests'))('%s', (name, { args, options, fails, result, text, warnings }) => {
  const call = () => FUNCTIONS[name.split(' ')[0]](...args.map(revive), options);
  if (fails) return expect(call).toThrow(/^\w+: expected/);
  const actual = call();
  if (Array.isArray(result)) return expectEachClose(actual, result);
  expectFields(actual, result ?? {});
  if (result?.method) {
    expect(Object.keys(actual).filter((key) => !(key in result) && key !== 'groups')).toEqual(['warnings']);
    expect(actual.warnings.filter((warning) => !OUR_WARNINGS.test(warning))).toEqual(warnings);
  }
  expectText(String(actual), text, actual);
});
