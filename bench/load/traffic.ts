// The main run: every client sends the next request of the mix as soon as it has its last answer.

import { quantile, range } from 'd3-array';
import type { Client } from './client.js';
import { drawKinds, type Kind, LEFT_MID_FIT, PREDICTION, SMALL_LM, smallProblem } from './mix.js';
import { seeded } from './random.js';
import type { ServiceProcess } from './service-process.js';

/** Memory is read at rest after each. */
const ROUNDS = 4;

export async function runTraffic(service: ServiceProcess, clients: readonly Client[], requests: number) {
  const kinds = drawKinds(requests);
  const times = new Float64Array(requests);
  const faults: string[] = [];
  let next = 0;

  async function work(client: Client, end: number): Promise<void> {
    while (next < end) {
      const i = next++;
      const start = performance.now();
      await kinds[i].send(client, seeded(i)).catch((error) => faults.push(`${kinds[i].name} ${i}: ${error.message}`));
      times[i] = (performance.now() - start) / 1e3;
    }
  }

  // So that each has a model to predict from.
  await Promise.all(clients.map((client, i) => client.fit(smallProblem(seeded(requests + i)))));

  const memory = [];
  let seconds = 0;
  for (const round of range(1, ROUNDS + 1)) {
    await service.ask('startWatch');
    const start = performance.now();
    await Promise.all(clients.map((client) => work(client, (requests * round) / ROUNDS)));
    seconds += (performance.now() - start) / 1e3;
    await service.ask('stopWatch');
    memory.push(await service.ask('memoryAtRest'));
  }

  const timesOf = (kind: Kind): Float64Array => times.filter((_, i) => kinds[i] === kind);
  return {
    faults,
    seconds,
    memory,
    delays: await service.ask('takeDelays'),
    predictionP99: quantile(timesOf(PREDICTION), 0.99) as number,
    smallFitP99: quantile(timesOf(SMALL_LM), 0.99) as number,
    abandoned: timesOf(LEFT_MID_FIT).length,
    cancelled: (await service.ask('fits')).cancelled,
  };
}
