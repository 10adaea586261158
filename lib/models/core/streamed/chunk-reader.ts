import { isPromise } from 'node:util/types';
import type { Check } from '../../../checks/check.js';
import { requireNotDetached } from '../../../matrix/storage.js';
import { unlessAborted } from '../../../native/job.js';

/** How long, in milliseconds, chunks that are always ready may keep the event loop waiting. */
const MAX_BLOCKING_MS = 8;

type ChunkIterator = Iterator<unknown> | AsyncIterator<unknown>;

function iteratorOf(check: Check, chunks: unknown): ChunkIterator {
  requireNotDetached(check, 'the result of chunks', chunks);
  const source = (typeof chunks === 'object' ? chunks : undefined) as
    | Partial<Iterable<unknown> & AsyncIterable<unknown>>
    | undefined;
  const open: (() => ChunkIterator) | undefined = source?.[Symbol.asyncIterator] ?? source?.[Symbol.iterator];
  if (typeof open === 'function') return open.call(source);
  throw check.mismatch('ERR_TYPE', 'the result of chunks', 'an iterable or an async iterable', chunks);
}

/**
 * As `for await`, but it lets the event loop turn, and a signal stops it even while the producer stalls. The next chunk
 * is not asked for until `take` is done with this one, so a producer may reuse its buffers.
 */
export async function readChunks(
  check: Check,
  chunks: () => unknown,
  signal: AbortSignal,
  take: (chunk: unknown) => Promise<void>,
): Promise<void> {
  signal.throwIfAborted();
  const iterator = iteratorOf(check, await unlessAborted(chunks(), signal));
  const close = async (): Promise<void> => {
    try {
      await iterator.return?.();
    } catch {
      // As in `for await`, an error from closing is dropped in favour of the one that ended the reading.
    }
  };
  for (let turnStart = performance.now(); ; ) {
    let step: IteratorResult<unknown>;
    try {
      const next = iterator.next();
      step = 'then' in next ? await unlessAborted(next, signal) : next;
    } catch (error) {
      // A generator cannot close until it has finished the step that it is stalled in.
      if (signal.aborted) void close();
      throw error;
    }
    if (step.done) return;
    try {
      await take(isPromise(step.value) ? await unlessAborted(step.value, signal) : step.value);
      if (performance.now() - turnStart > MAX_BLOCKING_MS) {
        await new Promise(setImmediate);
        turnStart = performance.now();
      }
      signal.throwIfAborted();
    } catch (error) {
      await close();
      throw error;
    }
  }
}
