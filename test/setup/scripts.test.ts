// What the build's scripts must do alike on every system.
import { spawnSync } from 'node:child_process';
import { cpSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, onTestFinished, test, vi } from 'vitest';
import { localTool, npmCommand, versionOf } from '../../scripts/support/commands.mjs';
import { hashFolder, hashValues, listFiles, sha256 } from '../../scripts/support/files.mjs';
import { root } from '../../scripts/support/paths.mjs';
import { isWindows } from '../support/platform.js';
import { scratchFolder } from '../support/scratch.js';

test('files are listed and hashed with / between names', () => {
  const folder = scratchFolder({ 'a/b': '1', aZ: '2', 'a/.c': '', '.d/e': '' });
  expect(listFiles(folder)).toEqual(['a/b', 'aZ']);
  expect(hashFolder(folder)).toBe(hashValues(['a/b', sha256('1')], ['aZ', sha256('2')]));
});

test("a dependency's tool is started by its own script", () => {
  expect(localTool('tsc')).toEqual([process.execPath, join(root, 'node_modules/typescript/bin/tsc')]);
  expect(versionOf(...localTool('tsc'))).toMatch(/^Version \d/);
});

test('npm starts without a shell, also where npm did not start the script', () => {
  vi.stubEnv('npm_execpath', undefined);
  onTestFinished(() => void vi.unstubAllEnvs());
  expect(versionOf(...npmCommand())).toMatch(/^\d+\.\d+\.\d+/);
});

describe.runIf(isWindows)("the addon's step on Windows", () => {
  function build(files: Record<string, string>, ...args: string[]) {
    const folder = scratchFolder(files);
    for (const file of ['scripts', 'eigen'].flatMap((top) => listFiles(join(root, top)).map((f) => `${top}/${f}`)))
      if (file.endsWith('.mjs')) cpSync(join(root, file), join(folder, file));
    writeFileSync(join(folder, 'package.json'), readFileSync(join(root, 'package.json')));
    const command = ['scripts/build.mjs', '--only', 'addon', ...args];
    const { status, stderr } = spawnSync(process.execPath, command, { cwd: folder, encoding: 'utf8' });
    return { status, stderr, binaries: listFiles(join(folder, 'prebuilds')) };
  }

  test('keeps the binaries that were put there', () => {
    const binaries = ['linux-x64/avx2.node', `win32-${process.arch}/probe.node`];
    const files = Object.fromEntries(binaries.map((file) => [`prebuilds/${file}`, '']));
    expect(build(files)).toEqual({ status: 0, stderr: expect.stringMatching(/npm run release.*Keeping/), binaries });
  });

  test('says where to get them, and will not pack without them', () => {
    const stderr = expect.stringMatching(/npm run release.*Copy prebuilds.win32/);
    expect(build({})).toMatchObject({ status: 0, stderr });
    expect(build({}, '--all-variants')).toMatchObject({ status: 1, stderr });
  });
});
