// Large fits sent all at once: first to be answered, then to be abandoned.

import { setTimeout as sleep } from 'node:timers/promises';
import type { Client } from './client.js';
import { largeProblem } from './mix.js';
import { seeded } from './random.js';
import type { ServiceProcess } from './service-process.js';

/** Twice libuv's threads: if fits ran on those, a file read would wait for over half of the burst. */
export const BURST_SIZE = 8;

async function cpuSecondsOf(service: ServiceProcess, work: () => Promise<unknown>): Promise<number> {
  const before = await service.ask('cpuSecondsOnceIdle');
  await work();
  return (await service.ask('cpuSecondsOnceIdle')) - before;
}

async function untilStarted(service: ServiceProcess, fits: number): Promise<void> {
  while ((await service.ask('fits')).started < fits) await sleep(10);
}

export async function runBursts(service: ServiceProcess, clients: readonly Client[]) {
  const senders = clients.slice(0, BURST_SIZE);
  const problem = largeProblem(seeded(0));

  let seconds = 0;
  const answeredCpu = await cpuSecondsOf(service, async () => {
    await service.ask('startWatch');
    const start = performance.now();
    await Promise.all(senders.map((client) => client.fit(problem)));
    seconds = (performance.now() - start) / 1e3;
    await service.ask('stopWatch');
  });
  const { reads } = await service.ask('takeDelays');

  const abandonedCpu = await cpuSecondsOf(service, async () => {
    const allStarted = untilStarted(service, (await service.ask('fits')).started + BURST_SIZE);
    await Promise.all(senders.map((client) => client.abandon(problem, 1, () => allStarted)));
  });
  return { seconds, reads, answeredCpu, abandonedCpu };
}
