// fixest's corrections of a sandwich covariance for the size of the sample.
import type { Grouping } from '../../../formula/groups.js';
import { kernel, type Steps } from '../../../native/steps.js';
import type { SandwichUse, SmallSample } from '../../core/kind.js';
import type { Codes } from '../../effects/arrange.js';
import { type AbsorbedEffect, type FixedEstimates, parameterCountOf } from './estimates.js';

/**
 * Which effects may count as nested. Where every way is itself one of the effects, fixest goes by their names: beside
 * clusters and effects of firms, firm^year is nested, and workers who never move are not.
 */
function candidatesOf(effects: readonly AbsorbedEffect[], ways: readonly Grouping[]): boolean[] {
  const named = ways.map((way) => effects.find(({ name, groups }) => name === way.name && groups.length === 1));
  if (named.includes(undefined)) return effects.map(() => true);
  return effects.map(({ groups }) => named.some((way) => way !== undefined && groups.includes(way.groups[0])));
}

/** The levels, but one, of each effect whose every level lies within a cluster of some way. */
function* nestedLevels(effects: readonly Codes[], ways: readonly Codes[]): Steps<number> {
  let nested = 0;
  for (const { codes, count } of effects) {
    let isNested = ways.some((way) => way.codes === codes);
    for (const way of ways) isNested ||= way.count <= count && (yield* kernel('isNested', [codes, count, way.codes]));
    if (isNested) nested += count - 1;
  }
  return nested;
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
  const factor = ((nobs - 1) / (nobs - parameterCountOf(estimates) + nested)) * (fewest / (fewest - 1));
  const df = Number.isFinite(classicalDf) ? fewest - 1 : classicalDf;
  return { factor, df, isPerWay: false, repairs: true, nested };
}
