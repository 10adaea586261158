import { range, sum } from 'd3-array';
import { runBursts } from './bursts.js';
import { Client } from './client.js';
import type { Mode } from './served.js';
import { ServiceProcess } from './service-process.js';
import { runTraffic } from './traffic.js';

const CLIENTS = 50;

/** Starts the service, loads it, and closes it with its clients still connected. */
export async function measure(mode: Mode, requests: number) {
  const service = await ServiceProcess.start(mode);
  const port = await service.ask('port');
  const clients = range(CLIENTS).map(() => new Client(port));
  try {
    const traffic = await runTraffic(service, clients, requests);
    const burst = await runBursts(service, clients);
    return { ...traffic, burst, retries: sum(clients, ({ retries }) => retries), exited: await service.close() };
  } finally {
    for (const client of clients) client.close();
    await service.close();
  }
}

export type Run = Awaited<ReturnType<typeof measure>>;
