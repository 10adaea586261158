import { isDeepStrictEqual } from 'node:util';
import type { Check, Unchecked } from '../../../checks/check.js';
import { ChunkCheck } from '../../../data/chunk-check.js';
import type { Data } from '../../../data/table.js';
import type { ChunkFrame } from '../../../formula/streamed/chunk-frames.js';
import { FrameStream, type StreamSummary } from '../../../formula/streamed/frame-stream.js';
import { ASYNC_OPTIONS, checkAsyncOptions, watch } from '../../../native/job.js';
import { asPublicShortage } from '../../../native/room.js';
import { awaitSteps, type Steps } from '../../../native/steps.js';
import { readChoice, type SandwichChoice, waysOf } from '../covariance/choice.js';
import { MODEL_MATRIX, MODEL_OPTIONS, type ModelOption } from '../define-model.js';
import { readChunks } from './chunk-reader.js';
import { Progress } from './progress.js';

/**
 * Gives the same rows each time it is called.
 * @inline
 */
export type Chunks = () => AsyncIterable<Data> | Iterable<Data>;

/** For a caller of our own, such as the command. */
export interface StreamHooks {
  /** The function's name under "Call:"; the public function's own by default. */
  readonly callName?: string;
  /** Whether it is safe to read the chunks once more than the formula needs, where that saves time. */
  readonly canRepeat?: boolean;
  /** Runs before each call of `chunks`, with its number from 1. */
  onPass?(pass: number): void;
}

function shapeOf({ schema, response, omitted }: StreamSummary): unknown {
  const levels = schema.variables.map((variable) => variable.levels);
  return [levels, response.kind === 'factor' ? response.levels() : undefined, omitted];
}

/** Reads a stream's chunks again and again. Each pass gives them as the rows of the same model frame. */
export class Passes {
  /** The number of passes that have begun. */
  count = 0;
  #shape: unknown;
  /** Whether a further pass, for a sandwich covariance, is still to come. */
  #awaitsSandwich: boolean;

  /**
   * @param signal Stops them, and any native work that they leave running.
   * @param sandwich Undefined where the covariance is the classical one.
   */
  constructor(
    readonly check: Check,
    readonly signal: AbortSignal,
    readonly hooks: StreamHooks,
    readonly sandwich: SandwichChoice | undefined,
    private readonly stream: FrameStream,
    private readonly chunks: () => unknown,
    private readonly progress: Progress,
  ) {
    this.#awaitsSandwich = sandwich !== undefined;
  }

  /**
   * Makes one pass. Returns undefined if the pass only learned what a term such as poly() needs; the caller must then
   * discard what `take` received.
   */
  async read(take: (frame: ChunkFrame) => Promise<void>, mayBeLast: boolean): Promise<StreamSummary | undefined> {
    const { stream, progress } = this;
    if (this.count > 0) progress.afterPass();
    this.count++;
    this.hooks.onPass?.(this.count);
    await readChunks(this.check, this.chunks, this.signal, async (chunk) => {
      const frame = stream.read(chunk);
      if (frame !== undefined) await take(frame);
      progress.afterChunk(stream.rows, mayBeLast && !this.#awaitsSandwich && stream.isFraming);
    });
    const summary = stream.endPass();
    if (summary === undefined) return undefined;
    // The first pass may have taken no checksums, so compare the levels: later passes are coded by those that it found.
    const shape = shapeOf(summary);
    this.#shape ??= shape;
    if (isDeepStrictEqual(shape, this.#shape)) return summary;
    throw this.#changedError('other levels or missing values');
  }

  /** A further pass, once an earlier one has found the schema. */
  async repeat(take: (frame: ChunkFrame) => Promise<void>, mayBeLast: boolean): Promise<void> {
    if ((await this.read(take, mayBeLast)) === undefined) throw this.#changedError('others');
  }

  /** The final pass, which sums the scores for a sandwich covariance. */
  repeatLast(take: (frame: ChunkFrame) => Promise<void>): Promise<void> {
    this.#awaitsSandwich = false;
    return this.repeat(take, true);
  }

  #changedError(got: string): Error {
    const wanted = 'chunks to give the same rows each time';
    return this.check.error('ERR_DATA', `expected ${wanted}; got ${got} in pass ${this.count}`);
  }

  run<Result>(steps: Steps<Result>): Promise<Result> {
    return awaitSteps(this.check, steps, { signal: this.signal });
  }
}

/** A public function that fits a kind of model to a stream. */
export interface StreamDefinition<Option extends string, Settings, Model> {
  /** The options that it takes in addition to MODEL_OPTIONS. */
  readonly options: readonly Option[];
  /** Whether every fit takes more than one pass. */
  readonly repeats: boolean;
  /** As a ModelDefinition's. */
  settings(check: Check, options: Unchecked<Option | ModelOption>): Settings;
  fit(passes: Passes, settings: Settings): Promise<Model>;
}

/** @param caller Words the errors. */
export type StreamFitter<Model> = (
  caller: Check,
  formula: unknown,
  chunks: unknown,
  options: unknown,
  hooks?: StreamHooks,
) => Promise<Model>;

function streamedSandwich(check: Check, option: unknown): SandwichChoice | undefined {
  const choice = readChoice(check, 'vcov', option);
  if (waysOf(choice).every(({ given }) => typeof given === 'string'))
    return choice === 'classical' ? undefined : choice;
  throw check.error(
    'ERR_VALUE',
    "expected vcov to name the chunks' clusters with cluster; got clusterBy, which a stream cannot take",
  );
}

export function defineStream<Option extends string, Settings, Model>(
  definition: StreamDefinition<Option, Settings, Model>,
): StreamFitter<Model> {
  return async (caller, formula, chunks, given, hooks = {}) => {
    const check = new ChunkCheck(caller, 0, MODEL_MATRIX);
    const options = { ...check.options(given, [...MODEL_OPTIONS, ...definition.options, ...ASYNC_OPTIONS]) };
    const { signal, onProgress } = checkAsyncOptions(check, options);
    const settings = definition.settings(check, options);
    const sandwich = streamedSandwich(check, options.vcov);
    const clusters = waysOf(sandwich).map(({ given }) => given as string);
    const stream = new FrameStream(
      check,
      formula,
      { ...options, clusters },
      definition.repeats || sandwich !== undefined,
    );
    if (typeof chunks !== 'function')
      throw check.mismatch(
        'ERR_TYPE',
        'chunks',
        'a function that gives the chunks, as in () => [first, second]',
        chunks,
      );
    signal?.throwIfAborted();

    const stop = new AbortController();
    const unwatch = signal && watch(signal, () => stop.abort(signal.reason));
    try {
      const progress = new Progress(onProgress);
      const passes = new Passes(check, stop.signal, hooks, sandwich, stream, chunks as () => unknown, progress);
      const model = await definition.fit(passes, settings);
      progress.finish();
      return model;
    } catch (thrown) {
      throw asPublicShortage(check, thrown);
    } finally {
      unwatch?.();
      stop.abort();
    }
  };
}
