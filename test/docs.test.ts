import { execFileSync } from 'node:child_process';
import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { describe, expect, test } from 'vitest';

const root = fileURLToPath(new URL('..', import.meta.url));
const pages = [
  'README.md',
  ...readdirSync(join(root, 'docs'))
    .filter((name) => name.endsWith('.md'))
    .map((name) => `docs/${name}`),
];

const runModule = (...args) =>
  execFileSync(process.execPath, args, { cwd: root, encoding: 'utf8', env: { ...process.env, FORCE_COLOR: '0' } });

describe.each(pages)('%s', (page) => {
  const text = readFileSync(join(root, page), 'utf8');

  // Each example is followed by a block with what it prints.
  const examples = [...text.matchAll(/^```js\n(.*?)^```\n(?:\n```text\n(.*?)^```\n)?/gms)];
  for (const [i, [, code, printed]] of examples.entries()) {
    test(`example ${i + 1} prints what the page says`, () => {
      expect(runModule('--input-type=module', '--eval', code).replace(/ +$/gm, '')).toBe(printed);
    });
  }
});

test("the quick start finds the dependent column and prints R's coefficients", () => {
  const printed = runModule('examples/quickstart.mjs');
  expect(printed).toMatch(/Dependent on those: +log\(cylinder\)\n/);
  expect(printed).toMatch(/log\(girth\) +1\.98265 +0\.07501 +26\.432 +< 2e-16 \*\*\*\n/);
});
