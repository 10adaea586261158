import { readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { root } from '../support/paths.mjs';
import { BuildError } from '../support/report.mjs';

/** @param {string} folder A package's. */
function noticeOf(folder) {
  const { name, version } = JSON.parse(readFileSync(join(folder, 'package.json'), 'utf8'));
  const licence = readdirSync(folder).find((file) => /^licen[cs]e/i.test(file));
  if (licence === undefined) throw new BuildError(`dist/ would hold code of ${name}, which has no licence file`);
  return `== ${name} ${version} ==\n\n${readFileSync(join(folder, licence), 'utf8').trim()}\n`;
}

/**
 * Writes the licence of each package whose code is in the bundle.
 * @param {string[]} sources The bundle's, by their paths from the root.
 * @param {string} file
 */
export function writeNotices(sources, file) {
  const folders = new Set(sources.flatMap((source) => /^.*node_modules\/(?:@[^/]+\/)?[^/]+/.exec(source) ?? []));
  const notices = [...folders].sort().map((folder) => noticeOf(join(root, folder)));
  writeFileSync(file, ['The files in this folder include code of these packages.\n', ...notices].join('\n'));
}
