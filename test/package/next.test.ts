import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { mkdirSync, rmSync, writeFileSync } from 'node:fs';
import { type AddressInfo, createServer } from 'node:net';
import { join } from 'node:path';
import { beforeAll, expect, onTestFinished, test, vi } from 'vitest';
import { succeed } from './consumer.js';
import { hideInstalled, movedAway, projectWith, recipe } from './tools.js';

const QUIET = { NEXT_TELEMETRY_DISABLED: '1', NODE_ENV: 'production' };

const ROUTE = `
import * as modules from '../../modules.mjs';
import { tour } from '../../tour.cjs';

export const dynamic = 'force-dynamic';
export const GET = async () => new Response(await tour(modules));
`;

const project = projectWith('next', 'react', 'react-dom');

beforeAll(() => {
  mkdirSync(join(project.folder, 'app/tour'), { recursive: true });
  writeFileSync(join(project.folder, 'app/tour/route.js'), ROUTE);
});

async function freePort(): Promise<number> {
  const server = createServer().listen(0, '127.0.0.1');
  await once(server, 'listening');
  const { port } = server.address() as AddressInfo;
  await once(server.close(), 'close');
  return port;
}

async function tourFrom(folder: string): Promise<string> {
  const port = await freePort();
  const env = { ...process.env, ...QUIET, HOSTNAME: '127.0.0.1', PORT: String(port) };
  const server = spawn(process.execPath, ['server.js'], { cwd: folder, env, stdio: ['ignore', 'ignore', 'inherit'] });
  onTestFinished(() => void server.kill('SIGKILL'));
  const response = await vi.waitFor(() => fetch(`http://127.0.0.1:${port}/tour`), { timeout: 120_000, interval: 200 });
  return response.text();
}

test.each([
  ['--turbopack', 'no setting', 'export default {};'],
  ['--turbopack', "the manual's line", recipe('Next.js')],
  ['--webpack', "the manual's line", recipe('Next.js')],
])('next build %s with %s gives a server that stands alone', async (bundler, _, config) => {
  rmSync(join(project.folder, '.next'), { recursive: true, force: true });
  writeFileSync(join(project.folder, 'next.config.mjs'), config.replace('{', "{ output: 'standalone',"));
  succeed(project.folder, ['npx', 'next', 'build', bundler], QUIET);
  const server = movedAway(join(project.folder, '.next/standalone'));
  hideInstalled(project.folder);
  expect(await tourFrom(server)).toBe(project.report);
});
