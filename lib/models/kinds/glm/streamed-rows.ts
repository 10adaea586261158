import type { Check } from '../../../checks/check.js';
import { type Design, leadingTerms } from '../../../design/design.js';
import { EigenstatError } from '../../../errors.js';
import type { ChunkFrame } from '../../../formula/streamed/chunk-frames.js';
import type { StreamSummary } from '../../../formula/streamed/frame-stream.js';
import { allocate } from '../../../matrix/storage.js';
import type { GlmOutcome, GlmRows, GlmSums, GlmTotals, ReducedRows } from '../../../native/model-kernels.js';
import { kernel, runSteps, type Steps, waitFor } from '../../../native/steps.js';
import type { ScoreBatch } from '../../core/covariance/meat.js';
import { Batches } from '../../core/streamed/batches.js';
import type { Passes } from '../../core/streamed/passes.js';
import type { StreamedScores } from '../../core/streamed/sandwich-pass.js';
import { Reducer, strategyFor } from '../../least-squares/reduced-rows.js';
import { glmRowsOf } from '../../reweighting/families.js';
import type { IrlsResult, LinearPredictor } from '../../reweighting/irls.js';
import { readResponse, requireWeight, responseWarnings } from '../../reweighting/response.js';
import type { GlmSource } from './estimates.js';
import { designFor, linearisationOf } from './rows-in-memory.js';
import type { GlmSettings } from './settings.js';

type Optional = Float64Array | undefined;
type Vectors = readonly [y: Float64Array, weights: Optional, trials: Optional, offset: Optional];

/** A batch of rows, with room for what is computed of each. */
interface GlmBatch {
  readonly design: Design;
  readonly rows: GlmRows;
  readonly scratch: readonly [eta: Float64Array, before: Float64Array, weights: Float64Array, responses: Float64Array];
}

function addTo<Sums extends Record<keyof Sums, number>>(total: Sums, more: Sums): void {
  for (const name of Object.keys(total) as (keyof Sums)[]) total[name] = (total[name] + more[name]) as Sums[keyof Sums];
}

/** A glm's rows in a stream whose schema is known. Each move of a predictor reads them all, and linearises as it goes. */
export class StreamedRows implements GlmSource {
  readonly predictor: LinearPredictor;
  readonly #check: Check;
  #totals: GlmTotals | undefined;
  #hasFractions = false;
  #result: IrlsResult | undefined;
  #scratch: Float64Array[] = [];

  /** @param rowCount Of the model frame. */
  constructor(
    private readonly passes: Passes,
    readonly frame: StreamSummary,
    private readonly rowCount: number,
    private readonly settings: GlmSettings,
  ) {
    this.#check = passes.check;
    this.predictor = this.#predictorOf(frame.schema.terms.length);
  }

  #batchOf(design: Design, [y, weights, trials, offset]: Vectors): GlmBatch {
    if (design.rows > (this.#scratch[0]?.length ?? 0))
      this.#scratch = [0, 1, 2, 3].map(() => allocate(this.#check, design.rows, 1));
    const [eta, before, workingWeights, responses] = this.#scratch.map((vector) => vector.subarray(0, design.rows));
    return {
      design,
      rows: glmRowsOf(this.settings, { y, weights, trials }, offset),
      scratch: [eta, before, workingWeights, responses],
    };
  }

  #vectorsOf(chunk: ChunkFrame): Vectors {
    const { check, offset } = chunk;
    const response = runSteps(check, readResponse(check, chunk, this.settings, this.frame.response));
    this.#hasFractions ||= response.hasFractions;
    return [response.y, response.weights, response.trials, offset];
  }

