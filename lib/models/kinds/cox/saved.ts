// A Cox model's own fields of a saved model.
import { Check } from '../../../checks/check.js';
import { type JsonField, storeNumber } from '../../../checks/json-field.js';
import type { Estimates } from '../../core/estimates.js';
import type { Codec } from '../../core/kind.js';
import { readNumbers, writeNumbers } from '../../core/saved/format.js';
import { readFinite, readVector, storeNumbers } from '../../core/saved/vectors.js';
import { type Baseline, type CoxEstimates, TIES } from './estimates.js';

const STATISTICS = ['nullDeviance', 'waldTest', 'scoreTest', 'concordance', 'concordanceSe'] as const;

function readBaseline(json: JsonField, strata: number, events: number): Baseline {
  const counts = readVector(json.get('ends'), strata);
  if (!counts.every((end, s) => Number.isInteger(end) && end >= (counts[s - 1] ?? 0) && end <= events))
    throw json.get('ends').mismatch(`counts that ascend to at most ${events}`);
  if (counts[strata - 1] === 0) throw json.get('ends').mismatch('counts of at least one time');
  const ends = Int32Array.from(counts);
  const [times, logHazards] = ['times', 'logHazards'].map((name) => readFinite(json.get(name), counts[strata - 1]));
  for (const [s, end] of ends.entries()) {
    for (let k = (ends[s - 1] ?? 0) + 1; k < end; k++) {
      if (times[k] <= times[k - 1]) throw json.get('times').mismatch('ascending in each stratum');
      if (logHazards[k] < logHazards[k - 1]) throw json.get('logHazards').mismatch('ascending in each stratum');
    }
  }
  return { times, logHazards, ends };
}

function readStrata(field: JsonField, { schema }: Estimates): string[] | undefined {
  if (!schema.groups?.length) {
    if (field.isAbsent) return undefined;
    throw field.mismatch('absent, since the formula has no strata');
  }
  const labels = field.list((item) => item.text());
  if (labels.length === 0 || new Set(labels).size < labels.length) throw field.mismatch('one or more different labels');
  return labels;
}

export const COX_CODEC: Codec<CoxEstimates> = {
  write(estimates) {
    const check = new Check('toJSON');
    const { ties, events, iterations, converged, means, strata, centres, baseline, root, robust } = estimates;
    return {
      ties,
      events,
      iterations,
      converged,
      ...writeNumbers(estimates, STATISTICS),
      ...(robust?.score !== undefined && { robustScoreTest: storeNumber(robust.score) }),
      means: storeNumbers(check, means),
      ...(strata && { strata: [...strata()] }),
      centres: storeNumbers(check, centres),
      ...(root &&
        baseline && {
          baseline: {
            ends: storeNumbers(check, baseline.ends),
            times: storeNumbers(check, baseline.times),
            logHazards: storeNumbers(check, baseline.logHazards),
          },
        }),
    };
  },
  read(json, shared) {
    const { names, schema, robust, root, nobs } = shared;
    if (names.length !== schema.names.length)
      throw json.get('names').mismatch(`${schema.names.length} long, with one for each column of the model matrix`);
    const labels = readStrata(json.get('strata'), shared);
    const events = json.get('events').integer(1, nobs);
    const score = json.get('robustScoreTest');
    return {
      ...shared,
      ...readNumbers(json, STATISTICS),
      robust: robust && { ...robust, ...(!score.isAbsent && { score: Number(score.storedNumber()) }) },
      ties: json.get('ties').choice(TIES),
      events,
      iterations: json.get('iterations').integer(0, Number.MAX_SAFE_INTEGER),
      converged: json.get('converged').choice([false, true]),
      means: readFinite(json.get('means'), names.length),
      strata: labels && (() => labels),
      centres: readFinite(json.get('centres'), labels?.length ?? 1),
      baseline: root && readBaseline(json.get('baseline'), labels?.length ?? 1, events),
    };
  },
};
