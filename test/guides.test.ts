// Follows each guide as a reader would. With UPDATE_PLOTS=1 it replaces the guides' plots with those that their code makes.
import { execFile } from 'node:child_process';
import { copyFileSync, mkdirSync, mkdtempSync, readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { promisify } from 'node:util';
import { expect, onTestFinished, test } from 'vitest';
import { root } from '../scripts/support/paths.mjs';
import { examplesIn } from './support/examples.js';
import { canFetch, hasDuckDb } from './support/platform.js';

const guides = join(root, 'docs/guides');
const filesIn = (folder: string, extension: string) => readdirSync(folder).filter((name) => name.endsWith(extension));
const captures = (text: string, pattern: RegExp) => Array.from(text.matchAll(pattern), ([, capture]) => capture);
const plotsOf = (page: string) => captures(readFileSync(join(guides, page), 'utf8'), /^!\[.+\]\((.+)\)$/gm);

/** Inside the checkout, where 'eigenstat' and the development dependencies can be imported. */
function emptyFolder(): string {
  mkdirSync(join(root, '.build'), { recursive: true });
  const folder = mkdtempSync(join(root, '.build/guide-'));
  onTestFinished(() => rmSync(folder, { recursive: true, force: true, maxRetries: 10 }));
  return folder;
}

const NUMBER = /\d+(?:\.\d+)?/g;

/** `actual`, with the numbers of `expected` wherever another CPU's last bits could have rounded a decimal the other way. */
function withRoundingOf(expected: string, actual: string): string {
  const numbers = expected.match(NUMBER) ?? [];
  let position = 0;
  return actual.replace(NUMBER, (number) => {
    const other = numbers[position++] ?? number;
    const decimals = Math.max(...[number, other].map((text) => text.split('.')[1]?.length ?? 0));
    return decimals > 0 && Math.abs(Number(number) - Number(other)) < 1.5 * 10 ** -decimals ? other : number;
  });
}

test('only a difference of one in the last decimal is taken for rounding', () => {
  expect(withRoundingOf('0.125 3 0.125 7 a', '0.126 2.9 0.127 8 b 1.5')).toBe('0.125 3 0.127 8 b 1.5');
});

for (const page of filesIn(guides, '.md')) {
  const text = readFileSync(join(guides, page), 'utf8');
  const examples = examplesIn(`docs/guides/${page}`);
  const installed = captures(text, /^npm install \S+\.tgz(.*)/gm).flatMap((names) => names.match(/\S+/g) ?? []);

  test(`${page} installs the packages that it imports`, () => {
    const imported = examples.flatMap(({ code }) => captures(code, /from '(?!node:|\.\/|eigenstat\b)(.+)'/g));
    expect([...new Set(imported)]).toEqual(installed);
  });

  test.skipIf(!hasDuckDb && installed.includes('@duckdb/node-api'))(
    `${page} prints and draws what it shows`,
    async () => {
      const folder = emptyFolder();
      for (const { code, printed = '' } of examples) {
        if (!canFetch && code.includes('fetch(')) continue;
        const [file] = captures(code, /^\/\/ (\S+\.mjs)\n/g);
        writeFileSync(join(folder, file), code);
        const env = { ...process.env, FORCE_COLOR: '0' };
        const { stdout, stderr } = await promisify(execFile)(process.execPath, [file], { cwd: folder, env });
        expect(withRoundingOf(printed, stdout.replace(/ +$/gm, '')), file).toBe(printed);
        expect(stderr, file).toBe('');
      }

      expect(filesIn(folder, '.svg').sort()).toEqual(plotsOf(page).sort());
      for (const plot of plotsOf(page)) {
        if (process.env.UPDATE_PLOTS === '1') copyFileSync(join(folder, plot), join(guides, plot));
        const [shown, drawn] = [guides, folder].map((place) => readFileSync(join(place, plot), 'utf8'));
        expect(withRoundingOf(shown, drawn) === shown, `${plot} is current; UPDATE_PLOTS=1 redraws it`).toBe(true);
      }
    },
  );
}

test('every plot in docs/guides is shown by a guide', () => {
  expect(filesIn(guides, '.svg').sort()).toEqual(filesIn(guides, '.md').flatMap(plotsOf).sort());
});
