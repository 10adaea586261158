// What the command does on Windows alone.
import { readdirSync, statSync } from 'node:fs';
import { join } from 'node:path';
import { text } from 'node:stream/consumers';
import { describe, expect, test } from 'vitest';
import { slowdown } from '../support/pace.mjs';
import { windowsPipe } from '../support/pipes.js';
import { isWindows } from '../support/platform.js';
import { expectFailure, workplace } from './run.js';

const PARTS = { 'in (1)/a-1.csv': 'x,y\n1,3\n2,5\n', 'in (1)/A-2.CSV': 'x,y\n4,9\n', 'in (1)/a-3xcsv': 'z\n1\n' };

describe.runIf(isWindows)('on Windows', () => {
  test('wildcards stand for the files that they match, in any case', () => {
    const { json, attempt } = workplace({ ...PARTS, 'in (1)/.hidden.csv': 'z\n1\n' });
    for (const pattern of ['in (1)\\a-?.csv', 'in (1)/*.csv']) expect(json(['lm', 'y ~ x', pattern]).nobs).toBe(3);
    expectFailure(attempt(['lm', 'y ~ x', 'absent*.csv']), /cannot read absent\*\.csv: no such file/);
    expect(attempt(['lm', 'y ~ x', 'in (1)/*.csv', '--save', 'in (1)/a-1.csv']).stderr).toMatch(/also an input/);
  });

  test('a formula that cmd.exe has split at its spaces gets a note', () => {
    const { attempt } = workplace();
    expect(attempt(['lm', "'Volume", '~', "Girth'", 'trees.csv']).stderr).toMatch(/Note: .*double quotes/);
    expect(attempt(['lm', 'Volume ~ Grith', 'trees.csv']).stderr).not.toMatch(/Note/);
  });

  test('NUL is the null device, and not a file', () => {
    const { run, folder } = workplace();
    const before = readdirSync(folder);
    run(['lm', 'Volume ~ Girth', 'trees.csv', '--save', 'NUL', '--plot', 'nul']);
    expect(readdirSync(folder)).toEqual(before);
  });

  test('a named pipe is opened once, to be read or written', async () => {
    const received: Promise<string>[] = [];
    const input = await windowsPipe((client) => client.end('x\n1\n2\n3\n'));
    const output = await windowsPipe((client) => received.push(text(client)));
    const { child, ended } = workplace().start(['scale', input, '--out', output]);
    expect([await text(child.stderr), await ended]).toEqual(['', [0, null]]);
    await expect.poll(() => Promise.all(received)).toEqual(['x\n-1\n0\n1\n']);
  });

  test.each([
    ['SIGINT', 130],
    ['SIGBREAK', 149],
    ['SIGHUP', 129],
  ])('%s leaves no temporary file, though that is open', async (signal, code) => {
    // Only a console can raise these, so the process is told to act as if one had.
    const { start, folder, temporary } = workplace({
      'relay.cjs': "process.on('message', (name) => process.emit(name));",
    });
    const NODE_OPTIONS = `${process.env.NODE_OPTIONS ?? ''} --require ${JSON.stringify(join(folder, 'relay.cjs'))}`;
    const env = { ...process.env, TEMP: temporary, NODE_OPTIONS };
    const { child, ended } = start(['scale', '-'], { env, stdio: ['pipe', 'ignore', 'pipe', 'ipc'] });
    const stderr = text(child.stderr);
    child.stdin.write('x\n1\n');
    const sizes = () => readdirSync(temporary).map((name) => statSync(join(temporary, name)).size);
    await expect.poll(sizes, { timeout: 30_000 * slowdown }).toEqual([4]);
    child.send(signal);
    expect([await ended, await stderr, readdirSync(temporary)]).toEqual([[code, null], '', []]);
  });
});
