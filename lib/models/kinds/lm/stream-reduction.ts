// Reads a stream until it has what a linear model needs of its rows.

import type { Schema } from '../../../formula/schema.js';
import type { ChunkFrame } from '../../../formula/streamed/chunk-frames.js';
import type { StreamSummary } from '../../../formula/streamed/frame-stream.js';
import type { ReducedRows } from '../../../native/model-kernels.js';
import { Batches } from '../../core/streamed/batches.js';
import type { Passes } from '../../core/streamed/passes.js';
import { WeightTally } from '../../core/streamed/weight-tally.js';
import { denseStrategy, Reducer, reductionOfTriangle, strategyFor } from '../../least-squares/reduced-rows.js';
import { numericResponse, sumOfLogWeights } from '../../least-squares/response.js';
import { requireStreamable } from '../../least-squares/stream-limit.js';
import { FrameReducer } from './frame-reducer.js';

/** What one pass notes beside the reduction. */
class RowTally extends WeightTally {
  logWeights = 0;

  /** Gives the response less the offset. */
  take(frame: ChunkFrame): Float64Array {
    const { check, weights, offset } = frame;
    const y = numericResponse(check, frame);
    this.add(y.length, weights);
    this.logWeights += sumOfLogWeights(weights);
    if (offset !== undefined) for (let i = 0; i < y.length; i++) y[i] -= offset[i];
    return y;
  }
}

export interface ReducedStream {
  readonly frame: StreamSummary;
  readonly reduced: ReducedRows;
  /** Only where large factors were absorbed. Otherwise the reduction is a triangle. */
  readonly reducer: Reducer | undefined;
  readonly tally: RowTally;
}

async function reduceWide(passes: Passes, frame: StreamSummary, reducer: Reducer): Promise<ReducedStream> {
  const [tally, reduced] = [new RowTally(), reducer.empty()];
  const batches = new Batches<[Float64Array, Float64Array | undefined]>(passes.check, ({ design, vectors }) =>
    passes.run(reducer.add(reduced, design, ...vectors)),
  );
  await passes.repeat(
    (chunk) => batches.add({ design: chunk.designFor(frame.schema), vectors: [tally.take(chunk), chunk.weights] }),
    true,
  );
  await batches.flush();
  return { frame, reduced, reducer, tally };
}

/** @param mayAbsorb Whether the method drops dependent columns as R does. Large factors can be absorbed only then. */
export async function reduceStream(passes: Passes, mayAbsorb: boolean): Promise<ReducedStream> {
  const { check, signal, hooks } = passes;
  let schema: Schema | undefined;
  for (;;) {
    const tally = new RowTally();
    const mayRepeat = mayAbsorb && (hooks.canRepeat === true || passes.count > 0);
    const reducer = new FrameReducer(check, schema, mayRepeat, signal);
    const frame = await passes.read((chunk) => reducer.add(chunk, tally.take(chunk)), true);
    if (frame === undefined) continue;
    schema ??= frame.schema;
    const triangle = await reducer.finish(schema);
    if (triangle !== undefined)
      return { frame: { ...frame, schema }, reduced: reductionOfTriangle(triangle), reducer: undefined, tally };
    const strategy = mayAbsorb ? strategyFor(schema, tally.rows) : denseStrategy(schema.names.length);
    requireStreamable(check, schema, strategy);
    if (strategy.isWide) return reduceWide(passes, { ...frame, schema }, new Reducer(check, strategy, false));
  }
}
