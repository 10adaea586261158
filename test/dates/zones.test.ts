import { lm, lmStream, modelFromJSON, modelMatrix } from 'eigenstat';
import fc from 'fast-check';
import { describe, expect, test, vi } from 'vitest';
import { MS_PER_DAY } from '../../lib/dates/calendar.js';
import { findZone } from '../../lib/dates/zone.js';
import { chunked, expectAsLm } from '../models/streamed/support.js';
import { range } from '../support/arithmetic.js';
import { expectError, expectRefusal, rejectionOf } from '../support/assertions.js';
import { cleanExit, runScript } from '../support/processes.js';
import { instants, labelsOf, numbersOf, warningsOf, zoneless } from './support.js';

const NEW_YORK = { timeZone: 'America/New_York' };

describe('the option timeZone', () => {
  const data = { y: [1, 2, 4], x: [1, 2, 3] };

  test.each(['Mars/Olympus', '', '+09:00', 'BST', 'America/New York'])('refuses %j', async (timeZone) => {
    expectRefusal(() => lm('y ~ x', data, { timeZone }), 'ERR_VALUE', 'timeZone', 'IANA');
    expectError(await rejectionOf(lmStream('y ~ x', () => [data], { timeZone })), 'ERR_VALUE', 'timeZone');
  });

  test('must be text, and is checked in a saved model', () => {
    expectRefusal(() => modelMatrix('~ x', data, { timeZone: 9 }), 'ERR_TYPE', 'timeZone');
    const saved = lm('y ~ x', data, NEW_YORK).toJSON();
    const damaged = { ...saved, schema: { ...saved.schema, timeZone: 'Mars/Olympus' } };
    expectRefusal(() => modelFromJSON(damaged), 'ERR_FILE_FORMAT', 'schema.timeZone');
  });

  test("takes every zone that Intl lists, and shows Intl's clocks", () => {
    const names = Intl.supportedValuesOf('timeZone');
    expect(names.filter((name) => findZone(name) === undefined)).toEqual([]);
    const agrees = (timeZone: string, seconds: number): void => {
      const [zone, time] = [findZone(timeZone), 1000 * seconds];
      const shown = new Date(time).toLocaleString('sv-SE', { timeZone });
      expect(zone.toClock(time)).toBe(Date.parse(`${shown.replace(' ', 'T')}Z`));
      expect(zone.toClock(zone.toInstant(zone.toClock(time)))).toBe(zone.toClock(time));
    };
    const seconds = fc.oneof(fc.integer({ min: -2e9, max: 2e9 }), fc.integer({ min: -6e9, max: 4e10 }));
    fc.assert(fc.property(fc.constantFrom(...names), seconds, agrees), { seed: 1, numRuns: 300 });
  });

  test('takes a repeated clock time for the first, and moves a skipped one forward', () => {
    const at = instants('2024-11-03T05:30Z', '2024-11-03T06:30Z', '2024-03-10T07:30Z');
    expect(numbersOf("at %in% c('2024-11-03 01:30', '2024-03-10 02:30')", { at }, NEW_YORK)).toEqual([1, 0, 1]);
  });

  test('asks Intl about each few days once, however many rows there are', () => {
    const asked = vi.spyOn(Intl.DateTimeFormat.prototype, 'format', 'get');
    const at = range(20_000).map((i) => new Date(1.7e12 + i * 1_500_000));
    expect(modelMatrix("~ weekdays(at) + format(at, '%H')", { at }, { timeZone: 'Europe/Oslo' }).names.length).toBe(30);
    expect(asked.mock.calls.length).toBeGreaterThan(0);
    expect(asked.mock.calls.length).toBeLessThan(200);
    asked.mockRestore();
  });
});

