import { isUint8Array } from 'node:util/types';
import type { Check } from '../../../checks/check.js';
import { JsonField } from '../../../checks/json-field.js';
import { requireHeap } from '../../../native/room.js';

/** An estimate of the heap that parsing needs. For `[{},{},…]` that is twenty times the length of the text. */
function heapBytesOf(json: string): number {
  const count = (mark: string): number => {
    let found = 0;
    for (let at = json.indexOf(mark); at >= 0; at = json.indexOf(mark, at + 1)) found++;
    return found;
  };
  return 64 * (count('{') + count('[') + count(':')) + 48 * count(',');
}

function parse(check: Check, json: unknown, what: string): unknown {
  if (isUint8Array(json))
    throw check.error('ERR_FILE_FORMAT', `expected ${what}; got bytes, so read the file as text, with 'utf8'`);
  if (typeof json !== 'string') return json;
  requireHeap(check, what, heapBytesOf(json));
  try {
    // readFile keeps the byte-order mark that some editors write.
    return JSON.parse(json.replace(/^\ufeff/, ''));
  } catch (error) {
    throw check.error('ERR_FILE_FORMAT', `expected ${what}; got text that is not JSON (${(error as Error).message})`);
  }
}

/**
 * The root of something saved, given as JSON text or parsed, once its format and version are known to be ours.
 * @param what Such as 'a saved model'.
 */
export function openSaved(check: Check, json: unknown, what: string, format: string, latest: number): JsonField {
  const saved = new JsonField(check, 'json', parse(check, json, what));
  const version = saved.get('version');
  if (typeof version.value === 'number' && version.value > latest) {
    const got = `got version ${version.value}, so upgrade eigenstat`;
    throw check.error('ERR_FILE_FORMAT', `expected ${what} of version ${latest} or earlier; ${got}`);
  }
  saved.get('format').choice([format]);
  version.integer(1, latest);
  return saved;
}
