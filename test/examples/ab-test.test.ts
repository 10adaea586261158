import { execFileSync } from 'node:child_process';
import { readFileSync } from 'node:fs';
import { fileURLToPath } from 'node:url';
import { expect, test } from 'vitest';
import { reference } from '../support/reference.js';

const path = fileURLToPath(new URL('../../examples/ab-test.mjs', import.meta.url));
const printed = `${reference('after-the-fit/ab-test').lines.join('\n')}\n`;

test("the A/B test prints R's numbers, as its page shows them", () => {
  expect(execFileSync(process.execPath, [path], { encoding: 'utf8' })).toBe(printed);
  expect(readFileSync(new URL('../../docs/after-the-fit.md', import.meta.url), 'utf8')).toContain(printed);
});

test('it takes under 40 lines, and no other library', () => {
  const source = readFileSync(path, 'utf8');
  expect(source.trimEnd().split('\n').length).toBeLessThan(40);
  expect(source.match(/from '.*'/g)).toEqual(["from 'eigenstat'", "from 'eigenstat/stats'"]);
});
