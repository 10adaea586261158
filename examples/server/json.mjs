// JSON over HTTP, with a status for each kind of error.

import { EigenstatError } from 'eigenstat';

/** @import { IncomingMessage, ServerResponse } from 'node:http' */
/** @typedef {{ status: number, body: object }} Reply */

export class HttpError extends Error {
  /**
   * @param {number} status
   * @param {string} code
   * @param {string} message
   */
  constructor(status, code, message) {
    super(message);
    this.status = status;
    this.code = code;
  }
}

/**
 * @param {IncomingMessage} request
 * @param {number} maxBytes
 * @returns {Promise<unknown>}
 */
export async function readJson(request, maxBytes) {
  const chunks = [];
  let bytes = 0;
  // To destroy the request would close the socket before the client had its answer.
  for await (const chunk of request.iterator({ destroyOnReturn: false })) {
    bytes += chunk.length;
    if (bytes > maxBytes) break;
    chunks.push(chunk);
  }
  if (bytes > maxBytes) {
    request.resume();
    throw new HttpError(413, 'ERR_TOO_LARGE', `expected a body of at most ${maxBytes} bytes`);
  }
  try {
    return JSON.parse(Buffer.concat(chunks).toString());
  } catch {
    throw new HttpError(400, 'ERR_BODY', 'expected the body to be JSON');
  }
}

/**
 * @param {ServerResponse} response
 * @param {Reply} reply
 * @returns {void}
 */
export function send(response, { status, body }) {
  response.statusCode = status;
  response.setHeader('content-type', 'application/json');
  response.end(JSON.stringify(body));
}

/**
 * @param {unknown} error
 * @returns {Reply}
 */
export function replyTo(error) {
  if (error instanceof HttpError) return { status: error.status, body: { code: error.code, message: error.message } };
  // Every other code describes the input.
  if (error instanceof EigenstatError && error.code !== 'ERR_NATIVE_MISSING')
    return { status: error.code === 'ERR_TOO_LARGE' ? 413 : 422, body: { code: error.code, message: error.message } };
  console.error(error);
  return { status: 500, body: { code: 'ERR_INTERNAL', message: 'the service failed' } };
}
