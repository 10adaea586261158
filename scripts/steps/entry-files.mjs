// The files that package.json names. Each only exports again what a chunk holds, so `import` and `require` give the
// same classes.
import { mkdirSync, writeFileSync } from 'node:fs';
import { dirname, join, posix } from 'node:path';

/**
 * @typedef {object} Entry
 * @property {string} path From dist/, without an extension.
 * @property {string} chunk The file of its code, from dist/.
 * @property {string[]} names What it exports.
 * @property {boolean} isCommand
 */

/**
 * Node parses a CommonJS file that is imported a second time, in JavaScript, to find its exports. So this is not the chunk.
 * @param {Entry} entry
 */
function commonJs({ path, chunk, names }) {
  const from = posix.relative(posix.dirname(path), chunk).replace(/^(?!\.)/, './');
  const lines = names.map((name) => `exports.${name} = chunk.${name};\n`);
  return `'use strict';\n\nconst chunk = require('${from}');\n\n${lines.join('')}`;
}

/** @param {Entry} entry */
function esModule({ path, names, isCommand }) {
  const from = `./${posix.basename(path)}.cjs`;
  if (isCommand) return `#!/usr/bin/env node\nimport { finished } from '${from}';\n\nawait finished;\n`;
  return `export {\n${names.map((name) => `  ${name},\n`).join('')}} from '${from}';\n`;
}

/**
 * @param {string} destination
 * @param {Entry} entry
 */
export function writeEntryFiles(destination, entry) {
  const stem = join(destination, entry.path);
  mkdirSync(dirname(stem), { recursive: true });
  writeFileSync(`${stem}.cjs`, commonJs(entry));
  writeFileSync(`${stem}.js`, esModule(entry), { mode: entry.isCommand ? 0o755 : 0o644 });
}
