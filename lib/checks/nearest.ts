import { distance } from 'fastest-levenshtein';
import { describe } from './describe.js';

const LONGEST_NAME = 200;

/** The candidate that `name` most likely misspells, if one is close enough to be worth suggesting. */
export function nearest(name: string, candidates: readonly string[]): string | undefined {
  if (name.length > LONGEST_NAME) return undefined;
  const given = name.toLowerCase();
  let best: string | undefined;
  let least = Number.POSITIVE_INFINITY;
  for (const candidate of candidates) {
    const known = candidate.toLowerCase();
    const edits = distance(given, known);
    const extendsOther =
      Math.min(given.length, known.length) > 2 && (given.startsWith(known) || known.startsWith(given));
    if (edits < least && (extendsOther || edits <= Math.max(given.length, known.length) / 2))
      [best, least] = [candidate, edits];
  }
  return best;
}

/** "; did you mean 'x'?", or nothing. */
export function suggestion(name: string, candidates: readonly string[]): string {
  const guess = nearest(name, candidates);
  return guess === undefined ? '' : `; did you mean ${describe(guess)}?`;
}
