// The process under load: examples/server, with instruments that its parent reads. Its argument is a Mode.

import { once } from 'node:events';
import type { AddressInfo } from 'node:net';
import { setTimeout as sleep } from 'node:timers/promises';
import { glm, lm } from 'eigenstat';
import { type Fitter, fitAsync } from '../../examples/server/models.mjs';
import { createService, shutDown } from '../../examples/server/service.mjs';
import { collectGarbage } from '../runners/garbage.js';
import { peakBytes } from '../runners/resident.js';
import { LOOPBACK } from './client.js';
import { Watch } from './watch.js';

const fitSync: Fitter = async ({ formula, data, family, contrasts }) =>
  family === undefined ? lm(formula, data, { contrasts }) : glm(formula, data, { family, contrasts });

const FITTERS = { async: fitAsync, sync: fitSync };
export type Mode = keyof typeof FITTERS;

const fits = { started: 0, cancelled: 0 };

const fit: Fitter = async (request, signal) => {
  fits.started += 1;
  try {
    return await FITTERS[process.argv[2] as Mode](request, signal);
  } catch (error) {
    if (error === signal.reason) fits.cancelled += 1;
    throw error;
  }
};

const IDLE_WINDOW_MS = 250;
const IDLE_SHARE = 0.02;
const NEVER_IDLE_MS = 120_000;

function cpuSeconds(): number {
  const { user, system } = process.cpuUsage();
  return (user + system) / 1e6;
}

/** Native work that went on unseen after its promise was rejected would be waited for, and counted. */
async function cpuSecondsOnceIdle(): Promise<number> {
  for (let waited = 0; waited < NEVER_IDLE_MS; waited += IDLE_WINDOW_MS) {
    const before = cpuSeconds();
    await sleep(IDLE_WINDOW_MS);
    if (cpuSeconds() - before < (IDLE_SHARE * IDLE_WINDOW_MS) / 1e3) return cpuSeconds();
  }
  throw new Error('expected the service to fall idle');
}

async function memoryAtRest() {
  // Buffers are freed in the background, after the collection that finds them dead.
  for (let pass = 0; pass < 2; pass++) {
    await cpuSecondsOnceIdle();
    collectGarbage();
  }
  const { heapUsed, external, rss } = process.memoryUsage();
  return { live: heapUsed + external, resident: rss, peak: peakBytes() };
}

const server = createService({ fit }).listen(0, LOOPBACK);
const listening = once(server, 'listening');
const watch = new Watch();

const instruments = {
  port: () => listening.then(() => (server.address() as AddressInfo).port),
  startWatch: () => watch.start(),
  stopWatch: () => watch.stop(),
  takeDelays: () => watch.takeDelays(),
  fits: () => fits,
  cpuSecondsOnceIdle,
  memoryAtRest,
};
export type Instruments = typeof instruments;

process.on('message', async (name: keyof Instruments) => process.send?.({ value: await instruments[name]() }));
process.once('disconnect', () => shutDown(server));
process.send?.('ready');
