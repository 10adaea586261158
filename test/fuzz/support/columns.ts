import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { readTable, type TableOptions } from 'eigenstat';
import { vi } from 'vitest';
import { requireClear } from './oracles.js';

// Damaged files would bring thousands of warnings.
vi.spyOn(process, 'emitWarning').mockImplementation(() => {});

/** The table in a file of this content, or else the error, which must be clear. */
export function readContent(folder: string, content: string | Uint8Array, options: TableOptions) {
  const path = join(folder, 'table.dat');
  writeFileSync(path, content);
  return readTable(path, options).catch((error) =>
    requireClear(error, ['ERR_FILE_FORMAT', 'ERR_VALUE', 'ERR_TOO_LARGE']),
  );
}

/** The same for the column `cell` of a CSV file. */
export async function readColumn(folder: string, cells: readonly string[], options: TableOptions) {
  const lines = cells.map((cell, i) => `${i},"${cell.replaceAll('"', '""')}"\n`);
  const table = await readContent(folder, `row,cell\n${lines.join('')}`, { delimiter: ',', header: true, ...options });
  return table instanceof Error ? table : table.cell;
}
