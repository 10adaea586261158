// The HTTP server: its routes, cancelling, and shutting down.

import { createServer } from 'node:http';
import { HttpError, readJson, replyTo, send } from './json.mjs';
import { LIMITS } from './limits.mjs';
import { fitAsync, Models } from './models.mjs';

/** @import { IncomingMessage, Server } from 'node:http' */

/**
 * @param {{ fit?: import('./models.mjs').Fitter, limits?: typeof LIMITS }} [options]
 * @returns {Server}
 */
export function createService({ fit = fitAsync, limits = LIMITS } = {}) {
  const models = new Models(fit, limits);

  /** @type {(request: IncomingMessage, signal: AbortSignal) => Promise<import('./json.mjs').Reply>} */
  const route = async (request, signal) => {
    const match = request.method === 'POST' && /^\/models(?:\/([\w-]+)\/predictions)?$/.exec(request.url ?? '');
    if (!match) throw new HttpError(404, 'ERR_NOT_FOUND', 'expected POST /models or POST /models/ID/predictions');
    const [, id] = match;
    const body = await readJson(request, limits.bodyBytes);
    if (id === undefined) return { status: 201, body: await models.create(body, signal) };
    return { status: 200, body: models.predict(id, body) };
  };

  const server = createServer({ requestTimeout: 60_000, keepAliveTimeout: 60_000 }, async (request, response) => {
    const client = new AbortController();
    // Not the request's 'close', which comes as soon as its body has been read.
    response.once('close', () => {
      if (!response.writableEnded) client.abort();
    });
    const reply = await route(request, client.signal).catch((error) =>
      request.socket.destroyed ? undefined : replyTo(error),
    );
    if (reply === undefined) return;
    if (!server.listening) response.setHeader('connection', 'close');
    send(response, reply);
  });
  server.maxConnections = limits.connections;
  return server;
}

/**
 * Lets the requests under way finish, and after `graceMs` cuts their connections, which cancels their fits. Nothing then
 * keeps the process alive.
 * @param {Server} server
 * @param {number} [graceMs]
 * @returns {void}
 */
export function shutDown(server, graceMs = 10_000) {
  server.close();
  setTimeout(() => server.closeAllConnections(), graceMs).unref();
}
