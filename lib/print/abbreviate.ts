// R's `abbreviate`, as its help page describes it.

const VOWEL = /[aeiou]/;
const LOWER_CASE = /\p{Ll}/u;
/** What may be dropped, in turn, and whether only from the end of a word. */
const PASSES = [
  [VOWEL, true],
  [VOWEL, false],
  [LOWER_CASE, true],
  [LOWER_CASE, false],
  [/[^ ]/u, false],
] as const;

/** It works from the right, and keeps the first character of each word. Spaces go last. */
function shortened(name: string, length: number): string {
  const characters = [...name.trim()];
  const spaces = characters.filter((character) => character === ' ').length;
  for (const [pattern, isAtEnd] of PASSES) {
    for (let i = characters.length - 1; i > 0 && characters.length - spaces > length; i--) {
      const isInPlace = characters[i - 1] !== ' ' && (!isAtEnd || (characters[i + 1] ?? ' ') === ' ');
      if (isInPlace && pattern.test(characters[i])) characters.splice(i, 1);
    }
  }
  for (let i = characters.length - 1; i > 0 && characters.length > length; i--)
    if (characters[i] === ' ') characters.splice(i, 1);
  return characters.join('');
}

/** Past this, names stay whole: telling long ones apart a character at a time would take too long. */
const MAX_LENGTH = 200;

/** Shortens each name to `length` characters, or to as many more as keep different names different. */
export function abbreviate(names: readonly string[], length: number): string[] {
  const short = [...names];
  let pending = [...names.keys()].filter((k) => names[k].length <= MAX_LENGTH);
  for (let room = length; pending.length > 0 && room <= MAX_LENGTH; room++) {
    for (const k of pending) short[k] = shortened(names[k], room);
    pending = pending.filter((k) => short.some((other, j) => other === short[k] && names[j] !== names[k]));
  }
  return short;
}
