// Sandwich covariances from the scores of rows in memory.
import type { Check } from '../../../checks/check.js';
import { crossGroups, type Grouping, groupsAt } from '../../../formula/groups.js';
import { part, type Steps } from '../../../native/steps.js';
import type { Estimates } from '../estimates.js';
import type { ModelParts, Scores, SmallSample } from '../kind.js';
import type { SandwichChoice } from './choice.js';
import { type ClusterSource, countClusters } from './clusters.js';
import {
  classicalEstimates,
  clusterWeight,
  conclude,
  minClusters,
  newMeat,
  requireShortLag,
  usualSmallSample,
} from './conclude.js';
import { unusedLevelWarnings, zeroWeightWarnings } from './departures.js';
import { type MeatSum, needsLeverages, WindowSums } from './meat.js';
import type { ClusterCount } from './robust.js';

/**
 * Cameron, Gelbach and Miller's (2011) inclusion and exclusion: add the meat of each clustering variable, subtract that
 * of each pair's intersection, add that of each triple's, and so on.
 */
function* addWays(meat: MeatSum, scores: Scores, ways: readonly Grouping[], rules: SmallSample): Steps<void> {
  const terms = 2 ** ways.length - 1;
  let done = 0;
  function* addFrom(first: number, earlier: Grouping | undefined, size: number): Steps<void> {
    for (let k = first; k < ways.length; k++) {
      const [from, to] = [done / terms, ++done / terms];
      const groups = earlier ? yield* part(from, from, crossGroups(meat.check, earlier, ways[k])) : ways[k];
      const weight = clusterWeight(size, yield* countClusters(meat.check, groups, scores.weights), rules);
      yield* part(from, to, meat.addClusters(scores, groups.codes, groups.count, weight));
      yield* addFrom(k + 1, groups, size + 1);
    }
  }
  yield* addFrom(0, undefined, 1);
}

function* addWindows(meat: MeatSum, scores: Scores, { lag }: SandwichChoice): Steps<void> {
  const { picked, design } = scores;
  const times = lag > 0 ? picked : undefined;
  const span = times?.reduce((most, time) => Math.max(most, time + 1), 0) ?? design.rows;
  requireShortLag(meat.check, lag, span);
  const windows = new WindowSums(meat, lag);
  yield* windows.add(scores, times, span);
  yield* windows.finish();
}

export function onlyClassicalError(check: Check): Error {
  const cause = 'a mixed model has no robust or clustered one. For clustered errors, use lm, glm or feols';
  return check.error('ERR_VALUE', `expected the classical covariance, since ${cause}`);
}

/** @param sources One for each way of clustering. Without them, the ways are those of the model's frame. */
export function* sandwichEstimates<Own extends Estimates>(
  check: Check,
  { kind, estimates: given, can }: ModelParts<Own>,
  choice: SandwichChoice,
  sources?: readonly ClusterSource[],
): Steps<Own> {
  const { type } = choice;
  const estimates = classicalEstimates(given);
  if (kind.randomEffects) throw onlyClassicalError(check);
  if (can.scores === undefined) {
    const wanted = "'classical' or the model's own covariance, since this";
    const cause = `${kind.name} has no scores for ${type}. A saved or streamed model keeps no residuals`;
    throw check.error('ERR_VALUE', `expected ${wanted} ${cause}, so give vcov to the fitter`);
  }
  const scores = yield* part(0, 0.1, can.scores(check, type));
  if (needsLeverages(type) && !scores.hasLeverages)
    throw check.error('ERR_VALUE', `expected HC0 or HC1, since ${kind.name} has no leverages; got ${type}`);

  const ways: Grouping[] = [];
  const clusters: ClusterCount[] = [];
  for (const k of choice.ways.keys()) {
    const ofFrame = sources ? yield* part(0.1, 0.1, sources[k](scores.rows)) : scores.rows.clusters[k];
    const way = scores.picked ? yield* part(0.1, 0.1, groupsAt(check, ofFrame, scores.picked)) : ofFrame;
    ways.push(way);
    clusters.push({ name: way.name, count: yield* part(0.1, 0.1, countClusters(check, way, scores.weights)) });
  }
  const fewest = minClusters(check, clusters);
  const smallSample = can.smallSample
    ? yield* part(0.1, 0.1, can.smallSample({ type, ways, fewest }))
    : usualSmallSample(kind, estimates, type, fewest);
  // Only the sandwich package's corrections need these warnings. fixest counts rows and clusters as we do.
  const departures = smallSample.isPerWay
    ? [...zeroWeightWarnings(scores.design.rows, estimates.nobs), ...ways.flatMap(unusedLevelWarnings)]
    : [];
  const meat = newMeat(check, kind, estimates, type);
  yield* part(0.1, 0.9, ways.length > 0 ? addWays(meat, scores, ways, smallSample) : addWindows(meat, scores, choice));
  return yield* part(
    0.9,
    1,
    conclude(check, estimates, { choice, meat, clusters, smallSample, tested: scores.tested, departures }),
  );
}
