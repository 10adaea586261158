import { execFileSync, spawnSync } from 'node:child_process';
import { writeFileSync } from 'node:fs';
import { writeFile } from 'node:fs/promises';
import { join } from 'node:path';
import { gzipSync } from 'node:zlib';
import { readCsv } from 'eigenstat';
import fc from 'fast-check';
import { describe, expect, onTestFinished, test } from 'vitest';
import { Check } from '../../lib/checks/check.js';
import { CsvFiles, type CsvFilesOptions, ReadAgain } from '../../lib/csv/files.js';
import { expectError, rejectionOf } from '../support/assertions.js';
import { windowsPipe } from '../support/pipes.js';
import { isWindows } from '../support/platform.js';
import { cleanExit, runScript } from '../support/processes.js';
import { scratchFolder } from '../support/scratch.js';
import { cellsOf, lines, type Plain, plain, saved } from './support.js';

const filesAt = (paths: string[], options: CsvFilesOptions = {}) =>
  new CsvFiles(
    new Check('test'),
    paths.map((path, i) => ({ path, label: `file ${i + 1}` })),
    options,
  );

async function onePass(files: CsvFiles): Promise<Plain> {
  const table: Plain = {};
  for await (const { names, columns } of files.chunks()) {
    for (const name of names) table[name] = [...(table[name] ?? []), ...cellsOf(columns[name])];
  }
  return table;
}

const inChunks = (files: CsvFiles) =>
  onePass(files).catch((error) => (error instanceof ReadAgain ? onePass(files) : Promise.reject(error)));
const whole = async (files: CsvFiles) => plain((await files.readAll()).columns);

/** Without `content`, its writer stays silent. */
async function namedPipe(content?: string | Uint8Array): Promise<string> {
  if (isWindows) return windowsPipe((client) => content !== undefined && client.end(content));
  const path = join(scratchFolder(), 'pipe');
  execFileSync('mkfifo', [path]);
  if (content !== undefined) {
    const written = writeFile(path, content);
    onTestFinished(() => written);
  }
  return path;
}

test('tiny chunks give the same columns and errors as one block', async () => {
  const usual = fc.constantFrom(
    ['1', '22', 'NA'],
    ['1.5', '700', ''],
    ['a', 'é', '"x\r\ny"', '"q""\n"'],
    ['NA'],
    ['1.234'],
  );
  const odd = fc.constantFrom(
    'X',
    'oops',
    '007',
    '"2,5"',
    '"1,234"',
    '-',
    '"open',
    '"a"b',
    '1,2',
    '\n',
    '\r',
    'A7',
    '0.5',
    '"1,234.5"',
    '#REF!',
  );
  const model = fc.record({
    columns: fc.array(usual, { minLength: 1, maxLength: 3 }),
    rows: fc.integer({ min: 0, max: 30 }),
    oddities: fc.array(fc.tuple(fc.nat(60), odd), { maxLength: 3 }),
    lineEnd: fc.constantFrom('\n', '\r\n', '\r'),
    chunkBytes: fc.integer({ min: 1, max: 60 }),
  });
  const path = saved('');
  const outcomes = new Set<string>();
  const property = fc.asyncProperty(model, async ({ columns, rows, oddities, lineEnd, chunkBytes }) => {
    const replaced = new Map(oddities);
    const row = (i: number) =>
      columns.map((cells, j) => replaced.get(i * columns.length + j) ?? cells[i % cells.length]);
    const text = [columns.map((_, j) => `c${j}`), ...Array.from({ length: rows }, (_, i) => row(i))].join(lineEnd);
    writeFileSync(path, text);
    const expected = await whole(filesAt([path])).catch(String);
    outcomes.add(typeof expected);
    expect(await inChunks(filesAt([path], { chunkBytes })).catch(String), text).toEqual(expected);
    expect(await whole(filesAt([path], { chunkBytes })).catch(String), text).toEqual(expected);
  });
  await fc.assert(property, { seed: Number(process.env.TEST_SEED ?? 1), numRuns: 150 });
  expect(outcomes.size).toBe(2);
});

test.each([
  ['as foreseen', (i: number) => `${100_000 + i}`],
  ['more than foreseen', (i: number) => (i < 9000 ? `${i}.000000` : `${i}`)],
  ['fewer than foreseen', (i: number) => (i < 9000 ? `${i}` : `${i}.000000`)],
])('a long table has every row, where they are %s', async (_, cell) => {
  const { columns } = await filesAt([saved(`x\n${lines(150_000, cell)}`)], { chunkBytes: 30_000 }).readAll();
  const x = columns.x as Float64Array;
  expect([x.length, x.findIndex((value, i) => value !== Number(cell(i)))]).toEqual([150_000, -1]);
});

