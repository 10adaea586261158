import { buildInfo, setThreads } from 'eigenstat';
import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { Check } from '../../../lib/checks/check.js';
import { columnMajor, columnOf } from '../../../lib/matrix/storage.js';
import { Absorber, absorb, addEffects, freeDirection } from '../../../lib/models/effects/absorb.js';
import { arrangeEffects, type Effects, type RemovalRules } from '../../../lib/models/effects/arrange.js';
import { runSteps } from '../../../lib/native/steps.js';
import { expectExactly, expectWithin } from '../../support/assertions.js';
import { forAll, seed } from '../../support/properties.js';
import { randomVector } from '../../support/samples.js';
import { draws, PANELS } from './panels.js';

const check = new Check('test');

function arrange(codes: number[][], rules: RemovalRules = { perfect: 'none' }) {
  const groupings = codes.map((own) => {
    const dense = new Map([...new Set(own)].map((level, k) => [level, k]));
    return { codes: Int32Array.from(own, (level) => dense.get(level) as number), count: dense.size };
  });
  return runSteps(check, arrangeEffects(check, codes[0].length, groupings, rules));
}

const givenRows = ({ rows, order }: Effects) => Array.from({ length: rows }, (_, i) => order?.[i] ?? i);

/** Every row comes twice, with opposite noise. The noise is then exactly what the effects leave. */
function problem(codes: number[][], cols: number, weightRange = 0) {
  const effects = arrange(codes.map((own) => own.flatMap((level) => [level, level])));
  const rows = givenRows(effects);
  const noise = Float64Array.from(
    Array.from({ length: cols }, (_, j) => randomVector(rows.length / 2, j + 1)).flatMap((own) =>
      rows.map((row) => own[row >> 1] * (row % 2 ? 1 : -1)),
    ),
  );
  const columns = columnMajor(noise.slice(), rows.length, cols);
  for (let j = 0; j < cols; j++) {
    const values = Float64Array.from(randomVector(effects.levels, 50 + j));
    runSteps(check, addEffects(effects, values, columnOf(columns, j)));
  }
  const exponents = randomVector(rows.length / 2, 99);
  const weights = weightRange ? Float64Array.from(rows, (row) => weightRange ** (exponents[row >> 1] / 2)) : undefined;
  return { effects, columns, noise, weights };
}

describe('absorbing effects', () => {
  const cases = Object.keys(PANELS).flatMap((name) => [0, 1e4].map((range) => [name, range] as const));
  test.each(cases)('leaves only the noise, in few iterations: %s, weights over a range of %d', (name, range) => {
    const { effects, columns, noise, weights } = problem(PANELS[name](120), 2, range);
    const given = columns.data.slice();
    const absorber = new Absorber(check, effects, columns);
    runSteps(check, absorber.absorb(weights));
    expect(absorber.converged).toBe(true);
    expect(absorber.iterations).toBeLessThan(100);
    expectWithin(columns.data, noise, 1e-6);
    for (const j of [0, 1]) runSteps(check, addEffects(effects, columnOf(absorber.values, j), columnOf(columns, j)));
    expectWithin(columns.data, given, 1e-10);
  });

  test('a few local moves take about as few iterations as moves to anywhere', () => {
    const { effects, columns } = problem(PANELS['few local moves'](400), 1);
    const absorber = new Absorber(check, effects, columns);
    runSteps(check, absorber.absorb(undefined));
    expect(absorber.iterations).toBeLessThan(16);
  });

  test('links too many for an exact factor take few iterations too', () => {
    const { effects, columns, noise } = problem(PANELS['many local moves'](1500), 1);
    const absorber = new Absorber(check, effects, columns);
    runSteps(check, absorber.absorb(undefined));
    expect(absorber.iterations).toBeLessThan(100);
    expectWithin(columns.data, noise, 1e-6);
  });

  test('any number of effects, columns and levels', () => {
    const model = { seed, effects: fc.integer({ min: 1, max: 5 }), rows: fc.integer({ min: 1, max: 400 }) };
    forAll(
      { ...model, cols: fc.integer({ min: 1, max: 9 }), range: fc.constantFrom(0, 10, 1e6) },
      ({ seed, effects: count, rows, cols, range }) => {
        const draw = draws(6 * rows + 7, seed);
        const sizes = Array.from({ length: count }, () => 1 + draw(rows));
        const codes = sizes.map((size) => Array.from({ length: rows }, () => draw(size)));
        const { effects, columns, noise, weights } = problem(codes, cols, range);
        expect(runSteps(check, absorb(check, effects, columns, weights)).converged).toBe(true);
        expectWithin(columns.data, noise, 1e-5);
      },
      100,
    );
  });

  test.each(Object.keys(PANELS))('tells a sum of effects from a column that is nearly one: %s', (name) => {
    const { effects, columns, noise } = problem(PANELS[name](100), 4);
    const shares = [0, 1e-5, 0, 1];
    for (const [j, share] of shares.entries()) {
      const column = columnOf(columns, j);
      for (let i = 0; i < column.length; i++)
        column[i] += (share - 1) * noise[j * column.length + i] + (j > 1 ? 1e9 : 0);
    }
    const { converged } = runSteps(check, absorb(check, effects, columns, undefined));
    const isAbsorbed = shares.map((_, j) => columnOf(columns, j).every((value) => value === 0));
    expect([isAbsorbed, converged]).toEqual([[true, false, true, false], true]);
  });

  test('a power of two changes no digit, nor does the number of threads', () => {
    const results = [1, 2 ** 600, 2 ** -600].map((scale, k) => {
      const { effects, columns, weights } = problem(PANELS['few local moves'](100), 1, 10);
      for (let i = 0; i < columns.data.length; i++) columns.data[i] *= scale;
      const { threads } = buildInfo();
      setThreads(k + 1);
      runSteps(check, absorb(check, effects, columns, weights));
      setThreads(threads);
      return columns.data.map((value) => value / scale);
    });
    for (const result of results.slice(1)) expectExactly(result, results[0]);
  });

  test('a new row is identified only where the free direction leaves it alone', () => {
    // Workers 0 and 1 link firms 0, 1 and 2. Worker 2 is alone in firm 3. Each row comes twice, so none is a singleton.
    const effects = arrange([
      [0, 0, 1, 1, 2, 2, 0, 0, 1, 1, 2, 2],
      [0, 1, 1, 2, 3, 3, 0, 1, 1, 2, 3, 3],
    ]);
    const direction = runSteps(check, freeDirection(check, effects));
    const isIdentified = (worker: number, firm: number) => Math.abs(direction[worker] + direction[3 + firm]) < 1e-5;
    expect([isIdentified(0, 2), isIdentified(2, 3), isIdentified(0, 3), isIdentified(2, 1)]).toEqual([
      true,
      true,
      false,
      false,
    ]);
  });
});

