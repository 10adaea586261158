import { appendFileSync, chmodSync, readFileSync, renameSync, truncateSync, utimesSync, writeFileSync } from 'node:fs';
import { open } from 'node:fs/promises';
import { join } from 'node:path';
import { gzipSync } from 'node:zlib';
import { readCsv } from 'eigenstat';
import { openBed, writeBed } from 'eigenstat/genetics';
import { describe, expect, onTestFinished, test, vi } from 'vitest';
import { Check } from '../../lib/checks/check.js';
import { CsvFiles } from '../../lib/csv/files.js';
import { UnchangedFile, watchTogether } from '../../lib/files/unchanged.js';
import { forEachBlock } from '../../lib/genetics/fields.js';
import { runsOfLines } from '../../lib/sparse/market/lines.js';
import { saved } from '../csv/support.js';
import { expectError, rejectionOf } from '../support/assertions.js';
import { isWindows } from '../support/platform.js';
import { scratchFolder } from '../support/scratch.js';

vi.mock('node:fs/promises', async (original) => {
  const real = await original<typeof import('node:fs/promises')>();
  return { ...real, open: vi.fn(real.open) };
});

const ROWS = 300_000;
const TEXT = `a,b\n${'1.25,2.5\n'.repeat(ROWS)}`;

/** So that a write shows, however coarse the clock of the file system. */
function aged(path: string) {
  utimesSync(path, 1e9, 1e9);
  return path;
}

function replace(path: string) {
  writeFileSync(`${path}.new`, TEXT.replaceAll('1.25', '7.75'));
  // Windows renames over no file that is open.
  if (isWindows) renameSync(path, `${path}.old`);
  renameSync(aged(`${path}.new`), path);
}

function once(action: () => void) {
  let isDone = false;
  return () => {
    if (!isDone) action();
    isDone = true;
    return true;
  };
}

const refuse = (problem: string) => new Error(problem);

async function readTwice(path: string, between: (path: string) => void) {
  const files = new CsvFiles(new Check('test'), [{ path, label: 'it' }], {});
  await files.readAll();
  between(path);
  return files.readAll();
}

describe.each<[string, (path: string) => void]>([
  ['rewritten at the same size', (path) => writeFileSync(path, readFileSync(path).reverse())],
  ['cut', (path) => truncateSync(path, 4)],
  ['appended to', (path) => appendFileSync(path, '3,4\n')],
])('a file that is %s', (_, change) => {
  test.each([
    ['plain', TEXT],
    ['gzipped', gzipSync(TEXT, { level: 0 })],
  ])('while it is read as %s CSV', async (_, content) => {
    const path = aged(saved(content));
    const error = await rejectionOf(readCsv(path, { onProgress: once(() => change(path)) }));
    expectError(error, 'ERR_FILE_FORMAT', 'table.csv changed');
  });

  test('between two passes', async () => {
    expectError(await rejectionOf(readTwice(aged(saved('a\n1\n2\n')), change)), 'ERR_FILE_FORMAT', 'it changed');
  });

  test('while it is read as Matrix Market', async () => {
    const path = aged(saved(TEXT));
    const runs = runsOfLines(path, refuse);
    await runs.next();
    change(path);
    await expect(runs.next()).rejects.toThrow('changed');
  });

  test("while it is read as PLINK's text", async () => {
    const path = aged(saved(TEXT));
    const visit = once(() => change(path));
    expectError(await rejectionOf(forEachBlock(new Check('test'), path, visit)), 'ERR_FILE_FORMAT', 'changed');
  });

  test('after it was opened as a .bed', async () => {
    const prefix = join(scratchFolder(), 'pair');
    await writeBed(prefix, [[0], [2]], {
      samples: { fid: ['a', 'b'], iid: ['a', 'b'] },
      variants: { chromosome: ['1'], id: ['rs1'], position: [100], allele1: ['A'], allele2: ['G'] },
    });
    const path = aged(`${prefix}.bed`);
    const genotypes = await openBed(prefix);
    onTestFinished(() => genotypes.close());
    change(path);
    for (const selection of [{}, { variants: [0] }])
      expectError(await rejectionOf(genotypes.read(selection)), 'ERR_FILE_FORMAT', 'pair.bed changed');
  });
});

describe('a file that another replaces', () => {
  test('is an error between two passes', async () => {
    expectError(await rejectionOf(readTwice(aged(saved(TEXT)), replace)), 'ERR_FILE_FORMAT', 'it changed');
  });

  test('is an error among files that belong together', async () => {
    const paths = [saved(TEXT), aged(saved(TEXT))];
    const requireUnchanged = await watchTogether(paths, (path) => (problem) => refuse(`${path} ${problem}`));
    await requireUnchanged();
    replace(paths[1]);
    await expect(requireUnchanged()).rejects.toThrow(`${paths[1]} changed`);
  });

  test('is read whole by a pass that has it open', async () => {
    const path = saved(TEXT);
    const { a } = await readCsv(path, { onProgress: once(() => replace(path)) });
    expect([(a as Float64Array).length, new Set(a as Float64Array)]).toEqual([ROWS, new Set([1.25])]);
  });
});

test('a file is read from its start, wherever its descriptor stands', async () => {
  // As on macOS, where /dev/stdin is opened at the place that an earlier pass left it.
  const path = saved('abcdef');
  const handle = await open(path);
  await handle.read(Buffer.alloc(4));
  vi.mocked(open).mockResolvedValueOnce(handle);
  const file = await UnchangedFile.open(path, refuse);
  const [first, second] = [Buffer.alloc(3), Buffer.alloc(3)];
  for (const target of [first, second]) await file.read(target);
  await file.close();
  expect(`${first}${second}`).toBe('abcdef');
});

test('a new mode is no change', async () => {
  expect((await readTwice(saved('a\n1\n2\n'), (path) => chmodSync(path, 0o400))).rows).toBe(2);
});
