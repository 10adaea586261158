import { Check } from '../../../checks/check.js';
import { refuseExtra } from '../../../checks/extra-arguments.js';
import type { AsyncOptions } from '../../../native/job.js';
import { digestWithoutRows } from '../../core/estimates.js';
import { type Chunks, defineStream, type Passes, type StreamFitter } from '../../core/streamed/passes.js';
import { withStreamedCovariance } from '../../core/streamed/sandwich-pass.js';
import { WeightTally } from '../../core/streamed/weight-tally.js';
import { Regression } from '../../inference/regression.js';
import { strategyFor } from '../../least-squares/reduced-rows.js';
import { requireStreamable } from '../../least-squares/stream-limit.js';
import { estimateGlm, glmLikelihood } from './estimates.js';
import type { GlmOptions } from './glm.js';
import { GLM } from './kind.js';
import type { StreamedGeneralizedModel } from './model.js';
import { GLM_OPTIONS, type GlmSettings, glmSettings } from './settings.js';
import { StreamedRows } from './streamed-rows.js';

async function fit(passes: Passes, settings: GlmSettings): Promise<StreamedGeneralizedModel> {
  const { check, hooks } = passes;
  for (;;) {
    const tally = new WeightTally();
    const frame = await passes.read(async ({ response, weights }) => tally.add(response.values.rows, weights), false);
    if (frame === undefined) continue;
    requireStreamable(check, frame.schema, strategyFor(frame.schema, tally.rows));
    const rows = new StreamedRows(passes, frame, tally.rows, settings);
    const classical = await passes.run(estimateGlm(check, hooks.callName ?? 'glmStream', rows, settings));
    const estimates = await withStreamedCovariance(passes, GLM, classical, rows.scores());
    const can = {
      quartiles: () => digestWithoutRows(tally.isWeighted),
      logLik: () => glmLikelihood(estimates, tally.rows),
    };
    return new Regression({ kind: GLM, estimates, can }) as unknown as StreamedGeneralizedModel;
  }
}

export const fitGeneralizedStream: StreamFitter<StreamedGeneralizedModel> = defineStream({
  options: GLM_OPTIONS,
  repeats: true,
  settings: glmSettings,
  fit,
});

/**
 * `glm` on rows that come in chunks, in memory that does not grow with them. It takes the same steps, so it has the
 * same numbers. `chunks` is called once for each iteration and three times more, plus any passes that terms such as
 * `poly` need to learn from the data, and one more for a `vcov` other than the classical one. Options given as vectors
 * have a value for each row of all the chunks together.
 * @throws `ERR_DATA` where a later call of `chunks` gives other rows.
 * @example
 * const chunks = () => [{ x: [1, 2, 3], y: [0, 1, 0] }, { x: [4, 5, 6], y: [1, 0, 1] }];
 * const model = await glmStream('y ~ x', chunks, { family: 'binomial' });
 */
export async function glmStream(
  formula: string,
  chunks: Chunks,
  options?: GlmOptions & AsyncOptions,
): Promise<StreamedGeneralizedModel> {
  refuseExtra('glmStream', 3, arguments);
  return await fitGeneralizedStream(new Check('glmStream'), formula, chunks, options);
}
