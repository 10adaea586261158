import type { Matrix } from 'eigenstat';

export type PeerName = 'base R' | 'RcppEigen' | 'NumPy' | 'SciPy' | 'ml-matrix';

/** An input or an answer. */
export type Arrays = Readonly<Record<string, Matrix | Float64Array>>;

/** A call that is ready to time. The peers' functions in R and Python return the same three members. */
export interface Call<Result = unknown> {
  /** The only part that is timed. Where it gives a promise, the time is the event loop's longest pause until then. */
  run(): Result | Promise<Result>;
  /** Restores what `run` overwrites. */
  reset?(): void;
  answer(result: Result): Arrays;
}

export interface PeerCall {
  readonly peer: PeerName;
  /** The call, as the report shows it. */
  readonly label: string;
  /** A file in bench/works. */
  readonly file: string;
  /** The function in that file that takes the input and returns the call. */
  readonly setUp: string;
}

export interface Target {
  /** The least that the fastest time of the peers `against`, divided by ours, should be. */
  readonly ratio: number;
  readonly against: readonly PeerName[];
}

export interface MemoryBound<Input> {
  readonly bytes: number;
  readonly label: string;
  /** Large enough to start the threads, and too small to leave behind a buffer that the real call could reuse. */
  warmUpInput(): Input;
}

export interface Work<Input extends Arrays = Arrays> {
  readonly name: string;
  readonly size: string;
  /** Seeded, so that every run of the benchmark has the same numbers. */
  input(): Input;
  /** Its answer holds every array that any peer's answer holds. */
  ours(input: Input): Call;
  readonly peers: readonly PeerCall[];
  /** The largest difference allowed in an array of the answer, relative to its largest value. */
  readonly tolerance: number;
  readonly target: Target;
  readonly memory?: MemoryBound<Input>;
}

export const MB = 1e6;

/** Lets TypeScript infer the argument of `answer` from `run`. */
export function call<Result>(members: Call<Result>): Call {
  return members;
}
