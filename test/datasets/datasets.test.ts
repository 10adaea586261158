// Every data frame of R's datasets, MASS and carData, as R saves it, reads without options and with R's values.
import { execFileSync, spawnSync } from 'node:child_process';
import { mkdtempSync, readFileSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { Factor, readCsv, readTable, type Table } from 'eigenstat';
import { afterAll, describe, expect, test } from 'vitest';
import { rscripts } from '../../bench/peers/find.js';
import { faultOf } from '../../lib/data/factor.js';

const PACKAGES = ['MASS', 'carData', 'arrow', 'jsonlite'];

interface Expected {
  kind: 'numbers' | 'factor' | 'dates' | 'text';
  cells: (string | null)[];
  levels: string[];
  ordered: boolean;
  /** Of dates, in milliseconds. */
  times: (number | null)[];
}

const loadAll = PACKAGES.map((name) => `library(${name})`).join('; ');
const rscript = rscripts().find((program) => spawnSync(program, ['-e', loadAll]).status === 0);
if (rscript === undefined) throw new Error(`expected an Rscript that has the packages ${PACKAGES.join(', ')}`);

const folder = mkdtempSync(join(tmpdir(), 'eigenstat-datasets-'));
afterAll(() => rmSync(folder, { recursive: true }));
execFileSync(rscript, [fileURLToPath(new URL('save.R', import.meta.url)), folder], {
  env: { ...process.env, LC_ALL: 'C.UTF-8' },
});
const frames: Record<string, { rowNames: string[]; columns: Record<string, Expected> }> = JSON.parse(
  readFileSync(join(folder, 'expected.json'), 'utf8'),
);

const numberOf = (cell: string | null) => (cell === null ? Number.NaN : Number(cell.replace('Inf', 'Infinity')));

function expectNumbers(column: Table[string], cells: Expected['cells'], tolerance: number, name: string) {
  expect(column, name).toBeInstanceOf(Float64Array);
  expect((column as Float64Array).length, name).toBe(cells.length);
  const isWrong = (cell: string | null, row: number) => {
    const [value, wanted] = [(column as Float64Array)[row], numberOf(cell)];
    return !Object.is(value, wanted) && !(Math.abs(value - wanted) <= tolerance * Math.abs(wanted));
  };
  expect(cells.filter(isWrong), name).toEqual([]);
}

function expectText(column: Table[string], cells: Expected['cells'], name: string) {
  expect(column, name).toBeInstanceOf(Factor);
  expect((column as Factor).toArray(), name).toEqual(cells);
  expect(faultOf(column as Factor), name).toBeUndefined();
}

/** As from read.csv, labels that are all numerals may come back as numbers. An empty cell is missing. */
function expectFromCsv(column: Table[string], { kind, cells }: Pick<Expected, 'kind' | 'cells'>, name: string) {
  const written = cells.map((cell) => (cell === '' || cell === 'NA' ? null : cell));
  const areNumerals = written.every((cell) => cell === null || !Number.isNaN(numberOf(cell)));
  // R writes 15 significant digits.
  if (kind === 'numbers' || (areNumerals && column instanceof Float64Array))
    expectNumbers(column, written, 1e-14, name);
  else expectText(column, written, name);
}

test('there are over 150 data frames', () => expect(Object.keys(frames).length).toBeGreaterThan(150));

describe.each(Object.entries(frames))('%s', (stem, { rowNames, columns }) => {
  test.each(['.csv', '-2.csv'])('from %s', async (ending) => {
    const { 'row.names': labels, ...table } = await readCsv(join(folder, stem + ending));
    expect(Object.keys(table)).toEqual(Object.keys(columns));
    for (const [name, expected] of Object.entries(columns)) expectFromCsv(table[name], expected, name);
    if (labels !== undefined || rowNames.some((label) => Number.isNaN(Number(label))))
      expectText(labels, rowNames, 'row.names');
  });

  test('from Parquet', async () => {
    const table = await readTable(join(folder, `${stem}.parquet`));
    expect(Object.keys(table)).toEqual(Object.keys(columns));
    for (const [name, { kind, cells, levels, ordered, times }] of Object.entries(columns)) {
      const column = table[name];
      if (kind === 'numbers') expectNumbers(column, cells, 0, name);
      else if (kind !== 'dates') expectText(column, cells, name);
      else
        expect(
          (column as (Date | null)[]).map((date) => date?.getTime() ?? null),
          name,
        ).toEqual(times);
      if (kind === 'factor') expect(column, name).toMatchObject({ levels, ordered });
    }
  });
});
