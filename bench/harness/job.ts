import type { Command } from './processes.js';
import type { Arrays, PeerName, Target } from './work.js';

/** One run of a whole program, in the folder that holds the job's files. */
export interface Run {
  readonly args: readonly string[];
  /** From what it printed, or from the files that it wrote. */
  answer(stdout: string, folder: string): Arrays | Promise<Arrays>;
}

export interface PeerRun extends Run {
  readonly peer: PeerName;
  readonly label: string;
}

/** A work that is timed as whole processes on files, start-up included. */
export interface Job {
  readonly name: string;
  readonly size: string;
  /** The peer that writes the input. Without it, the job is skipped. */
  readonly writer?: PeerName;
  /** Writes the seeded input, at `factor` times the usual size. */
  prepare(folder: string, factor: number, writer: Command | undefined): Promise<void>;
  /** The arguments are those of the eigenstat command. */
  readonly ours: Run;
  readonly peers: readonly PeerRun[];
  /** As a `Work` has them. */
  readonly tolerance: number;
  readonly atLeast: Target;
  readonly aim?: Target;
  /** Also runs ours on ten times the input, where the whole process must stay under this. */
  readonly maxBytes?: number;
}
