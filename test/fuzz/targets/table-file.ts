// Parquet, Arrow, JSON and workbooks. Their own tests read back what was written; this damages it.
import assert from 'node:assert/strict';
import { gzipSync } from 'node:zlib';
import { Factor, problems, type TableOptions } from 'eigenstat';
import { RECORDED, recordedParquet } from '../../tables/parquet-files.js';
import { recorded } from '../../tables/support.js';
import { date, money, percent, raw, sheet, time, workbookParts, zip } from '../../tables/workbook-writer.mjs';
import type { Trial } from '../support/campaign.js';
import { readContent } from '../support/columns.js';
import type { Draw } from '../support/draw.js';
import { damaged, mutated, stored } from '../support/mutate.js';
import { isRefusal, SLIPS } from '../support/oracles.js';
import { spoiled } from '../support/spoil-json.js';

const BINARY: [string, Buffer][][] = [
  Object.keys(RECORDED).map((name) => [`Parquet, ${name}`, recordedParquet(name)]),
  Object.entries(recorded('arrow')).map(([name, bytes]) => [`Arrow, ${name}`, bytes]),
];
const WORKBOOKS = Object.entries(recorded('workbooks'));

const ROWS = [
  { x: 1.5, town: 'Zürich', open: true, day: '2024-02-29' },
  { x: null, town: 'a, "b"', open: false, more: { list: [1] } },
  { x: -2e30, town: null, open: null, day: '2024-03-01T09:30Z' },
];
const byColumn = (cells: (name: string) => unknown) =>
  Object.fromEntries(Object.keys(ROWS[0]).map((name) => [name, cells(name)]));
const DOCUMENTS = [
  ROWS,
  { count: 3, result: { rows: ROWS } },
  [Object.keys(ROWS[0]), ...ROWS.map(Object.values)],
  byColumn((name) => ROWS.map((row) => row[name] ?? null)),
  byColumn((name) => ({ ...ROWS.map((row) => row[name] ?? null) })),
  { columns: Object.keys(ROWS[0]), index: [0, 1, 2], data: ROWS.map(Object.values) },
].map((value) => JSON.stringify(value));
const LINES = ROWS.map((row) => `${JSON.stringify(row)}\n`).join('');
const JSON_TOKENS = [
  ...'{}[]:,"\n',
  ...'null NaN -Infinity 12345678901234567890 \\u \\ud800 "x": "_row": "NA"'.split(' '),
];

const PARTS = workbookParts(
  {
    Data: sheet(
      [
        ['Sales'],
        [],
        ['x', 'town', 'day', 'share'],
        [1.5, raw('t="s"', '<v>0</v>'), date(45292), percent(0.5)],
        [money(3), 'b', time(0.25), raw('t="e"', '<f>1/0</f><v>#DIV/0!</v>')],
        [true, raw('t="s"', '<v>1</v>'), raw('t="d"', '<v>2024-03-01</v>'), null],
        ['Total', null, null, raw('', '<f>SUM(D4:D6)</f><v>0.5</v>')],
      ],
      { before: '<dimension ref="A1:D7"/>', after: '<mergeCells><mergeCell ref="A1:D1"/></mergeCells>' },
    ),
    _Hidden: sheet([['y'], [1]]),
  },
  { strings: '<si><t>oak</t></si><si><r><t>e_x000D_</t></r><r><t>lm</t></r></si>' },
);
const XML_TOKENS = [
  ...'< > /> </c> </row> <row> <c> <v> <!-- <![CDATA[ &amp; &#0; &x; s e d b str 0 -1 60 2958466 1e308 99999999999'.split(
    ' ',
  ),
  ...'A0 XFD1 XFE1 A1048576 ZZZZZZZ9 ../ hidden="1" date1904="1"'.split(' '),
];

/** With a length, a count or an offset that is far from the truth, in fixed width or as a varint. */
function withFalseNumber(draw: Draw, bytes: Buffer): Buffer {
  const copy = Buffer.from(bytes);
  const number = draw.pick([
    '00',
    '7f',
    'ffffff7f',
    'ffffffff',
    '00000080',
    '00000010',
    'feffffff07',
    'ffffffffffffff7f',
  ]);
  // The metadata is at either end.
  const at = draw.integer(0, Math.min(bytes.length, draw.pick([400, 2000, bytes.length])) - 1);
  copy.write(number, draw.oneIn(2) ? at : bytes.length - 1 - at, 'hex');
  return copy;
}

function someContent({ draw, show }: Trial): Buffer {
  const binary = (files: [string, Buffer][]) => () => {
    const [name, bytes] = draw.pick(files);
    show('file', name);
    const edits = draw.list(1, draw.pick([1, 1, 3]), () => draw.pick([damaged, withFalseNumber]));
    const content = edits.reduce((edited, edit) => (edited.length > 0 ? edit(draw, edited) : edited), bytes);
    return draw.oneIn(10) ? gzipSync(content) : content;
  };
  const part = () => {
    const name = show('part', draw.oneIn(2) ? draw.pick(Object.keys(PARTS)) : 'xl/worksheets/sheet1.xml');
    return zip({ ...PARTS, [name]: show('xml', mutated(draw, PARTS[name], XML_TOKENS)) });
  };
  return draw.either(
    ...[...BINARY, ...BINARY, WORKBOOKS].map(binary),
    part,
    part,
    () => stored(draw, show('json', spoiled(draw, draw.pick(DOCUMENTS)))),
    () => stored(draw, show('json', mutated(draw, draw.pick([LINES, LINES, ...DOCUMENTS]), JSON_TOKENS))),
  );
}

const OPTIONS: TableOptions[] = [
  { columns: ['x'] },
  { text: ['x'] },
  { numeric: ['town'] },
  { dates: ['day'] },
  { missing: ['1.5', 'oak'] },
  { strict: true },
];

export async function tryTableFile(trial: Trial) {
  const { draw, folder, show } = trial;
  const content = someContent(trial);
  const table = await readContent(folder, content, show('options', draw.oneIn(4) ? draw.pick(OPTIONS) : {}));
  if (isRefusal(table)) return false;

  const columns = Object.values(table);
  assert.ok(
    new Set(columns.map((column) => (column.codes ?? column).length)).size <= 1,
    'the columns differ in length',
  );
  for (const column of columns) {
    if (column instanceof Factor) {
      assert.ok(
        column.codes.every((code) => code >= -1 && code < column.levels.length),
        'a code has no level',
      );
      assert.ok(
        column.levels.every((level) => typeof level === 'string'),
        'a level is not text',
      );
      assert.equal(new Set(column.levels).size, column.levels.length, 'a level is repeated');
    } else if (!(column instanceof Float64Array)) {
      assert.ok(
        column.every((day) => day === null || Number.isFinite(day.getTime())),
        'a date is invalid',
      );
    }
  }
  for (const { message } of problems(table)) assert.doesNotMatch(message, SLIPS);
  return true;
}
