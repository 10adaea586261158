import { readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { checkAgreement } from '../../bench/harness/agreement.js';
import { fastestPeer, fastestWithoutMkl, ratioOf } from '../../bench/harness/results.js';
import { type Rival, runRounds, type TakeTurn } from '../../bench/harness/rounds.js';
import { timeProgram } from '../../bench/harness/run-job.js';
import { judge } from '../../bench/harness/targets.js';
import { ONCE, withFolder } from '../../bench/harness/timing.js';

/** Contenders that claim the given time in each of their turns. `answers` has the answer of each turn, by default 1. */
async function contest(times: Record<string, number[]>, answers: Record<string, number[]> = {}, isPause = false) {
  const order: string[] = [];
  let running = 0;
  const turnOf =
    (name: string): TakeTurn =>
    async () => {
      const turn = order.filter((other) => other === name).length;
      order.push(name);
      expect(++running).toBe(1);
      await new Promise(setImmediate);
      running--;
      return { runs: [times[name][turn]], answer: { x: Float64Array.of(answers[name]?.[turn] ?? 1) } };
    };
  const rivals = Object.keys(times)
    .filter((name) => name !== 'ours')
    .map((title): Rival => ({ peer: 'NumPy', title, onMkl: title === 'mkl', label: '', takeTurn: turnOf(title) }));
  const result = await runRounds({ ours: turnOf('ours'), rivals, tolerance: 1e-9, isPause }, 3);
  return { ...result, order: order.join(' ') };
}

test('contenders take turns in rotating order, and a ratio pairs the turns of one round', async () => {
  const { order, ours, peers } = await contest({ ours: [1, 2, 4], a: [3, 2, 8], b: [4, 4, 4] });
  expect(order).toBe('ours a b a b ours b ours a');
  const fastest = fastestPeer(peers);
  expect(fastest?.title).toBe('a');
  expect(fastest && ratioOf(fastest.timing, ours)).toEqual({ median: 2, min: 1, max: 3, rounds: 3 });
});

test('a far slower peer stops, but MKL stops no other peer and decides no target', async () => {
  const result = await contest({ ours: [2, 2, 2], mkl: [1, 1, 1], near: [3, 3, 3], far: [5] });
  expect(result.peers).toMatchObject([{ stopped: undefined }, { stopped: undefined }, { stopped: 'far slower' }]);
  expect(result.order.match(/far/g)).toHaveLength(1);
  expect([fastestPeer(result.peers)?.title, fastestWithoutMkl(result.peers)?.title]).toEqual(['mkl', 'near']);
  expect([1.5, 1.51].map((ratio) => judge({ ratio }, result).met)).toEqual([true, false]);
});

test.each([
  [9, 'ours a a ours ours a'],
  [29, 'ours a a ours'],
  [31, 'ours a'],
])('the fastest peer, at %d s a run, has the turns %s', async (seconds, order) => {
  expect((await contest({ ours: [1, 1, 1], a: [seconds, seconds, seconds] })).order).toBe(order);
});

test('a wrong answer in a later round fails the peer, or the work if it is ours', async () => {
  const times = { ours: [1, 1, 1], a: [1, 1, 1] };
  const { peers } = await contest(times, { a: [1, 1, 1.001] });
  expect(peers).toMatchObject([{ status: 'failed', reason: expect.stringContaining('disagrees on x[0]') }]);
  await expect(contest(times, { ours: [1, 2] })).rejects.toThrow('disagrees');
});

test('the peer of a pause confirms the answer once, and gives no time', async () => {
  const { order, peers } = await contest({ ours: [1, 1, 1], a: [5] }, {}, true);
  expect(order).toBe('ours a ours ours');
  expect(peers).toEqual([{ peer: 'NumPy', title: 'a', onMkl: false, label: '', status: 'confirms', difference: 0 }]);
});

test.each([[[]], [[0, 0]], [[Number.NaN]]])('two answers of %j do not count as agreeing', (cells) => {
  const answer = { x: Float64Array.from(cells) };
  expect(() => checkAgreement(answer, answer, 1e-9)).toThrow('nothing to compare');
});

test('a program that writes nothing does not get the answer of the one before it', () =>
  withFolder(async (folder) => {
    writeFileSync(join(folder, 'input'), '');
    const node = { program: process.execPath, args: ['-e'], env: process.env };
    const answer = () => ({ x: Float64Array.of(Number(readFileSync(join(folder, 'result'), 'utf8'))) });
    const run = (script: string) => timeProgram(node, { args: [script], answer }, folder, ONCE);
    expect((await run('fs.writeFileSync("result", "7")')).answer).toEqual({ x: Float64Array.of(7) });
    await expect(run('0')).rejects.toThrow('ENOENT');
    expect(readdirSync(folder)).toEqual(['input']);
  }));
