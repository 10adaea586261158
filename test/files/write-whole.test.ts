import {
  chmodSync,
  closeSync,
  lstatSync,
  openSync,
  readdirSync,
  readFileSync,
  statSync,
  symlinkSync,
  writeFileSync,
} from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test, vi } from 'vitest';
import { writeTogether, writeWhole } from '../../lib/files/write-whole.js';
import { hasModes, hasSymbolicLinks, isWindows } from '../support/platform.js';
import { scratchFolder } from '../support/scratch.js';

test('joins the pieces, and keeps the mode of the file that it replaces', async () => {
  const path = join(scratchFolder(), 'out.txt');
  writeFileSync(path, 'a longer old text');
  chmodSync(path, 0o600);
  await writeWhole(path, ['é', new Uint8Array([33])]);
  expect(readFileSync(path, 'utf8')).toBe('é!');
  if (hasModes) expect(statSync(path).mode & 0o777).toBe(0o600);
});

test('a failure or an abort leaves the old file, and nothing else', async () => {
  const folder = scratchFolder();
  const path = join(folder, 'out.txt');
  writeFileSync(path, 'old');
  function* piecesThen(action) {
    yield 'new';
    action();
  }
  const fail = () => {
    throw new Error('no more');
  };
  await expect(writeWhole(path, piecesThen(fail))).rejects.toThrow('no more');
  const controller = new AbortController();
  const aborted = piecesThen(() => controller.abort(new Error('stopped')));
  await expect(writeWhole(path, aborted, controller.signal)).rejects.toThrow('stopped');
  expect(readdirSync(folder)).toEqual(['out.txt']);
  expect(readFileSync(path, 'utf8')).toBe('old');
});

test.runIf(hasSymbolicLinks)('writes through a link, whether or not its target exists', async () => {
  const folder = scratchFolder();
  symlinkSync('target.txt', join(folder, 'link.txt'));
  for (const text of ['first', 'second']) {
    await writeWhole(join(folder, 'link.txt'), [text]);
    expect(readFileSync(join(folder, 'target.txt'), 'utf8')).toBe(text);
    expect(lstatSync(join(folder, 'link.txt')).isSymbolicLink()).toBe(true);
  }
});

test('replaces a file that is open, whose reader keeps the old bytes', async () => {
  const folder = scratchFolder({ a: 'old' });
  const reader = openSync(join(folder, 'a'), 'r');
  await writeWhole(join(folder, 'a'), ['new']);
  const seen = readFileSync(reader, 'utf8');
  closeSync(reader);
  expect([seen, readFileSync(join(folder, 'a'), 'utf8'), readdirSync(folder)]).toEqual(['old', 'new', ['a']]);
});

describe.runIf(isWindows)('a file that a program of Windows has locked', () => {
  /** libuv's UV_FS_O_EXLOCK, which shares the file with nobody. */
  const EXCLUSIVE = 0x1000_0000;

  function lockedSet() {
    const folder = scratchFolder({ a: 'old', c: 'old' });
    const lock = openSync(join(folder, 'c'), EXCLUSIVE);
    return {
      folder,
      unlock: () => closeSync(lock),
      write: () => writeTogether(['a', 'b', 'c'].map((name) => [join(folder, name), ['new']])),
      contents: () => readdirSync(folder).map((name) => `${name} ${readFileSync(join(folder, name))}`),
    };
  }

  test('is an error that leaves all of its set as it was', async () => {
    const { folder, unlock, write, contents } = lockedSet();
    await expect(write().finally(unlock)).rejects.toMatchObject({ code: 'EBUSY', path: join(folder, 'c') });
    expect(contents()).toEqual(['a old', 'c old']);
  });

  test('is waited for a while', async () => {
    const { unlock, write, contents } = lockedSet();
    const wait = vi.spyOn(globalThis, 'setTimeout').mockImplementationOnce((resume) => {
      unlock();
      return setTimeout(resume);
    });
    await write().finally(() => wait.mockRestore());
    expect(contents()).toEqual(['a new', 'b new', 'c new']);
  });
});

test("a missing folder is Node's error, about the path that was given", async () => {
  const path = join(scratchFolder(), 'absent', 'out.txt');
  await expect(writeWhole(path, ['text'])).rejects.toMatchObject({ code: 'ENOENT', path });
});
