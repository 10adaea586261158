import { Check } from '../../../checks/check.js';
import { refuseExtra } from '../../../checks/extra-arguments.js';
import type { AsyncOptions } from '../../../native/job.js';
import type { ReducedRows } from '../../../native/model-kernels.js';
import { kernel, type Steps } from '../../../native/steps.js';
import { digestWithoutRows } from '../../core/estimates.js';
import { type Chunks, defineStream, type Passes, type StreamFitter } from '../../core/streamed/passes.js';
import { withStreamedCovariance } from '../../core/streamed/sandwich-pass.js';
import { Regression } from '../../inference/regression.js';
import type { Reducer } from '../../least-squares/reduced-rows.js';
import { linearLikelihood } from '../../least-squares/response.js';
import { linearEstimates } from './estimates.js';
import { type LinearSettings, LM_OPTIONS, linearSettings } from './fit.js';
import { LM } from './kind.js';
import type { LmOptions } from './lm.js';
import type { StreamedModel } from './model.js';
import { solveTriangle, type TriangleSolution } from './solve.js';
import { reduceStream } from './stream-reduction.js';
import { linearScores } from './streamed-scores.js';
import { linearRefit } from './submodels.js';
import { varianceTable } from './variance-table.js';

/**
 * Solves a reduction with absorbed factors. The lengths come from the sequential sums of squares, which start with the
 * intercept's if there is one.
 */
function* solveWide(
  reducer: Reducer,
  reduced: ReducedRows,
  observations: number,
  tol: number,
): Steps<TriangleSolution> {
  const solved = yield* reducer.solveFully(reduced, tol);
  const gains = new Float64Array(solved.coefficients.length);
  const residualLength = Math.sqrt(yield* kernel('sequentialGains', [...reduced, tol, gains]));
  const lengthFrom = (first: number): number =>
    Math.sqrt(gains.subarray(first).reduce((sum, gain) => sum + (gain || 0), 0));
  const { rank, se } = solved;
  const dfResidual = Math.max(observations - rank, 0);
  const s = dfResidual > 0 ? residualLength / Math.sqrt(dfResidual) : Number.NaN;
  for (let j = 0; j < se.length; j++) se[j] *= s;
  return {
    solved,
    facts: {
      rank,
      dfResidual,
      s,
      residualLength,
      fittedLength: lengthFrom(0),
      centredLength: lengthFrom(1),
      condition: 0,
    },
  };
}

async function fit(passes: Passes, settings: LinearSettings): Promise<StreamedModel> {
  const { check, hooks } = passes;
  const { frame, reduced, reducer, tally } = await reduceStream(passes, settings.method === 'ordered-qr');
  const { observations, logWeights, isWeighted } = tally;
  if (observations === 0) throw check.error('ERR_VALUE', 'expected some of the weights to be positive; got only zeros');
  const tol = reducer?.tolerance(settings.tol) ?? settings.tol;
  const { solved, facts } = await passes.run(
    reducer ? solveWide(reducer, reduced, observations, tol) : solveTriangle(check, reduced, observations, settings),
  );
  const { schema } = frame;
  const response = frame.response.name;
  const call = `${hooks.callName ?? 'lmStream'}(formula = ${schema.formula}${settings.optionsText})`;
  const classical = linearEstimates(call, frame, solved, facts, schema.hasIntercept);
  const estimates = await withStreamedCovariance(passes, LM, classical, linearScores(check, classical, tally.rows));
  const model = new Regression({
    kind: LM,
    estimates,
    can: {
      quartiles: () => digestWithoutRows(isWeighted),
      logLik: () => linearLikelihood(estimates, logWeights),
      anova: () => varianceTable(estimates, reduced, { response, tol, interceptColumn: schema.assign.indexOf(0) }),
      refit: linearRefit(estimates, reduced, tol, observations),
    },
  });
  return model as unknown as StreamedModel;
}

export const fitLinearStream: StreamFitter<StreamedModel> = defineStream({
  options: LM_OPTIONS,
  repeats: false,
  settings: (check, options) => linearSettings(check, options, 'ordered-qr'),
  fit,
});

/**
 * `lm` on rows that come in chunks, in memory that does not grow with them. `chunks` is called once, and once more for
 * each round of learning that terms such as `poly` and `scale` need, for a very large factor, and for a `vcov` other
 * than the classical one. Options given as vectors have a value for each row of all the chunks together.
 * @throws `ERR_DATA` where a later call of `chunks` gives other rows.
 * @example
 * const model = await lmStream('y ~ x', function* () {
 *   yield { x: [1, 2], y: [3, 5] };
 *   yield { x: [3, 4], y: [7, 10] };
 * });
 */
export async function lmStream(
  formula: string,
  chunks: Chunks,
  options?: LmOptions & AsyncOptions,
): Promise<StreamedModel> {
  refuseExtra('lmStream', 3, arguments);
  return await fitLinearStream(new Check('lmStream'), formula, chunks, options);
}
