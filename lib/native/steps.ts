// A call that needs several kernels is a generator of jobs. One driver runs them at once and the other awaits them, so
// the sync and the async form of a call are the same code.
import type { Check } from '../checks/check.js';
import { run } from './call.js';
import { type Access, type AsyncOptions, type Job, startJob } from './job.js';
import type { KernelName, Kernels } from './kernels.js';
import { bytesOf } from './room.js';

/** The fractions of a call's progress between which a step lies. */
type Share = readonly [from: number, to: number];

/** A step with neither a job nor a promise is a pause, at which an async call may yield to the event loop. */
interface Step {
  readonly job?: Job;
  readonly promise?: Promise<unknown>;
  readonly share: Share;
}

/** Work that gives `Result`. Run it with `yield*`, `runSteps` or `awaitSteps`. An error of a kernel is thrown within it. */
export type Steps<Result> = Generator<Step, Result, unknown>;

const WHOLE: Share = [0, 1];

/** A job over fewer bytes than this takes less time than handing it to another thread does. */
const MIN_QUEUED_BYTES = 1 << 14;
/** How long, in milliseconds, an async call may keep the event loop waiting for steps that it runs itself. */
const MAX_TURN = 4;

/** One call of a kernel. By default its arrays are the call's own, so that an async call need not copy them. */
export function* kernel<Name extends KernelName>(
  name: Name,
  args: Parameters<Kernels[Name]>,
  access: Access = 'private',
): Steps<ReturnType<Kernels[Name]>> {
  return (yield { job: { kernel: name, args, access }, share: WHOLE }) as ReturnType<Kernels[Name]>;
}

/** One kernel's job, and what `finish` makes of its result. */
export function* planned<Result>(job: Job & { finish(returned: unknown): Result }): Steps<Result> {
  return job.finish(yield { job, share: WHOLE });
}

/** Wraps work that needs no kernel as `Steps`. */
// biome-ignore lint/correctness/useYield: it has no step to take
export function* atOnce<Result>(work: () => Result): Steps<Result> {
  return work();
}

/** For a long loop in JavaScript, between slices of about a millisecond. */
export function* pause(): Steps<void> {
  yield { share: [0, 0] };
}

/** For steps that only an async call takes, such as reading a stream. */
export function* waitFor<Result>(promise: Promise<Result>): Steps<Result> {
  return (yield { promise, share: WHOLE }) as Result;
}

/** Runs `steps`, and maps their progress to the range from `from` to `to` of the caller's. */
export function* part<Result>(
  from: number,
  to: number,
  steps: Steps<Result>,
  first?: IteratorResult<Step, Result>,
): Steps<Result> {
  for (let next = first ?? steps.next(); ; ) {
    if (next.done) return next.value;
    const { job, promise, share } = next.value;
    let returned: unknown;
    try {
      returned = yield { job, promise, share: [from + (to - from) * share[0], from + (to - from) * share[1]] };
    } catch (error) {
      next = steps.throw(error);
      continue;
    }
    next = steps.next(returned);
  }
}

/** Runs `steps` up to their first step now, and returns the rest. */
export function started<Result>(steps: Steps<Result>): Steps<Result> {
  return part(0, 1, steps, steps.next());
}

/** Runs the steps now, on input read in place. */
export function runSteps<Result>(check: Check, steps: Steps<Result>): Result {
  for (let next = steps.next(); ; ) {
    if (next.done) return next.value;
    const { job } = next.value;
    let returned: unknown;
    try {
      returned = job && run(check, job.kernel, ...job.args);
    } catch (error) {
      next = steps.throw(error);
      continue;
    }
    next = steps.next(returned);
  }
}

/**
 * Runs the steps off the event loop. What comes before the first step runs before this returns, so that is where they
 * must copy the caller's arrays. Progress stays below 1, which is for the caller to report.
 */
export async function awaitSteps<Result>(
  check: Check,
  steps: Steps<Result>,
  { signal, onProgress }: AsyncOptions,
): Promise<Result> {
  let reported = 0;
  /** What onProgress threw, which the steps must not take for a kernel's error. */
  let failure: { reason: unknown } | undefined;
  const report = ([from, to]: Share, fraction: number): void => {
    const overall = Math.min(Math.floor(100 * (from + (to - from) * fraction)) / 100, 0.99);
    if (overall <= reported) return;
    reported = overall;
    try {
      onProgress?.(overall);
    } catch (reason) {
      failure = { reason };
      throw reason;
    }
  };

  signal?.throwIfAborted();
  let turnStart = performance.now();
  for (let next = steps.next(); ; ) {
    if (next.done) return next.value;
    const { job, promise, share } = next.value;
    let returned: unknown;
    try {
      if (promise !== undefined) {
        returned = await promise;
      } else if (job !== undefined && bytesOf(job.args) >= MIN_QUEUED_BYTES) {
        returned = await startJob(check, job, { signal, onProgress: onProgress && ((done) => report(share, done)) });
        turnStart = performance.now();
      } else {
        returned = job && run(check, job.kernel, ...job.args);
        if (performance.now() - turnStart > MAX_TURN) {
          await new Promise(setImmediate);
          turnStart = performance.now();
          report(share, 1);
        }
      }
    } catch (error) {
      signal?.throwIfAborted();
      if (failure !== undefined) throw failure.reason;
      next = steps.throw(error);
      continue;
    }
    signal?.throwIfAborted();
    next = steps.next(returned);
  }
}

/** Steps that have nothing left to do. */
// biome-ignore lint/correctness/useYield: it has no step to take
export function* ready<Result>(result: Result): Steps<Result> {
  return result;
}
