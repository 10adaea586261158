// Dates as text, in formulas and in files, against the clocks that Intl gives for each zone.
import assert from 'node:assert/strict';
import { modelMatrix } from 'eigenstat';
import type { Trial } from '../support/campaign.js';
import { readColumn } from '../support/columns.js';
import { mutated } from '../support/mutate.js';
import { isRefusal, outcome } from '../support/oracles.js';

const DAY = 864e5;
const ZONES = ['UTC', 'America/New_York', 'Europe/London', 'Asia/Kathmandu', 'Australia/Lord_Howe', 'Pacific/Apia'];
const MONTHS = 'January February March April May June July August September October November December'.split(' ');
const TOKENS = [
  ...'- / . : T Z +01:00 -2400 GMT PM am 0 00 13 24 29 31 60 61 0000 99999 Feb Sept Tue th .999999'.split(' '),
  ...'%Y %y %m %b %d %e %j %H %I %p %OS %z %F %D %V %-d %% %'.split(' '),
];
const CODES = ['ERR_DATA', 'ERR_FORMULA', 'ERR_VALUE', 'ERR_TOO_LARGE'] as const;

const CLOCKS = new Map(
  ZONES.map((timeZone) => {
    const format = new Intl.DateTimeFormat('sv', { timeZone, dateStyle: 'short', timeStyle: 'medium' });
    return [timeZone, (time: number) => format.format(time)];
  }),
);

/** How each form writes a clock's reading, and the format that reads it. */
const FORMS: [write: (parts: string[]) => string, format: string][] = [
  [([y, m, d, h, n, s]) => `${y}-${m}-${d} ${h}:${n}:${s}`, '%F %T'],
  [([y, m, d, h, n, s]) => `${y}/${Number(m)}/${Number(d)} ${h}:${n}:${s}`, '%Y/%m/%d %H:%M:%OS'],
  [([y, m, d, h, n, s]) => `${d} ${MONTHS[Number(m) - 1]} ${y} ${h}:${n}:${s}`, '%d %B %Y %T'],
  [
    ([y, m, d, h, n, s]) =>
      `${MONTHS[Number(m) - 1].slice(0, 3)} ${Number(d)}, ${y} ${Number(h) % 12 || 12}:${n}:${s} ${h < '12' ? 'AM' : 'PM'}`,
    '%b %d, %Y %I:%M:%S %p',
  ],
];

export async function tryDates({ draw, folder, show }: Trial) {
  const timeZone = draw.pick(ZONES);
  const clock = CLOCKS.get(timeZone);
  // Most are in March, April, October or November, where clocks change.
  const month = () => (draw.oneIn(3) ? draw.integer(0, 11) : draw.pick([2, 3, 9, 10]));
  const times = draw.list(
    2,
    6,
    () => Date.UTC(draw.integer(1900, 2100), month(), draw.integer(1, 31)) + 1e3 * draw.integer(0, 86_399),
  );
  const [write, format] = draw.pick(FORMS);
  const isValid = draw.oneIn(3);
  const spoil = (text: string, odds: number) => (!isValid && draw.oneIn(odds) ? mutated(draw, text, TOKENS) : text);
  const cells = show(
    'cells',
    times.map((time) => spoil(write(clock(time).split(/\D/)), 2)),
  );
  const given = show('format', draw.oneIn(2) ? spoil(format, 3) : undefined);
  const options = show('options', { timeZone: spoil(timeZone, 10) });

  const read = `as.POSIXct(text${given === undefined ? '' : `, format = ${JSON.stringify(given)}`})`;
  const design = outcome(() => modelMatrix(`~ 0 + ${read}`, { text: cells }, options), CODES);
  const column = await readColumn(folder, cells, { dates: given === undefined ? ['cell'] : { cell: given } });
  const at = times.map((time) => new Date(time));
  const written = `format(at, ${JSON.stringify(show('written as', spoil('%F %T', 1)))})`;
  const labels = outcome(() => modelMatrix(`~ 0 + ${written}`, { at }, options).names, CODES);
  if (!isValid) {
    if (!isRefusal(design)) assert.ok(design.matrix.toFloat64Array().every(Number.isFinite));
    if (!isRefusal(column)) assert.ok(column.every((date) => date === null || Number.isFinite(date.getTime())));
    return !isRefusal(design) && !isRefusal(column);
  }

  for (const result of [design, column]) if (isRefusal(result)) throw result;
  // A reading that a zone's clocks showed twice stands for either instant.
  const readings = times.map(clock);
  assert.deepEqual(
    Array.from(design.matrix.toFloat64Array(), (days) => clock(Math.round(days * DAY))),
    readings,
  );
  assert.deepEqual(column.map(CLOCKS.get('UTC')), readings);
  if (new Set(readings).size > 1)
    assert.deepEqual(
      labels,
      [...new Set(readings)].sort().map((text) => written + text),
    );
  return true;
}
