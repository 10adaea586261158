import { spawn } from 'node:child_process';
import { EventEmitter, once } from 'node:events';
import { text } from 'node:stream/consumers';
import { fileURLToPath } from 'node:url';
import { describe, expect, onTestFinished, test, vi } from 'vitest';
import { BAD_BODIES } from '../../bench/load/bad-bodies.js';
import { Client, LOOPBACK } from '../../bench/load/client.js';
import { linearProblem, logisticProblem } from '../../bench/load/problems.js';
import { seeded } from '../../bench/load/random.js';
import { LIMITS } from '../../examples/server/limits.mjs';
import { fitAsync } from '../../examples/server/models.mjs';
import { createService, shutDown } from '../../examples/server/service.mjs';
import { range } from '../support/arithmetic.js';
import { rejectionOf } from '../support/assertions.js';
import { hasSignals } from '../support/platform.js';

/** Its line is y = 2.5 x − 1. */
const LINE = JSON.stringify({ formula: 'y ~ x', data: { x: [1, 2, 3], y: [2, 3, 7] } });
const small = (seed) => linearProblem(seeded(seed), 40, 3);
/** Far longer in the fitting than a client is in leaving. */
const large = logisticProblem(seeded(1), 8000, 800);

function connect(port) {
  const client = new Client(port);
  onTestFinished(() => client.close());
  return client;
}

async function start({ fit = fitAsync, ...limits } = {}) {
  const server = createService({ fit, limits: { ...LIMITS, ...limits } }).listen(0, LOOPBACK);
  onTestFinished(() => shutDown(server, 0));
  await once(server, 'listening');
  const { port } = server.address();
  return { server, port, client: connect(port) };
}

/** The real fitter. `next()` gives the next fit that starts, whose result the service gets only after `gate`. */
function watchedFits(gate?) {
  const events = new EventEmitter();
  const fit = async (request, signal) => {
    const fitting = fitAsync(request, signal);
    events.emit('fit', { fitting, signal });
    return (await Promise.all([fitting, gate]))[0];
  };
  return { fit, next: async () => (await once(events, 'fit'))[0] };
}

function newGate() {
  const events = new EventEmitter();
  return { gate: once(events, 'open'), open: () => events.emit('open') };
}

// The client's `fit` and `predict` compare every number with its closed form.
describe('answers', () => {
  test('each of many clients at once gets its own fit and predictions', async () => {
    const { port } = await start();
    const session = async (seed) => {
      const client = connect(port);
      await client.fit(seed % 2 ? small(seed) : logisticProblem(seeded(seed), 200, 4));
      await client.predict(seeded(seed), 5);
    };
    await expect(Promise.all(range(12).map(session))).resolves.toHaveLength(12);
  });

  test('the client notices a wrong number', async () => {
    const { client } = await start();
    const problem = small(1);
    const coefficients = problem.coefficients.with(1, problem.coefficients[1] + 1e-8);
    await expect(client.fit({ ...problem, coefficients })).rejects.toThrow('coefficients[1]');
  });

  test('an aliased coefficient is null, with a warning, and so is the prediction for a missing cell', async () => {
    const { client } = await start();
    const data = { x: [1, 2, 3], twice: [2, 4, 6], y: [2, 3, 7] };
    const { body } = await client.post('/models', JSON.stringify({ formula: 'y ~ x + twice', data }));
    expect(body.coefficients).toEqual([expect.closeTo(-1, 12), expect.closeTo(2.5, 12), null]);
    expect(body.warnings).toEqual([expect.stringContaining('twice')]);
    const answer = await client.post(`/models/${body.id}/predictions`, '{"data":{"x":[4,null],"twice":[8,0]}}');
    expect(answer.body).toEqual({ predictions: [expect.closeTo(9, 12), null] });
  });

  test("a name may have a dot, as R's often do", async () => {
    const { client } = await start();
    const { body } = await client.post('/models', LINE.replaceAll('x', 'x.a'));
    expect(body.names).toEqual(['(Intercept)', 'x.a']);
  });
});

