// What the clients ask for, and how often.

import { setTimeout as sleep } from 'node:timers/promises';
import { sum } from 'd3-array';
import { BAD_BODIES } from './bad-bodies.js';
import type { Client } from './client.js';
import { linearProblem, logisticProblem, type Problem } from './problems.js';
import { below, type Random, seeded, shuffled } from './random.js';

export interface Kind {
  readonly name: string;
  /** In each 200 requests. */
  readonly count: number;
  send(client: Client, random: Random): Promise<void>;
}

export const smallProblem = (random: Random): Problem => linearProblem(random, 200, 4);
export const largeProblem = (random: Random): Problem => logisticProblem(random, 10_000, 500);

export const PREDICTION: Kind = {
  name: 'prediction',
  count: 110,
  send: (client, random) => client.predict(random, 20),
};
export const SMALL_LM: Kind = {
  name: 'small lm',
  count: 44,
  send: (client, random) => client.fit(smallProblem(random)),
};
export const LEFT_MID_FIT: Kind = {
  name: 'left mid-fit',
  count: 1,
  send: (client, random) => client.abandon(largeProblem(random), 1, () => sleep(20 + 80 * random())),
};

const MIX: readonly Kind[] = [
  PREDICTION,
  SMALL_LM,
  { name: 'small glm', count: 30, send: (client, random) => client.fit(logisticProblem(random, 200, 4)) },
  { name: 'long lm', count: 2, send: (client, random) => client.fit(linearProblem(random, 20_000, 10)) },
  { name: 'large glm', count: 1, send: (client, random) => client.fit(largeProblem(random)) },
  {
    name: 'bad body',
    count: 10,
    send: (client, random) => client.sendBad(BAD_BODIES[below(random, BAD_BODIES.length)]),
  },
  { name: 'left mid-upload', count: 2, send: (client, random) => client.abandon(smallProblem(random), random()) },
  LEFT_MID_FIT,
];

/** The fewest requests that hold every kind. */
export const DECK_SIZE = sum(MIX, ({ count }) => count);

/** The same sequence on every run. */
export function drawKinds(count: number): Kind[] {
  const deck = MIX.flatMap((kind) => new Array<Kind>(kind.count).fill(kind));
  const decks = Array.from({ length: Math.ceil(count / deck.length) }, () => deck);
  return shuffled(seeded(0), decks.flat()).slice(0, count);
}
