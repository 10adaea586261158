import { execFileSync } from 'node:child_process';
import { readdirSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { expect, test } from 'vitest';
import { examplesIn } from './support/examples.js';

const root = fileURLToPath(new URL('..', import.meta.url));
const pages = [
  'README.md',
  ...readdirSync(join(root, 'docs'))
    .filter((name) => name.endsWith('.md'))
    .map((name) => `docs/${name}`),
];

const runModule = (...args) =>
  execFileSync(process.execPath, args, {
    cwd: join(root, 'examples'),
    encoding: 'utf8',
    env: { ...process.env, FORCE_COLOR: '0' },
  });

for (const page of pages) {
  for (const [i, { code, printed }] of examplesIn(page).entries()) {
    test(`example ${i + 1} of ${page} prints what the page says`, () => {
      expect(runModule('--input-type=module', '--eval', code).replace(/ +$/gm, '')).toBe(printed);
    });
  }
}

test("the quick start finds the dependent column and prints R's coefficients", () => {
  const printed = runModule('quickstart.mjs');
  expect(printed).toMatch(/Dependent on those: +log\(cylinder\)\n/);
  expect(printed).toMatch(/log\(girth\) +1\.98265 +0\.07501 +26\.432 +< 2e-16 \*\*\*\n/);
});
