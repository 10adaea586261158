import { appendFileSync, existsSync, readdirSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { platformVariants } from '../../scripts/native/targets.mjs';
import { attempt, succeed } from './consumer.js';
import { freshRepository } from './repository.js';

const BUILD = ['npm', 'run', '--silent', 'build', '--'];

test('a fresh clone builds what is outdated, and nothing else', () => {
  const clone = freshRepository();
  const binaries = () => readdirSync(join(clone, `prebuilds/${process.platform}-${process.arch}`));

  // The rules are under test, not the kernels: an empty addon compiles in a second.
  for (const folder of ['native/core', 'native/binding']) {
    for (const entry of readdirSync(join(clone, folder))) rmSync(join(clone, folder, entry), { recursive: true });
  }
  const source = join(clone, 'native/binding/empty.cpp');
  writeFileSync(source, 'int revision = 1;\n');
  writeFileSync(join(clone, 'lib/obsolete.ts'), 'export const obsolete = true;\n');

  const first = succeed(clone, [...BUILD, '--all-variants']);
  expect(first.stdout).toBe('');
  expect(first.stderr).toMatch(/installing dependencies.*staging Eigen.*building probe.*compiling TypeScript/s);
  expect(binaries()).toHaveLength(platformVariants.length + 1);
  expect(succeed(clone, ['git', 'status', '--short', 'package-lock.json']).stdout).toBe('');

  expect(succeed(clone, BUILD).stderr, 'a second run').toBe('');

  expect(existsSync(join(clone, 'dist/obsolete.d.ts'))).toBe(true);
  rmSync(join(clone, 'lib/obsolete.ts'));
  expect(succeed(clone, BUILD).stderr).toBe('eigenstat: compiling TypeScript\n');
  expect(existsSync(join(clone, 'dist/obsolete.d.ts'))).toBe(false);

  writeFileSync(source, 'int revision = 2;\n');
  succeed(clone, BUILD);
  expect(binaries(), "the probe and the host's variant").toHaveLength(2);

  appendFileSync(source, '#error broken\n');
  expect(attempt(clone, BUILD).status).not.toBe(0);
  expect(binaries(), 'after a failed build').toEqual(['probe.node']);
});
