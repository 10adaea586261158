// Writes the API reference into docs/api, or with --check only reports the pages that would change.
import { mkdirSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { readEntries, withoutComments } from './reference/model.mjs';
import { renderPages } from './reference/pages.mjs';
import { listFiles, readIfPresent, remove } from './support/files.mjs';
import { root } from './support/paths.mjs';
import { BuildError, main } from './support/report.mjs';

const folder = join(root, 'docs/api');

await main(async () => {
  const args = process.argv.slice(2);
  if (args.some((arg) => arg !== '--check')) throw new BuildError('Usage: npm run docs -- [--check]');

  const entries = await readEntries();
  const bare = withoutComments(entries);
  if (bare.length > 0) throw new BuildError(`these public declarations need a doc comment:\n  ${bare.join('\n  ')}`);

  const pages = renderPages(entries);
  if (args.includes('--check')) {
    const names = new Set([...pages.keys(), ...listFiles(folder)]);
    const stale = [...names].filter((name) => readIfPresent(join(folder, name)) !== pages.get(name));
    if (stale.length > 0)
      throw new BuildError(`docs/api is out of date, which \`npm run docs\` fixes: ${stale.join(', ')}`);
  } else {
    remove(folder);
    mkdirSync(folder);
    for (const [name, text] of pages) writeFileSync(join(folder, name), text);
  }
});