describe('refusals', () => {
  test.each(BAD_BODIES)('$name is $status $code, and the next request is served', async ({ text, status, code }) => {
    const { client } = await start();
    expect(await client.post('/models', text)).toEqual({ status, body: { code, message: expect.any(String) } });
    await client.fit(small(1));
  });

  test('of predictions', async () => {
    const { client } = await start({ predictionCells: 6 });
    const { id } = (await client.post('/models', LINE)).body;
    const refusal = async (path, data) => {
      const { status, body } = await client.post(path, JSON.stringify({ data }));
      return `${status} ${body.code}`;
    };
    expect(await refusal(`/models/${id}/predictions`, { x: ['a'] })).toBe('422 ERR_DATA');
    expect(await refusal(`/models/${id}/predictions`, { x: [1, 2, 3, 4] })).toBe('413 ERR_TOO_LARGE');
    expect(await refusal('/models/unknown/predictions', { x: [1] })).toBe('404 ERR_NOT_FOUND');
    expect(await refusal('/elsewhere', { x: [1] })).toBe('404 ERR_NOT_FOUND');
  });

  test("the service's own fault is logged, and not shown to the client", async () => {
    const fault = new Error('private');
    const log = vi.spyOn(console, 'error').mockImplementation(() => {});
    onTestFinished(() => log.mockRestore());
    const { client } = await start({ fit: () => Promise.reject(fault) });
    const body = { code: 'ERR_INTERNAL', message: 'the service failed' };
    expect(await client.post('/models', LINE)).toEqual({ status: 500, body });
    expect(log).toHaveBeenCalledWith(fault);
  });

  test.each([{ pendingFits: 1 }, { pendingCells: 10 }])('a full queue is 503 until it drains: %o', async (limit) => {
    const { gate, open } = newGate();
    const { fit, next } = watchedFits(gate);
    const { client, port } = await start({ fit, ...limit });
    const first = connect(port).post('/models', LINE);
    await next();
    expect(await client.post('/models', LINE)).toMatchObject({ status: 503, body: { code: 'ERR_BUSY' } });
    open();
    expect((await first).status).toBe(201);
    expect((await client.post('/models', LINE)).status).toBe(201);
  });

  test('a full store drops the model that has gone unused for longest', async () => {
    const { client } = await start({ storedBytes: 15_000 });
    const create = async () => (await client.post('/models', LINE)).body.id;
    const use = async (id) => (await client.post(`/models/${id}/predictions`, '{"data":{"x":[1]}}')).status;
    const [first, second] = [await create(), await create()];
    await use(first);
    const third = await create();
    expect([await use(first), await use(second), await use(third)]).toEqual([200, 404, 200]);
  });
});

describe('a client that leaves', () => {
  test('in mid-fit cancels it, and frees its place in the queue', async () => {
    const { fit, next } = watchedFits();
    const { client } = await start({ fit, pendingFits: 1 });
    const started = next();
    await client.abandon(large, 1, () => started);
    const { fitting, signal } = await started;
    expect(await rejectionOf(fitting)).toBe(signal.reason);
    expect((await client.post('/models', LINE)).status).toBe(201);
  });

  test('in mid-upload starts no fit, and is no fault', async () => {
    const [fit, log] = [vi.fn(fitAsync), vi.spyOn(console, 'error')];
    onTestFinished(() => log.mockRestore());
    const { client, server } = await start({ fit });
    const arrived = once(server, 'request');
    const closed = arrived.then(([, response]) => once(response, 'close'));
    await client.abandon(small(1), 0.5, () => arrived);
    await closed;
    await client.fit(small(2));
    expect(fit).toHaveBeenCalledOnce();
    expect(log).not.toHaveBeenCalled();
  });
});

describe('shutting down', () => {
  test('answers the request under way, and then closes its connection', async () => {
    const { gate, open } = newGate();
    const { fit, next } = watchedFits(gate);
    const { client, server } = await start({ fit });
    const answer = client.post('/models', LINE);
    await next();
    const closed = once(server, 'close');
    shutDown(server, 1e6);
    open();
    expect((await answer).status).toBe(201);
    await closed;
  });

  test('cancels a fit that outlasts the grace', async () => {
    const { fit, next } = watchedFits();
    const { client, server } = await start({ fit });
    const failure = rejectionOf(client.fit(large));
    const { fitting, signal } = await next();
    shutDown(server, 0);
    expect(await rejectionOf(fitting)).toBe(signal.reason);
    expect(await failure).toHaveProperty('code', 'ECONNRESET');
  });

  test.runIf(hasSignals)(
    'the program listens on loopback, and after finished and abandoned fits exits by itself at SIGTERM',
    async () => {
      const main = fileURLToPath(new URL('../../examples/server/main.mjs', import.meta.url));
      const child = spawn(process.execPath, [main, '--port', '0']);
      onTestFinished(() => void child.kill('SIGKILL'));
      const [exit, stderr] = [once(child, 'exit'), text(child.stderr)];
      const [, address, port] = /^Listening on (.*), port (\d+)/.exec(await once(child.stdout, 'data'));
      expect(address).toBe(LOOPBACK);

      const other = connect(Number(port));
      await connect(Number(port)).abandon(large, 1, () => other.fit(small(1)));
      child.kill('SIGTERM');
      expect({ exit: await exit, stderr: await stderr }).toEqual({ exit: [0, null], stderr: '' });
    },
  );
});
