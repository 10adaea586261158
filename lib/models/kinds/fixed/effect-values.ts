// The effects' levels and values, for fixef, predictions and the saved model.
import type { Check } from '../../../checks/check.js';
import { compareText } from '../../../data/levels.js';
import { pause, type Steps } from '../../../native/steps.js';
import { freeDirection } from '../../effects/absorb.js';
import type { Effects } from '../../effects/arrange.js';
import { LEVEL_SEPARATOR } from './frame.js';
import type { Sample } from './sample.js';

/** Of one effect. */
export interface LevelValues {
  readonly levels: readonly string[];
  readonly values: Float64Array;
  /** A change of the values that no fitted row would show. A new row is identified where its levels' changes cancel. */
  readonly free: Float64Array;
}

export type EffectValues = readonly LevelValues[];

/** Moves a constant from each later effect to the first, so that its level that comes first in the data is at 0. */
function withReferences(parts: readonly Float64Array[], { keptLevels }: Effects): Float64Array[] {
  const references = parts.map((values, k) => {
    const kept = keptLevels[k];
    return k === 0 ? 0 : values[kept.reduce((first, code, level) => (code < kept[first] ? level : first), 0)];
  });
  references[0] = -references.reduce((sum, reference) => sum + reference, 0);
  return parts.map((values, k) => values.map((value) => value - references[k]));
}

/** @param values Those of all the effects' levels, one effect after another. */
export function lazyEffectValues(
  { arranged, levels }: Pick<Sample, 'arranged' | 'levels'>,
  values: Float64Array,
): (check: Check) => Steps<EffectValues> {
  const split = (all: Float64Array): Float64Array[] =>
    arranged.firstLevels.map((first, k) => all.subarray(first, first + levels[k].count));
  let found: EffectValues | undefined;
  return function* (check) {
    if (found !== undefined) return found;
    const free = split(yield* freeDirection(check, arranged));
    const effects: LevelValues[] = [];
    for (const [k, own] of withReferences(split(values), arranged).entries()) {
      effects.push({ levels: levels[k].labels(), values: own, free: free[k] });
      yield* pause();
    }
    found = effects;
    return found;
  };
}

/** As fixest shows it, such as '7_2021'. */
export function levelName(label: string): string {
  return label.replaceAll(LEVEL_SEPARATOR, '_');
}

/** An object lists the names that are whole numbers in their own order. */
export function byLevel({ levels, values }: LevelValues): Record<string, number> {
  const joined = levels.map(levelName);
  // a_b with c, and a with b_c, must not share a name.
  const isAmbiguous = new Set(joined).size < joined.length;
  const names = isAmbiguous ? levels.map((label) => JSON.stringify(label.split(LEVEL_SEPARATOR))) : joined;
  const entries = names.map((name, level) => [name, values[level]] as const);
  return Object.fromEntries(entries.sort(([a], [b]) => compareText(a, b)));
}
