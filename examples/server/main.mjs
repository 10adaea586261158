// Starts the service: node examples/server/main.mjs [--host 127.0.0.1] [--port 3000]

import { parseArgs } from 'node:util';
import { createService, shutDown } from './service.mjs';

const { values } = parseArgs({ options: { host: { type: 'string' }, port: { type: 'string', default: '3000' } } });
// To Node, an empty host means every interface.
const host = values.host || '127.0.0.1';

const server = createService().listen(Number(values.port), host, () => {
  const { address, port } = /** @type {import('node:net').AddressInfo} */ (server.address());
  console.log(`Listening on ${address}, port ${port}`);
});
for (const signal of ['SIGINT', 'SIGTERM']) process.once(signal, () => shutDown(server));
