import assert from 'node:assert/strict';
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { buildInfo, type CsvOptions, setThreads } from 'eigenstat';
import { Check } from '../../../lib/checks/check.js';
import { CsvFiles, type CsvFilesOptions } from '../../../lib/csv/files.js';
import { cellsOf, plain } from '../../csv/support.js';
import type { Trial } from '../support/campaign.js';
import type { Draw } from '../support/draw.js';
import { damaged, mutated, stored, withLineEnds } from '../support/mutate.js';
import { isRefusal, requireClear } from '../support/oracles.js';

const TOKENS = [
  ...'" "" \\" , ; | 1,5 1.234 1,234.5 007 1e5 Inf NaN #N/A #DIV/0! TRUE X - . ? # ## sep=; Total 12345678901234567'.split(
    ' ',
  ),
  ...[' ', '\t', '\n', '\n\n', ',,', '"\n"'],
];
const WORDS = [
  'oak',
  'elm',
  'Zürich',
  'two words',
  'a, b',
  'c; d',
  'e|f',
  'say "hi"',
  '5" nail',
  "o'clock",
  'up\ndown',
  '東京',
];
const NAMES = ['size', 'dose mg', 'âge', 'rate, %', 'x1', '__proto__'];

type Cell = number | string | null;

function someTable(draw: Draw): [string, Cell[]][] {
  const rows = draw.integer(2, draw.oneIn(20) ? 260 : 8);
  const column = (cell: () => Cell, missing: Cell) =>
    draw.list(rows, rows, (row) => (row > 1 && draw.oneIn(8) ? missing : cell()));
  // A long integer would be an identifier, and 1.234 may be a thousand.
  const number = () => [draw.number()].map((value) => (/^-?\d{16,}$|\.\d{3}$/.test(String(value)) ? 1 : value))[0];
  // Cells that run on past the lines from which the layout is judged.
  const words = rows < 9 && draw.oneIn(40) ? WORDS.map((word) => word.repeat(4000)) : WORDS;
  const width = draw.integer(2, NAMES.length);
  const [numeric, first] = [draw.integer(0, width - 1), draw.integer(0, NAMES.length - 1)];
  return draw.list(width, width, (j) => [
    NAMES[(first + j) % NAMES.length],
    j !== numeric && draw.oneIn(2) ? column(() => draw.pick(words), null) : column(number, Number.NaN),
  ]);
}

