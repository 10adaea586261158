import { appendFileSync, existsSync, readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { platformVariants } from '../../scripts/native/targets.mjs';
import { hostPlatform } from '../../scripts/support/paths.mjs';
import { attempt, succeed } from './consumer.js';
import { freshRepository } from './repository.js';

const BUILD = ['npm', 'run', '--silent', 'build', '--'];

test('a fresh clone builds what is outdated, and nothing else', () => {
  const clone = freshRepository();
  const binaries = () => readdirSync(join(clone, `prebuilds/${hostPlatform}-${process.arch}`));

  // The rules are under test, not the kernels: an empty addon compiles in a second.
  for (const folder of ['native/core', 'native/binding']) {
    for (const name of readdirSync(join(clone, folder))) rmSync(join(clone, folder, name), { recursive: true });
  }
  const source = join(clone, 'native/binding/empty.cpp');
  writeFileSync(source, 'int revision = 1;\n');
  const entry = join(clone, 'lib/index.ts');
  const exported = readFileSync(entry, 'utf8');
  appendFileSync(entry, 'export const obsolete = true;\n');

  const first = succeed(clone, [...BUILD, '--all-variants']);
  expect(first.stdout).toBe('');
  expect(first.stderr).toMatch(/installing dependencies.*staging Eigen.*building probe.*compiling TypeScript/s);
  expect(binaries()).toHaveLength(platformVariants.length + 1);
  expect(succeed(clone, ['git', 'status', '--short', 'package-lock.json']).stdout).toBe('');

  expect(succeed(clone, BUILD).stderr, 'a second run').toBe('');

  const bundle = () => readFileSync(join(clone, 'dist/index.js'), 'utf8');
  expect(bundle()).toContain('obsolete');
  writeFileSync(entry, exported);
  expect(succeed(clone, BUILD).stderr).toBe('eigenstat: compiling TypeScript\n');
  expect(bundle()).not.toContain('obsolete');

  const stray = join(clone, 'dist/chunks/old.js');
  writeFileSync(stray, '');
  succeed(clone, BUILD);
  expect(existsSync(stray)).toBe(false);

  writeFileSync(source, 'int revision = 2;\n');
  succeed(clone, BUILD);
  expect(binaries(), "the probe and the host's variant").toHaveLength(2);

  appendFileSync(source, '#error broken\n');
  expect(attempt(clone, BUILD).status).not.toBe(0);
  expect(binaries(), 'after a failed build').toEqual(['probe.node']);
});
