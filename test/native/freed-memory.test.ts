import { setTimeout as sleep } from 'node:timers/promises';
import { Matrix, scale } from 'eigenstat';
import { expect, test, vi } from 'vitest';
import { addon } from '../../lib/native/addon.js';
import { cleanExit, runScript } from '../support/processes.js';

test('freed memory goes back to the system after much async work, and not after a little', async () => {
  const returnFreed = vi.spyOn(addon().memory, 'returnFreed');
  const oneMegabyte = Matrix.random(8192, 16, { seed: 1 });
  await scale.async(oneMegabyte);
  await sleep(1100);
  expect(returnFreed).not.toHaveBeenCalled();

  await Promise.all(Array.from({ length: 50 }, () => scale.async(oneMegabyte)));
  await vi.waitFor(() => expect(returnFreed).toHaveReturned(), { timeout: 20_000 });
});

test('waiting to return it does not keep a process alive', () => {
  const script = `
    import { Matrix, scale } from 'eigenstat';
    const x = Matrix.random(8192, 16, { seed: 1 });
    await Promise.all(Array.from({ length: 50 }, () => scale.async(x)));
    console.log(process.getActiveResourcesInfo().includes('Timeout'));`;
  expect(runScript(script)).toEqual(cleanExit('false'));
});
