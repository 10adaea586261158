import { readFileSync } from 'node:fs';

/** The cases of one file in test/reference, by name, with NaN for null. */
export function reference(name: string) {
  const text = readFileSync(new URL(`../reference/${name}.json`, import.meta.url), 'utf8');
  return JSON.parse(text, (_, value) => value ?? Number.NaN);
}

/** The same as [name, case] pairs, for `test.each`. */
export const referenceCases = (name: string) => Object.entries(reference(name));
