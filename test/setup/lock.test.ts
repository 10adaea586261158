import { spawn, spawnSync } from 'node:child_process';
import { readdirSync, utimesSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { expect, onTestFinished, test, vi } from 'vitest';
import { withLock } from '../../scripts/support/lock.mjs';
import { report } from '../../scripts/support/report.mjs';
import { scratchFolder } from '../support/scratch.js';

vi.mock('../../scripts/support/report.mjs');

test('a build waits for the process that holds the lock', async () => {
  const path = join(scratchFolder(), 'lock');
  const owner = spawn(process.execPath, ['--eval', 'process.stdin.resume()']);
  onTestFinished(() => void owner.kill());
  writeFileSync(path, String(owner.pid));

  const body = vi.fn();
  const finished = withLock(path, body);
  expect(report).toHaveBeenCalledWith(expect.stringContaining(`process ${owner.pid}`));
  expect(body).not.toHaveBeenCalled();
  owner.stdin.end();
  await finished;
  expect(body).toHaveBeenCalledOnce();
});

test('the lock of an interrupted build is taken over', async () => {
  const path = join(scratchFolder(), 'lock');
  writeFileSync(path, String(spawnSync(process.execPath, ['--version']).pid));
  const body = vi.fn();
  await withLock(path, body);
  expect(body).toHaveBeenCalledOnce();
});

test('a lock that has no owner yet is respected, until it is old', async () => {
  const path = join(scratchFolder({ lock: '' }), 'lock');
  const body = vi.fn();
  const finished = withLock(path, body);
  expect([body.mock.calls, readdirSync(dirname(path))]).toEqual([[], ['lock']]);
  utimesSync(path, 1e9, 1e9);
  await finished;
  expect(body).toHaveBeenCalledOnce();
});

test('a failed build releases the lock', async () => {
  const folder = scratchFolder();
  await expect(withLock(join(folder, 'lock'), () => Promise.reject(new Error('failed')))).rejects.toThrow('failed');
  expect(readdirSync(folder)).toEqual([]);
});
