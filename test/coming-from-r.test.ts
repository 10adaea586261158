import { readFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { expect, test } from 'vitest';
import { modules } from '../scripts/support/entries.mjs';

const page = readFileSync(new URL('../docs/coming-from-r.md', import.meta.url), 'utf8');

/** The code in the tables' columns headed "eigenstat". R's column does not count, since many of its names are ours too. */
function ourCode(): string[] {
  return [...page.matchAll(/^\|.*\| eigenstat \|\n((?:\|.*\n)+)/gm)]
    .flatMap(([, rows]) => rows.trimEnd().split('\n'))
    .flatMap((row) => row.slice(row.lastIndexOf(' | ')).match(/`[^`]+`/g) ?? []);
}

/** Members such as `m.anova`, options such as `scale:`, and strings are not uses of an export. */
const namesIn = (code: string) => code.replace(/'[^']*'/g, '').match(/(?<![.\w])\w+\b(?!:)/g) ?? [];

test.each(modules)('"Coming from R" has a row for everything that $specifier exports', ({ specifier }) => {
  const listed = new Set(ourCode().flatMap(namesIn));
  const exported = Object.keys(createRequire(import.meta.url)(specifier));
  expect(exported.length).toBeGreaterThan(0);
  expect(exported.filter((name) => !listed.has(name))).toEqual([]);
});
