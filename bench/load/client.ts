import assert from 'node:assert/strict';
import { once } from 'node:events';
import { Agent, type ClientRequest, type IncomingMessage, request } from 'node:http';
import { json } from 'node:stream/consumers';
import { setTimeout as sleep } from 'node:timers/promises';
import type { BadBody } from './bad-bodies.js';
import type { Problem } from './problems.js';
import type { Random } from './random.js';

export const LOOPBACK = '127.0.0.1';
const MAX_TRIES = 100;
const MS_BETWEEN_TRIES = 500;

export interface Answer {
  readonly status: number | undefined;
  readonly body: Record<string, unknown>;
}

function requireClose(what: string, actual: unknown, expected: readonly number[], tolerance: number): void {
  assert(Array.isArray(actual) && actual.length === expected.length, `expected ${expected.length} ${what}`);
  for (const [i, value] of expected.entries()) {
    const isClose =
      Number.isFinite(actual[i]) && Math.abs(actual[i] - value) <= tolerance * Math.max(1, Math.abs(value));
    if (!isClose) assert.fail(`expected ${what}[${i}] to be ${value}; got ${actual[i]}`);
  }
}

function requireStatus({ status, body }: Answer, expected: number): void {
  if (status !== expected) assert.fail(`expected status ${expected}; got ${status} ${body.code}`);
}

/** One user of the service, on one connection. A method rejects if its answer is wrong. */
export class Client {
  /** Requests sent again because the service's queue was full. */
  retries = 0;
  readonly #port: number;
  readonly #agent = new Agent({ keepAlive: true, maxSockets: 1 });
  #latest: { id: unknown; problem: Problem } | undefined;

  constructor(port: number) {
    this.#port = port;
  }

  #open(path: string): ClientRequest {
    return request({ host: LOOPBACK, port: this.#port, path, method: 'POST', agent: this.#agent });
  }

  async post(path: string, text: string): Promise<Answer> {
    const [response]: IncomingMessage[] = await once(this.#open(path).end(text), 'response');
    return { status: response.statusCode, body: (await json(response)) as Answer['body'] };
  }

  async #postUntilTaken(path: string, text: string): Promise<Answer> {
    let answer = await this.post(path, text);
    for (let tries = 1; answer.status === 503 && tries < MAX_TRIES; tries++) {
      this.retries += 1;
      await sleep(MS_BETWEEN_TRIES);
      answer = await this.post(path, text);
    }
    return answer;
  }

  async fit(problem: Problem): Promise<void> {
    const answer = await this.#postUntilTaken('/models', JSON.stringify(problem.request));
    requireStatus(answer, 201);
    const { id, names, coefficients, se, deviance, warnings } = answer.body;
    assert.deepEqual({ names, warnings }, { names: problem.names, warnings: [] });
    requireClose('coefficients', coefficients, problem.coefficients, problem.tolerances.estimates);
    requireClose('deviance', [deviance], [problem.deviance], problem.tolerances.estimates);
    requireClose('se', se, problem.se, problem.tolerances.se);
    this.#latest = { id, problem };
  }

  /** From this client's latest model. */
  async predict(random: Random, rows: number): Promise<void> {
    assert(this.#latest, 'expected a model to predict from');
    const { id, problem } = this.#latest;
    const { data, predictions } = problem.newRows(random, rows);
    const answer = await this.post(`/models/${id}/predictions`, JSON.stringify({ data }));
    requireStatus(answer, 200);
    requireClose('predictions', answer.body.predictions, predictions, problem.tolerances.estimates);
  }

  async sendBad({ text, status, code }: BadBody): Promise<void> {
    const answer = await this.#postUntilTaken('/models', text);
    requireStatus(answer, status);
    assert.equal(answer.body.code, code);
  }

  /** Sends a share of the problem's body, and hangs up when `wait` has ended. */
  async abandon(problem: Problem, share: number, wait: () => Promise<unknown> = () => sleep(5)): Promise<void> {
    const text = JSON.stringify(problem.request);
    const outgoing = this.#open('/models').setHeader('content-length', text.length);
    // To hang up is itself reported as an error.
    outgoing.on('error', () => {});
    await new Promise((resolve) => outgoing.write(text.slice(0, share * text.length), resolve));
    await wait();
    outgoing.destroy();
  }

  close(): void {
    this.#agent.destroy();
  }
}
