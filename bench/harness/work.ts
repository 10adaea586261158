import type { Matrix } from 'eigenstat';

export const R_PACKAGES = [
  'fixest',
  'MASS',
  'nnet',
  'lme4',
  'survival',
  'glmnet',
  'sandwich',
  'marginaleffects',
  'Matrix',
  'RSpectra',
  'irlba',
  'RcppEigen',
  'data.table',
  'arrow',
] as const;

export type PeerName =
  'base R' | (typeof R_PACKAGES)[number] | 'plink2' | 'NumPy' | 'SciPy' | 'glum' | 'ml-matrix' | 'gl-matrix';

/** An input or an answer. */
export type Arrays = Readonly<Record<string, Matrix | Float64Array>>;

/** A call that is ready to time. The peers' functions in R and Python return the same three members. */
export interface Call<Result = unknown> {
  /** The only part that is timed. Where it gives a promise, that is until the promise settles. */
  run(): Result | Promise<Result>;
  /** Restores what `run` overwrites. */
  reset?(): void;
  answer(result: Result): Arrays;
}

export interface CallSite {
  /** The call, as the report shows it. */
  readonly label: string;
  /** A file in bench/works. */
  readonly file: string;
  /** The function in that file that takes the input and returns the call. */
  readonly setUp: string;
}

export interface PeerCall extends CallSite {
  readonly peer: PeerName;
  /** The one layout to try, where the other can only add a transposition. */
  readonly layout?: 'F';
}

/** A `ratio` is the least that the other time, divided by ours, should be. */
export type Target =
  /** Beside the fastest of the work's peers that are not on MKL, or beside the one named. */
  | { readonly ratio: number; readonly against?: PeerName }
  | { readonly ratio: number; readonly against: 'yardstick' }
  | { readonly seconds: number };

/** What one call needs by the textbook method, whichever method is used. */
export interface Cost {
  readonly flops?: number;
  /** Read and written. */
  readonly bytes?: number;
}

interface MemoryBound<Input> {
  readonly bytes: number;
  readonly label: string;
  /** Large enough to start the threads, and too small to leave behind a buffer that the real call could reuse. */
  warmUpInput(): Input;
  /** What should pass the bound, where a copy of the input would not. */
  control?(input: Input): unknown;
}

export interface Work<Input extends Arrays = Arrays> {
  readonly name: string;
  readonly size: string;
  /** Seeded, so that every run of the benchmark has the same numbers. */
  input(): Input;
  /** Writes seeded files into the folder that every contender runs in. */
  prepare?(folder: string): Promise<void>;
  /** Its answer holds every array that any peer's answer holds. */
  ours(input: Input): Call | Promise<Call>;
  readonly peers: readonly PeerCall[];
  /** Whether NumPy and SciPy do this with no BLAS or LAPACK, so that a second build of them would add nothing. */
  readonly withoutBlas?: boolean;
  /** The largest difference allowed in an array of the answer, relative to its largest value. */
  readonly tolerance: number;
  /** Another call of ours to measure this one by. It computes something else, so its answer is not compared. */
  readonly yardstick?: CallSite;
  /** Whether our time is a pause of the event loop. That is no speed, so the peers only confirm the answer. */
  readonly isPause?: boolean;
  readonly atLeast: Target;
  readonly aim?: Target;
  /** Absent where the time is not spent on arithmetic or on moving data. */
  readonly cost?: Cost | ((answer: Arrays) => Cost);
  /** How many calls one run makes, where one is too quick to time. Times are reported for one call. */
  readonly batch?: number;
  /** In place of the usual warm-up, for every contender. */
  readonly warmUpSeconds?: number;
  readonly memory?: MemoryBound<Input>;
  /** Also runs ours on ten times the input, where the whole process must stay under `maxBytes`. */
  readonly growth?: { input(factor: number): Input; readonly maxBytes: number };
}

export const MB = 1e6;

/** The peers' calls of a work: `stem`.R holds those in R, and `stem`.py those in Python. */
export function callsIn(stem: string, layout?: 'F'): (peer: PeerName, label: string, setUp: string) => PeerCall {
  return (peer, label, setUp) =>
    peer === 'NumPy' || peer === 'SciPy'
      ? { peer, label, setUp, file: `${stem}.py`, ...(layout && { layout }) }
      : { peer, label, setUp, file: `${stem}.R` };
}

const MAX_PAUSE_SECONDS = 0.1;

/** The work whose time is the longest pause of the event loop during an asynchronous call. */
export function pauseOf<Input extends Arrays>(work: Omit<Work<Input>, 'atLeast'>): Work<Input> {
  return { ...work, isPause: true, atLeast: { seconds: MAX_PAUSE_SECONDS } };
}

/** Lets TypeScript infer the argument of `answer` from `run`. */
export function call<Result>(members: Call<Result>): Call {
  return members;
}
