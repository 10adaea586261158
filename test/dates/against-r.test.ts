import { lm, modelFromJSON, modelMatrix } from 'eigenstat';
import { describe, expect, test } from 'vitest';
import { formatWriter } from '../../lib/dates/write-format.js';
import { findZone } from '../../lib/dates/zone.js';
import { chunked, expectAsLm, mapColumns } from '../models/streamed/support.js';
import { expectClose, expectExactly, expectWithin } from '../support/assertions.js';
import { recorded, recordedTable } from './support.js';

const data = recordedTable();

describe.each(Object.entries(recorded('matrices')))('%s', (_, { formula, options, names, rows, sums }) => {
  test("gives R's model matrix", () => {
    const { matrix, names: given, warnings } = modelMatrix(formula, data, options);
    expect([matrix.rows, matrix.cols, warnings]).toEqual([rows, sums.length, []]);
    if (names) expect(given).toEqual(names);
    const cells = matrix.toArray();
    for (const [j, sum] of sums.entries()) {
      const terms = cells.map((row, i) => row[j] * Math.cos(i + 1));
      const size = terms.reduce((total, term) => total + Math.abs(term), 1e-3);
      expectWithin(
        terms.reduce((total, term) => total + term),
        sum,
        1e-10 * size,
      );
    }
  });

  test('is the same when async, streamed, and saved for one row at a time', async () => {
    const model = lm(formula, data, { ...options, missing: 'exclude' });
    expectExactly((await lm.async(formula, data, options)).coefficients, model.coefficients);
    if (model.dfResidual > 0) await expectAsLm(formula, data, chunked(data, 5), options, 1e-7);
    if (options.subset !== undefined) return;
    const opened = modelFromJSON(JSON.stringify(model));
    const alone = data.y.map((_, row) => opened.predict([mapColumns(data, (column) => column[row])])[0]);
    expectClose(alone, model.fittedValues, 1e-9);
  });
});

const { codes, clocks } = recorded('texts');

test("every code of format() gives R's text", () => {
  expect(codes.times.map(formatWriter(codes.format).write)).toEqual(codes.texts);
});

test.each(Object.entries(clocks.zones))("the clocks of %s show R's times", (name, texts) => {
  const { write } = formatWriter('%F %T');
  expect(clocks.times.map((time) => write(findZone(name).toClock(time)))).toEqual(texts);
});