const lateText = `chr,late\n${'1,NA\n'.repeat(50)}X,NA\n${'2,NA\n'.repeat(50)}2,yes\n`;

test('columns that prove to be text cost one more pass in all', async () => {
  const files = filesAt([saved(lateText)], { chunkBytes: 40 });
  await expect(onePass(files)).rejects.toBeInstanceOf(ReadAgain);
  const { chr, late } = await onePass(files);
  expect([chr[0], chr[50], late[0], late[101]]).toEqual(['1', 'X', null, 'yes']);
});

describe('several files', () => {
  test('are one table, whatever their dialects and orders', async () => {
    const paths = [saved('a,b\n'), saved('a,b\n1.5,x\n'), saved(gzipSync('"b";"a"\r\n"1";"y";2,5\r\n'))];
    const expected = { a: [1.5, 2.5], b: ['x', 'y'] };
    expect(await whole(filesAt(paths))).toEqual(expected);
    expect(await onePass(filesAt(paths))).toEqual(expected);
    expect((await filesAt(paths).readAll()).rowNames).toBeUndefined();
  });

  test('must have the same columns', async () => {
    const error = await rejectionOf(filesAt([saved('a,b\n1,2\n'), saved('a,c\n1,2\n')]).readAll());
    expectError(error, 'ERR_FILE_FORMAT', "file 2 has no column 'b', which file 1 has");
  });

  test('report their bytes together', async () => {
    const reports: unknown[] = [];
    await filesAt([saved('a\n1\n'), saved('a\n22\n')], { onBytes: (...report) => reports.push(report) }).readAll();
    expect(reports).toEqual([
      [4, 9],
      [9, 9],
    ]);
  });
});

test('only wanted columns are checked, and errors spell options as asked', async () => {
  const path = saved('a,b\n1,1.5\n2,oops\n3,2.5\n');
  expect(await filesAt([path], { wanted: (name) => name === 'a', strict: true }).readAll()).toMatchObject({
    header: ['a', 'b'],
    names: ['a'],
    rows: 3,
  });
  const error = await rejectionOf(filesAt([path], { optionName: (option) => `--${option}`, strict: true }).readAll());
  expectError(error, 'ERR_FILE_FORMAT', '--missing', '--text');
});

describe('a pipe', () => {
  test('is read whole in one pass, even where a column proves to be text', async () => {
    const table = await whole(filesAt([await namedPipe(gzipSync(lateText))], { chunkBytes: 40 }));
    expect([table.chr[0], table.late[101]]).toEqual(['1', 'yes']);
  });

  test('that would need a second pass in chunks names the option', async () => {
    const error = await rejectionOf(onePass(filesAt([await namedPipe(lateText)], { chunkBytes: 40 })));
    expectError(error, 'ERR_FILE_FORMAT', 'pipe', "'chr'", 'line 52', 'option text');
  });

  test('may be standard input', () => {
    const script = "import { readCsv } from 'eigenstat'; console.log((await readCsv('/dev/stdin')).b.join())";
    const { stdout } = spawnSync(process.execPath, ['--input-type=module', '--eval', script], {
      input: 'a,b\n1,2\n3,4\n',
      encoding: 'utf8',
    });
    expect(stdout).toBe('2,4\n');
  });

  // macOS cannot give up the opening of a FIFO that has no writer.
  test.skipIf(process.platform === 'darwin')(
    'that stays silent can be given up, and lets the process end',
    async () => {
      const script = `import { readCsv } from 'eigenstat';
      const controller = new AbortController();
      setTimeout(() => controller.abort('enough'), 100);
      await readCsv(${JSON.stringify(await namedPipe())}, { signal: controller.signal }).catch(console.log);`;
      expect(runScript(script)).toEqual(cleanExit('enough'));
    },
  );
});

describe('readCsv', () => {
  const long = `a,b\n${'1.25,2.5\n'.repeat(700_000)}`;

  test('reports rising progress that ends at 1', async () => {
    const fractions: number[] = [];
    await readCsv(saved(long), { onProgress: (fraction) => fractions.push(fraction) });
    expect(fractions.length).toBeGreaterThan(2);
    expect(fractions).toEqual([...new Set(fractions)].sort((a, b) => a - b));
    expect(fractions.at(-1)).toBe(1);
  });

  test('stops for a signal, before or while it reads, and for an error in onProgress', async () => {
    const path = saved(long);
    await expect(readCsv(path, { signal: AbortSignal.abort('early') })).rejects.toBe('early');
    const controller = new AbortController();
    const onProgress = (fraction: number) => fraction > 0.5 && controller.abort('late');
    await expect(readCsv(path, { signal: controller.signal, onProgress })).rejects.toBe('late');
    await expect(readCsv(path, { onProgress: () => expect.fail('thrown') })).rejects.toThrow('thrown');
  });
});