test.each([
  { TZ: 'Pacific/Kiritimati', LANG: 'tr_TR.UTF-8', LC_ALL: 'tr_TR.UTF-8' },
  { TZ: 'America/Los_Angeles', LANG: 'ar_EG.UTF-8', LC_ALL: 'ar_EG.UTF-8' },
  { TZ: 'Asia/Kathmandu', LANG: 'th_TH.UTF-8', LC_ALL: 'th_TH.UTF-8' },
])('no result depends on the machine: %j', (env) => {
  const script = `
    import { factor, modelMatrix } from 'eigenstat';
    const at = ['0099-12-31T23:30Z', '1969-04-30T23:30Z'].map((text) => new Date(text));
    const data = { at, text: ['1 APRIL 2024 00:30', '2024-03-31 02:30'] };
    const formula = "~ 0 + format(at, '%F %a %b %H') + as.Date(text) + difftime(text, '2024-03-31', units = 'mins')";
    for (const timeZone of [undefined, 'Europe/Helsinki']) {
      const { names, matrix } = modelMatrix(formula, data, { timeZone });
      console.log(names.slice(0, 2).map((name) => name.split(')')[1]).join(), matrix.data.slice(4).join());
    }
    console.log(factor(at).levels.join());`;
  const lines = [
    '1969-04-30 Wed Apr 23,99-12-31 Thu Dec 23 19814,19813,1470,150',
    '100-01-01 Fri Jan 01,1969-05-01 Thu May 01 19814,19813,1410,150',
    '99-12-31 23:30:00,1969-04-30 23:30:00',
  ];
  expect(runScript(script, env)).toEqual(cleanExit(lines.join('\n')));
});

describe('dates without a zone', () => {
  const day = zoneless('2024-03-09', '2024-03-11', '2024-03-11T09:30');

  test('keep their day and hour in any zone', () => {
    expect(labelsOf("format(day, '%a %R')", { day }, NEW_YORK)).toEqual(['Sat 00:00', 'Mon 00:00', 'Mon 09:30']);
    expect(warningsOf('day', { day: day.slice(0, 2) }, NEW_YORK)).toEqual([]);
  });

  test("meet instants on the zone's clocks, where a day is whole", () => {
    const at = instants('2024-03-09T05:00Z', '2024-03-11T04:00Z', '2024-03-11T13:30Z');
    expect(numbersOf('at == day', { at, day }, NEW_YORK)).toEqual([1, 1, 1]);
    expect(numbersOf("at - as.Date('2024-03-09')", { at }, NEW_YORK).slice(0, 2)).toEqual([0, 2]);
    expect(numbersOf('at - min(at)', { at }, NEW_YORK)[1]).toBe(47 / 24);
  });

  test('can share a column with instants only in UTC', async () => {
    const data = { y: [1, 2, 4, 3], day: [...day, new Date(0)] };
    expect(numbersOf('day', data)).toEqual(data.day.map((date) => date.getTime() / MS_PER_DAY));
    expectRefusal(() => lm('y ~ day', data, NEW_YORK), 'ERR_DATA', "'day'", 'one kind of date');
    expectError(await rejectionOf(lmStream('y ~ day', chunked(data, 3), NEW_YORK)), 'ERR_DATA', 'one kind of date');
  });
});

describe('dates that all fall at one hour', () => {
  const midnights = (timeZone: string, first = 17_500) =>
    range(400).map((k) => new Date(findZone(timeZone).toInstant((first + k) * MS_PER_DAY)));

  test.each([
    ['Asia/Tokyo', 'UTC', '15:00:00'],
    ['America/New_York', 'UTC', '04:00:00 or 05:00:00'],
    ['Europe/London', 'UTC', '00:00:00 or 23:00:00'],
    ['Australia/Lord_Howe', 'Asia/Tokyo', '13:00:00 or 13:30:00'],
    ['America/Sao_Paulo', 'UTC', '02:00:00 or 03:00:00'],
    ['UTC', 'America/New_York', '00:00:00'],
  ])('warn as midnights of %s in %s, and not in their own zone', async (own, timeZone, hours) => {
    const day = midnights(own);
    const data = { y: day.map((_, i) => Math.sin(i)), day, text: day.map((date) => date.toISOString()) };
    const warning = expect.stringMatching(`every date at ${hours} UTC.*${timeZone}.*database driver.*timeZone`);
    for (const term of ['weekdays(day)', 'as.Date(text)']) {
      const streamed = await expectAsLm(`y ~ ${term}`, data, chunked(data, 90), { timeZone }, 1e-7);
      expect(streamed.warnings).toEqual([warning]);
      expect(warningsOf(term, data, { timeZone: own })).toEqual([]);
    }
    expect(warningsOf('y', data, { timeZone, subset: "day > '2018-06-01'" })).toEqual([warning]);
  });

  test('do not warn where a later chunk has another hour, or all are one date', async () => {
    const day = [...midnights('Asia/Tokyo'), new Date(1234)];
    const data = { y: day.map((_, i) => Math.sin(i)), day, today: day.map(() => new Date(1234)) };
    expect((await lmStream('y ~ I(day - today)', chunked(data, 100), { subset: 'y < 2' })).warnings).toEqual([]);
  });
});
