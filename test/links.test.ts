import { existsSync, readFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { expect, test } from 'vitest';
import { listFiles } from '../scripts/support/files.mjs';
import { root } from '../scripts/support/paths.mjs';
import { scratchFolder } from './support/scratch.js';

const pages = [
  'README.md',
  'eigen/NOTICE.md',
  'test/reference/README.md',
  ...['bench', 'docs', 'examples'].flatMap((folder) =>
    listFiles(join(root, folder)).map((file) => `${folder}/${file}`),
  ),
].filter((file) => file.endsWith('.md'));

const withoutCodeBlocks = (path: string) => readFileSync(path, 'utf8').replace(/^ *```.*?^ *```/gms, '');

/** As GitHub makes them of headings: a repeated one is numbered. */
function anchorsOf(path: string): string[] {
  const slugs = [...withoutCodeBlocks(path).matchAll(/^#+ (.*)/gm)].map(([, heading]) =>
    heading
      .replace(/\]\([^)]*\)/g, '')
      .toLowerCase()
      .replace(/[^\p{L}\p{N} _-]/gu, '')
      .replaceAll(' ', '-'),
  );
  return slugs.map((slug, k) => {
    const earlier = slugs.slice(0, k).filter((other) => other === slug).length;
    return earlier === 0 ? slug : `${slug}-${earlier}`;
  });
}

function brokenLinks(page: string): string[] {
  const prose = withoutCodeBlocks(page).replace(/`[^`\n]*`/g, '');
  const links = new Set([...prose.matchAll(/\]\((?!https?:)([^)]+)\)/g)].map(([, link]) => link));
  return [...links].filter((link) => {
    const [file, anchor] = link.split('#');
    const target = file === '' ? page : join(dirname(page), file);
    return !existsSync(target) || (anchor !== undefined && !anchorsOf(target).includes(anchor));
  });
}

test.each(pages)('the links in %s lead to files and headings', (page) => {
  expect(brokenLinks(join(root, page))).toEqual([]);
});

test('a missing file or heading is found', () => {
  const folder = scratchFolder({
    'a.md': '# Top\n[1](#top) [2](b.md#rs-lm) [3](b.md#rs-lm-1) [4](#end) [5](b.md#remark) [6](c.md) `f[7](x)`',
    'b.md': "# R's `lm`\n```sh\n# remark\n```\n## R's lm\n",
  });
  expect(brokenLinks(join(folder, 'a.md'))).toEqual(['#end', 'b.md#remark', 'c.md']);
});

test('the README leads to every page of the manual', () => {
  const readme = readFileSync(join(root, 'README.md'), 'utf8');
  const manual = pages.filter((page) => /^docs\/((guides\/)?[^/]+|api\/README\.md)$/.test(page));
  expect(manual.filter((page) => !readme.includes(`](${page})`))).toEqual([]);
});
