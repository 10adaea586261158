import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { readIfPresent } from '../scripts/support/files.mjs';
import { BuildError } from '../scripts/support/report.mjs';

/** @typedef {{ file: string, anchor: string, insertBefore: string }} Patch */

/**
 * The offset of the line that holds the patch's anchor.
 * @param {string} text
 * @param {Patch} patch
 */
function anchorLine(text, { file, anchor }) {
  const count = text.split(anchor).length - 1;
  if (count !== 1) throw new BuildError(`expected ${JSON.stringify(anchor)} once in ${file}; found it ${count} times`);
  return text.slice(0, text.indexOf(anchor)).lastIndexOf('\n') + 1;
}

/**
 * Anchors are sought in the unedited text, so that one patch cannot disturb another.
 * @param {string} folder
 * @param {readonly Patch[]} patches
 */
export function applyPatches(folder, patches) {
  for (const file of new Set(patches.map((patch) => patch.file))) {
    const text = readIfPresent(join(folder, file));
    if (text === undefined) throw new BuildError(`expected ${file}, which eigen/patches.mjs edits; it is missing`);
    const insertions = patches
      .filter((patch) => patch.file === file)
      .map((patch) => ({ offset: anchorLine(text, patch), lines: patch.insertBefore.replace(/\n?$/, '\n') }))
      .sort((a, b) => a.offset - b.offset);
    let edited = '';
    let copied = 0;
    for (const { offset, lines } of insertions) {
      edited += text.slice(copied, offset) + lines;
      copied = offset;
    }
    writeFileSync(join(folder, file), edited + text.slice(copied));
  }
}
