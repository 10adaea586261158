import { Check, type Unchecked } from '../checks/check.js';
import { isCallbackCall, refuseExtra } from '../checks/extra-arguments.js';
import { run } from './call.js';
import { type Access, ASYNC_OPTIONS, type AsyncOptions, checkAsyncOptions, type Job, startJob } from './job.js';
import type { KernelName, Kernels } from './kernels.js';
import { asPublicShortage } from './room.js';
import { awaitSteps, runSteps, type Steps } from './steps.js';

/** A function that also has an `async` form, which computes the same result, bit for bit, on another thread. */
export interface Heavy<Args extends unknown[], Options, Result> {
  (...args: [...Args, options?: Options | undefined]): Result;
  /** Takes `signal` and `onProgress` besides the options of the sync form. */
  async(...args: [...Args, options?: (Options & AsyncOptions) | undefined]): Promise<Result>;
}

/** A model's method that refits or passes over the rows, and so has an `async` form too. */
export type Method<Args extends unknown[], Options, Result> = Heavy<Args, Options, Result>;

/** One call of a kernel, and how to make the result of what it returns. */
export interface Plan<Result> extends Job {
  finish(returned: unknown): Result;
}

export function plan<Name extends KernelName, Result>(
  kernel: Name,
  args: Parameters<Kernels[Name]>,
  finish: (returned: ReturnType<Kernels[Name]>) => Result,
  access: Access = 'reads the caller',
): Plan<Result> {
  return { kernel, args, finish, access };
}

export function runPlan<Result>(check: Check, { kernel, args, finish }: Plan<Result>): Result {
  return finish(run(check, kernel, ...args));
}

/** One call of a heavy function, with its options' names checked and nothing else. */
export interface Call<Option extends string> {
  readonly check: Check;
  readonly options: Unchecked<Option>;
  readonly isAsync: boolean;
}

export interface Signature<Option extends string> {
  readonly name: string;
  /** The parameters before the options. */
  readonly operands: readonly string[];
  /** What a kernel's messages call its main operand, if not the first of these. */
  readonly subject?: string;
  readonly options: readonly Option[];
}

export interface BothForms<Result> {
  (...args: unknown[]): Result;
  async(...args: unknown[]): Promise<Result>;
}

function bothForms<Option extends string, Result>(
  signature: Signature<Option>,
  now: (call: Call<Option>, operands: unknown[]) => Result,
  later: (call: Call<Option>, operands: unknown[], controls: AsyncOptions) => Promise<Result>,
): BothForms<Result> {
  const check = new Check(signature.name, signature.subject ?? signature.operands[0]);
  const asyncOptions = [...signature.options, ...ASYNC_OPTIONS];
  const arity = signature.operands.length;
  const optionsIn = (given: unknown[]): unknown => {
    if (given.length === arity + 2 && isCallbackCall(given)) return undefined;
    refuseExtra(signature.name, arity + 1, given);
    return given[arity];
  };

  const sync = (...given: unknown[]): Result => {
    const options = check.options(optionsIn(given), signature.options);
    try {
      return now({ check, options, isAsync: false }, given);
    } catch (thrown) {
      throw asPublicShortage(check, thrown);
    }
  };
  sync.async = async (...given: unknown[]): Promise<Result> => {
    const options = check.options(optionsIn(given), asyncOptions);
    const controls = checkAsyncOptions(check, options);
    try {
      return await later({ check, options, isAsync: true }, given, controls);
    } catch (thrown) {
      throw asPublicShortage(check, thrown);
    }
  };
  return Object.defineProperty(sync, 'name', { value: signature.name });
}

/** Makes both forms of a function from `prepare`, which checks the arguments and allocates the outputs. */
export function heavy<Option extends string, Result>(
  signature: Signature<Option>,
  prepare: (call: Call<Option>, ...operands: unknown[]) => Plan<Result>,
): BothForms<Result> {
  return bothForms(
    signature,
    (call, operands) => runPlan(call.check, prepare(call, ...operands)),
    async (call, operands, controls) => {
      const job = prepare(call, ...operands);
      return job.finish(await startJob(call.check, job, controls));
    },
  );
}

/** As `heavy`, for a function that calls several kernels. */
export function heavySteps<Option extends string, Result>(
  signature: Signature<Option>,
  steps: (call: Call<Option>, ...operands: unknown[]) => Steps<Result>,
): BothForms<Result> {
  return bothForms(
    signature,
    (call, operands) => runSteps(call.check, steps(call, ...operands)),
    async (call, operands, controls) => {
      const result = await awaitSteps(call.check, steps(call, ...operands), controls);
      // A small call may have finished before its caller had the chance to abort it.
      controls.signal?.throwIfAborted();
      controls.onProgress?.(1);
      return result;
    },
  );
}
