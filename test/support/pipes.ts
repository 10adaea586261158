import { once } from 'node:events';
import { createServer, type Socket } from 'node:net';
import { onTestFinished } from 'vitest';

/** A named pipe of Windows for the current test. Only its first client is served, as by a program that writes once. */
export async function windowsPipe(serve: (client: Socket) => void): Promise<string> {
  const path = `\\\\.\\pipe\\eigenstat-${crypto.randomUUID()}`;
  const server = createServer((client) => {
    server.close();
    serve(client.on('error', () => {}));
  });
  onTestFinished(() => void server.close());
  await once(server.listen(path), 'listening');
  return path;
}
