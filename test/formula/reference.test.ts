import { EigenstatError } from 'eigenstat';
import { expect, test } from 'vitest';
import { expectExactly } from '../support/assertions.js';
import { applyTo, columnsOf, frameOf, recorded, rowOf } from './support.js';

const sets = recorded('data');

function expectSums(rows: number[][], sums: number[]) {
  sums.forEach((sum, j) => {
    const cells = rows.map((row, i) => (Number.isNaN(row[j]) ? 0 : row[j] * Math.cos(i + 1)));
    const size = cells.reduce((total, cell) => total + Math.abs(cell), 1e-3);
    expect(Math.abs(cells.reduce((total, cell) => total + cell, -sum)), `column ${j}`).toBeLessThan(1e-9 * size);
  });
}

for (const { formula, set, options, ...r } of recorded('matrices')) {
  test(`${formula} ${JSON.stringify(options) ?? ''}`, () => {
    const fit = () => frameOf(formula, columnsOf(sets[set].fitted), options);
    if (r.error) return expect(fit, r.error).toThrow(EigenstatError);

    const { schema, x, offset, omitted, dataRows } = fit();
    expect([schema.names, schema.assign, x.rows, [...omitted]]).toEqual([r.names, r.assign, r.rows, r.omitted]);
    const rows = x.toArray();
    expectSums(rows, r.sums);
    expect(offset === undefined).toBe(r.offset === undefined);
    if (offset)
      expectSums(
        Array.from(offset, (value) => [value]),
        r.offset,
      );

    // Alone, a fitted row has nothing to learn from but the schema.
    for (const i of [0, x.rows - 1]) {
      const alone = applyTo(schema, [rowOf(sets[set].fitted, dataRows?.[i] ?? i)]);
      expectExactly([...alone.x.data, ...(alone.offset ?? [])], [...rows[i], ...(offset?.slice(i, i + 1) ?? [])]);
    }

    if (r.new === undefined) return;
    const newRows = applyTo(schema, columnsOf(sets[set].new)).x.toArray();
    expectSums(newRows, r.new.sums);
    expect(newRows.flatMap((row, i) => (row.some(Number.isNaN) ? i : []))).toEqual(r.new.missing);
  });
}
