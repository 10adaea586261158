import { execFileSync } from 'node:child_process';
import { fileURLToPath } from 'node:url';
import { inspect } from 'node:util';
import { runInNewContext } from 'node:vm';
import { buildInfo, det, glm, LLT, lm, Matrix, matmul, modelFromJSON } from 'eigenstat';
import { SimplicialLLT, SparseMatrix } from 'eigenstat/sparse';
import { describe, expect, test } from 'vitest';
import { expectRefusal } from '../support/assertions.js';
import { scratchFolder } from '../support/scratch.js';

const data = { y: [1, 3, 2, 6], x: [1, 2, 3, 4] };

test('no public function ignores an unknown option or an extra argument, in any place', () => {
  const script = fileURLToPath(new URL('unknown-options.mjs', import.meta.url));
  const { calls, faults } = JSON.parse(
    execFileSync(process.execPath, [script], { cwd: scratchFolder(), encoding: 'utf8' }),
  );
  expect(faults).toEqual([]);
  expect(calls).toBeGreaterThan(10_000);
});

test.each([
  ['summary', () => lm('y ~ x', data).summary({ type: 'HC3' }), 'ERR_VALUE', "unknown option 'type'"],
  ['confint', () => lm('y ~ x', data).confint(0.95, { type: 'HC3' }), 'ERR_VALUE', "unknown option 'type'"],
  ['anova', () => glm('y ~ x', data).anova(runInNewContext("({ tests: 'F' })")), 'ERR_VALUE', "unknown option 'tests'"],
  ['aic', () => lm('y ~ x', data).aic(3), 'ERR_TYPE', 'an object; got 3'],
  ['rstandard', () => glm('y ~ x', data).rstandard('pearson'), 'ERR_TYPE', "got 'pearson'"],
  ['glm', () => glm('y ~ x', data, {}, 'poisson'), 'ERR_TYPE', "at most 3 arguments; got 'poisson'"],
  ['Matrix.log', () => Matrix.identity(2).log(2), 'ERR_TYPE', 'got 2'],
])('%s says what it was given in vain', (name, call, code, words) => expectRefusal(call, code, `${name}:`, words));

describe('what carries no option passes', () => {
  const rows = [[[2]], [[3]]];
  const cells = (matrices) => [...matrices].map((matrix) => matrix.get(0, 0));

  test('as nothing, or as an empty object', () => {
    const model = lm('y ~ x', data);
    for (const nothing of [undefined, null, {}]) expect(model.aic(nothing, nothing)).toBe(model.aic());
  });

  test("as a callback's index and collection", () => {
    expect(cells(rows.map(Matrix.from))).toEqual([2, 3]);
    expect(cells(Array.from(rows, Matrix.from))).toEqual([2, 3]);
    expect(rows.map(det)).toEqual([2, 3]);
    expect(cells([rows.reduce(matmul)])).toEqual([6]);
    expect(cells([[[8]]].map(new LLT([[4]]).solve))).toEqual([2]);
    const byName = { only: [[5]] };
    expect(cells([Matrix.from(byName.only, 'only', byName)])).toEqual([5]);
    const sum = Matrix.zeros(1, 1);
    new Map([['only', 7]]).forEach(sum.assign, sum);
    expect(cells([sum])).toEqual([7]);
  });

  test('from JSON.stringify, inspect, a promise or an event', async () => {
    const model = lm('y ~ x', data);
    expect(modelFromJSON(JSON.parse(JSON.stringify({ model })).model).coef).toEqual(model.coef);
    expect(inspect(model)).toBe(String(model));
    expect(await Promise.resolve('ready').then(buildInfo)).toEqual(buildInfo());
    const solver = new SimplicialLLT(SparseMatrix.identity(1));
    solver.dispose('SIGINT', 2);
    expect(inspect(solver)).toContain('disposed');
  });
});
