// The clusters of a model's rows in memory.
import type { Check } from '../../../checks/check.js';
import { describe } from '../../../checks/describe.js';
import { rowName } from '../../../data/chunk-check.js';
import { DataColumns } from '../../../formula/data-columns.js';
import {
  type Grouping,
  type GroupRequest,
  groupsOf,
  readGroupColumn,
  requireOneValue,
} from '../../../formula/groups.js';
import { splitByGaps } from '../../../formula/rows.js';
import { requireRowCount } from '../../../formula/subset.js';
import { allocateIndices } from '../../../matrix/storage.js';
import { kernel, ready, type Steps } from '../../../native/steps.js';
import type { ScoredRows } from '../kind.js';

/** Gives one way of clustering, once the model's rows are known. */
export type ClusterSource = (rows: ScoredRows) => Steps<Grouping>;

function byName(check: Check, name: string): ClusterSource {
  return ({ clusters }) => {
    const found = clusters.find((grouping) => grouping.name === name);
    if (found !== undefined) return ready(found);
    const advice = "pass the column as { clusterBy }, or the name in the fitter's option vcov";
    throw check.error(
      'ERR_VALUE',
      `expected cluster to name one that the model was fitted with, since a model does not keep its data; got ${describe(name)}, so ${advice}`,
    );
  };
}

/** For a cluster that is chosen after the fit. It copies the caller's column at once, as an async call must. */
export function clusterSource(check: Check, request: GroupRequest): ClusterSource {
  if (typeof request.given === 'string') return byName(check, request.given);
  const { name, column, length } = readGroupColumn(check, request);
  const data = new DataColumns(check, { rows: length, names: () => [], column: () => undefined }, true);
  data.copy([], [], [column]);
  return function* ({ dataRows, dataRowCount }) {
    const { runner } = data;
    requireRowCount(check, name, length, dataRowCount);
    const variable = { label: name, value: yield* runner.evaluate(() => data.valueOf(column, name)) };
    requireOneValue(check, variable);
    const { omitted } = yield* splitByGaps(runner, { variables: [variable], selected: dataRows });
    if (omitted.length === 0) return yield* groupsOf(runner, variable, dataRows);
    const row = rowName(check, dataRows?.[omitted[0]] ?? omitted[0]);
    const advice = "The fitter's option vcov drops such rows";
    throw check.error(
      'ERR_DATA',
      `expected ${name} to have a value in every fitted row; got none in ${row}. ${advice}`,
    );
  };
}

/** The number of clusters that have a row of positive weight. */
export function* countClusters(check: Check, { codes, count }: Grouping, weights?: Float64Array): Steps<number> {
  return weights ? yield* kernel('markGroups', [codes, weights, allocateIndices(check, count)]) : count;
}
