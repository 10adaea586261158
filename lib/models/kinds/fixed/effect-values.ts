// The effects' levels and values, for fixef, predictions and the saved model.
import type { Check } from '../../../checks/check.js';
import { compareText } from '../../../data/levels.js';
import { inSlices } from '../../../data/slices.js';
import { LEVEL_SEPARATOR } from '../../../formula/groups.js';
import { allocateIndices } from '../../../matrix/storage.js';
import { pause, type Steps } from '../../../native/steps.js';
import { remembered } from '../../core/remembered.js';
import { freeDirection } from '../../effects/absorb.js';
import type { Codes, Effects } from '../../effects/arrange.js';
import type { Sample } from './sample.js';

/** The levels of one effect, and their estimated values. */
export interface LevelValues {
  readonly levels: readonly string[];
  readonly values: Float64Array;
  /** A change of the values that changes no fitted row. A new row is identified where its levels' changes cancel. */
  readonly free: Float64Array;
}

export type EffectValues = readonly LevelValues[];

/**
 * Finds the connected components of two effects' levels, and returns a function from a level to its component. The
 * levels of `other` are numbered after those of `one`.
 */
function* connectedSets(check: Check, one: Codes, other: Codes): Steps<(level: number) => number> {
  const parents = allocateIndices(check, one.count + other.count).fill(-1);
  const setOf = (level: number): number => {
    let at = level;
    while (parents[at] >= 0) {
      if (parents[parents[at]] >= 0) parents[at] = parents[parents[at]];
      at = parents[at];
    }
    return at;
  };
  yield* inSlices(one.codes.length, (from, to) => {
    for (let i = from; i < to; i++) {
      const [a, b] = [setOf(one.codes[i]), setOf(one.count + other.codes[i])];
      if (a !== b) parents[a] = b;
    }
  });
  return setOf;
}

/**
 * Moves constants from each later effect to the first, as fixest does. In each connected set of their levels, the later
 * one's level that comes first in the data is then at 0.
 */
function* moveToReferences(check: Check, parts: readonly Float64Array[], effects: Effects): Steps<void> {
  const { groupings, keptLevels } = effects;
  for (let k = 1; k < parts.length; k++) {
    const [first, later, kept] = [parts[0], parts[k], keptLevels[k]];
    const setOf = yield* connectedSets(check, groupings[0], groupings[k]);
    const references = allocateIndices(check, first.length + later.length).fill(-1);
    for (let level = 0; level < later.length; level++) {
      const set = setOf(first.length + level);
      if (references[set] < 0 || kept[level] < kept[references[set]]) references[set] = level;
    }
    const given = later.slice();
    for (let level = 0; level < first.length; level++) first[level] += given[references[setOf(level)]];
    for (let level = 0; level < later.length; level++) later[level] -= given[references[setOf(first.length + level)]];
  }
}

/** @param values Those of all the effects' levels, one effect after another. */
export function lazyEffectValues(
  { arranged, levels }: Pick<Sample, 'arranged' | 'levels'>,
  values: Float64Array,
): (check: Check) => Steps<EffectValues> {
  const split = (all: Float64Array): Float64Array[] =>
    arranged.firstLevels.map((first, k) => all.subarray(first, first + levels[k].count));
  return remembered(function* (check) {
    const free = split(yield* freeDirection(check, arranged));
    const effects: LevelValues[] = [];
    const parts = split(values.slice());
    yield* moveToReferences(check, parts, arranged);
    for (const [k, own] of parts.entries()) {
      effects.push({ levels: levels[k].labels(), values: own, free: free[k] });
      yield* pause();
    }
    return effects;
  });
}

/** As fixest shows it, such as '7_2021'. */
export function levelName(label: string): string {
  return label.replaceAll(LEVEL_SEPARATOR, '_');
}

/** The values by level name, sorted. JavaScript still lists integer-like keys first, in numeric order. */
export function byLevel({ levels, values }: LevelValues): Record<string, number> {
  const joined = levels.map(levelName);
  // The pairs (a_b, c) and (a, b_c) would both be named a_b_c, so such names are written as JSON arrays.
  const isAmbiguous = new Set(joined).size < joined.length;
  const names = isAmbiguous ? levels.map((label) => JSON.stringify(label.split(LEVEL_SEPARATOR))) : joined;
  const entries = names.map((name, level) => [name, values[level]] as const);
  return Object.fromEntries(entries.sort(([a], [b]) => compareText(a, b)));
}
