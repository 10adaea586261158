import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { root } from '../../scripts/support/paths.mjs';

/** A page's blocks of JavaScript, each with the block after it, which holds what it prints. */
export function examplesIn(page: string) {
  const text = readFileSync(join(root, page), 'utf8');
  const blocks = text.matchAll(/^```js\n(.*?)^```\n(?:\n```text\n(.*?)^```\n)?/gms);
  return Array.from(blocks, ([, code, printed]) => ({ code, printed }));
}
