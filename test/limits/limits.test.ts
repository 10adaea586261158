import { describe, expect, test } from 'vitest';
import { Check } from '../../lib/checks/check.js';
import { Distinct } from '../../lib/data/levels.js';
import { addon } from '../../lib/native/addon.js';
import { resourceLimit } from '../../lib/native/memory-limit.js';
import { allocating, asPublicShortage } from '../../lib/native/room.js';
import { canCap, runCapped } from './capped.mjs';
import { readTable } from './table.mjs';

const table = readTable();
const rowsFor = (start) => table.filter(({ what }) => what.startsWith(start));

function expectRefusals(outcomes) {
  expect(outcomes.length).toBeGreaterThan(0);
  for (const { row, name, past, at, mention, worksAfter } of outcomes) {
    const [{ most, code }] = rowsFor(row);
    const message = expect.stringMatching(mention ?? `\\b${most}\\b`);
    expect.soft({ ...past, worksAfter }, name).toMatchObject({ code, message, worksAfter: true });
    if (at !== undefined) expect.soft(at, `${name}, at the limit`).toMatchObject({ code: 'accepted' });
  }
}

test('input past each limit in the table is refused with its code', () => {
  const outcomes = runCapped('limits');
  const tried = [...new Set(outcomes.map(({ row }) => row))];
  expect(tried.map((row) => rowsFor(row).map(({ what }) => what))).toEqual(table.map(({ what }) => [what]));
  expectRefusals(outcomes);
});

describe('running out is ERR_TOO_LARGE, and the process goes on', () => {
  test.runIf(canCap)('where allocations fail', () => expectRefusals(runCapped('failing')));

  // Only Linux kills a process for memory that it was granted. The code that qemu translates stays resident, and uses
  // up the little that is left.
  test.runIf(process.platform === 'linux' && process.env.TEST_BUILD !== 'emulated')(
    'before a container would kill it',
    () => {
      const outcomes = runCapped('container');
      expectRefusals(outcomes);
      // A sanitizer holds memory of its own.
      if (canCap) expect(outcomes.find(({ spareBytes }) => spareBytes < 0)).toBeUndefined();
    },
  );

  test('before the heap is full', () => expectRefusals(runCapped('heap')));
});

test('distinct values stop at the limit of levels', () => {
  const [{ most }] = rowsFor('Levels of a factor, or');
  const distinct = new Distinct(new Check('lm'), 'g');
  // Finding that many takes many seconds.
  distinct.values.length = most;
  expect(() => distinct.codeOf('one more')).toThrow(`lm: expected g to have at most ${most} distinct values`);
});

test("the lesser of ulimit's two soft limits counts", () => {
  const limits = (data, addresses) => () =>
    `Max data size   ${data}   unlimited   bytes\nMax stack size   8   9   bytes\nMax address space   ${addresses}   9000   bytes\n`;
  expect(resourceLimit(limits(2000, 'unlimited'))).toBe(2000);
  expect(resourceLimit(limits(4000, 3000))).toBe(3000);
  expect(resourceLimit(limits('unlimited', 'unlimited'))).toBe(Number.POSITIVE_INFINITY);
  expect(resourceLimit(() => undefined)).toBe(Number.POSITIVE_INFINITY);
});

test('the addon answers for any number of bytes, and refuses what is no number', () => {
  const { hasRoom } = addon().memory;
  expect([-1e300, 0, 2 ** 24 + 0.5].map((bytes) => hasRoom(bytes))).toEqual([true, true, true]);
  expect([2 ** 60, 1e300, Number.NaN].map((bytes) => hasRoom(bytes))).toEqual([false, false, false]);
  for (const args of [[], ['1'], [{}]]) expect(() => hasRoom(...args)).toThrow(/expected/);
});

test("V8's failure to allocate is reworded, and no other RangeError", () => {
  const thrownBy = (bytes) => {
    try {
      return new ArrayBuffer(bytes);
    } catch (error) {
      return asPublicShortage(new Check('lm'), error);
    }
  };
  expect(thrownBy(2 ** 52)).toMatchObject({ code: 'ERR_TOO_LARGE' });
  expect(asPublicShortage(new Check('lm'), new RangeError('from a callback'))).toBeInstanceOf(RangeError);
});

test('whatever V8 throws for an array that it cannot make is a lack of memory', () => {
  for (const length of [2 ** 49, 2 ** 60]) {
    expect(() => allocating(new Check('lm'), () => new Float64Array(length))).toThrow(
      expect.objectContaining({ code: 'ERR_TOO_LARGE' }),
    );
  }
});