function written(draw: Draw, table: [string, Cell[]][], delimiter: string, title: string[]): string {
  const decimal = delimiter !== ',' && draw.oneIn(3) ? ',' : '.';
  const [quotesText, missing] = [draw.oneIn(2), delimiter === ' ' ? 'NA' : draw.pick(['NA', ''])];
  const spell = (cell: Cell) => {
    if (typeof cell !== 'string')
      return cell === null || Number.isNaN(cell) ? missing : String(cell).replace('.', decimal);
    return quotesText || cell.includes(delimiter) || /["\n]/.test(cell) ? `"${cell.replaceAll('"', '""')}"` : cell;
  };
  const rows = [table.map(([name]) => name), ...table[0][1].map((_, i) => table.map(([, cells]) => cells[i]))];
  const lines = rows.map((row) => row.map(spell).join(delimiter));
  // A row of empty cells is no row.
  return withLineEnds(draw, [...title, ...lines.map((line) => line.replace(/^(?=[,;|\t]+$)/, 'NA'))]);
}

/** RFC 4180 and nothing else, by a pattern. Undefined for text that needs more: padding, stray quotes or odd rows. */
function plainlySplit(text: string, delimiter: string): string[][] | undefined {
  const cell = new RegExp(`(?:"((?:[^"]|"")*)"|([^"${delimiter}\n]*))([${delimiter}\n])`, 'gy');
  const lines = text.replace(/\r\n?/g, '\n').replace(/\n?$/, '\n');
  const rows: string[][] = [[]];
  let length = 0;
  for (const [whole, quoted, bare, end] of lines.matchAll(cell)) {
    if (bare !== bare?.trim()) return undefined;
    rows[rows.length - 1].push(bare ?? quoted.replaceAll('""', '"'));
    if (end === '\n') rows.push([]);
    length += whole.length;
  }
  rows.pop();
  const isRegular = rows.every((row) => row.length === rows[0].length && row.some((some) => some.trim() !== ''));
  return length === lines.length && isRegular && rows[0].every((name) => name !== '') ? rows : undefined;
}

/** Whatever was detected, a cell must be what it says. */
function requireFaithful(table: [string, Cell[]][], [names, ...rows]: string[][]) {
  for (const [j, [name, cells]] of table.entries()) {
    if (name !== names[j] || cells.length !== rows.length) return;
    const expected = rows.map(({ [j]: text }, i) => {
      if (typeof cells[i] !== 'number') return text === 'NA' || text === '' ? null : text;
      const numberOf = (digits: string) =>
        digits.trim() === '' ? Number.NaN : Number(digits.replace(',', '.').replace(/inf(inity)?/i, 'Infinity'));
      // A mark before three digits may group thousands.
      const grouped = [/,(?=\d{3}\b|\d\d,)/g, /\.(?=\d{3}\b|\d\d\.)/g, /[ '](?=\d\d)/g].map((mark) =>
        text.replace(mark, ''),
      );
      return grouped.map(numberOf).find((value) => value === cells[i]) ?? numberOf(text);
    });
    assert.deepEqual(cells, expected);
  }
}

function someOptions(draw: Draw): CsvOptions {
  const choices = {
    delimiter: [',', ';', '\t', ' '],
    decimal: ['.', ','],
    thousands: [' ', "'"],
    encoding: ['utf-8', 'latin1', 'utf-16', 'shift_jis'],
    missing: [[], ['-99', 'oak', '1']],
    header: [false, true],
    skip: [0, 1, 2, 9],
    comment: ['#'],
    quote: ["'", ''],
    escape: ['double', 'backslash'],
    rowNames: [false, true],
    fill: [true],
  };
  const given = Object.entries(choices).filter(() => draw.oneIn(6));
  return Object.fromEntries(given.map(([name, values]) => [name, draw.pick<unknown>(values)]));
}

function read(path: string, options: CsvFilesOptions) {
  return new CsvFiles(new Check('readCsv'), [{ path, label: 'the.csv' }], options).readAll().then(
    ({ columns, rows, rowNames }) => {
      const table = Object.entries(plain(columns));
      for (const [, cells] of table) assert.equal(cells.length, rows);
      return { table, rowNames: rowNames && cellsOf(rowNames) };
    },
    (error) => requireClear(error, ['ERR_FILE_FORMAT'], /the\.csv/),
  );
}

export async function tryCsv({ draw, folder, show }: Trial) {
  const table = someTable(draw);
  const delimiter = draw.pick([...',;\t| ']);
  const title = draw.oneIn(4) ? draw.pick([['Trees', ''], ['# made today'], ['', '']]) : [];
  const isValid = draw.oneIn(4);
  const valid = written(draw, table, delimiter, title);
  const text = show('text', isValid ? valid : mutated(draw, valid, TOKENS));
  const isDamaged = !isValid && draw.oneIn(8);
  const path = show('path', join(folder, draw.pick(['a.csv', 'a.txt'])));
  writeFileSync(path, isDamaged ? show('bytes', damaged(draw, stored(draw, text))) : stored(draw, text));

  const options = show('options', !isValid && draw.oneIn(3) ? someOptions(draw) : {});
  // Blocks of the usual size are slow to allocate.
  const whole = draw.oneIn(10) ? undefined : 4 * text.length + 64;
  const result = await read(path, { ...options, chunkBytes: whole });
  // Spaces between cells that hold commas can be read either way, so it may ask.
  const mayAsk =
    delimiter === ' ' && text.includes(',') && isRefusal(result) && /option delimiter/.test(result.message);
  if (isValid && !mayAsk) assert.deepEqual(isRefusal(result) ? result.message : result, { table, rowNames: undefined });

  const chunkBytes = show('chunkBytes', draw.integer(text.length >> 4, text.length) + 1);
  const { threads } = buildInfo();
  setThreads(draw.integer(1, 3));
  const inBlocks = await read(path, { ...options, chunkBytes }).finally(() => setThreads(threads));
  // Damaged gzip is found a block at a time, so perhaps before a fault in an earlier row.
  if ([inBlocks, result].some((some) => isRefusal(some) && /gzip/.test(some.message))) {
    assert.ok(isRefusal(inBlocks) && isRefusal(result));
    return false;
  }
  assert.deepEqual(inBlocks, result);

  const rows =
    isDamaged || delimiter === ' ' || /[^\P{Cc}\t\r\n]|\ufeff|^(##|sep=)/u.test(text)
      ? undefined
      : plainlySplit(text, delimiter);
  if (rows !== undefined && rows[0].length > 1) {
    if (!isRefusal(result) && Object.keys(options).length === 0) requireFaithful(result.table, rows);
    const names = rows[0].map((_, j) => `V${j + 1}`);
    const exact = {
      delimiter,
      header: false,
      skip: 0,
      escape: 'double',
      missing: [],
      text: names,
      chunkBytes: whole,
    } as const;
    const cells = await read(path, exact);
    const expected = names.map((name, j) => [name, rows.map((row) => row[j])]);
    assert.deepEqual(isRefusal(cells) ? cells.message : cells.table, expected);
  }
  return !isRefusal(result);
}
