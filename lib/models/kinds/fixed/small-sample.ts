// fixest's corrections of a sandwich covariance for the size of the sample.
import type { Grouping } from '../../../formula/groups.js';
import { kernel, type Steps } from '../../../native/steps.js';
import type { SandwichUse, SmallSample } from '../../core/kind.js';
import type { Codes } from '../../effects/arrange.js';
import { type AbsorbedEffect, type FixedEstimates, parameterCountOf } from './estimates.js';

/** Errors that are too large by less than this share get no warning. */
const MIN_EXCESS = 0.05;

/**
 * Which effects may count as nested. If every clustering variable is itself an effect, fixest decides by name: with
 * firm as both cluster and effect, firm^year is nested, but worker is not, even if no worker changes firm.
 */
function candidatesOf(effects: readonly AbsorbedEffect[], ways: readonly Grouping[]): boolean[] {
  const named = ways.map((way) => effects.find(({ name, groups }) => name === way.name && groups.length === 1));
  if (named.includes(undefined)) return effects.map(() => true);
  return effects.map(({ groups }) => named.some((way) => way !== undefined && groups.includes(way.groups[0])));
}

/** The sum of (levels − 1) over the effects that are nested in some clustering variable. */
function* nestedLevels(effects: readonly Codes[], ways: readonly Codes[]): Steps<number> {
  let nested = 0;
  for (const { codes, count } of effects) {
    let isNested = ways.some((way) => way.codes === codes);
    for (const way of ways) isNested ||= way.count <= count && (yield* kernel('isNested', [codes, count, way.codes]));
    if (isNested) nested += count - 1;
  }
  return nested;
}

/** Warns of effects that are nested in the clusters, but that fixest counts in full. `df` is fixest's n − K. */
function* overcountWarnings(effects: readonly Codes[], ways: readonly Codes[], df: number): Steps<string[]> {
  const excessOf = (levels: number): number => Math.sqrt(1 + levels / df) - 1;
  const most = effects.reduce((sum, { count }) => sum + count - 1, 0);
  const excess = df > 0 && excessOf(most) >= MIN_EXCESS ? excessOf(yield* nestedLevels(effects, ways)) : 0;
  if (excess < MIN_EXCESS) return [];
  const cause = 'an effect that is nested in the clusters counts as parameters, as in fixest';
  return [`${cause}, which makes the standard errors ${Math.round(100 * excess)}% larger`];
}

/** @param classicalDf Infinite where the tests are z tests, which they then stay. */
export function* smallSampleOf(
  estimates: FixedEstimates,
  classicalDf: number,
  effects: readonly Codes[],
  { type, ways, fewest }: SandwichUse,
): Steps<SmallSample> {
  const { nobs, dfResidual } = estimates;
  if (type !== 'cluster') return { factor: type === 'HC1' ? nobs / dfResidual : 1, df: classicalDf, isPerWay: false };
  const candidates = candidatesOf(estimates.effects, ways);
  const nested = yield* nestedLevels(
    effects.filter((_, k) => candidates[k]),
    ways,
  );
  const left = nobs - parameterCountOf(estimates) + nested;
  const warnings = yield* overcountWarnings(
    effects.filter((_, k) => !candidates[k]),
    ways,
    left,
  );
  const factor = ((nobs - 1) / left) * (fewest / (fewest - 1));
  const df = Number.isFinite(classicalDf) ? fewest - 1 : classicalDf;
  return { factor, df, isPerWay: false, repairs: true, nested, warnings };
}