describe('arranging rows', () => {
  /** By the definition: while some level has one row, or only one extreme response, its rows go. */
  function survivors(codes: number[][], y: number[], weights: number[], extremes: number[]) {
    let rows = y.map((_, i) => i).filter((i) => weights[i] > 0);
    for (let before = -1; before !== rows.length; ) {
      before = rows.length;
      for (const own of codes) {
        const all = rows;
        rows = all.filter((i) => {
          const level = all.filter((k) => own[k] === own[i]);
          return level.length > 1 && !extremes.some((value) => level.every((k) => y[k] === value));
        });
      }
    }
    return rows;
  }

  test('removes what repeated passes would, and keeps the levels of the rest', () => {
    const perfect = fc.constantFrom('none' as const, 'zero' as const, 'zeroOrOne' as const);
    forAll(
      { seed, perfect, count: fc.integer({ min: 1, max: 3 }), rows: fc.integer({ min: 1, max: 120 }) },
      ({ seed, perfect, count, rows }) => {
        const draw = draws(6 * rows + 7, seed);
        const column = (size: number) => Array.from({ length: rows }, () => draw(size));
        const codes = Array.from({ length: count }, () => column(1 + draw(rows / 2)));
        const [y, weights] = [column(2), column(12)];
        const effects = arrange(codes, { y: Float64Array.from(y), weights: Float64Array.from(weights), perfect });
        const kept = givenRows(effects);
        const expected = survivors(codes, y, weights, { none: [], zero: [0], zeroOrOne: [0, 1] }[perfect]);
        expect(kept.toSorted((a, b) => a - b)).toEqual(expected);
        expect(Object.values(effects.removed).reduce((sum, removed) => sum + removed)).toBe(rows - kept.length);
        for (const [k, own] of codes.entries()) {
          const levels = [...new Set(own)];
          const found = Array.from(effects.groupings[k].codes, (code) => levels[effects.keptLevels[k][code]]);
          expect(found).toEqual(kept.map((row) => own[row]));
          expect(effects.groupings[k].count).toBe(new Set(found).size);
        }
      },
      200,
    );
  });

  test('a long chain of singletons goes whole', () => {
    const rows = Array.from({ length: 200_000 }, (_, i) => i);
    const effects = arrange([rows.map((i) => i >> 1), rows.map((i) => (i + 1) >> 1)], { perfect: 'none' });
    expect([effects.rows, effects.removed.singletons]).toEqual([0, 200_000]);
  });
});