  /** One pass. The first also takes the totals. */
  async #read(take: (batch: GlmBatch) => Steps<void>, isLast: boolean): Promise<void> {
    const { passes, frame } = this;
    const totals = this.#totals ? undefined : { weight: 0, weightedResponse: 0, observations: 0, repeated: 0 };
    const batches = new Batches<Vectors>(this.#check, async ({ design, vectors }) => {
      const batch = this.#batchOf(design, vectors);
      if (totals) addTo(totals, await passes.run(kernel('totalGlmRows', batch.rows)));
      await passes.run(take(batch));
    });
    await passes.repeat(
      (chunk) => batches.add({ design: chunk.designFor(frame.schema), vectors: this.#vectorsOf(chunk) }),
      isLast,
    );
    await batches.flush();
    this.#totals ??= totals;
    requireWeight(this.#check, this.#totals?.observations !== 0);
  }

  #predictorOf(terms: number): LinearPredictor {
    const { schema } = this.frame;
    const strategy = strategyFor({ ...schema, terms: schema.terms.slice(0, terms) }, this.rowCount);
    const reducer = new Reducer(this.#check, strategy, true);
    let reduced: ReducedRows;
    /**
     * An error in reducing the rows is kept for `linearise`, since it matters only if the iteration continues from
     * here.
     */
    let failure: EigenstatError | undefined;
    let deviance: number;

    function* add(
      { design, rows, scratch: [eta, , weights, responses] }: GlmBatch,
      coefficients: Optional,
    ): Steps<void> {
      const own = leadingTerms(design, terms);
      const { arrays } = designFor(coefficients, own, design);
      deviance += yield* kernel('evaluateGlm', [...arrays, ...rows, coefficients, eta, weights, responses]);
      if (Number.isNaN(deviance) || failure !== undefined) return;
      try {
        yield* reducer.add(reduced, own, responses, weights);
      } catch (error) {
        if (!(error instanceof EigenstatError) || error.code !== 'ERR_NOT_FINITE') throw error;
        failure = error;
      }
    }

    const move = async (coefficients: Optional): Promise<number> => {
      [reduced, failure, deviance] = [reducer.empty(), undefined, 0];
      await this.#read((batch) => add(batch, coefficients), false);
      return Number.isFinite(deviance) ? deviance : Number.NaN;
    };
    return {
      cols: strategy.groups + strategy.others,
      moveTo: (coefficients) => waitFor(move(coefficients)),
      linearise() {
        if (failure !== undefined) throw failure;
        return waitFor(Promise.resolve(linearisationOf(reducer, reduced)));
      },
    };
  }

  nullPredictor(): LinearPredictor {
    return this.#predictorOf(0);
  }

  totals(): Steps<GlmTotals> {
    return waitFor(Promise.resolve(this.#totals as GlmTotals));
  }

  responseWarnings(): readonly string[] {
    return responseWarnings(this.frame.response, this.settings, this.#hasFractions);
  }

  *summarise(result: IrlsResult, outcome: GlmOutcome): Steps<GlmSums> {
    this.#result = result;
    const sums = { extremes: 0, separatedRows: 0, pearson: 0, logLikelihood: 0, nullDeviance: 0 };
    function* add({ design, rows, scratch: [eta, before, weights, responses] }: GlmBatch): Steps<void> {
      yield* kernel('evaluateGlm', [...design.arrays, ...rows, result.before, before, weights, responses]);
      yield* kernel('linearPredictor', [...design.arrays, result.coefficients, rows[5], eta]);
      addTo(sums, yield* kernel('summariseGlm', [...rows, before, eta, ...outcome]));
    }
    yield* waitFor(this.#read(add, true));
    return sums;
  }

  /** The scores at the result that `summarise` received. As in R, the weights are those from before the last step. */
  scores(): StreamedScores<Vectors> {
    const result = this.#result as IrlsResult;
    function* scoresOf({ design, rows, scratch: [eta, before, weights, residuals] }: GlmBatch): Steps<ScoreBatch> {
      yield* kernel('evaluateGlm', [...design.arrays, ...rows, result.before, before, weights, residuals]);
      yield* kernel('linearPredictor', [...design.arrays, result.coefficients, rows[5], eta]);
      yield* kernel('glmRowValues', [...rows, eta, 'working', residuals]);
      return { design, residuals, weights };
    }
    return {
      rows: this.rowCount,
      vectorsOf: (chunk) => this.#vectorsOf(chunk),
      scoresOf: (design, vectors) => scoresOf(this.#batchOf(design, vectors)),
    };
  }
}
