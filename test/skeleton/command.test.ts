import { mkdirSync, readdirSync } from 'node:fs';
import { join, sep } from 'node:path';
import { expect, test } from 'vitest';
import { expectFailure, workplace } from '../cli/run.js';
import { hasBash } from '../support/platform.js';

const filesIn = (folder) =>
  readdirSync(folder, { recursive: true, encoding: 'utf8' })
    .map((path) => path.replaceAll(sep, '/'))
    .filter((path) => !['src', 'test'].includes(path));

test('writes a scoped package to a folder of its last name, and lists its files', () => {
  const { folder, json, read } = workplace();
  const { name, files } = json(['skeleton', '@me/my.addon']);
  expect(name).toBe('@me/my.addon');
  expect(filesIn(join(folder, 'my.addon')).sort()).toEqual(files);
  expect(read('my.addon/.gitignore')).toContain('/build/');
  expect(JSON.parse(read('my.addon/package.json'))).toMatchObject({
    name,
    peerDependencies: { eigenstat: `^${json(['info']).version}` },
  });
  for (const file of files) expect(read(`my.addon/${file}`)).not.toContain('{{');
});

test('writes to a new path, or to the current folder where that is empty', () => {
  const { run, attempt, folder, read } = workplace();
  expect(run(['skeleton', 'one', 'a b/c'])).toContain('npm test');
  expect(read('a b/c/README.md')).toContain("from 'one'");
  mkdirSync(join(folder, 'here'));
  expect(attempt(['skeleton', 'two', '.'], '', { cwd: join(folder, 'here') }).status).toBe(0);
  expect(read('here/README.md')).toContain("from 'two'");
});

test('refuses a folder that is not empty, and a file', () => {
  const { folder, attempt } = workplace({ 'used/.hidden': 'mine', file: '' });
  expectFailure(attempt(['skeleton', 'used']), /new or empty folder; it holds \.hidden/);
  expect(filesIn(join(folder, 'used'))).toEqual(['.hidden']);
  expectFailure(attempt(['skeleton', 'file']), /it is a file/);
  expectFailure(attempt(['skeleton', 'below', 'file/below']), /cannot write file\/below/);
});

test.runIf(hasBash)('leaves nothing where a write fails', () => {
  const { folder, shell } = workplace();
  const before = filesIn(folder);
  // The first file is within this limit of size, and the README is not.
  expectFailure(shell('trap "" XFSZ; ulimit -f 1; "$EIGENSTAT" skeleton big new/big'), /cannot write new\/big/);
  expect(filesIn(folder)).toEqual(before);
});

test.each(['Upper', '../up', "it's", '@scope', '@scope/..', 'fs', 'eigenstat', 'x'.repeat(215)])(
  'refuses bad name %#',
  (name) => {
    const { status, stderr } = workplace().attempt(['skeleton', name]);
    expect(status).toBe(2);
    expect(stderr).toMatch(/is invalid for argument 'name'\. Expected/);
  },
);
