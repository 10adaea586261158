import { describe } from '../checks/describe.js';

/** A label without its case, its padding by spaces or zeros, and the encoding of its accents. */
export function spellingKey(label: string): string {
  if (/^[a-z][a-z\d]*$/.test(label)) return label;
  const key = label
    .normalize()
    .replace(/[\s\u200b]+/g, ' ')
    .trim()
    .toLowerCase();
  const [, sign, whole, fraction = ''] = /^(-?)(\d{1,30})(?:\.(\d{1,30}))?$/.exec(key) ?? [];
  return whole === undefined ? key : `${sign}${BigInt(whole)}.${fraction.replace(/0+$/, '')}`;
}

const [SPACE, POINT, ZERO, LAST_ASCII, LOWER_CASE] = [0x20, 0x2e, 0x30, 0x7f, 0x20];

/** A hash that is equal for ASCII labels with equal `spellingKey`s, and much cheaper. −1 for any other label. */
function spellingHash(label: string): number {
  let hash = 0;
  for (let k = 0; k < label.length; k++) {
    const code = label.charCodeAt(k);
    if (code > LAST_ASCII) return -1;
    if (code > SPACE && code !== POINT && code !== ZERO)
      hash = (Math.imul(hash, 31) + (code | LOWER_CASE)) & 0x3fffffff;
  }
  return hash;
}

/** Gives a function that finds which of `labels`, if any, another label spells in a different way. */
export function otherSpellingFinder(labels: readonly string[]): (label: string) => string | undefined {
  const byKey = new Map(labels.map((label) => [spellingKey(label), label]));
  const hashes = new Set([-1, ...Array.from(byKey.keys(), spellingHash)]);
  const exact = new Set(labels);
  return (label) => (hashes.has(spellingHash(label)) && !exact.has(label) ? byKey.get(spellingKey(label)) : undefined);
}

/** The labels that differ from an earlier one only in spelling, each with that one. */
export function spellingVariants(labels: readonly string[]): [string, string][] {
  const hashes = new Set(labels.map(spellingHash));
  if (hashes.size === labels.length && !hashes.has(-1)) return [];
  const firsts = new Map<string, string>();
  const variants: [string, string][] = [];
  for (const label of labels) {
    const key = spellingKey(label);
    const first = firsts.get(key);
    if (first === undefined) firsts.set(key, label);
    else variants.push([first, label]);
  }
  return variants;
}

/**
 * Continues a message about a `label` that is none of the `levels`, if it is one of them spelled in another way. Advice
 * to treat the label as new would then lose a known level, as where a spreadsheet has turned 007 into 7.
 */
export function spellingHint(levels: readonly string[], label: string): string | undefined {
  const [key, hash] = [spellingKey(label), spellingHash(spellingKey(label))];
  const level = levels.find((known) => [hash, -1].includes(spellingHash(known)) && spellingKey(known) === key);
  if (level === undefined) return undefined;
  if (level.normalize() === label.normalize())
    return ', whose accents are composed otherwise; give both one Unicode form, such as NFC';
  const differs = `, which differs from ${describe(level)} only by its`;
  if (level.trim() === label.trim()) return `${differs} padding with spaces`;
  return `${differs} ${level.toLowerCase() === label.toLowerCase() ? 'case' : 'spelling, such as leading zeros'}`;
}
