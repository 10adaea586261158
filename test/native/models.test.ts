// The promises of docs/async.md, for every async function of models and tables, and the async methods of its result.
import { setImmediate as nextTurn } from 'node:timers/promises';
import { tableFromArrays, tableToIPC } from 'apache-arrow';
import { buildInfo, Factor, factor, glmStream, readTable, setThreads } from 'eigenstat';
import { SparseMatrix } from 'eigenstat/sparse';
import { afterEach, describe, expect, test } from 'vitest';
import { MODEL_CALLS, simulatedRows } from '../../bench/load/model-calls.js';
import { saved } from '../csv/support.js';
import { rejectionOf } from '../support/assertions.js';
import { fingerprint } from '../support/operations.js';
import { parquetOf } from '../tables/parquet-files.js';
import { sheet, workbook } from '../tables/workbook-writer.mjs';

const { threads } = buildInfo();
afterEach(() => setThreads(threads));

/** Odd, and enough that the work is split between threads. */
const ROWS = 40_001;
const reason = new Error('no longer wanted');

const simulated = simulatedRows(ROWS);

/** With a column of each form that has to be copied. */
function freshRows() {
  const copyOf = (column) => (column instanceof Factor ? factor(column) : column.slice());
  const copies = Object.fromEntries(Object.entries(simulated).map(([name, column]) => [name, copyOf(column)]));
  const arm = Array.from(simulated.arm.codes, (code) => 'abc'[code]);
  return { ...copies, arm, z: Array.from(simulated.z), weights: simulated.count.map((count) => 1 + (count % 2)) };
}

const rows = freshRows();

/** The arguments of each method that has an async form. */
const METHODS = {
  predict: (data, model) => [data, model.kind === 'glmnet' ? { lambda: 0.01 } : {}],
  confint: (_, { kind, names }) => [0.9, { terms: names.slice(-1), ...(kind === 'glmer' && { method: 'wald' }) }],
  confintVarCorr: () => [0.9, {}],
  anova: () => [{}],
  survival: (data) => [data, [0.5, 1], {}],
};

function asyncMethodsOf(value): string[] {
  const names = [];
  for (let owner = value; owner !== null; owner = Object.getPrototypeOf(owner)) names.push(...Reflect.ownKeys(owner));
  return [...new Set(names)].filter((name) => typeof value[name]?.async === 'function');
}

/** A model's fields, those that it works out when asked, and its saved form. */
const bitsOf = (result) =>
  fingerprint(
    result.toJSON && result.kind
      ? [{ ...result }, result.fittedValues, result.residuals, JSON.stringify(result)]
      : JSON.parse(JSON.stringify(result, (_, part) => (ArrayBuffer.isView(part) ? fingerprint(part) : part))),
  );

function overwrite(value) {
  if (value instanceof Float64Array || Array.isArray(value)) value.fill(Number.NaN);
  else if (value instanceof Factor) value.codes.fill(0);
  else if (value instanceof SparseMatrix) value.values.fill(Number.NaN);
  else if (value?.constructor === Object) Object.values(value).forEach(overwrite);
}

function expectRising(fractions: number[]) {
  expect(fractions).toEqual([...new Set(fractions)].sort((a, b) => a - b));
  expect([fractions[0] >= 0, fractions.at(-1)], 'progress').toEqual([true, 1]);
}

/** Aborts at the first report that lies past a model's frame, which must also be the last, and below 1. */
async function expectCancelledMidway(start) {
  const controller = new AbortController();
  const heard = [];
  const onProgress = (fraction) => {
    if (fraction <= 0.2) return;
    heard.push(fraction);
    controller.abort(reason);
  };
  expect(await rejectionOf(start({ signal: controller.signal, onProgress })), 'aborted midway').toBe(reason);
  await nextTurn();
  expect(
    heard.map((fraction) => fraction < 1),
    'reports',
  ).toEqual([true]);
}

/** `prepare(data)` gives a function and its arguments, of which the last is the options. */
async function expectPromisesKept(prepare, isFit: boolean) {
  const start = ([call, args], controls) => call.async(...args.with(-1, { ...args.at(-1), ...controls }));
  const on = (count: number, data = rows) => {
    setThreads(count);
    return prepare(data);
  };
  const now = ([call, args]) => bitsOf(call(...args));
  const expected = now(on(1));
  expect(now(on(2)), 'on two threads').toEqual(expected);

  const prepared = on(2);
  expect(await rejectionOf(start(prepared, { signal: AbortSignal.abort(reason) })), 'aborted before').toBe(reason);
  const early = new AbortController();
  const aborted = start(prepared, { signal: early.signal });
  early.abort(reason);
  expect(await rejectionOf(aborted), 'aborted at once').toBe(reason);

  const fractions = [];
  const data = freshRows();
  const written = on(2, data);
  const pending = start(written, { onProgress: (fraction) => fractions.push(fraction) });
  overwrite(data);
  written[1].filter((arg) => arg instanceof SparseMatrix).forEach(overwrite);
  expect(bitsOf(await pending), 'async, with its data overwritten').toEqual(expected);
  expectRising(fractions);
  if (isFit) await expectCancelledMidway((controls) => start(prepared, controls));
}

describe.each(Object.entries(MODEL_CALLS))('%s', (name, { call, args: plainArgs }) => {
  const hasFormula = typeof plainArgs(simulatedRows(300))[0] === 'string';
  // An array among the options must be copied too.
  const args = (data) => {
    const given = plainArgs(data);
    return hasFormula && name !== 'survdiff' ? given.with(-1, { ...given.at(-1), weights: data.weights }) : given;
  };

  test('gives the same bits in every way, reports progress and can be cancelled', () =>
    expectPromisesKept((data) => [call, args(data)], true));

  if (!hasFormula) return;
  test('has a result whose async methods do the same', async () => {
    const result = call(...args(rows));
    for (const method of asyncMethodsOf(result)) {
      expect(Object.keys(METHODS)).toContain(method);
      await expectPromisesKept((data) => [result[method], METHODS[method](data, result)], false).catch((error) => {
        throw Object.assign(error, { message: `${method}: ${error.message}` });
      });
    }
  });
});

describe('a function without a sync form', () => {
  const { x, arm } = rows;
  const reading = (content: () => string | Uint8Array) => () => {
    const path = saved(content(), 'table.dat');
    return (controls) => readTable(path, controls);
  };

  test.each(
    Object.entries({
      glmStream: () => (controls) =>
        glmStream('hit ~ x + arm', () => [rows, rows], { family: 'binomial', ...controls }),
      'readTable of Parquet': reading(() =>
        parquetOf({ x: ['DOUBLE', x], arm: ['STRING', arm] }, { rowGroupSize: 5000 }),
      ),
      'readTable of Arrow': reading(() => tableToIPC(tableFromArrays({ x, arm }))),
      'readTable of JSON': reading(() => arm.map((cell, i) => JSON.stringify({ x: x[i], arm: cell })).join('\n')),
      'readTable of a workbook': reading(() =>
        workbook({ Data: sheet([['x', 'arm'], ...arm.slice(0, 5000).map((cell, i) => [x[i], cell])]) }),
      ),
    }),
  )('%s gives the same bits on two threads, reports progress and can be cancelled', async (_, prepare) => {
    const start = prepare();
    setThreads(1);
    const expected = bitsOf(await start({}));
    setThreads(2);
    const fractions = [];
    expect(bitsOf(await start({ onProgress: (fraction) => fractions.push(fraction) }))).toEqual(expected);
    expectRising(fractions);
    await expectCancelledMidway(start);
  });
});
